package main

import (
	"errors"
	"math"
	"slices"
	"testing"
)

func TestMedian(t *testing.T) {
	for want, xs := range map[float64][]float64{7: {7}, 2: {9, 1, 2}, 2.5: {3, 100, 1, 2}} {
		if got := median(xs); got != want {
			t.Errorf("median(%v) = %g, want %g", xs, got, want)
		}
	}
}

func TestWrongAnswersFail(t *testing.T) {
	c := near([]float64{1, 2}, 0.5)
	if worst, err := c([]float64{1.25, 2}); worst != 0.25 || err != nil {
		t.Errorf("a good answer gives %g, %v", worst, err)
	}
	for _, wrong := range [][]float64{nil, {1}, {1, 2, 3}, {1, 3}, {math.NaN(), 2}, {1, math.Inf(-1)}} {
		if _, err := c(wrong); err == nil {
			t.Errorf("%v passes", wrong)
		}
	}
	if _, err := relativelyNear([]float64{1e-13}, 1e-6)([]float64{2e-13}); err == nil {
		t.Error("twice a tiny value passes")
	}
}

func TestOrbitsAreChecked(t *testing.T) {
	for r, wantRegular := range map[float64]bool{3.2: true, 3.9: false} {
		if _, regular := referenceOrbit(r); regular != wantRegular {
			t.Errorf("at r = %g, regular is %t", r, regular)
		}
		var states []float64
		for x, y, z := 0.5, 0.02, 0.02; len(states) < 3*orbitSteps; states = append(states, x, y, z) {
			x, y, z = step(r, x, y, z)
		}
		late := states[len(states)-3*orbitKept:]
		if _, err := checkOrbit(r, late); err != nil {
			t.Errorf("at r = %g, %v", r, err)
		}
		late[300] += 1e-6
		if _, err := checkOrbit(r, late); err == nil {
			t.Errorf("at r = %g, a wrong value passes", r)
		}
	}
}

func replay(amounts ...float64) trial {
	return func() (s sample, _ error) {
		s.amount, amounts = amounts[0], amounts[1:]
		return s, nil
	}
}

func TestRowsReportWhatHappened(t *testing.T) {
	l := &lab{found: map[string]bool{boost.name: false}}
	wrong := func() (sample, error) { return sample{}, errors.New("wrong") }
	for _, test := range []struct {
		contest
		needs []need
		want  []string
	}{
		{contest{ours: replay(99, 1, 2, 9), theirs: replay(1, 4, 4, 3)}, nil, []string{"2.00 s", "4.00 s", "0.5×", "≤ 1×", "yes"}},
		{contest{ours: replay(1, 3, 3, 3), theirs: replay(1, 2, 2, 2)}, nil, []string{"3.00 s", "2.00 s", "1.5×", "≤ 1×", "**no**"}},
		{contest{ours: replay(1), theirs: wrong}, nil, []string{"", "", "", "≤ 1×", "FAILED"}},
		{contest{}, []need{boost}, []string{"", "", "", "≤ 1×", "skipped: install libboost-dev"}},
	} {
		r := row{peer: "peer", needs: test.needs, target: 1, prepare: func(*lab) (contest, error) { return test.contest, nil }}
		if got := r.measure(l, 3).cells()[2:7]; !slices.Equal(got, test.want) {
			t.Errorf("got %q, want %q", got, test.want)
		}
	}
}

func TestFinalSizesAreChecked(t *testing.T) {
	c := finalSizes(1e5, 200)
	for size, right := range map[float64]bool{79_690: true, 79_000: false, 10: false} {
		if _, err := c(slices.Repeat([]float64{size}, 200)); (err == nil) != right {
			t.Errorf("a final size of %g gives %v", size, err)
		}
	}
}
