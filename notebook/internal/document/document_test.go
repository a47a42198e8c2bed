package document

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"lotka/notebook/internal/fixture"
)

func TestStepsComeInTheOrderInWhichTheyRun(t *testing.T) {
	d := Parse("doc.md", []byte(fixture.Ticks("---\ntitle: It is ´{lotka} last´\n---\n´{lotka} first´\n\n> ´´´lotka\n> #| echo: false\n> second\n> ´´´\n")))
	var order []string
	for _, s := range d.Steps {
		if s.Cell != nil {
			order = append(order, fmt.Sprintf("%q on line %d, echo %v", s.Cell.Input.Code, s.Cell.Input.Line, s.Cell.Echo))
		} else {
			order = append(order, strings.TrimSpace(s.Expression.Code(s.In.Text)))
		}
	}
	if want := []string{"first", `"  second\n" on line 8, echo false`, "last"}; !slices.Equal(order, want) {
		t.Errorf("the steps are %q", order)
	}
}

func TestWhatJupytextWritesKeepsItsMeaning(t *testing.T) {
	const markdown = `---
jupyter:
  kernelspec: {name: lotka}
---
´´´lotka editable=true tags=["solution", "remove-input"]
answer = 42
´´´

<!-- #region tags=["solution"] -->
The answer is 42.
<!-- #endregion -->

<!-- #region tags=["remove_cell"] -->
A note ´{lotka} to_self´.
<!-- #endregion -->

<!-- #region -->
Kept.
<!-- #endregion -->
`
	const myst = "---\nkernelspec:\n  name: lotka\n---\n´´´{code-cell} julia\n:tags: [solution]\n\n#| echo: false\nanswer = 42\n´´´\n"
	for _, text := range []string{markdown, strings.ReplaceAll(markdown, "-->", "-->  "), myst} {
		d := Parse("doc.md", []byte(fixture.Ticks(text)))
		if len(d.Warnings) > 0 || len(d.Steps) != 1 || d.CodeCells[0].Echo || d.CodeCells[0].Code != "answer = 42" {
			t.Errorf("%s has the warnings %v and the steps %v", text, d.Warnings, d.Steps)
		}
		if student := string(d.WithoutSolutions().Source.Text); strings.Contains(student, "42") || strings.Contains(text, "Kept") != strings.Contains(student, "Kept") {
			t.Errorf("a student gets %s", student)
		}
	}
	if d := Parse("doc.md", []byte(fixture.Ticks(strings.Replace(myst, "name: lotka", "name: julia-1.10", 1)))); len(d.Steps) > 0 {
		t.Error("a cell of Julia is run")
	}
}
