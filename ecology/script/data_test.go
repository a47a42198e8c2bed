package script_test

import (
	"strings"
	"testing"

	"lotka/ecology/script"
)

func TestDataComesBackAsItWent(t *testing.T) {
	in := script.New()
	for _, data := range []string{
		`[3,-9223372036854775808,0.1,5e-324,1.7976931348623157e+308,1.234567890123457e+18]`,
		`[{"float":"+Inf"},{"float":"-Inf"},{"float":"NaN"},{"complex":[1.0,{"float":"+Inf"}]}]`,
		`[true,false,null,[],[["\"{1 + 1}\"\n"]]]`,
		`{"table":[["z z",[1,{"float":"NaN"}]],["",["a",null]]]}`,
		`{"table":[["none",[]]]}`,
		`{"fields":[["r",0.5],["table",{"table":[["N",[1]]]}]]}`,
	} {
		if err := in.Set(t.Context(), "α", []byte(data)); err != nil {
			t.Fatal(err)
		}
		if got, err := in.Get(t.Context(), "alpha"); string(got) != data {
			t.Errorf("%s comes back as %s, %v", data, got, err)
		}
	}
}

func TestBadDataIsRefusedAndTheNameKeepsItsValue(t *testing.T) {
	in := script.New()
	if err := in.Set(t.Context(), "x", []byte("7")); err != nil {
		t.Fatal(err)
	}
	for _, c := range []struct{ name, data, want string }{
		{"x = 1; y", "1", "cannot be a name"},
		{"(x)", "1", "cannot be a name"},
		{"2x", "1", "cannot be a name"},
		{"true", "1", "cannot be given another value"},
		{"x", "[1,", "unexpected EOF"},
		{"x", `{"set":[]}`, "not in the form"},
		{"x", `{"complex":[1]}`, "not in the form"},
		{"x", `{"table":[["a",1]]}`, "not in the form"},
		{"x", `{"table":[]}`, "at least one column"},
		{"x", `{"table":[["a",[1]],["a",[2]]]}`, `two columns are called "a"`},
		{"x", `{"table":[["a",[1]],["b",[1,2]]]}`, `"b" has 2 rows, but "a" has 1`},
		{"x", strings.Repeat("[", 5000) + strings.Repeat("]", 5000), "nesting"},
		{"x", `"` + strings.Repeat("a", 1<<20+1) + `"`, "length of text"},
	} {
		if err := in.Set(t.Context(), c.name, []byte(c.data)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s = %.40s gives %v, want %s", c.name, c.data, err, c.want)
		}
	}
	if got, err := in.Get(t.Context(), "x"); string(got) != "7" {
		t.Errorf("x is %s, %v", got, err)
	}
}
