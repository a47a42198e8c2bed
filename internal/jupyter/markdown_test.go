package jupyter

import (
	"strings"
	"testing"
)

func TestPortableMarkdown(t *testing.T) {
	boxed := strings.NewReplacer("[", `<span style="display:inline-block"><!---->`, "]", "</span>")
	for markdown, want := range map[string]string{
		`\$3 or \$4`:                    `<span>\$</span>3 or <span>\$</span>4`,
		`| $K$ | \$ | a\|b |`:           `| [$K$] | <span>\$</span> | a\|b |`,
		`| $|x| + \|y\|$ | 1 |`:         `| [$\vert x\vert + \Vert y\Vert$] | 1 |`,
		`| $\left|\text{a|b}\right|$ |`: `| [$\left\vert\text{a}\vert\text{b}\right\vert$] |`,
		`the $n$th of CO$_2$, $a$$b$.`:  `the $n$<!---->th of CO<!---->$_2$, $a$<!---->$b$.`,
		`$|x|$ alone`:                   "",
		`\\$K$ and $\text{\$}$`:         "",
		"$$\nx &= 1 \\\\\n$$\n":         "",
		"$$x = 1$$":                     "",
		"`a$b$c`":                       "",
		"```lotka\n\"a$b$c\"\n```\n":    "",
	} {
		if want == "" {
			want = markdown
		}
		if got := Portable(markdown); got != boxed.Replace(want) {
			t.Errorf("%s becomes %s, want %s", markdown, got, boxed.Replace(want))
		}
	}
}
