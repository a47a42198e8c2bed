package script

import "testing"

func TestLookingAndFailingLeaveTheRandomNumbers(t *testing.T) {
	next := func(in *Interpreter) string {
		return render(t, execute(t.Context(), in, Cell{Code: "uniform(n=2)"}).displays[0], JSON)
	}
	untouched, in := New(), New()
	first := next(untouched)
	if next(in) != first {
		t.Fatal("two interpreters begin differently")
	}
	a, errA := in.Inline(t.Context(), Cell{Code: "uniform()"})
	b, errB := in.Inline(t.Context(), Cell{Code: "uniform()"})
	if errA != nil || errB != nil || a == b {
		t.Errorf("two expressions in sentences give %s and %s (%v, %v)", a, b, errA, errB)
	}
	for _, code := range []string{"normal(n=3)", "seed(9)"} {
		_, _ = in.Evaluate(t.Context(), Cell{Code: code}) // seed gives no value
	}
	draft := "model m\n  x' = -r*x\n  r = sample(1..9, 1)[1]\nend\nsample(1..9, 2)."
	in.Complete(draft, len(draft))
	in.Inspect("uniform()", 9)
	if execute(t.Context(), in, Cell{Code: "for k in 1..3\n  x = normal(0, 2 - k)\nend"}).err == nil {
		t.Error("a negative sd is taken")
	}
	if got, want := next(in), next(untouched); got != want || got == first {
		t.Errorf("the second cell draws %s, not %s", got, want)
	}
}
