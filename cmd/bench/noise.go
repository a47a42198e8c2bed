package main

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"gonum.org/v1/gonum/stat"

	"lotka/ecology"
)

const (
	noisyReplicates, noisyEnd = 20_000, 100
	// The stationary law of models/logistic.lotka is a gamma, with mean K(1 − σ²/2r) and variance Kσ²/2r times that.
	noisyMean, noisyVariance = 87.5, 87.5 * 12.5
)

// A noiseError compares the last N of some replicates with that of the same paths at a sixteenth of the step.
type noiseError struct {
	name string // as the peer knows it
	of   func(coarse, fine []float64) float64
}

var (
	// spreadError is the relative bias of the standard deviation. That of the mean is no guide, as the peer's method happens to have none.
	spreadError = noiseError{"spread", func(coarse, fine []float64) float64 {
		return math.Abs(stat.StdDev(coarse, nil)/stat.StdDev(fine, nil) - 1)
	}}
	// pathError is the root mean square of the error in log N.
	pathError = noiseError{"path", func(coarse, fine []float64) (rms float64) {
		for k := range fine {
			rms = math.Hypot(rms, math.Log(coarse[k]/fine[k]))
		}
		return rms / math.Sqrt(float64(len(fine)))
	}}
)

// noisyLogistic times an ensemble at the step that is chosen for it. The peer takes the step that gives it the same error.
func (e noiseError) noisyLogistic(l *lab) (contest, error) {
	m, err := model("logistic.lotka")
	if err != nil {
		return contest{}, err
	}
	var options ecology.ChanceOptions
	options.To = noisyEnd
	ourError, step, err := e.measure(l, m, options)
	if err != nil {
		return contest{}, err
	}
	venv := l.inVenv()
	tuned, err := venv.ask("logistic.py", e.name, fmt.Sprint(ourError))
	if err != nil {
		return contest{}, err
	}
	ours := func() (sample, error) {
		start := time.Now()
		runs, err := ecology.RunEnsemble(l.ctx, m, noisyReplicates, options)
		seconds := time.Since(start).Seconds()
		if err != nil {
			return sample{}, err
		}
		return isStationary(ourError).sample(seconds, runs.Finals[0])
	}
	theirs := venv.peer(isStationary(tuned.Values[0]), ownTime, "logistic.py", tuned.Setting, strconv.Itoa(noisyReplicates), strconv.Itoa(cores()))
	return contest{ours: ours, theirs: theirs, note: fmt.Sprintf("%.0f steps against %s", noisyEnd/step, tuned.Setting)}, nil
}

// isStationary checks the mean of the last N, and reports the error that was measured for the step.
func isStationary(measured float64) check {
	return func(finals []float64) (float64, error) {
		_, err := near([]float64{noisyMean}, 4*math.Sqrt(noisyVariance/noisyReplicates))([]float64{mean(finals)})
		return measured, err
	}
}

func (e noiseError) measure(l *lab, m *ecology.Model, options ecology.ChanceOptions) (size, step float64, err error) {
	const paths = 4000
	coarse, err := ecology.RunEnsemble(l.ctx, m, paths, options)
	if err != nil {
		return 0, 0, err
	}
	options.Step = coarse.Step / 16
	fine, err := ecology.RunEnsemble(l.ctx, m, paths, options)
	if err != nil {
		return 0, 0, err
	}
	return e.of(coarse.Finals[0], fine.Finals[0]), coarse.Step, nil
}
