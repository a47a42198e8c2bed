"""Colours and indentation in JupyterLab 4 and Notebook 7, with the extension and without it."""

import pytest

from support import command, keep_picture, lacking, open_notebook

try:
    from playwright.sync_api import expect
except ImportError:
    lacking("Playwright")

CODE = """model growth  # it's logistic
  dN/dt = α₁*N*(1 - N/K)
  x' = -x
  α₁ = 0.5; K = 10; N(0) = 1; x(0) = 1
end
run = simulate(growth(K=2..7), to=Inf)
claim "it settles": run.final and true"""
# JupyterLab's names for the colours of its themes.
LOTKA = {
    "model": "keyword",
    "claim": "keyword",
    "Inf": "keyword",
    "# it's logistic": "comment",
    '"it settles"': "string",
    "2": "number",
    "..": "operator",
    "7": "number",
    "simulate": "builtin",
    "dN/dt": "def",
    "x'": "def",
}
JULIA_CODE = "using Statistics\nstruct Hare\nend"
JULIA = {"using": "keyword", "struct": "keyword"}
APPS = pytest.mark.parametrize("app", ["lab/tree", "notebooks"], ids=["lab", "notebook"])
CELL = ".jp-Notebook .cm-content"


def assert_colours(editor, colours):
    for text, name in colours.items():
        colour = editor.page.evaluate(
            """name => {
                const probe = document.body.appendChild(document.createElement("span"));
                probe.style.color = `var(--jp-mirror-editor-${name}-color)`;
                const {color} = getComputedStyle(probe);
                probe.remove();
                return color;
            }""",
            name,
        )
        expect(editor.get_by_text(text, exact=True).first).to_have_css("color", colour)


def lines(editor):
    return [line.rstrip("\n") for line in editor.locator(".cm-line").all_inner_texts()]


def open_lab(page, server):
    page.goto(server.address("lab?reset"))
    expect(page.locator(".jp-Launcher")).to_be_visible()
    expect(page.locator("#jupyterlab-splash")).to_have_count(0)


@APPS
def test_cells_have_lotkas_colours_in_both_themes(page, server, app):
    server.write("colours.ipynb", CODE)
    open_notebook(page, server, "colours.ipynb", app)
    for theme in "Dark", "Light":
        command(page, "apputils:change-theme", theme="JupyterLab " + theme)
        expect(page.locator("body")).to_have_attribute("data-jp-theme-name", "JupyterLab " + theme)
        expect(page.locator("#jupyterlab-splash")).to_have_count(0)
        assert_colours(page.locator(CELL), LOTKA)
        keep_picture(f"{app.split('/')[0]}-colours-{theme.lower()}", page.screenshot())


@APPS
def test_cells_are_coloured_as_julia_without_the_extension(page, server_without_extension, app):
    server_without_extension.write("colours.ipynb", JULIA_CODE)
    open_notebook(page, server_without_extension, "colours.ipynb", app)
    assert_colours(page.locator(CELL), JULIA)


@APPS
def test_typing_indents_and_comments(page, server, app):
    wanted = ["for k in 1..2", "  model m", "    x' = k*x +", "      1", "  end", "  endemic = 1", "end", "k"]
    server.write("typing.ipynb", "")
    open_notebook(page, server, "typing.ipynb", app)
    editor = page.locator(CELL)
    expect(editor).to_have_attribute("data-language", "lotka")
    editor.click()
    page.keyboard.type("\n".join(line.strip() for line in wanted))
    assert lines(editor) == wanted
    page.keyboard.press("Control+/")
    expect(editor.locator(".cm-line").last).to_have_text("# k")


@pytest.mark.parametrize(
    ("stored", "code", "colours"),
    [
        ({"name": "lotka"}, CODE, LOTKA),
        ({"name": "lotka", "codemirror_mode": "julia"}, CODE, LOTKA),
        ({"name": "julia", "codemirror_mode": "julia"}, JULIA_CODE, JULIA),
        ({"name": "julia", "mimetype": "application/julia", "file_extension": ".jl"}, JULIA_CODE, JULIA),
    ],
    ids=["name", "borrowed-mode", "julia-mode", "julia"],
)
def test_a_stored_notebook_is_coloured_with_no_kernel(page, server, stored, code, colours):
    server.write("stored.ipynb", code, language_info=stored)
    open_lab(page, server)
    no_kernel = {"shouldStart": False, "canStart": False}
    command(page, "docmanager:open", path="stored.ipynb", factory="Notebook", kernelPreference=no_kernel)
    assert_colours(page.locator(CELL), colours)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("file.lotka", CODE),
        ("fence.md", f"Prose.\n\n```lotka\n{CODE}\n```\n"),
        ("quarto.md", f"```{{lotka}}\n{CODE}\n```"),
    ],
    ids=["lotka", "markdown", "quarto"],
)
def test_files_and_fences(page, server, name, text):
    (server.folder / name).write_text(text)
    open_lab(page, server)
    command(page, "docmanager:open", path=name, factory="Editor")
    assert_colours(page.locator(".jp-FileEditor .cm-content"), LOTKA)


def test_a_console(page, server):
    open_lab(page, server)
    command(page, "console:create", kernelPreference={"name": "lotka"})
    prompt = page.locator(".jp-CodeConsole-promptCell .cm-content")
    expect(prompt).to_have_attribute("data-language", "lotka")
    prompt.click()
    page.keyboard.insert_text(CODE)
    assert_colours(prompt, LOTKA)


def test_a_magic_cell_of_a_python_notebook(page, server):
    python = {"name": "python3", "display_name": "Python 3", "language": "python"}
    server.write("magic.ipynb", "%%lotka -o run\n" + CODE, "import math", kernelspec=python)
    open_notebook(page, server, "magic.ipynb")
    magic, plain = page.locator(CELL).nth(0), page.locator(CELL).nth(1)
    assert_colours(magic, LOTKA)
    assert_colours(plain, {"import": "keyword"})
    keep_picture("lab-magic-colours", page.screenshot())
    plain.click()
    page.keyboard.press("Home")
    page.keyboard.type("%%lotka\n")
    expect(plain).to_have_attribute("data-language", "lotka")
