package script

import (
	"os"
	"strings"
	"testing"
)

func TestListsOfResultsAreWrittenStacked(t *testing.T) {
	t.Chdir(t.TempDir())
	in := New()
	plainText(t, in, "model m; N(n+1) = N + binomial(2, 1); N(0) = 1; end")
	for result, want := range map[string]string{
		"simulate(m, to=1, replicates=2)":           "run,n,N 1,0,1 1,1,3 2,0,1 2,1,3",
		"ensemble(m(N=[0, 5]), to=1, replicates=2)": "ensemble,N 1,2 1,2 2,7 2,7",
		"[table(table=[4, 5]), table(table=[6])]":   "table_,table 1,4 1,5 2,6",
	} {
		plainText(t, in, "write("+result+`, "out.csv"); 1`)
		data, err := os.ReadFile("out.csv")
		if got := strings.Join(strings.Fields(string(data)), " "); got != want {
			t.Errorf("%s is written as %s, %v; want %s", result, got, err, want)
		}
	}
}

func TestAFamilysEnsemblesAreNamed(t *testing.T) {
	in := New()
	plainText(t, in, "model m; event d*N: N = N - 1; d = 1; N(0) = 3; end; all = ensemble(m(d=[1, 2]), to=1, replicates=10)")
	for code, want := range map[string]string{"all[2]": "10 replicates of m with d = 2,", "plot(all, overlay=true)": "d = 2. Median"} {
		if text := plainText(t, in, code); !strings.Contains(text, want) {
			t.Errorf("%s lacks %q:\n%s", code, want, text)
		}
	}
}
