"""`%%lotka` in a real IPython kernel."""

import base64
import re

import pytest

from python_support import ENDLESS, LOGISTIC, ROOT, need


@pytest.fixture
def run(checkout, tmp_path, monkeypatch):
    """Runs a notebook, and gives each cell's outputs. It interrupts a cell that prints "started"."""
    nbclient, nbformat = need("nbclient"), need("nbformat")
    need("ipykernel")
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))

    class Client(nbclient.NotebookClient):
        def output(self, outs, msg, display_id, cell_index):
            if msg["content"].get("text") == "started\n":
                need("jupyter_core.utils").run_sync(self.km.interrupt_kernel)()
            return super().output(outs, msg, display_id, cell_index)

    def run(*cells):
        notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(c) for c in ["%load_ext lotka", *cells]])
        client = Client(notebook, kernel_name="python3", allow_errors=True, timeout=120)
        client.create_kernel_manager().kernel_spec_manager.kernel_dirs = []  # leaves this Python's own kernel
        client.execute(cwd=tmp_path)
        nbformat.validate(notebook)
        assert notebook.cells[0].outputs == []
        return [cell.outputs for cell in notebook.cells[1:]]

    return run


def text(outputs):
    [output] = outputs
    return output.data["text/plain"]


def test_rich_output(run):
    model, figure, slider, mixed = run(
        "%%lotka" + LOGISTIC,
        "%%lotka\nsimulate(logistic)",
        "%%lotka\nexplore(logistic(K=[5, 10]))",
        '%%lotka\nprint("before")\nclaim "it settles at $K$": equilibrium(logistic).N == 10\nprint("after")',
    )
    assert r"\frac{d N}{dt}" in model[0].data["text/markdown"]
    assert "<svg" in figure[0].data["image/svg+xml"]
    assert base64.b64decode(figure[0].data["image/png"]).startswith(b"\x89PNG")
    assert figure[0].metadata["image/png"]["width"] > 0
    assert any('type="range"' in output.data.get("text/html", "") for output in slider)
    before, claim, after = mixed
    assert (before.text, after.text) == ("before\n", "after\n")
    assert "Confirmed" in claim.data["text/markdown"]


def test_frames_cross_both_ways(run):
    need("pandas")
    defined, shown, back, warned = run(
        "import pandas as pd\ncounts = pd.DataFrame({'N': [4, 6.5]})\nα, b = 2, 1\nodd = {'β': [1], 'beta': [2]}",
        "%%lotka -i counts α -i b -o table,total  # a comment\n"
        "table = table(M=alpha*counts.N + b)\ntotal = sum(table.M)",
        "type(table).__name__, table.M.tolist(), total",
        "%%lotka -i odd\nx = odd.beta",
    )
    assert defined == shown == []
    assert text(back) == "('DataFrame', [9, 14], 23)"
    assert (warned[0].name, warned[0].text[:21]) == ("stderr", "Warning: %%lotka:2:9:")


def test_mistakes_show_their_place_and_lose_nothing(run):
    mistake, claim, no_input, no_output, bad_flag, kept, unset = run(
        "%%lotka -o K\nK = 7\n1 + nothing",
        '%%lotka\nclaim "small": K < 1',
        "%%lotka -i absent\nK = 8",
        "%%lotka -o K absent\nx = 1",
        "%%lotka -x\nK = 9",
        "%%lotka\nK",
        "'K' in globals()",
    )
    assert "%%lotka:3:5: " in mistake[0].traceback[0]
    assert mistake[0].traceback[1:3] == ["    1 + nothing", "        ^"]
    assert "FAILED" in claim[0].data["text/markdown"]
    assert claim[1].output_type == "error"
    assert "-i absent: Python has no variable" in str(no_input)
    assert "cannot take absent from Lotka" in no_output[0].evalue
    assert "unrecognized arguments: -x" in str(bad_flag)
    assert (text(kept), text(unset)) == ("7", "False")


def test_an_interrupt_keeps_every_name(run):
    stopped, kept = run(f"%%lotka\nK = 7\n{ENDLESS}", "%%lotka\nK")
    assert [output.ename for output in stopped if output.output_type == "error"] == ["KeyboardInterrupt"]
    assert text(kept) == "7"


def test_after_its_process_dies_the_magic_starts_afresh(run):
    *_, died, afresh = run(
        "%%lotka\nK = 7",
        "get_ipython().find_cell_magic('lotka').__self__.interpreter._process._child.kill()",
        "%%lotka\nK",
        "%%lotka\n1 + 1",
    )
    assert "its names are lost" in died[0].evalue
    assert text(afresh) == "2"


def test_the_manuals_examples_run(run):
    need("pandas")
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / "python.md").read_text(encoding="utf-8"), re.DOTALL)
    *shown, result = run(*examples, "round(rate, 1), fitted.shape")
    assert [output for cell in shown for output in cell if output.output_type == "error"] == []
    assert text(result) == "(1.0, (11, 2))"
