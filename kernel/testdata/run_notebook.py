"""nbclient starts the installed kernel, defines a model, and receives a figure and an analysis."""

import base64

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

MODEL = """\
model predation
  dN/dt = r*N*(1 - N/K) - a*N*P/(1 + h*N)
  dP/dt = e*a*N*P/(1 + h*N) - m*P
  r = 1; K = 2; a = 1; h = 1; e = 0.5; m = 0.25
  N(0) = 1; P(0) = 0.5
  label N "Hares"; label P "Lynx"
end"""


def run(*sources):
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(s) for s in sources])
    NotebookClient(notebook, kernel_name="lotka", timeout=60).execute()
    nbformat.validate(notebook)
    assert notebook.metadata.language_info.name == "lotka"
    return [cell.outputs[-1] for cell in notebook.cells]


model, figure, analysis, claim = run(
    MODEL,
    "simulate(predation, to=50)",
    "analyse(predation)",
    'claim "the hares settle at 1": near(equilibrium(predation).N, 1, within=1e-9)',
)
assert "$" in model.data["text/markdown"], model
assert set(figure.data) == {"text/plain", "image/svg+xml", "image/png", "application/pdf"}, set(figure.data)
assert "Hares" in figure.data["image/svg+xml"]
assert base64.b64decode(figure.data["image/png"]).startswith(b"\x89PNG")
assert analysis.output_type == "execute_result", analysis
assert set(analysis.data) == {"text/plain", "text/markdown"}, set(analysis.data)
assert "stable" in analysis.data["text/plain"], analysis
assert "Routh" in analysis.data["text/markdown"], analysis
assert "Confirmed" in claim.data["text/plain"], claim

try:
    run('claim "two is less than one": 2 < 1')
except CellExecutionError as error:
    assert error.ename == "ClaimFailed", error
else:
    raise AssertionError("nbclient did not notice a false claim")
