package ecology_test

import (
	"testing"

	"lotka/ecology"
)

const memoryModel = `model five
  dN/dt = r*N*(1 - N/k) - a*N*y1/(1 + N + α*y2) - a*N*y2/(1 + N + α*y1)
  dy1/dt = b1*a*R1*y1/(1 + N + α*y2) - b2*y1
  dy2/dt = c1*a*R2*y2/(1 + N + α*y1) - c2*y2
  dR1/dt = β*(N - R1)
  dR2/dt = β*(N - R2)
  r = 0.2; k = 2; a = 0.4; b1 = 0.4; c1 = 0.4; b2 = 0.05; c2 = 0.05; α = 1; β = 0.5
  N(0) = 1; y1(0) = 0.3; y2(0) = 0.2; R1(0) = 1; R2(0) = 1
end`

const predatorMap = `model m
  x(n+1) = r*x*(1 - x) - a*x*y/(1 + x) - b*x*z/(1 + x)
  y(n+1) = y*(1 - c) + a*x*y/(1 + x)
  z(n+1) = z*(1 - d) + b*x*z/(1 + x)
  r = 2.89; a = 0.9; b = 1.35; c = 0.99; d = 1.09
  x(0) = 0.5; y(0) = 0.02; z(0) = 0.02
end`

func familyOf(tb testing.TB, src string, axes ...ecology.Axis) ecology.Family {
	tb.Helper()
	m, err := ecology.Parse(src)
	if err != nil {
		tb.Fatal(err)
	}
	return ecology.Family{Model: m, Axes: axes}
}

func BenchmarkSweep(b *testing.B) {
	f := familyOf(b, memoryModel, ecology.Range("β", 0.25, 1))
	for b.Loop() {
		if _, err := ecology.Sweep(b.Context(), f, ecology.SweepOptions{SimulateOptions: ecology.SimulateOptions{To: 1000}, Points: 10_000}); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkOneRun(b *testing.B) {
	m := familyOf(b, memoryModel).Model
	for b.Loop() {
		variant, err := m.With(map[string]float64{"β": 0.5})
		if err != nil {
			b.Fatal(err)
		}
		run, err := ecology.Simulate(b.Context(), variant, ecology.SimulateOptions{To: 1000})
		if err != nil {
			b.Fatal(err)
		}
		b.ReportMetric(float64(run.Steps), "steps")
	}
}

func BenchmarkOrbits(b *testing.B) {
	f := familyOf(b, predatorMap, ecology.Range("r", 2.8, 4))
	for b.Loop() {
		if _, err := ecology.Orbits(b.Context(), f, ecology.OrbitOptions{Points: 2000, To: 5000}); err != nil {
			b.Fatal(err)
		}
	}
}
