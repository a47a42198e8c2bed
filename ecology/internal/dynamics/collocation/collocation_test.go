package collocation

import (
	"math"
	"math/cmplx"
	"testing"
)

// circle has the unit circle as an orbit of period 2π, with the exponents -2, 30 and -40.
func circle() (*Flow, *Orbit) {
	rates := func(_ float64, u []float64, _ float64, out []float64) {
		g := 1 - u[0]*u[0] - u[1]*u[1]
		copy(out, []float64{u[0]*g - u[1] + u[2], u[1]*g + u[0] + u[3], 30*u[2] + u[0]*u[3], -40 * u[3]})
	}
	slopes := func(t float64, u []float64, value float64, out []float64) {
		x, y := u[0], u[1]
		f := make([]float64, 4)
		rates(t, u, value, f)
		copy(out, []float64{
			1 - 3*x*x - y*y, -2*x*y - 1, 1, 0, 0, 0, f[0],
			1 - 2*x*y, 1 - x*x - 3*y*y, 0, 1, 0, 0, f[1],
			u[3], 0, 30, x, 0, 0, f[2],
			0, 0, 0, -40, 0, 0, f[3],
		})
	}
	return &Flow{Rates: rates, Slopes: slopes}, Sample(Uniform(20), []float64{1, 1, 1, 1}, math.Log(2*math.Pi), 0, func(s float64, u []float64) {
		u[1], u[0] = math.Sincos(2*math.Pi*s + 0.1)
	})
}

func TestMultipliersFarApartAreAllRight(t *testing.T) {
	f, o := circle()
	s := f.Multipliers(o)
	for k, want := range []float64{30, -2, -40} {
		if got := cmplx.Log(s.Within[k]) / (2 * math.Pi); cmplx.Abs(got-complex(want, 0)) > 1e-4 || s.Error > 1e-6 {
			t.Errorf("exponent %d is %v, with the error %v", k, got, s.Error)
		}
	}
}

func TestMultipliersOfNoOrbitFailTheirCheck(t *testing.T) {
	f, o := circle()
	for k := range o.Values() {
		o.Z[k] *= 1.1
	}
	if s := f.Multipliers(o); s.Error < 0.1 {
		t.Errorf("the error is %v", s.Error)
	}
}

func TestNewtonFindsAStronglyUnstableOrbit(t *testing.T) {
	f, o := circle()
	phase, fixed := o.Velocity().Z, make([]float64, len(o.Z))
	fixed[len(fixed)-1] = 1
	for k := range o.Z {
		o.Z[k] += 0.01 * math.Sin(float64(k*k))
	}
	for range 5 {
		step := append(f.Residual(o), 0, 0)
		if !f.Solve(o, [2][]float64{phase, fixed}, step) {
			t.Fatal("singular")
		}
		for k, x := range step {
			o.Z[k] -= x
		}
	}
	least, greatest := o.Extremes()
	if math.Abs(o.Period()-2*math.Pi) > 1e-11 || math.Abs(least[0]+1)+math.Abs(greatest[1]-1) > 1e-8 {
		t.Errorf("the period is %v, between %v and %v", o.Period(), least, greatest)
	}
}
