package main

import (
	"archive/zip"
	"bytes"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	logistic = "model m; x' = r*x*(1 - x); r = 1; x(0) = 0.5; end\n"
	births   = "model m; event x: x = x + 1; x(0) = 1; end\n"
	longText = "s = \"x\"; for i in 1..19; s = \"{s}{s}\"; end\n"
)

func modelOf(lines string) string { return "model m\n" + lines + "\nend\n" }

func community(n int) string {
	return modelOf(numbered(n, "x%[1]d' = x%[1]d*(1 - x%[1]d^2); x%[1]d(0) = 1\n"))
}

func randomNetwork(n int) string {
	var lines strings.Builder
	random := rand.New(rand.NewPCG(1, 2))
	for i := range n {
		fmt.Fprintf(&lines, "x%[1]d(0) = 1; x%[1]d' = 1", i)
		for range 8 {
			fmt.Fprintf(&lines, " + x%d", random.IntN(n))
		}
		lines.WriteString("\n")
	}
	return modelOf(lines.String())
}

// An excess is input past the limit of that name.
type excess struct{ limit, text string }

func excessiveCode() []excess {
	repeat := strings.Repeat
	return []excess{
		{"a cell's size", repeat("1\n", 1<<20)},
		{"name length", repeat("a", 201)},
		{"digits", "0." + repeat("1", 400)},
		{"nesting", repeat("(", 1000) + "1" + repeat(")", 1000)},
		{"operators in a row", repeat("(", 9) + "1" + repeat(repeat("+1", 1000)+")", 9)},
		{"recursion", "f(n) = f(n + 1); f(1)"},
		{"list length", "a = [1]; for i in 1..99; a = [a, a]; end"},
		{"list length", "a = linspace(1, 1, 20000); b = a*(1/3)^19000; [b, b, b, b, b]"},
		{"list length", "linspace(0, 1, 1e9)"},
		{"text length", longText + `"` + repeat("{s}", 10000) + `"`},
		{"a cell's output", longText + "print(" + repeat("s, ", 10000) + ")"},
		{"the terms of a determinant", logistic + "det([[formula(m, x) + i*j for i in 1..12] for j in 1..12])"},
		{"states", modelOf(numbered(10001, "x%[1]d' = 1\n"))},
		{"states", modelOf(numbered(500, "x%[1]d(n+1) = x%[1]d(n-100)\n"))},
		{"states for analysis", community(501) + "equilibrium(m)"},
		{"states for analysis", community(501) + "jacobian(m)"},
		{"states for analysis", community(501) + "bounded(m)"},
		{"matrix entries", randomNetwork(4500) + `simulate(m, to=1, method="radau5")`},
		{"chain length", modelOf("x' = memory(x, erlang(1e9, 1))")},
		{"parameters and named parts", modelOf("x' = 1\n" + repeat("a=1\n", 200001))},
		{"a list in a model", modelOf("x' = sum([x for i in 1..1e7])")},
		{"writing out a model's lists and loops", modelOf("x' = f([0 for i in 1..1e4]); f(z) = sum([z @ z for i in 1..1e4])")},
		{"recursion in a model", modelOf("x' = f(x); f(y) = f(y + 1)")},
		{"delays", modelOf("x' = 1\n" + numbered(10001, "p%[1]d = x(t - %[1]d)\n"))},
		{"kinds of event", modelOf("event repeat(1, 200001): N = N + 1\nN(0) = 0")},
		{"draws", modelOf("N(n+1) = len(normal(n=200001))")},
		{"a formula's depth", logistic + "f = formula(m, x); for i in 1..1e9; f = f*f + 1; end"},
		{"expression growth", repeat("0 < if(", 60) + "true" + repeat(", 1, 1) < 2", 60)},
		{"expression growth", modelOf("x' = p60; p0 = sin(t)\n" + numbered(60, "a%[1]d = 1; p%[1]d = p%[2]d + p%[2]d(t - a%[1]d)\n"))},
		{"family size", logistic + "sweep(m(r=1..2, x=0..1), points=10000)"},
		{"a sweep's values", community(500) + "sweep(m(x1=0..1), points=1e6)"},
		{"runs kept", logistic + "simulate(m(r=1..2, x=0..1), points=1000)"},
		{"replicates times states", births + "ensemble(m, replicates=1e9)"},
		{"an ensemble's summaries", births + "ensemble(m, to=1, every=1e-6)"},
		{"members taken one by one", logistic + "analyse([m][linspace(1, 1, 10001)])"},
		{"faces", community(20) + "equilibria(m)"},
		{"states in symbols", community(9) + "conditions(m)"},
		{"cases joined by or", logistic + "theorem(m, given=" + numbered(9, "(r > %[1]d or r < 1/%[1]d) and ") + "true, then=stable)"},
		{"infected states", community(12) + "reproduction_number(m, x1)"},
		{"degree", "routh_hurwitz(linspace(1, 2, 41))"},
		{"states for variational equations", community(61) + "exponents(m)"},
		{"unknowns", community(51) + "fit(m(" + numbered(51, "x%[1]d=0..1, ") + "), table(t=[0, 1], x1=[1, 1]))"},
		{"frames", logistic + "explore(m(r=linspace(1, 2, 442)))"},
		{"a chart's side", modelOf("x' = a - b*x; a = 1; b = 1") + "chart(m(a=1..2, b=1..2), points=5000)"},
		{"a basin map's cells", modelOf("x' = -x; y' = -y") + "basins(m(x=1..2, y=1..2), points=5000)"},
		{"values kept", modelOf("x(n+1) = r*x; r = 1; x(0) = 1") + "orbits(m(r=0..1), to=1e7, after=1)"},
		{"panels", logistic + "plot(simulate(m(r=1..2), points=26, to=1), overlay=false)"},
		{"a function's curves", "f(x) = [k*x for k in 1..26]; plot(f, 0..1)"},
		{"bins", "histogram([1, 2], bins=1001)"},
		{"marks", "mark(x=linspace(0, 1, 1001))"},
		{"a cobweb's steps", modelOf("x(n+1) = x/2; x(0) = 1") + "cobweb(m, to=10001)"},
		{"a data file's size", `read("huge.png")`},
		{"a workbook's unpacked size", `read("bomb.xlsx")`},
		{"cells", `read("blank.csv")`},
		{"columns", "table(" + numbered(1001, "c%[1]d=1, ") + ")"},
		{"a written file's size", longText + `write([s][linspace(1, 1, 1000)], "a.csv")`},
	}
}

func excessiveDocuments() []excess {
	repeat := strings.Repeat
	return []excess{
		{"a document's size", repeat("x", 8<<20+1)},
		{"a document's output", repeat("`{lotka} q` ", 200) + repeat(" ", 1<<20) + "x"},
		{"a document's images", "![](huge.png)"},
		{"a document's written files", inCell(`for i in 1..1e9; write([1], "{i}.csv"); end`)},
		{"a page's formulas and links", `$$x \tag{` + repeat("x", 1<<16) + `} \label{a}$$ $$` + repeat(`\eqref{a}`, 25000) + "$$"},
		{"text in a sentence", inCell(longText) + "`{lotka} s`"},
		{"TeX length", "$$" + repeat("x", 256<<10+1) + "$$"},
		{"TeX nesting", "$$" + repeat("{", 10000) + "$$"},
		{"TeX columns", `$$\begin{matrix}` + repeat("&", 10000) + `\end{matrix}$$`},
		{"TeX macro expansion", `$\def\a{\a\a}\a$`},
	}
}

func excessiveFiles(t *testing.T) (folder string) {
	var bomb bytes.Buffer
	archive := zip.NewWriter(&bomb)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "a", UncompressedSize64: 1 << 40}); err != nil || archive.Close() != nil {
		t.Fatal(err)
	}
	folder = folderWith(t, "huge.png", "", "bomb.xlsx", bomb.String(), "blank.csv", "a,b\n"+strings.Repeat("1,2\n", 1000)+strings.Repeat(strings.Repeat(",", 999)+"\n", 5001))
	if err := os.Truncate(filepath.Join(folder, "huge.png"), 64<<20+1); err != nil {
		t.Fatal(err)
	}
	return folder
}

func TestInputPastALimitIsRefusedByName(t *testing.T) {
	folder := excessiveFiles(t)
	for command, cases := range map[string][]excess{"eval": excessiveCode(), "check": excessiveDocuments()} {
		for _, c := range cases {
			t.Run(c.limit, func(t *testing.T) {
				t.Parallel()
				file, err := os.CreateTemp(folder, "*.md")
				if err != nil {
					t.Fatal(err)
				}
				if _, err := file.WriteString(c.text); err != nil || file.Close() != nil {
					t.Fatal(err)
				}
				if _, stderr := capped(t, folder, command, file.Name()); !strings.Contains(stderr, "limit on "+c.limit) {
					t.Errorf("%.500s", stderr)
				}
			})
		}
	}
}

func TestTheManualListsJustTheLimitsThatAreTested(t *testing.T) {
	page, err := os.ReadFile("../../docs/limits.md")
	if err != nil {
		t.Fatal(err)
	}
	var listed, tested []string
	for _, table := range regexp.MustCompile(`\| limit on .*\n.*\n((?:\|.*\n)+)`).FindAllStringSubmatch(string(page), -1) {
		for row := range strings.Lines(table[1]) {
			listed = append(listed, strings.TrimSpace(strings.Split(row, "|")[1]))
		}
	}
	for _, c := range append(excessiveCode(), excessiveDocuments()...) {
		tested = append(tested, c.limit)
	}
	if tested = slices.Compact(tested); !slices.Equal(listed, tested) {
		t.Errorf("listed %q\ntested %q", listed, tested)
	}
}

// TestSharedStructureStaysSmall would outlast the deadline many times over if any case were written out in full.
func TestSharedStructureStaysSmall(t *testing.T) {
	parts := modelOf("x' = r*x*(1 - p60/2^60); r = 1; x(0) = 0.5; p0 = x\n" + numbered(60, "p%[1]d = p%[2]d + p%[2]d\n"))
	for name, code := range map[string]string{
		"named parts": parts + "simulate(m); analyse(m); jacobian(m); bifurcation(m(r=1..2)); f = formula(m, p60); f; identical(f, 2*f)\n" +
			"lyapunov(equilibrium(m), V=p60).decreases",
		"formulas":     logistic + "f = formula(m, x + r); for i in 1..200; f = f*f + f; end; f; at(f, [0])",
		"typesetting":  modelOf("x' = " + strings.Repeat("x*", 100) + strings.Repeat("(x + ", 90) + "x" + strings.Repeat(")", 90)),
		"reasons":      `a = 1 < 2; for i in 1..200; a = a and a == a; end; claim "a": a`,
		"lists":        longText + "for i in 1..18; s = [s, s]; end; s; table(s=s)",
		"tables":       "t = table(a=1); for i in 1..99; t = table(a=[t, t]); end; t",
		"long numbers": "a = 3/7; for i in 1..200; a = a*a + 1/9; end; a; 10^10^10",
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			if _, stderr := capped(t, folderWith(t, "code", code), "eval", "code"); stderr != "" {
				t.Error(stderr)
			}
		})
	}
}

func TestAWideHeaderIsNotRepeatedForEachShortRow(t *testing.T) {
	table := strings.Repeat("|a", 20000) + "\n" + strings.Repeat("|-", 20000) + "\n" + strings.Repeat("|x\n", 20000)
	capped(t, folderWith(t, "a.md", table), "check", "a.md")
}
