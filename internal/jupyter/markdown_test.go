package jupyter

import "testing"

func TestMarkdownForMathJax(t *testing.T) {
	for markdown, want := range map[string]string{
		`\$3 or \$4`:            `<span>\$</span>3 or <span>\$</span>4`,
		`| $K$ | \$ | a\|b |`:   `| <span style="display:inline-block">$K$</span> | <span>\$</span> | a\|b |`,
		`\\$K$ and $\text{\$}$`: `\\$K$ and $\text{\$}$`,
		"$$\nx &= 1 \\\\\n$$\n": "$$\nx &= 1 \\\\\n$$\n",
	} {
		if got := forMathJax(markdown); got != want {
			t.Errorf("%s becomes %s, want %s", markdown, got, want)
		}
	}
}
