package script

import (
	"strings"
	"testing"
)

const overridable = `K0 = 1; K0 = K0 + 1; α₁₂ = 1; kept = 1
for i in 1..1
  looped = 1
end
model m
  dN/dt = growth
  growth = r*N*(1 - N/K)
  r = 1; K = 2; half = K/2; β = 1
end
model fed
  dN/dt = K - N
  K = K0
end
model open
  dN/dt = a - N
  positive a
end
model ring
  for i in 1..n
    dx[i]/dt = g[i] - x[i]
  end
  g = repeat(K0, n); n = 2
end
`

func TestOverrides(t *testing.T) {
	for settings, test := range map[string]string{
		"K0=5":                                 "K0 == 5 and fed.K == 5 and m.K == 2 and kept == 1",
		"K0=5 K0=6":                            "K0 == 6",
		"K0=0.1 kept=1/3":                      "K0*3 == 0.3 and 3*kept == 1",
		"K0=1.00000000000000000001":            "(K0 - 1)*1e20 == 1",
		`alpha12=[1,2] kept="a=b"`:             `α12[2] == 2 and kept == "a=b"`,
		"m.K=5 m.beta=-2":                      "m.K == 5 and m.half == 2.5 and m.β == -2 and fed.K == 2 and m(K=3).half == 1.5",
		"m.N=3 fed.N(0)=4":                     "simulate(m, to=1).N[1] == 3 and simulate(fed, to=1).N[1] == 4",
		"open.a=3":                             "equilibrium(open).N == 3",
		"ring.n=4 ring.g[4]=7":                 "equilibrium(ring).x == [2, 2, 2, 7]",
		"ring.g=[3,4] ring.x=1 ring.x[2](0)=5": "ring.g == [3, 4] and at(simulate(ring), 0) == [1, 5]",
		"fed.K=7":                              "fed.K == 7 and K0 == 2",
		"ring.g[2]=5 ring.g=3":                 "ring.g == [3, 3]",
	} {
		in := New()
		for text := range strings.FieldsSeq(settings) {
			o, err := ParseOverride(text)
			if err != nil || !o.Matches(overridable) {
				t.Fatalf("%s does not match: %v", text, err)
			}
			in.Overrides = append(in.Overrides, o)
		}
		var claim Claim
		err := in.Execute(t.Context(), Cell{Code: overridable + `claim "set": ` + test}, Handler{Claim: func(c Claim) { claim = c }})
		if err != nil || !claim.OK() {
			t.Errorf("%s: %v %s", settings, err, claim.Evidence)
		}
	}
}

func TestOverridesThatMatchNothing(t *testing.T) {
	for _, text := range []string{"K=1", "k0=1", "looped=1", "i=1", "m=1", "m.K0=1", "m.growth=1", "other.K=1"} {
		if o, err := ParseOverride(text); err != nil || o.Matches(overridable) {
			t.Errorf("%s matches: %v", text, err)
		}
	}
	if o, _ := ParseOverride("K0=1"); !o.Matches("K0 = 2x") || o.Matches("K1 = 2x") {
		t.Error("code with a mistake should match just if it holds the name")
	}
}

func TestMalformedOverrides(t *testing.T) {
	for _, text := range []string{"", "K", "K=", "=1", "2K=1", "a.b.c=1", "K=lynx", "K=1,5", "K=1; x=2", `m.K="a"`, "K[1]=2", "m.K[i]=2"} {
		if _, err := ParseOverride(text); err == nil {
			t.Errorf("%q is accepted", text)
		}
	}
}
