"""The .vsix and executed notebooks in code-server, which is VS Code in a browser.

Microsoft's Jupyter extension is on no package registry, so no cell is run here.
"""

import json
import os
import re
import subprocess
import zipfile
from urllib.parse import urlencode

import pytest

from conftest import await_port, free_port, stop
from support import ROOT, Server, keep_picture, lacking, program

try:
    from playwright.sync_api import expect
except ImportError:
    lacking("Playwright")

CODE = """model growth  # it's logistic
  dN/dt = α₁*N*(1 - N/K)
  α₁ = 0.5; K = 10; N(0) = 1
end
claim "it settles": simulate(growth(K=2..7)) and true
"""
# What the theme Default Light Modern gives to keywords, numbers, functions and constants.
COLOURS = {
    "claim": "rgb(175, 0, 219)",
    "7": "rgb(9, 134, 88)",
    "simulate": "rgb(121, 94, 38)",
    "true": "rgb(0, 0, 255)",
}
SETTINGS = {
    "window.autoDetectColorScheme": True,
    "files.autoSave": "off",
    "workbench.startupEditor": "none",
    "editor.quickSuggestions": {"other": "off"},
    "extensions.autoCheckUpdates": False,
    "jupyter.completionTriggerCharacters": {"ruby": [":"]},
}
# Declares the Jupyter extension's setting, and shows the languages that it finds there.
MOCK_MANIFEST = {
    "name": "jupyter",
    "publisher": "mock",
    "version": "1.0.0",
    "engines": {"vscode": "^1.85.0"},
    "main": "main.js",
    "activationEvents": ["onStartupFinished"],
    "contributes": {
        "configuration": {
            "properties": {
                "jupyter.completionTriggerCharacters": {
                    "type": "object",
                    "default": {"python": ["."]},
                    "scope": "application",
                }
            }
        }
    },
}
MOCK_MAIN = """const { window, workspace } = require("vscode");
const show = () => window.setStatusBarMessage(
  "Completes " + Object.keys(workspace.getConfiguration("jupyter").completionTriggerCharacters).sort().join(" "));
exports.activate = () => { show(); workspace.onDidChangeConfiguration(show); };
"""


def build_vsix():
    editors = ROOT / "kernel" / "editors"
    if not (editors / "node_modules").exists():
        subprocess.run([program("npm"), "ci", "--omit=dev"], cwd=editors, check=True)
    subprocess.run([program("npm"), "run", "build:vscode"], cwd=editors, check=True)
    return editors / "build" / "lotka.vsix"


def write_mock(path):
    with zipfile.ZipFile(path, "w") as vsix:
        vsix.writestr("extension/package.json", json.dumps(MOCK_MANIFEST))
        vsix.writestr("extension/main.js", MOCK_MAIN)
    return path


@pytest.fixture(scope="module")
def code_server(tmp_path_factory):
    """Gives its address."""
    home, port = tmp_path_factory.mktemp("vscode"), free_port()
    start = [program("code-server"), f"--config={home}/config.yaml", f"--user-data-dir={home}"]
    variables = os.environ | {"HOME": str(home), "EXTENSIONS_GALLERY": "{}"}
    for vsix in build_vsix(), write_mock(home / "mock.vsix"):
        subprocess.run([*start, "--install-extension", vsix], env=variables, check=True)
    (home / "User").mkdir(exist_ok=True)
    (home / "User" / "settings.json").write_text(json.dumps(SETTINGS))
    options = ["--auth=none", "--disable-telemetry", "--disable-update-check", "--disable-workspace-trust"]
    options += ["--disable-proxy", f"--bind-addr=127.0.0.1:{port}"]
    with subprocess.Popen([*start, *options], env=variables) as process:
        try:
            await_port(port, process)
            yield f"http://127.0.0.1:{port}/"
        finally:
            stop(process)


def open_file(page, code_server, path):
    page.goto(code_server + "?" + urlencode({"folder": path.parent}))
    # Once the mock speaks the extensions are loaded. Before that, a notebook would open as text.
    expect(page.locator(".statusbar")).to_contain_text("Completes")
    page.get_by_role("treeitem", name=path.name).dblclick()


def assert_colours(page):
    for text, colour in COLOURS.items():
        expect(page.locator(".view-line").get_by_text(text, exact=True).first).to_have_css("color", colour)


def test_completion_is_turned_on_and_stays_on_for_other_languages(page, code_server, tmp_path):
    (tmp_path / "growth.lotka").write_text(CODE)
    open_file(page, code_server, tmp_path / "growth.lotka")
    expect(page.locator(".statusbar")).to_contain_text("Completes lotka python ruby")


def test_a_file_is_coloured_indented_and_commented(page, code_server, tmp_path):
    path = tmp_path / "growth.lotka"
    path.write_text(CODE)
    open_file(page, code_server, path)
    assert_colours(page)
    page.locator(".view-line").last.click()
    # VS Code indents only when its colouring has caught up, so this types at a person's pace.
    page.keyboard.type("for k in 1..2\nmodel m\nx' = -x\nend\nend\nk", delay=150)
    page.keyboard.press("Control+/")
    expect(page.locator(".view-line", has_text=re.compile(r"#\sk"))).to_be_visible()
    expect(page.locator(".tab.dirty")).to_have_count(1)
    page.keyboard.press("Control+s")
    expect(page.locator(".tab.dirty")).to_have_count(0)
    assert path.read_text() == CODE + "for k in 1..2\n  model m\n    x' = -x\n  end\nend\n# k"
    keep_picture("vscode-file", page.screenshot())


def test_a_fence_is_coloured_up_to_its_end(page, code_server, tmp_path):
    example = "````markdown\n```lotka\nrefute\n```\n````\n"
    (tmp_path / "paper.md").write_text(f"```lotka\n{CODE}```\n\nsigned\n\n{example}\n```{{lotka}}\nevery\n```\n")
    open_file(page, code_server, tmp_path / "paper.md")
    assert_colours(page)
    word = page.locator(".view-line").get_by_text
    expect(word("every")).to_have_css("color", COLOURS["claim"])
    for prose in "signed", "refute":
        expect(word(prose)).not_to_have_css("color", COLOURS["claim"])
    keep_picture("vscode-markdown", page.screenshot())


def test_a_magic_cell_of_a_python_notebook(page, code_server, tmp_path):
    Server("", "", tmp_path).write(
        "magic.ipynb", "%%lotka\n" + CODE, kernelspec={"name": "python3", "language": "python"}
    )
    open_file(page, code_server, tmp_path / "magic.ipynb")
    assert_colours(page)


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_an_executed_notebook(page, code_server, environment, papers, tmp_path, theme):
    awkward = ['table(bounty=["$5 or $8"])', 'claim "the $n$th has $|x| < 2$": true', "plot(simulate(chain))"]
    lesson = (papers / "lessons" / "3-stability.md").read_text()
    (tmp_path / "lesson.md").write_text(lesson + "".join(f"\n```lotka\n{cell}\n```\n" for cell in awkward))
    environment.run("lotka", "run", "lesson.md", "--to", "ipynb", "-o", ".", cwd=tmp_path)
    cells = json.loads((tmp_path / "lesson.ipynb").read_text())["cells"]
    page.emulate_media(color_scheme=theme)
    page.set_viewport_size({"width": 1200, "height": 9000})  # only cells in view are drawn
    open_file(page, code_server, tmp_path / "lesson.ipynb")

    view = page.frame_locator("iframe.webview").frame_locator("#active-frame")
    expect(view.locator(f"body.vscode-{theme}")).to_be_attached()
    outputs = view.locator(".output")
    expect(outputs).to_have_count(sum(len(cell.get("outputs", [])) for cell in cells))
    expect(outputs.locator("td .katex").first).to_be_visible()
    expect(outputs.locator("td", has_text="$5 or $8")).to_be_visible()
    expect(outputs.locator("blockquote", has_text="th has").locator(".katex")).to_have_count(2)
    expect(view.locator(".katex-error")).to_have_count(0)
    shown = outputs.locator("#preview").all_inner_texts()
    assert shown
    assert [text for text in shown if re.search(r"\$\D|\\[a-z]", text)] == []
    figure = outputs.locator("svg", has_text="Carnivores").first
    assert figure.bounding_box()["width"] > 300
    frame = outputs.filter(has=view.locator("input")).locator("img")
    before = frame.get_attribute("src")
    outputs.locator("input").press("End")
    expect(frame).not_to_have_attribute("src", before)
    expect(page.locator(".cell-language-item, .cell-status-item", has_text="Lotka").first).to_be_attached()
    keep_picture("vscode-notebook-" + theme, page.screenshot())
