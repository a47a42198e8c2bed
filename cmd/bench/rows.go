package main

// A row is one comparison.
type row struct {
	work, peer string
	needs      []need
	inBytes    bool
	target     float64 // the greatest ratio to the peer or, without a peer, the greatest amount; 0 for none
	prepare    func(*lab) (contest, error)
}

func rows() []row {
	jupyter := []need{jupyterClient, ipykernel}
	return []row{
		{work: "Sweep of 10,000, whole process", peer: "C++ Odeint", needs: []need{compiler, boost}, target: 1, prepare: sweep},
		{work: "One run", peer: "C++ Odeint", needs: []need{compiler, boost}, target: 3, prepare: oneRunInCpp},
		{work: "One run", peer: "SciPy odeint", needs: []need{compiler, boost, scipy}, prepare: oneRunIn("runs.py")},
		{work: "One run", peer: "deSolve lsoda", needs: []need{compiler, boost, deSolve}, prepare: oneRunIn("runs.R")},
		{work: "Orbit diagram, 2,000 × 5,000", peer: "C++ loop", needs: []need{compiler}, target: 1.5, prepare: orbits},
		{work: "Robertson to 1e11", peer: "SciPy", needs: []need{scipy}, target: 1, prepare: robertson("robertson.py")},
		{work: "Robertson to 1e11", peer: "deSolve", needs: []need{deSolve}, target: 1, prepare: robertson("robertson.R")},
		{work: "20,000 epidemics among 1,000", peer: "rebop", needs: []need{rebop}, target: 1, prepare: epidemics(1000, 20_000)},
		{work: "200 epidemics among 100,000", peer: "rebop", needs: []need{rebop}, target: 1, prepare: epidemics(100_000, 200)},
		{work: "20,000 noisy logistics, equal bias in the sd", peer: "Numba", needs: []need{numba}, target: 1, prepare: spreadError.noisyLogistic},
		{work: "20,000 noisy logistics, equal error in a path", peer: "Numba", needs: []need{numba}, target: 1, prepare: pathError.noisyLogistic},
		{work: "Kernel, first reply", peer: "ipykernel", needs: jupyter, target: 1.0 / 3, prepare: kernels(func(r reply) float64 { return r.First })},
		{work: "Kernel, trivial cell", peer: "ipykernel", needs: jupyter, target: 0.6, prepare: kernels(func(r reply) float64 { return r.Seconds })},
		{work: "Kernel, resident memory", peer: "ipykernel", needs: jupyter, inBytes: true, target: 0.5, prepare: kernels(func(r reply) float64 { return r.Bytes })},
		{work: "Five papers to HTML", peer: "nbconvert, one notebook", needs: []need{compiler, boost, scipy, matplotlib, ipykernel, nbconvert}, target: 0.5, prepare: publishing},
		{work: "Peak memory, a million members", needs: []need{compiler, boost, python3}, inBytes: true, target: 200 << 20, prepare: million},
	}
}

func (r row) title() string {
	if r.peer == "" {
		return r.work
	}
	return r.work + " against " + r.peer
}
