package main

import (
	"fmt"
	"math"
	"strconv"
	"time"

	"lotka/ecology"
)

const (
	noisyReplicates, noisyEnd = 20_000, 100
	// The stationary law of models/logistic.lotka is a gamma, with mean K(1 − σ²/2r) and variance Kσ²/2r times that.
	noisyMean, noisyVariance = 87.5, 87.5 * 12.5
)

// noisyLogistic times an ensemble at the step that is chosen for it. The peer takes the longest step at which its paths are
// as near to their own refinements. That favours it: its means converge to first order, and ours to second.
func noisyLogistic(l *lab) (contest, error) {
	m, err := model("logistic.lotka")
	if err != nil {
		return contest{}, err
	}
	var options ecology.ChanceOptions
	options.To = noisyEnd
	ourError, step, err := pathError(l, m, options)
	if err != nil {
		return contest{}, err
	}
	venv := l.inVenv()
	tuned, err := venv.ask("logistic.py", "tune", fmt.Sprint(ourError))
	if err != nil {
		return contest{}, err
	}
	stationary := func(pathError float64) check {
		return func(finals []float64) (float64, error) {
			_, err := near([]float64{noisyMean}, 4*math.Sqrt(noisyVariance/noisyReplicates))([]float64{mean(finals)})
			return pathError, err
		}
	}
	ours := func() (sample, error) {
		start := time.Now()
		e, err := ecology.RunEnsemble(l.ctx, m, noisyReplicates, options)
		seconds := time.Since(start).Seconds()
		if err != nil {
			return sample{}, err
		}
		return stationary(ourError).sample(seconds, e.Finals[0])
	}
	theirs := venv.peer(stationary(tuned.Values[0]), ownTime, "logistic.py", tuned.Setting, strconv.Itoa(noisyReplicates), strconv.Itoa(cores()))
	return contest{ours: ours, theirs: theirs, note: fmt.Sprintf("%.0f steps against %s", noisyEnd/step, tuned.Setting)}, nil
}

// pathError is the root mean square, over some paths, of the change in the last log N when the chosen step is divided by 16.
func pathError(l *lab, m *ecology.Model, options ecology.ChanceOptions) (rms, step float64, err error) {
	const paths = 2000
	coarse, err := ecology.RunEnsemble(l.ctx, m, paths, options)
	if err != nil {
		return 0, 0, err
	}
	options.Step = coarse.Step / 16
	fine, err := ecology.RunEnsemble(l.ctx, m, paths, options)
	if err != nil {
		return 0, 0, err
	}
	for k, x := range fine.Finals[0] {
		rms = math.Hypot(rms, math.Log(coarse.Finals[0][k]/x))
	}
	return rms / math.Sqrt(paths), coarse.Step, nil
}
