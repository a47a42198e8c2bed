package commands

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"lotka/ecology/internal/arithmetic/number"
	"lotka/ecology/internal/arithmetic/random"
	"lotka/ecology/internal/language/syntax"
	"lotka/ecology/script/internal/eval"
	"lotka/ecology/script/internal/value"
)

func init() { register(randomSection, randomCommands) }

func randomCommands() []*eval.Command {
	return []*eval.Command{
		{
			Name: "seed", Arguments: "n", Summary: "Begins the random numbers anew. The same seed gives the same numbers, and the same runs with chance.",
			Details: "Each document and kernel begins as if with `seed(1)`.", Example: "seed(2024)\nuniform(n=3)", Run: seed,
		},
		lawCommand("uniform", "A random number between two ends.", "uniform(0, 10, n=3)"),
		lawCommand("normal", "A random number from the normal distribution.", "normal([0, 100], 2)"),
		lawCommand("lognormal", "A random number whose logarithm is normal, with this mean and standard deviation.", "lognormal(0, 0.5)"),
		lawCommand("exponential", "A random waiting time, whose mean is `1/rate`.", "exponential(0.1)"),
		lawCommand("poisson", "A random count with this mean.", "poisson(3, n=10)"),
		lawCommand("binomial", "The number of successes in `size` trials, each with the chance `p`.", "binomial(20, 0.5)"),
		{
			Name: "sample", Arguments: "list, n=…, replace=true, weights=…", Summary: "A list of `n` items taken at random from a list or a range, or a table of `n` rows.",
			Details: "An item may be taken again unless `replace=false`; R's default is the opposite. Its chance is in proportion to its weight. " +
				"Where `replace` is given, `n` may be left out to take as many as there are, so `sample(x, replace=false)` shuffles.",
			Example: "sample(1..6, 10)", Run: sample,
		},
	}
}

// largestWhole is where floating point begins to skip whole numbers.
const largestWhole = 1 << 53

func seed(c *eval.Call) value.Value {
	n := c.Float("n")
	if n != math.Floor(n) || math.Abs(n) >= largestWhole {
		panic(syntax.Errorf(c.Place("n"), "a seed must be a whole number of at most 15 digits"))
	}
	c.Stream.Seed(random.Seed(int64(n)))
	return nil
}

func lawCommand(name, summary, example string) *eval.Command {
	law := random.Find(name)
	arguments := slices.Clone(law.Arguments)
	for i, fallback := range law.Defaults {
		arguments[i] += fmt.Sprint("=", fallback)
	}
	return &eval.Command{
		Name: name, Arguments: strings.Join(arguments, ", ") + ", n=…", Summary: summary, Example: example,
		Details: "`n` gives a list of so many, and lists of arguments give one for each item.",
		Run:     func(c *eval.Call) value.Value { return drawBy(c, law) },
	}
}

func drawBy(c *eval.Call, law *random.Law) value.Value {
	if k := len(law.Arguments); len(c.Node.Args) > k && c.Node.Args[k].Name == nil { // R has the count first, and NumPy last
		panic(syntax.Errorf(c.Node.Args[k].Value, "the number of draws needs its name").Hinting("Write %s(%s, n=100).", law.Name, strings.Join(law.Arguments, ", ")))
	}
	arguments := [2]value.Value{1: value.Number{}}
	for i, name := range law.Arguments {
		arguments[i] = lawArgument(c, name)
	}
	d := drawer{Call: c, law: law, stream: c.Random()}
	if c.Has("n") {
		n := c.Count("n", 0, eval.MaxList, "list length")
		if !slices.ContainsFunc(arguments[:], value.IsList) {
			a, b := d.checked(arguments[0], arguments[1])
			return c.Collect(c.Node, n, func(int) value.Value { return d.draw(a, b) })
		}
		for i, argument := range arguments {
			if items, isList := value.AsList(argument); isList && len(items) != n {
				panic(syntax.Errorf(c.Place("n"), "n is %d, but %s is a list of %d", n, law.Arguments[i], len(items)).
					Hinting("A list gives one number for each item. For several such lists write [%s(…) for k in 1..%d].", law.Name, n))
			}
		}
	}
	return c.Pairwise(arguments[0], arguments[1], c.Node, func(a, b value.Value) value.Value { return d.draw(d.checked(a, b)) })
}

func lawArgument(c *eval.Call, name string) value.Value {
	v := c.Value(name)
	if _, isRange := v.(value.Range); !isRange {
		return v
	}
	if c.Command.Name == "uniform" {
		panic(syntax.Errorf(c.Place(name), "uniform takes its two ends apart, not as a range").Hinting("Write uniform(0, 10), or sample(0..10, n) for whole numbers."))
	}
	return c.Items(v, c.Place(name))
}

// A drawer makes the numbers of one call.
type drawer struct {
	*eval.Call
	law    *random.Law
	stream *rand.Rand
	counts [256]value.Value // the small ones so far, since an exact number takes much room
}

func (d *drawer) checked(first, second value.Value) (a, b float64) {
	names := d.law.Arguments
	a, b = d.Number(first, d.Place(names[0])).Float64(), d.Number(second, d.Place(names[len(names)-1])).Float64()
	if err, wrong := errors.AsType[*random.ArgumentError](d.law.Check(a, b)); wrong {
		d.Check(d.Place(err.Argument), err)
	}
	return a, b
}

func (d *drawer) draw(a, b float64) value.Value {
	x := d.law.Draw(d.stream, a, b)
	switch {
	case !d.law.Whole || x > largestWhole:
		return value.Float(x)
	case x >= float64(len(d.counts)):
		return value.Whole(int(x))
	case d.counts[int(x)] == nil:
		d.counts[int(x)] = value.Whole(int(x))
	}
	return d.counts[int(x)]
}

func sample(c *eval.Call) value.Value {
	length, pick := population(c)
	if !c.Has("n") && !c.Has("replace") {
		panic(c.Misuse(syntax.At(c.Node.End-1), "sample needs its argument n").Hinting("sample(x, 1)[1] is one item, and sample(x, replace=false) shuffles."))
	}
	if !c.Has("n") {
		c = c.With("n", value.Whole(length))
	}
	count, replace := c.Count("n", 0, eval.MaxList, "list length"), c.Flag("replace")
	weights, available, which := []float64(nil), length, ""
	if c.Has("weights") {
		weights, available = sampleWeights(c, length)
		which = " with a weight above 0"
	}
	switch {
	case count > 0 && available == 0:
		panic(syntax.Errorf(c.Place("list"), "there is nothing%s to take a sample from", which))
	case count > available && !replace:
		panic(syntax.Errorf(c.Place("n"), "%d cannot be taken from %d%s without replacement", count, available, which))
	}
	return pick(random.Sample(c.Random(), count, length, replace, weights))
}

// population counts what is sampled, and picks from it by places from 0. It does not write out a range.
func population(c *eval.Call) (length int, pick func(places []int) value.Value) {
	v := c.Value("list")
	if t, ok := value.AsTable(v); ok {
		return t.Rows, func(rows []int) value.Value { return t.Select(rows) }
	}
	var item func(i int) value.Value
	if r, isRange := v.(value.Range); isRange {
		from, to := r.From.Float64(), r.To.Float64()
		if from != math.Floor(from) || to != math.Floor(to) || max(math.Abs(from), math.Abs(to)) > largestWhole {
			panic(syntax.Errorf(c.Place("list"), "the ends of this range must be whole numbers of at most 15 digits").Hinting("uniform(from, to) draws from an interval."))
		}
		length, item = max(int(to)-int(from)+1, 0), func(i int) value.Value { return value.Whole(int(from) + i) }
	} else {
		items := c.Items(v, c.Place("list"))
		length, item = len(items), func(i int) value.Value { return items[i] }
	}
	return length, func(places []int) value.Value {
		return c.Collect(c.Node, len(places), func(k int) value.Value { return item(places[k]) })
	}
}

func sampleWeights(c *eval.Call, length int) (weights []float64, positive int) {
	weights = number.Floats(c.Numbers("weights"))
	if len(weights) != length {
		panic(syntax.Errorf(c.Place("weights"), "there are %d weights for %d items", len(weights), length))
	}
	for i, w := range weights {
		if !(w >= 0) || math.IsInf(w, 0) {
			panic(syntax.Errorf(c.Place("weights"), "a weight must be finite and 0 or more, but item %d is %g", i+1, w))
		} else if w > 0 {
			positive++
		}
	}
	return weights, positive
}
