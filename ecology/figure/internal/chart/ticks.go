package chart

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

type tick struct {
	value float64
	text  string
}

// A ruler is the graduation of one axis.
type ruler struct {
	ticks  []tick
	minor  []float64
	offset string // what the ticks are counted from, when they would otherwise need many digits
}

// graduate finds at least two round, distinct ticks, and no more than about the given number of intervals.
func graduate(s scale, intervals int) ruler {
	if s.names != nil {
		return namedRuler(s)
	}
	rule := linearRuler
	if s.log && 2*s.halfway >= 0.9 { // a shorter log axis may hold only one of 1, 2 and 5
		rule = logRuler
	}
	r := rule(s, intervals)
	for more := 1; len(r.ticks) < 2 && more <= 20; more++ {
		r = rule(s, intervals+more)
	}
	return r
}

// longestName is the width at which the name of a tick is cut short.
const longestName = 140

func namedRuler(s scale) (r ruler) {
	for i, name := range *s.names {
		if within(s.fraction(float64(i + 1))) {
			r.ticks = append(r.ticks, tick{float64(i + 1), elide(name, tickSize, longestName)})
		}
	}
	return r
}

// A decimal is digits × 10^exponent. Ticks are counted in these so that their labels are exact.
type decimal struct {
	digits   int64
	exponent int
}

func (d decimal) value() float64 {
	v, _ := strconv.ParseFloat(fmt.Sprintf("%de%d", d.digits, d.exponent), 64) // out of range, it is rightly infinite
	return v
}

// magnitude is the power of ten of the leading digit.
func (d decimal) magnitude() int {
	return len(strconv.FormatInt(max(d.digits, -d.digits), 10)) - 1 + d.exponent
}

// readsPlainly reports whether the number is short enough without a power of ten.
func (d decimal) readsPlainly() bool { return -4 <= d.magnitude() && d.magnitude() <= 5 }

func (d decimal) format(plain bool) string {
	digits := strconv.FormatInt(d.digits, 10)
	switch {
	case d.digits == 0:
		return "0"
	case d.digits < 0:
		return "−" + decimal{-d.digits, d.exponent}.format(plain)
	case !plain:
		mantissa := strings.TrimRight(digits[:1]+"."+digits[1:], "0")
		return strings.TrimSuffix(mantissa, ".") + "×" + powerOfTen(d.magnitude())
	case d.exponent >= 0:
		return digits + strings.Repeat("0", d.exponent)
	}
	digits = strings.Repeat("0", max(0, 1-d.exponent-len(digits))) + digits
	whole := len(digits) + d.exponent
	return digits[:whole] + "." + digits[whole:]
}

func powerOfTen(exponent int) string {
	return "10" + strings.Map(func(r rune) rune {
		if r == '-' {
			return '⁻'
		}
		return superscripts[r-'0']
	}, strconv.Itoa(exponent))
}

// roundStep is the least of 1, 2 and 5 times a power of ten that is no less than 10^logLeast.
func roundStep(logLeast float64) decimal {
	exponent := math.Floor(logLeast)
	for _, digit := range []float64{1, 2, 5} {
		if math.Log10(digit) >= logLeast-exponent-1e-9 {
			return decimal{int64(digit), int(exponent)}
		}
	}
	return decimal{1, int(exponent) + 1}
}

// tickSlack lets in a tick that misses the end of its axis by rounding, as a fraction of a step.
const tickSlack = 1e-6

func linearRuler(s scale, intervals int) ruler {
	step := roundStep((math.Log2(s.high/2-s.low/2)+1)*math.Log10(2) - math.Log10(float64(intervals)))
	if s.whole && step.exponent < 0 && math.Ceil(s.low) <= s.high {
		step = decimal{1, 0}
	}
	size := step.value()
	first := int64(math.Ceil(s.low/size-tickSlack)) * step.digits
	last := int64(math.Floor(s.high/size+tickSlack)) * step.digits
	var r ruler
	var origin int64
	if max(-first, last) >= 1e6 {
		origin = roundest(first, last)
		r.offset = decimal{origin, step.exponent}.shortest()
	}
	plain := decimal{max(origin-first, last-origin), step.exponent}.readsPlainly()
	for n := first; n <= last && finite(size); n += step.digits {
		if v := (decimal{n, step.exponent}).value(); finite(v) {
			r.ticks = append(r.ticks, tick{v, decimal{n - origin, step.exponent}.format(plain)})
		}
	}
	return r
}

func (d decimal) shortest() string {
	for d.digits != 0 && d.digits%10 == 0 {
		d = decimal{d.digits / 10, d.exponent + 1}
	}
	return d.format(d.readsPlainly())
}

// roundest finds the number with most trailing zeros in a range of one sign.
func roundest(first, last int64) int64 {
	if last < 0 {
		return -roundest(-last, -first)
	}
	best := last
	for unit := int64(10); unit <= last && last/unit*unit >= first; unit *= 10 {
		best = last / unit * unit
	}
	return best
}

// logRuler marks powers of ten, with 2 and 5 between them on a short axis.
func logRuler(s scale, intervals int) ruler {
	decades := 2 * s.halfway
	first, last := int(math.Floor(s.start)), int(math.Ceil(s.start+decades))
	stride := int(max(1, roundStep(math.Log10(decades/float64(intervals+1))).value()))
	subdivided := decades < 2 || 3*decades <= float64(intervals)
	plain := first >= -4 && last <= 5
	var r ruler
	for exponent := first; exponent <= last; exponent++ {
		for digit := int64(1); digit <= 9 && (digit == 1 || decades <= 8); digit++ {
			d := decimal{digit, exponent}
			switch v := d.value(); {
			case !within(s.fraction(v)):
			case subdivided && 10%digit == 0, digit == 1 && exponent%stride == 0:
				r.ticks = append(r.ticks, tick{v, strings.TrimPrefix(d.format(plain), "1×")})
			case decades <= 40:
				r.minor = append(r.minor, v)
			}
		}
	}
	return r
}

// title is the axis's label with any offset, which is never cut off, fitted to a length.
func (r ruler) title(name string, length float64) string {
	const size = labelSize
	if r.offset == "" {
		return elide(name, size, length)
	}
	note := " (offset from " + r.offset + ")"
	if textWidth(note, size) > 0.8*length {
		note = strings.Replace(" − "+r.offset, "− −", "+ ", 1)
	}
	return strings.TrimSpace(elide(name, size, max(size, length-textWidth(note, size))) + note)
}

func (r ruler) widestLabel() float64 {
	widest := 0.0
	for _, t := range r.ticks {
		widest = max(widest, textWidth(t.text, tickSize))
	}
	return widest
}

// graduateToFit labels the finest graduation whose labels stay apart. At the coarsest it drops labels instead.
func graduateToFit(s scale, intervals int, place func(tick) label) (ruler, []label) {
	const gap = 8
	for ; ; intervals-- {
		r := graduate(s, intervals)
		var labels []label
		var previous box
		for _, t := range r.ticks {
			l := place(t)
			b := l.bounds()
			if !b.overlaps(previous) {
				labels = append(labels, l)
				previous = box{b.left - gap, b.top - 1, b.right + gap, b.bottom + 1}
			}
		}
		if len(labels) == len(r.ticks) || intervals <= 2 {
			return r, labels
		}
	}
}
