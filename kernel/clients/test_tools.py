"""Jupytext, papermill and nbconvert, on a paper."""

import functools
import json
import re
import shutil

import pytest

from support import program

PAPER = "mutualist-prey"


@pytest.fixture
def run(environment, papers, tmp_path):
    shutil.copy(papers / f"{PAPER}.md", tmp_path / "paper.md")
    return functools.partial(environment.run, cwd=tmp_path)


def cells(path):
    return json.loads(path.read_text())["cells"]


def shown(cells):
    displays = [output["data"] for cell in cells for output in cell.get("outputs", []) if "data" in output]
    return [{mime: "".join(lines) for mime, lines in data.items()} for data in displays]


def verdicts(run, name):
    [document] = json.loads(run("lotka", "check", "--json", name, warnings=False))["documents"]
    return [(claim["text"], claim["ok"]) for claim in document["claims"]]


def test_pairing_keeps_cells_outputs_and_claims(run, tmp_path):
    with (tmp_path / "paper.md").open("a") as paper:
        paper.write('\n```{lotka}\n#| echo: false\nclaim "hidden, in an unusual fence": 1 < 2\n```\n')
    claims = verdicts(run, "paper.md")
    run("lotka", "run", "paper.md", "--to", "ipynb", "-o", "out")
    notebook, text = tmp_path / "out/paper.ipynb", tmp_path / "out/paper.md"
    before = cells(notebook)

    run("jupytext", "--set-formats", "ipynb,md", notebook)
    text.write_text(text.read_text() + "\nOne more line.\n")
    run("jupytext", "--sync", text)

    def code(cells):
        return [(c["source"], shown([c])) for c in cells if c["cell_type"] == "code"]

    assert len(code(before)) > 10
    assert code(cells(notebook)) == code(before)
    assert cells(notebook)[-1]["source"] == ["One more line."]
    assert verdicts(run, text) == verdicts(run, notebook) == claims


@pytest.mark.parametrize("form", ["md", "md:myst"])
def test_jupytext_goes_there_and_back(run, tmp_path, form):
    run("lotka", "convert", "paper.md", "there.ipynb")
    run("jupytext", "--to", form, "there.ipynb")
    run("jupytext", "--to", "ipynb", "-o", "back.ipynb", "there.md")
    assert verdicts(run, "there.md") == verdicts(run, "back.ipynb") == verdicts(run, "paper.md")


def test_papermill_shows_what_the_runner_writes(run, tmp_path):
    run("lotka", "convert", "paper.md", "paper.ipynb")
    run("papermill", "paper.ipynb", "milled.ipynb")
    run("lotka", "run", "paper.md", "--to", "ipynb", "-o", "out")
    written = shown(cells(tmp_path / "out/paper.ipynb"))
    assert len(written) > 30
    assert [data for data in shown(cells(tmp_path / "milled.ipynb")) if data in written] == written


def test_papermill_sets_parameters(run, tmp_path):
    (tmp_path / "p.md").write_text("```lotka\n#| tags: [parameters]\nK = 2\n```\n\n```lotka\n14*K\n```\n")
    run("lotka", "convert", "p.md", "p.ipynb")
    run("papermill", "p.ipynb", "milled.ipynb", "--language", "julia", "-p", "K", "3")
    assert shown(cells(tmp_path / "milled.ipynb"))[-1]["text/plain"] == "42"


def test_latex_needs_no_inkscape(run, tmp_path):
    program("pandoc")
    run("lotka", "run", "paper.md", "--to", "ipynb", "-o", ".")
    run("jupyter-nbconvert", "--to", "latex", "--SVG2PDFPreprocessor.command=false", "paper.ipynb")
    figures = re.findall(r"\{(paper_files/[^}]+)\}", (tmp_path / "paper.tex").read_text())
    assert len(figures) == sum("image/svg+xml" in data for data in shown(cells(tmp_path / "paper.ipynb"))) > 0
    assert all((tmp_path / figure).read_bytes().startswith(b"%PDF") for figure in figures)
