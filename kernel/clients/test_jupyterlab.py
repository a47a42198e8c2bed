"""JupyterLab 4 and Notebook 7, in Chromium, used as a newcomer would."""

import json
import re

import pytest

from support import await_kernel, command, keep_picture, lacking, open_notebook

try:
    from playwright.sync_api import expect
except ImportError:
    lacking("Playwright")

MODEL = """model predation
  dN/dt = r*N*(1 - N/K) - a*N*P/(1 + h*N)
  dP/dt = e*a*N*P/(1 + h*N) - m*P
  r = 1; K = 2; a = 1; h = 1; e = 0.5; m = 0.25
  N(0) = 1; P(0) = 0.5
  label N "Hares"; label P "Lynx"
end"""
APPS = pytest.mark.parametrize("app", ["lab/tree", "notebooks"], ids=["lab", "notebook"])


def outputs(page, cell):
    return page.locator(".jp-Notebook .jp-CodeCell").nth(cell).locator(".jp-OutputArea")


def untypeset(page):
    """Lists the outputs in which TeX was refused or left as text."""
    return page.evaluate(r"""() => [...document.querySelectorAll(".jp-OutputArea .jp-RenderedMarkdown")]
        .filter(o => o.querySelector("mjx-merror") || /\$\D|\\[a-z]/.test(o.innerText)).map(o => o.innerText)""")


def assert_typeset(page):
    expect(page.locator(".jp-OutputArea .jp-RenderedMarkdown:empty")).to_have_count(0)
    for _ in range(200):  # maths is typeset after the text appears
        if not untypeset(page):
            return
        page.wait_for_timeout(100)
    assert untypeset(page) == []


def test_a_notebook_starts_from_the_launcher(page, server):
    page.goto(server.address("lab?reset"))
    card = page.locator('.jp-LauncherCard[data-category="Notebook"]', has_text="Lotka")
    page.wait_for_function("card => card.querySelector('img')?.naturalWidth", arg=card.element_handle())
    keep_picture("lab-launcher", page.screenshot())
    card.click()
    await_kernel(page)
    page.locator(".jp-Notebook .cm-content").click()
    page.keyboard.type("6*7")
    page.keyboard.press("Shift+Enter")
    expect(outputs(page, 0)).to_contain_text("42")
    saved = page.evaluate("window.jupyterapp.shell.currentWidget.model.toJSON()")
    assert saved["metadata"]["jupytext"]["custom_language_magics"] == "lotka"


def test_run_all_on_a_paper(page, server, environment, papers):
    paper = papers / "mutualist-prey.md"
    environment.run("lotka", "convert", paper, "paper.ipynb", cwd=server.folder)
    [checked] = json.loads(environment.run("lotka", "check", "--json", paper, cwd=papers))["documents"]
    open_notebook(page, server, "paper.ipynb")
    command(page, "notebook:run-all-cells")
    verdicts = page.locator(".jp-OutputArea blockquote").filter(has_text=re.compile("Confirmed|Refuted"))
    expect(verdicts).to_have_count(len(checked["claims"]))
    assert_typeset(page)
    page.get_by_text("Routh–Hurwitz").last.scroll_into_view_if_needed()
    keep_picture("lab-paper", page.screenshot())


@APPS
def test_maths_prices_figures_and_sliders(page, server, app):
    server.write(
        "outputs.ipynb",
        MODEL,
        'table(K=[1, 2], bounty=["$5 or $8", "none"])',
        "plot(simulate(predation, to=50))",
        "explore(predation(K=1..5), to=20, points=3)",
        'claim "the $n$th has $|x| < 2$": 1 < 2',
    )
    page.set_viewport_size({"width": 1280, "height": 2200})
    open_notebook(page, server, "outputs.ipynb", app)
    command(page, "notebook:run-all-cells")
    expect(outputs(page, 0).locator("mjx-mfrac").first).to_be_visible()
    expect(outputs(page, 4).locator("mjx-container").nth(1)).to_be_visible()
    assert_typeset(page)
    expect(outputs(page, 1)).to_contain_text("$5 or $8")

    figure = outputs(page, 2).locator("img")
    expect(figure).to_have_attribute("src", re.compile("^data:image/svg"))
    expect(figure).to_have_attribute("alt", re.compile("Hares"))
    assert figure.bounding_box()["width"] > 300

    expect(outputs(page, 3).locator("[data-state=ready]")).to_be_visible()
    frame = outputs(page, 3).locator("img")
    before = frame.get_attribute("src")
    outputs(page, 3).locator("input").press("End")
    expect(frame).not_to_have_attribute("src", before)
    keep_picture(app.split("/")[0] + "-outputs", page.screenshot())


def test_a_written_notebook_shows_before_it_is_trusted(page, server, environment):
    cells = [MODEL, 'table(bounty=["$5 or $8"])', "plot(simulate(predation))", "explore(predation(K=[1, 2]), to=20)"]
    text = "Pelts fetch $3 or $4, and $K = 2$.\n" + "".join(f"\n```lotka\n{cell}\n```\n" for cell in cells)
    (server.folder / "written.md").write_text(text)
    environment.run("lotka", "run", "written.md", "--to", "ipynb", "-o", ".", cwd=server.folder)
    page.set_viewport_size({"width": 1280, "height": 2000})
    open_notebook(page, server, "written.ipynb")
    prose = page.locator(".jp-MarkdownCell .jp-RenderedMarkdown")
    expect(prose.locator("mjx-container")).to_have_count(1)
    expect(prose).to_contain_text("$3 or $4")
    expect(outputs(page, 0).locator("mjx-mfrac").first).to_be_visible()
    expect(outputs(page, 1)).to_contain_text("$5 or $8")
    for cell in 2, 3:
        figure = outputs(page, cell).locator("img")
        expect(figure).to_have_attribute("alt", re.compile("Hares"))
        page.wait_for_function("image => image.naturalWidth > 300", arg=figure.element_handle())
    keep_picture("lab-untrusted", page.screenshot())


@APPS
def test_tab_and_shift_tab(page, server, app):
    server.write("editing.ipynb", "", "", "")
    open_notebook(page, server, "editing.ipynb", app)
    editors = page.locator(".jp-Notebook .cm-content")
    editors.nth(0).click()
    page.keyboard.type("equilibri")
    page.keyboard.press("Tab")
    expect(page.locator(".jp-Completer-match")).to_have_text(["equilibria", "equilibrium"])
    page.keyboard.press("Escape")
    editors.nth(1).click()
    page.keyboard.type("\\gamma")
    page.keyboard.press("Tab")
    page.locator(".jp-Completer-match", has_text="γ").click()
    expect(editors.nth(1)).to_have_text("γ")
    editors.nth(2).click()
    page.keyboard.type("simulate(")
    page.keyboard.press("Shift+Tab")
    expect(page.locator(".jp-Tooltip")).to_contain_text("Runs a model")
    keep_picture(app.split("/")[0] + "-help", page.screenshot())


def test_an_interrupt_keeps_the_names(page, server):
    server.write("long.ipynb", "x = 41\nfor i in 1..90000\n  for j in 1..90000\n    y = i\n  end\nend", "x + 1")
    open_notebook(page, server, "long.ipynb")
    page.locator(".jp-Notebook .cm-content").first.click()
    page.keyboard.press("Shift+Enter")
    expect(outputs(page, 0)).to_contain_text("░")
    keep_picture("lab-progress", page.screenshot())
    page.locator('[data-command="notebook:interrupt-kernel"]').click()
    expect(outputs(page, 0)).to_contain_text("interrupted")
    # A cell that is sent before the failed one has its reply counts as queued behind it, and is not run.
    expect(page.locator(".jp-Notebook .jp-InputPrompt").first).to_contain_text("[1]")
    expect(page.locator(".jp-Notebook-ExecutionIndicator")).to_have_attribute("data-status", "idle")
    command(page, "notebook:run-cell")
    expect(outputs(page, 1)).to_contain_text("42")


LIGHTNESS = """(element, property) => {
    const [r, g, b] = getComputedStyle(element)[property].match(/[\\d.]+/g);
    return (+r + +g + +b) / 765;
}"""


def test_the_dark_theme(page, server):
    server.write("dark.ipynb", MODEL, "explore(predation(K=1..5), to=20, points=3)", "analyse(predation)", "nonsense")
    page.set_viewport_size({"width": 1280, "height": 2400})
    open_notebook(page, server, "dark.ipynb")
    command(page, "apputils:change-theme", theme="JupyterLab Dark")
    try:
        expect(page.locator("body")).to_have_attribute("data-jp-theme-light", "false")
        expect(page.locator("#jupyterlab-splash")).to_have_count(0)
        command(page, "notebook:run-all-cells")
        expect(outputs(page, 3)).to_contain_text("nonsense")
        assert_typeset(page)
        assert page.locator(".jp-Notebook").evaluate(LIGHTNESS, "backgroundColor") < 0.2
        for text in outputs(page, 0).locator("mjx-mfrac"), outputs(page, 1).locator("label"):
            assert text.first.evaluate(LIGHTNESS, "color") > 0.6
        keep_picture("lab-dark", page.screenshot())
    finally:
        command(page, "apputils:change-theme", theme="JupyterLab Light")
