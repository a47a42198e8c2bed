package notebook

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"lotka/ecology/script"
	"lotka/notebook/internal/document"
	"lotka/notebook/internal/ipynb"
	"lotka/notebook/internal/site"
)

func notebookOf(cells ...string) string {
	return ticks(`{"nbformat": 4, "nbformat_minor": 4, "metadata": {}, "cells": [` + strings.Join(cells, ",") + `]}`)
}

func runNotebook(t *testing.T, cells ...string) *Result {
	t.Helper()
	return Parse("doc.ipynb", []byte(notebookOf(cells...))).Run(t.Context(), Options{})
}

// convertFile gives the new file's text.
func convertFile(t *testing.T, root, from, to string) string {
	t.Helper()
	if err := Convert(filepath.Join(root, from), filepath.Join(root, to), Options{}); err != nil {
		t.Fatal(err)
	}
	return contents(t, root, to)
}

func roundTrip(t *testing.T, text string) (notebook, back string) {
	t.Helper()
	root := folder(t, "a.md", text)
	return convertFile(t, root, "a.md", "a.ipynb"), convertFile(t, root, "a.ipynb", "b.md")
}

func cellsOf(t *testing.T, notebook string) []ipynb.Cell {
	t.Helper()
	n, err := ipynb.Read([]byte(notebook))
	if err != nil {
		t.Fatal(err)
	}
	return n.Cells
}

func TestMarkdownComesBackByteForByte(t *testing.T) {
	texts := []string{
		"", "\n", "no end", "\n\nspace \n \n\n´´´lotka\n´´´\n´´´lotka  \n\nx = 1\n\n´´´´\n\n\n", "---\ntitle: A\n---\n",
		"´´´{code-cell} lotka\n:tags: [a]\n:echo: false\n\nx = 1\n´´´", "a[^1]\n\n[^1]: b\n\n    ´´´lotka\n    x = 1\n    ´´´\n\nc\n",
	}
	for _, c := range proseCases {
		texts = append(texts, c.text)
	}
	papers, err := Find("../papers", "testdata")
	if err != nil {
		t.Fatal(err)
	}
	for _, in := range papers {
		texts = append(texts, contents(t, in.Path))
	}
	for _, text := range texts {
		if _, back := roundTrip(t, text); back != ticks(text) {
			t.Errorf("%.300q came back as %.300q", text, back)
		}
	}
}

func TestCellIDsAreStableAndDistinct(t *testing.T) {
	ids := func(text string) (ids []string) {
		notebook, _ := roundTrip(t, text)
		for _, c := range cellsOf(t, notebook) {
			ids = append(ids, c.ID)
		}
		return ids
	}
	const twins = "same\n´´´lotka\nx = 1\n´´´\nsame\n´´´lotka\nx = 1\n´´´\n"
	before, after := ids(twins), ids("´´´lotka\nnew = 1\n´´´\n"+twins)
	if !slices.Equal(before, after[1:]) || len(slices.Compact(slices.Sorted(slices.Values(after)))) != 5 {
		t.Error(before, after)
	}
}

// foreign is a notebook as other programs leave it.
const foreign = `{"nbformat": 4, "nbformat_minor": 5,
 "metadata": {"kernelspec": {"name": "lotka", "display_name": "Lotka", "language": "lotka"}, "language_info": {"name": "lotka", "codemirror_mode": "julia", "pygments_lexer": "julia", "file_extension": ".lotka", "mimetype": "text/x-lotka"},
  "jupytext": {"formats": "ipynb,md", "custom_language_magics": "jsx,lotka", "cell_metadata_filter": "-lotka"}, "course": {"week": 3}},
 "cells": [
  {"cell_type": "raw", "id": "z", "metadata": {"format": "yaml"}, "source": ["---\n", "title: Hares\n", "---"]},
  {"cell_type": "markdown", "id": "a", "metadata": {"note": "--> <b>"}, "source": ["![hare](attachment:image.png)"],
   "attachments": {"image.png": {"image/png": "YWJj"}, "spare.txt": {"text/plain": "kept"}}},
  {"cell_type": "markdown", "id": "b", "metadata": {}, "source": ["![lynx](attachment:image.png)"], "attachments": {"image.png": {"image/png": "ZGVm"}}},
  {"cell_type": "markdown", "id": "c", "metadata": {}, "source": []},
  {"cell_type": "raw", "id": "d", "metadata": {}, "source": ["raw"]},
  {"cell_type": "code", "id": "e", "metadata": {"tags": ["mine", "remove-input"], "nbgrader": {"points": 2.50}},
   "source": ["x = 1\n", "# ´´´\n"], "execution_count": null, "outputs": []},
  {"cell_type": "code", "id": "f", "metadata": {}, "source": [], "execution_count": null, "outputs": []}]}`

func TestANotebookSurvivesMarkdown(t *testing.T) {
	root := folder(t, "a.ipynb", foreign, "b_files/image.png", "another")
	expect(t, convertFile(t, root, "a.ipynb", "b.md"), "![hare](b_files/2/image.png)", "![lynx](b_files/3/image.png)")
	expect(t, contents(t, root, "b_files/image.png")+contents(t, root, "b_files/2/image.png")+contents(t, root, "b_files/3/image.png"), "anotherabcdef")
	// JSON of any shape is compared, apart from our own record of the layout.
	decoded := func(text string) (n map[string]any) {
		if err := json.Unmarshal([]byte(text), &n); err != nil {
			t.Fatal(err)
		}
		for _, c := range n["cells"].([]any) {
			delete(c.(map[string]any)["metadata"].(map[string]any), "lotka")
		}
		return n
	}
	if back := convertFile(t, root, "b.md", "c.ipynb"); !reflect.DeepEqual(decoded(back), decoded(ticks(foreign))) {
		t.Error(back)
	}
	r := Parse("a.ipynb", []byte(ticks(foreign))).Run(t.Context(), Options{})
	expect(t, r.page.Title+body(r)+messages(r), "Hares", `YWJj" alt="hare"`, `ZGVm" alt="lynx"`, "not warning", "not cell {")
}

func TestImagesTravelWithANotebook(t *testing.T) {
	const text = "![a](img/a%20b.png) <img src=\"other/a b.png\"> ![c](<other/a b.png>) ![d](none.png) ![e](../secret.png)\n"
	root := folder(t, "in/a.md", text, "in/img/a b.png", "abc", "in/other/a b.png", "def", "secret.png", "secret")
	expect(t, convertFile(t, root, "in/a.md", "a.ipynb"), "![a](attachment:a-b.png)", "YWJj", "ZGVm", "not c2VjcmV0")
	if back := convertFile(t, root, "a.ipynb", "out/a.md"); back != text || contents(t, root, "out/img/a b.png") != "abc" {
		t.Error(back)
	}
}

func TestAnAttachmentStaysInItsFolder(t *testing.T) {
	root := folder(t, "a.ipynb", notebookOf(`{"cell_type": "markdown", "source": "![](attachment:../../b.png)",
		"metadata": {"lotka": {"images": {"../../b.png": "../b.png"}}}, "attachments": {"../../b.png": {"image/png": "YWJj"}}}`))
	expect(t, convertFile(t, root, "a.ipynb", "out/a.md"), "(a_files/..-..-b.png)")
	if _, err := os.Stat(filepath.Join(root, "b.png")); err == nil {
		t.Error("a file was written outside the folder")
	}
}

func TestOnlyANotebooksCodeCellsRun(t *testing.T) {
	const code = `{"cell_type": "code", "source": "# ´´´\nclaim \"ran\": true", "metadata": {"lotka": {"opening": "´´´{lotka}"}}}`
	for _, prose := range []string{`´´´lotka\nclaim \"quoted\": false\n´´´`, `´´´\nleft open`, `<div>`, `$$ open`, `- item`, `---\ntitle: A\n---\ntext`} {
		if r := runNotebook(t, `{"cell_type": "markdown", "source": "`+prose+`"}`, code); r.Summary() != "1 confirmed" {
			t.Errorf("%s: %s %s", prose, r.Summary(), messages(r))
		}
	}
	expect(t, messages(runNotebook(t, `{"cell_type": "markdown", "source": "<!-- open"}`, code)), "cell 2 would be lost")
}

func TestAProblemNamesItsCell(t *testing.T) {
	r := runNotebook(t, `{"cell_type": "markdown", "source": "a\nb"}`, `{"cell_type": "code", "id": "x", "source": "x = 1\ny = oops"}`)
	expect(t, r.Problems()[0].Report(), "doc.ipynb:7:5: oops", "In cell 2 of the notebook, line 2.")
}

func TestNotebooksThatAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		`{"nbformat": 4, "metadata": {"kernelspec": {"name": "python3"}}}`: `for the kernel "python3", not lotka`,
		`{"nbformat": 4, "metadata": {"language_info": {"name": "R"}}}`:    `for the kernel "R"`,
		`{"nbformat": 3}`:                      "version 3",
		`{"nbformat": 4, "cells": 1}`:          "cells cannot be a JSON number",
		"{\n\"cells\": [\n<<<<<<< HEAD":        "broken on line 3",
		"{}":                                   "is not a Jupyter notebook",
		"":                                     "is not a Jupyter notebook",
		notebookOf(`{"cell_type": "heading"}`): `unknown type "heading"`,
	} {
		root := folder(t, "a.ipynb", text)
		expect(t, fmt.Sprint(Convert(filepath.Join(root, "a.ipynb"), filepath.Join(root, "a.md"), Options{})), want)
		expect(t, messages(Parse("a.ipynb", []byte(text)).Run(t.Context(), Options{})), want)
	}
}

func TestConvertKeepsAnInputUnderAnotherName(t *testing.T) {
	root := folder(t, "a.ipynb", "precious")
	link(t, "a.ipynb", filepath.Join(root, "a.md"))
	err := Convert(filepath.Join(root, "a.md"), filepath.Join(root, "a.ipynb"), Options{})
	expect(t, fmt.Sprint(err)+contents(t, root, "a.ipynb"), "will not be overwritten", "precious")
}

func executed(t *testing.T, text string, options Options) string {
	t.Helper()
	options.Format = Jupyter
	var b strings.Builder
	if err := site.Build(t.Context(), document.Parse("doc.md", []byte(ticks(text))), options.forSite()).Notebook.Write(&b); err != nil {
		t.Fatal(err)
	}
	return b.String()
}

const everyOutput = growth + `´´´lotka
K = 5
print("printed")
simulate(m, to=1)
table(n=[1])
claim "holds": true
explore(m(N=[0.1, 0.2]), to=1)
oops
´´´
It is ´{lotka} K´, or $\frac{´{lotka} 2*K´}{2}$.
´´´lotka
#| output: false
print(6*7)
´´´`

func TestANotebookWithOutputs(t *testing.T) {
	override, _ := script.ParseOverride("K=4")
	notebook := executed(t, everyOutput, Options{Overrides: []script.Override{override}})
	expect(t, notebook, `"printed\n"`, "<svg", `"iVBOR`, `"text/markdown"`, `"text/html"`, "Confirmed", `"evalue": "oops is not defined"`,
		`It is 4, or $\\frac{{8}}{2}$.`, "`K = 4`", `"execution_count": 3`, `not "42\n"`, "not Start: ", `"remove-cell"`, `"remove-output"`)
}

func TestNotebooksValidateWithNbformat(t *testing.T) {
	t.Parallel()
	root := folder(t, "executed.ipynb", executed(t, everyOutput, Options{}), "student.ipynb", executed(t, lesson, Options{Student: true}),
		"traps.md", strings.ReplaceAll(traps, "CELL", "lotka"), "empty.md", "", "a.ipynb", foreign)
	convertFile(t, root, "a.ipynb", "a.md")
	for _, name := range []string{"a", "traps", "empty"} {
		convertFile(t, root, name+".md", name+".ipynb")
	}
	paths, _ := filepath.Glob(filepath.Join(root, "*.ipynb"))
	// nbformat mends missing and repeated ids with only a warning.
	const validate = `import json, sys, warnings, nbformat
warnings.simplefilter("error", UserWarning); warnings.simplefilter("error", FutureWarning)
for path in sys.argv[1:]: nbformat.validate(json.load(open(path, encoding="utf-8")))`
	for _, python := range []string{"/usr/bin/python3", "python3", "python"} {
		output, err := exec.Command(python, append([]string{"-c", validate}, paths...)...).CombinedOutput()
		if err == nil {
			return
		}
		if strings.Contains(string(output), "Traceback") && !strings.Contains(string(output), "No module named") {
			t.Fatalf("%s", output)
		}
	}
	missing(t, "Python with nbformat")
}

func FuzzConvert(f *testing.F) {
	f.Add(ticks(strings.ReplaceAll(traps, "CELL", fenceSpellings[2])))
	f.Add(ticks(lesson + "<!-- raw cell {\"id\":\"a\"} -->\nb"))
	f.Fuzz(func(t *testing.T, text string) {
		d := document.Parse("doc.md", []byte(text))
		if back, err := document.Join("doc.md", d.Split()); err == nil && len(back.CodeCells) != len(d.CodeCells) {
			t.Errorf("%d cells became %d", len(d.CodeCells), len(back.CodeCells))
		}
		d.WithoutSolutions()
	})
}
