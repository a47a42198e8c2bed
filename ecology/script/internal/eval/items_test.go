package eval

import (
	"fmt"
	"runtime"
	"testing"

	"lotka/ecology/script/internal/value"
)

// Bytes allocated stand in for time: a copy at each turn would take 4 times as many for twice the length.
func TestALoopOfChangesCopiesOnce(t *testing.T) {
	library := &Library{ByName: map[string]*Command{"append": {Name: "append", Arguments: "x, …", Run: func(c *Call) value.Value {
		return c.Append(c.Items(c.Value("x"), c.Node), c.RestValues(), c.Node)
	}}}}
	for _, code := range []string{
		"x = [0 for k in 1..n]; for i in 2..n; x[i] = x[i - 1] + 1; end",
		"x = [[0, 0] for k in 1..n]; for i in 2..n; x[i] = x[i - 1] + 1; x[i, 1] = x[i][2]; end",
		"x = [0 for k in 1..n]; item(x, i) = x[i]; i = 1; while i < n and x[i] >= 0; x[i + 1] = item(x, i); i = i + 1; end",
		"x = []; for i in 1..n; x = append(x, 0); x[i] = i; end",
	} {
		allocated := func(n int) uint64 {
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			if failure := (&Interpreter{Commands: library, Names: Names{}}).Execute(t.Context(), fmt.Sprint("n = ", n, ";", code), Output{}); failure != nil {
				t.Fatal(failure.Mistake)
			}
			runtime.ReadMemStats(&after)
			return after.TotalAlloc - before.TotalAlloc
		}
		if short, long := allocated(2000), allocated(4000); 2*long > 5*short {
			t.Errorf("%s takes %d bytes for 2000 items, and %d for 4000", code, short, long)
		}
	}
}
