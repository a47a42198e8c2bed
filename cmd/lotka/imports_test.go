package main

import (
	"os/exec"
	"path"
	"slices"
	"strings"
	"testing"
)

// mayImport holds the diagrams of docs/architecture.md. A package belongs to the longest name that it
// lies under, and may import that part, the parts listed, and the helpers under internal.
var mayImport = map[string]string{
	"internal": "",
	"papers":   "",
	"cmd":      "kernel notebook papers jupyter ecology/script ecology",
	"kernel":   "jupyter ecology/script",

	"internal/jupyter": "ecology/script",

	"notebook":                    "ecology/script convert document page preview site typeset",
	"notebook/internal/preview":   "site document page",
	"notebook/internal/site":      "ecology/script typeset execute workspace document ipynb page",
	"notebook/internal/convert":   "images workspace document ipynb",
	"notebook/internal/typeset":   "ecology/script jupyter execute images document ipynb markdown page sanitise tex",
	"notebook/internal/execute":   "ecology/script jupyter document ipynb markdown",
	"notebook/internal/images":    "document ipynb page",
	"notebook/internal/workspace": "ecology/script document",
	"notebook/internal/document":  "ecology/script ipynb markdown",
	"notebook/internal/page":      "tex",
	"notebook/internal/ipynb":     "jupyter",
	"notebook/internal/markdown":  "",
	"notebook/internal/sanitise":  "",
	"notebook/internal/tex":       "",
	"notebook/internal/fixture":   "",

	"ecology/script":                   "commands editor eval value report ecology language data",
	"ecology/script/internal/commands": "eval value report ecology/figure ecology language arithmetic data",
	"ecology/script/internal/editor":   "value report ecology language",
	"ecology/script/internal/eval":     "value report ecology language arithmetic",
	"ecology/script/internal/value":    "report ecology/figure ecology language arithmetic",
	"ecology/script/internal/report":   "ecology language arithmetic",
	"ecology/script/internal/words":    "commands editor value language",
	"ecology/figure":                   "ecology language",

	"ecology":                     "dynamics proof compile language arithmetic data parallel",
	"ecology/internal/dynamics":   "proof compile language arithmetic parallel",
	"ecology/internal/proof":      "compile language arithmetic parallel",
	"ecology/internal/compile":    "language arithmetic",
	"ecology/internal/language":   "arithmetic",
	"ecology/internal/arithmetic": "",
	"ecology/internal/data":       "",
	"ecology/internal/parallel":   "",
	"ecology/internal/property":   "",
}

func partOf(importPath string) string {
	part := strings.TrimPrefix(importPath, "lotka/")
	for ; part != "."; part = path.Dir(part) {
		if _, named := mayImport[part]; named {
			break
		}
	}
	return part
}

func TestImportsRunOneWay(t *testing.T) {
	out, err := exec.Command("go", "list", "-f", `{{.ImportPath}} {{join .Imports " "}}`, "lotka/...").Output()
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(out)) {
		paths := strings.Fields(line)
		from := partOf(paths[0])
		if slices.Contains([]string{".", "ecology", "ecology/script", "notebook"}, from) && paths[0] != "lotka/"+from {
			t.Errorf("%s has no place in the diagrams", paths[0])
		}
		allowed := append(strings.Fields(mayImport[from]), from, "internal")
		for _, imported := range paths[1:] {
			if to := partOf(imported); strings.HasPrefix(imported, "lotka/") && !slices.Contains(allowed, to) && !slices.Contains(allowed, path.Base(to)) {
				t.Errorf("%s imports %s", paths[0], imported)
			}
		}
	}
}
