package chance

import (
	"math"
	"math/rand/v2"
	"slices"

	"lotka/ecology/internal/arithmetic/random"
	"lotka/ecology/internal/compile/program"
	"lotka/ecology/internal/dynamics/simulate"
	"lotka/ecology/internal/language/model"
	"lotka/ecology/internal/language/sym"
)

// DrawVars lists the variables that stand for the draws.
func DrawVars(draws []model.Draw) []sym.Expr {
	vars := make([]sym.Expr, len(draws))
	for k, draw := range draws {
		vars[k] = draw.Var
	}
	return vars
}

// A DrawCode is a list of draws, compiled for any number of goroutines.
type DrawCode struct {
	draws              []model.Draw
	inputs, parameters []sym.Expr
	rounds             []drawRound
}

// A drawRound is some draws in a row, none of which reads another.
type drawRound struct {
	laws      []*random.Law
	reads     []int // the inputs that the arguments hold
	writes    []int
	arguments *program.Program // two for each draw
}

// CompileDraws takes the inputs of the programs that will read the draws. These include DrawVars(draws), anywhere.
func CompileDraws(draws []model.Draw, inputs, parameters []sym.Expr) *DrawCode {
	code := &DrawCode{draws: draws, inputs: inputs, parameters: parameters}
	place := make(map[sym.Expr]int, len(inputs))
	for i, input := range inputs {
		place[input] = i
	}
	first, made := 0, map[sym.Expr]bool{}
	for k, draw := range draws {
		if slices.ContainsFunc(sym.Vars(draw.Arguments...), func(v sym.Expr) bool { return made[v] }) {
			code.addRound(draws[first:k], place)
			first, made = k, map[sym.Expr]bool{}
		}
		made[draw.Var] = true
	}
	if first < len(draws) {
		code.addRound(draws[first:], place)
	}
	return code
}

func (c *DrawCode) addRound(draws []model.Draw, place map[sym.Expr]int) {
	var round drawRound
	var arguments, read []sym.Expr
	for _, draw := range draws {
		round.laws, round.writes = append(round.laws, random.Find(draw.Law)), append(round.writes, place[draw.Var])
		arguments = append(arguments, twoArguments(draw)...)
	}
	sym.Walk(func(e sym.Expr) {
		if i, ok := place[e]; ok {
			read, round.reads = append(read, e), append(round.reads, i)
		}
	}, arguments...)
	round.arguments = program.Compile(arguments, read, c.parameters)
	c.rounds = append(c.rounds, round)
}

func twoArguments(draw model.Draw) []sym.Expr {
	return append(slices.Clone(draw.Arguments), sym.Zero)[:2]
}

// Draws makes the draws of a DrawCode, for one goroutine.
type Draws struct {
	code       *DrawCode
	parameters []float64
	rounds     []*program.Floats
	arguments  []float64
}

// Draws makes registers for the code, with the given parameters.
func (c *DrawCode) Draws(parameters []float64) *Draws {
	d := &Draws{code: c, parameters: parameters, arguments: make([]float64, 2*len(c.draws))}
	for _, round := range c.rounds {
		d.rounds = append(d.rounds, round.arguments.Floats(parameters))
	}
	return d
}

// Make writes each draw into its place among the inputs, given the others. One whose arguments are wrong is NaN,
// which is no mistake until it reaches a result: it may lie in a branch that is not taken.
func (d *Draws) Make(r *rand.Rand, inputs []float64) {
	for k, floats := range d.rounds {
		round := &d.code.rounds[k]
		for j, i := range round.reads {
			floats.In[j] = inputs[i]
		}
		floats.Run(d.arguments)
		for j, law := range round.laws {
			x, a, b := math.NaN(), d.arguments[2*j], d.arguments[2*j+1]
			if law.Check(a, b) == nil {
				x = law.Draw(r, a, b)
			} else if law.Name == "binomial" && a == 0 && math.IsNaN(b) { // a share of nobody is 0/0
				x = 0
			}
			inputs[round.writes[j]] = x
		}
	}
}

// Blame finds the draw that makes e NaN for the inputs as Make left them. The error is nil if no draw is the cause.
func (d *Draws) Blame(e sym.Expr, inputs []float64) (model.Line, error) {
	evaluate := func(es []sym.Expr) []float64 {
		return program.Compile(es, d.code.inputs, d.code.parameters).Floats(d.parameters).At(inputs)
	}
	cause, _ := simulate.Undefined(e, evaluate)
	k := slices.Index(DrawVars(d.code.draws), cause)
	if k < 0 {
		return model.Line{}, nil
	}
	draw := d.code.draws[k]
	arguments := evaluate(twoArguments(draw))
	if j := slices.IndexFunc(arguments, math.IsNaN); j >= 0 {
		if line, err := d.Blame(draw.Arguments[j], inputs); err != nil {
			return line, err
		}
	}
	return draw.Line, random.Find(draw.Law).Check(arguments[0], arguments[1])
}
