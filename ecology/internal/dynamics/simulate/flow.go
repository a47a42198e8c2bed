package simulate

import (
	"fmt"
	"math"
	"slices"

	"lotka/ecology/internal/arithmetic/interval"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/ode"
)

// A flow runs a differential equation.
type flow struct {
	*run
	*coordinates
	solver   *ode.Solver
	pulses   *pulses
	switches *switches
	past     *past
	features *features
	jumps    *jumps

	y           []float64 // the states as the solver holds them
	peak        []float64 // the highest y so far of each logged state
	start       []float64
	crossed     []float64 // when each plain population last went below 0
	largest     float64   // the greatest size of any state so far
	restarted   float64
	direct      bool // whether logarithms are not needed yet
	mayCompile  bool // whether machine code could still take over
	relaxed     bool // whether the absolute tolerance is used as given
	lastStep    float64
	form        *form
	rates       *program.Floats
	jacobian    *program.Floats // made when first needed
	undefined   int             // the state whose rate was last seen to be NaN, or -1
	undefinedAt []float64       // the inputs then

	wideIn, wideOut []program.Wide
}

func newFlow(r *run) *flow {
	n := len(r.x)
	f := &flow{run: r, y: make([]float64, n), peak: make([]float64, n), crossed: make([]float64, n), start: slices.Clone(r.x)}
	f.coordinates = &coordinates{make([]coding, n), make([]float64, n), make([]float64, n)}
	f.solver = ode.NewSolver(f, n, r.Method, r.RelTol)
	if f.solver.Horizon = r.To; n > manyStates {
		f.solver.UseSparse(f)
	}
	f.pulses, f.switches, f.past = newPulses(r, f), newSwitches(f), newPast(f)
	f.features, f.lastStep = newFeatures(f), math.Inf(1)
	if f.readsPieces() {
		f.solver.HoldPieces()
	}
	f.direct = f.IsPlain() && f.isModerate()
	for i, x := range r.x {
		if f.encode(i, x); f.watches(i) {
			f.noise[i] = 100 * r.AbsTol
		}
		if x < 0 && f.watches(i) {
			f.warnNegative(i, f.t)
		}
	}
	return f
}

// readsPieces reports whether anything needs the solution between the ends of steps.
func (f *flow) readsPieces() bool {
	return f.Observe != nil || f.past != nil || len(f.Plan.switches) > 0 || f.featureCode != nil && f.featureCode.usesStates
}

// encode sets a state, choosing how to hold it.
func (f *flow) encode(i int, x float64) {
	f.x[i], f.y[i], f.codings[i], f.peak[i] = x, x, plain, 0
	switch {
	case x < 0 && !f.IsSigned(i) || !f.HasFactor(f.model, i):
	case x == 0:
		f.codings[i] = absent
	case !f.direct:
		f.codings[i], f.reference[i], f.y[i] = logged, x, 0
	}
}

// isModerate reports whether the relative tolerance alone can keep the populations accurate, which
// is quicker than logarithms. It cannot at extreme sizes, or with steps near the resolution of time.
func (f *flow) isModerate() bool {
	fed := f.fed
	for i, x := range f.x {
		if size := math.Abs(x); !(size > Rare && size < 1/Rare && fed[i] && (x > 0 || f.IsSigned(i))) && x != 0 && !f.perCapita[i].IsNone() {
			return false
		}
	}
	return f.lastStep > 1e8*ode.Resolution(f.t)
}

func (f *flow) takeLogarithms() {
	f.direct, f.mayCompile = false, false
	f.solver.Use(nil, nil)
	for i, x := range f.x {
		f.assign(i, x, 0)
	}
	f.restart()
}

func (f *flow) assign(i int, value, multiple float64) {
	if f.codings[i] == logged && multiple > 0 && min(math.Abs(f.x[i]), math.Abs(value)) < 1e10*Underflow {
		f.y[i] += interval.Log(multiple)
		f.x[i] = f.decode(i, f.y[i])
		return
	}
	if f.coordinates == f.segment.coordinates {
		f.coordinates = &coordinates{slices.Clone(f.codings), slices.Clone(f.reference), f.noise}
	}
	f.encode(i, value)
}

func (f *flow) integrate() (Result, error) {
	f.pulses.fire()
	f.restart()
	for f.running() {
		if f.solver.TooDense && f.Method == ode.Implicit {
			return Result{}, fmt.Errorf("this model cannot be run by radau5: %w", errTooDense)
		}
		if f.direct && !f.isModerate() {
			f.takeLogarithms()
		}
		if f.mayCompile {
			f.compileWhenDue()
		}
		f.step()
		if err := f.tick(); err != nil {
			return Result{}, err
		}
	}
	for i, y := range f.y {
		f.x[i] = f.read(i, y)
	}
	if f.solver.TooDense {
		f.result.Warnings = append(f.result.Warnings, fmt.Sprintf("this model is stiff, and was run in short explicit steps: %v", errTooDense))
	}
	f.result.Method = methodName(f.solver.Steps, f.Method)
	return f.finish()
}

func methodName(steps [2]int, asked ode.Method) string {
	switch {
	case steps[0] > 0 && steps[1] > 0:
		return "dop853+radau5"
	case asked == ode.Implicit:
		return "radau5"
	}
	return "dop853"
}

func (f *flow) step() {
	breakpoint := f.past.nextBreak()
	limit := min(f.schedule.Next(), breakpoint)
	if limit > f.To-ode.Resolution(f.To) {
		limit = f.To
	}
	f.undefined = -1
	if !f.advance(limit) {
		f.jumps.checkStall()
		f.explainStall()
		return
	}
	switched, jumped := f.accept()
	if jumped {
		f.jumps.jump()
	} else {
		f.jumps.checkStep()
	}
	if f.t == limit || switched || jumped {
		f.past.pass(f.t)
		if pulsed := f.pulses.fire(); pulsed || switched || jumped {
			f.past.disturb(f.t, 0)
		}
		f.restart()
	}
}

// advance opens a step, and takes it again shorter for as long as it may have missed something.
func (f *flow) advance(limit float64) bool {
	for longest := f.longestStep(); f.attempt(limit, longest); f.solver.Retract() {
		end, _, _ := f.solver.Now()
		f.lastStep = end - f.t
		if longest = f.lastStep / 2; !f.overshoots() {
			longest = f.features.trusted(f.t, end)
		}
		if longest >= f.lastStep {
			return true
		}
	}
	return false
}

// overshoots reports whether the open step takes a population below 0 in one stride. It may have
// missed a rate that changes only very near 0, as -R/(1e-9 + R) does.
func (f *flow) overshoots() bool {
	if f.lastStep < 16*ode.Resolution(f.t) {
		return false
	}
	_, y, _ := f.solver.Now()
	for i, end := range y {
		if end < 0 && f.codings[i] == plain && f.x[i] > 1e10*Underflow && f.watches(i) && (f.fed[i] || end < -f.noise[i]) {
			return true
		}
	}
	return false
}

// longestStep guards against stepping over something that the stages might all miss: an episode
// that a delay replays, or the outbreak of a rare population, whose logarithm climbs in a straight line.
func (f *flow) longestStep() float64 {
	if f.direct {
		return math.Inf(1)
	}
	longest := min(f.past.longestStep(f.t), f.switches.longestStep(f.t))
	if f.usesTime {
		longest = min(longest, (f.To-f.From)/200)
	}
	_, y, rate := f.solver.Now()
	for i, c := range f.codings {
		if c == logged && rate[i] > 0 {
			f.peak[i] = max(f.peak[i], y[i])
			longest = min(longest, max(5, (f.peak[i]-y[i])/2)/rate[i])
		}
	}
	return longest
}

// accept moves to the end of the solver's step, or to the first switch or jump within it.
func (f *flow) accept() (switched, jumped bool) {
	from := f.t
	end, y, _ := f.solver.Now()
	if f.readsPieces() {
		f.segment = Segment{from, end, *f.solver.Piece(), f.coordinates}
		f.past.add(&f.segment)
	}
	f.t, jumped = f.jumps.first(from, end)
	f.t, switched = f.switches.first(from, f.t)
	copy(f.y, y)
	for i := 0; f.t < end && i < len(y); i++ {
		f.y[i] = f.segment.piece.At(i, f.t)
	}
	if f.isUneventful() {
		copy(f.x, y)
	} else {
		f.decodeAndInspect(from)
	}
	if f.levels != nil {
		f.load(f.levels.In)
		f.levels.follow(f.t - from)
	}
	f.segment.To = f.t
	f.past.cut(f.t)
	f.observe()
	return switched, jumped && !switched
}

// isUneventful is a quick test that the step just taken leaves nothing to decode or inspect.
func (f *flow) isUneventful() bool {
	isExtreme := func(y float64) bool { return !(y > 0 && y < Overflow) }
	return f.direct && !slices.ContainsFunc(f.y, isExtreme) && (f.Observe == nil || f.segment.piece.AllPositive())
}

func (f *flow) decodeAndInspect(from float64) {
	for i, before := range f.x {
		f.x[i] = f.decode(i, f.y[i])
		f.inspect(i, from, before)
	}
}
