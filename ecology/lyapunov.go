package ecology

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"sync"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
	"lotka/ecology/internal/proof/attractor"
	"lotka/ecology/internal/proof/lyapunov"
)

// A LyapunovResult says what a function V shows about an equilibrium.
type LyapunovResult struct {
	Equilibrium *Equilibrium
	// Global says whether the equilibrium attracts every start at which all populations are positive.
	Global Verdict
	// Method names the argument that decided Global, and is empty if that is unknown.
	Method string
	// Dulac is the function B that rules out cycles, if that is the Method and B is a product of powers.
	Dulac *Formula
	// Shown lists what was proved on the way to a Global that stays unknown, such as bounds.
	Shown []string
	// Where Global stays unknown, Starts counts the runs that were tried, and Converged those that came to the equilibrium.
	// Unsettled counts the others that may only have lacked the time.
	Starts, Converged, Unsettled int
	// Rival is the other equilibrium that makes Global false, if one does. It need not attract.
	Rival *Equilibrium
	// V is nil if no function was given or found. For a map, Derivative is the change over one step.
	V, Derivative *Formula
	Weights       []Number // of the Volterra function, if V is one
	Positive      Verdict  // V is 0 at the equilibrium and positive elsewhere
	Unbounded     Verdict  // V grows without bound towards the edges
	Decreases     Verdict  // V never increases
	Strict        Verdict  // V falls everywhere but at the equilibrium
	// Counterexample is a state at which V increases, followed by any memories' values and delayed values.
	Counterexample []Number
	// Form is the symmetric matrix of the derivative, if that is a quadratic form.
	Form [][]Number
	// Level, if positive, bounds a proved region of attraction: the starts at which V is below it.
	Level float64
	Reach []float64 // how far that region goes from the equilibrium in each state
}

func (e *Equilibrium) subject(ctx context.Context, f model.Formula) *lyapunov.Subject {
	s := lyapunov.NewSubject(ctx, e.Model.core, e.full, f.ValuesIn(e.Model.core))
	s.DomainIsInvariant = sync.OnceValue(func() bool { return attractor.IsInvariant(ctx, e.Model.question(e.full, nil)) })
	return s
}

func (e *Equilibrium) hasDelays() bool { return len(e.Model.core.Lags) > 0 }

// CheckLyapunov examines a function of the states, in which bar(x) is the equilibrium's value of x.
// For a flow it may add constant multiples of past(f, τ), the integral of f over the last τ.
func CheckLyapunov(ctx context.Context, e *Equilibrium, v Formula) (_ *LyapunovResult, err error) {
	if v.core, err = v.core.LaidOutAs(e.Model.core); err != nil {
		return nil, err
	}
	settled := v
	settled.core.Expr = sym.Settled(v.core.Expr)
	if _, err := e.Evaluate(settled); err != nil {
		return nil, err
	}
	if fault := lyapunov.CheckFunctional(e.Model.core, v.core.Expr, v.core.ValuesIn(e.Model.core)); fault != "" {
		return nil, &Error{Message: fault, Hint: "Write a function of the present state, plus terms such as c*past((x - bar(x))^2, τ)."}
	}
	return e.withObstacles(ctx, e.report(e.subject(ctx, v.core).CheckFormula(v.core), v.core), nil)
}

func (m *Model) checkWeightCount(n int) error {
	if n != len(m.core.States) && n != len(m.core.Vars) {
		return fmt.Errorf("there must be a weight for each of the %d states, not %d", len(m.core.States), n)
	}
	return nil
}

// CheckVolterra examines Σ wᵢ·(x - x̄ - x̄·ln(x/x̄)). An absent population has the term w·x, and a
// signed state w·(x - x̄)²/2. So has each memory stage, if the weights go on to cover those.
// A weight of 0 leaves its state out. With discrete delays, integrals over the past are added if some are found that serve.
func CheckVolterra(ctx context.Context, e *Equilibrium, weights []Number) (*LyapunovResult, error) {
	switch err := e.Model.checkWeightCount(len(weights)); {
	case err != nil:
		return nil, err
	case slices.ContainsFunc(weights, func(w Number) bool { return !w.IsPositive() && !w.IsZero() || !number.Enclose(w).IsBounded() }):
		return nil, errors.New("the weights must be positive, or 0 to leave a state out")
	case !slices.ContainsFunc(weights, Number.IsPositive):
		return nil, errors.New("at least one weight must be positive")
	}
	return e.withObstacles(ctx, e.report(e.subject(ctx, model.Formula{}).CheckWeights(weights)), nil)
}

func (e *Equilibrium) report(r lyapunov.Result, names model.Formula) *LyapunovResult {
	formula := func(x sym.Expr) *Formula {
		f := e.Model.core.WrapAt(e.full, x)[0]
		f.Notation, f.Captured = f.Notation.Merge(names.Notation).Merge(r.Notation), f.Captured.With(nil, nil)
		maps.Copy(f.Captured, names.Captured)
		return &Formula{f}
	}
	if r.Global.Truth == Unknown {
		r.Method = ""
	}
	return &LyapunovResult{
		Equilibrium: e, Global: r.Global, Method: r.Method, V: formula(r.V), Derivative: formula(r.Derivative), Weights: r.Weights,
		Positive: r.Positive, Unbounded: r.Unbounded, Decreases: r.Decreases, Strict: r.Strict, Counterexample: r.Counterexample, Form: r.Form,
	}
}
