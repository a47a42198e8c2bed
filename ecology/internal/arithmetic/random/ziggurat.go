package random

import (
	"math"
	"math/rand/v2"
	"sync"
)

// A Ziggurat cuts the area under a falling density into equal layers (Marsaglia and Tsang, J. Stat. Softw. 5, 2000).
// It is the method of rand.Rand, opened up so that inner loops can inline the usual case.
type Ziggurat struct {
	height  [257]float64 // layer k lies between items k and k+1; the lowest stands for the tail too
	unit    [512]float64 // each layer's width over 2⁵³, and then the same on the other side
	inside  [256]uint64  // how many of those units lie under the next layer
	density func(x float64) float64
	tail    func(source *rand.PCG) float64
}

// Exponential is for exp(−x). Its tail, like the next one's, begins where it must for the top layer to end at 1.
var Exponential = sync.OnceValue(func() *Ziggurat {
	const from = 7.69711747013105
	z := &Ziggurat{density: func(x float64) float64 { return math.Exp(-x) }}
	z.tail = func(source *rand.PCG) float64 { return from + z.Draw(source) }
	return z.layOut(1, from, math.Exp(-from), func(height float64) float64 { return -math.Log(height) })
})

// Normal is for exp(−x²/2).
var Normal = sync.OnceValue(func() *Ziggurat {
	const from = 3.6541528853610088
	z := &Ziggurat{density: func(x float64) float64 { return math.Exp(-x * x / 2) }}
	z.tail = func(source *rand.PCG) float64 {
		for {
			if x := Exponential().Draw(source) / from; x*x < 2*Exponential().Draw(source) {
				return from + x
			}
		}
	}
	return z.layOut(-1, from, math.Sqrt(math.Pi/2)*math.Erfc(from/math.Sqrt2), func(height float64) float64 { return math.Sqrt(-2 * math.Log(height)) })
})

func (z *Ziggurat) layOut(otherSide, from, tailArea float64, inverse func(height float64) float64) *Ziggurat {
	z.height[1], z.height[256] = z.density(from), 1
	area := from*z.height[1] + tailArea
	width := [257]float64{area / z.height[1], from}
	for k := 2; k < 256; k++ {
		z.height[k] = z.height[k-1] + area/width[k-1]
		width[k] = inverse(z.height[k])
	}
	for k := range z.inside {
		z.unit[k], z.unit[256+k], z.inside[k] = width[k]*0x1p-53, otherSide*width[k]*0x1p-53, uint64(width[k+1]/width[k]*0x1p53)
	}
	return z
}

// Fraction is uniform in [0, 1). It leaves the lowest 11 bits unused.
func Fraction(word uint64) float64 { return float64(int64(word>>11)) * 0x1p-53 }

// Point gives the draw that a word stands for, and whether its layer lies under the curve there, as it nearly always does.
// The last 8 bits choose the layer, the next a sign, and the first 53 a place along the layer.
func (z *Ziggurat) Point(word uint64) (x float64, isInside bool) {
	return float64(int64(word>>11)) * z.unit[word%512], word>>11 < z.inside[word%256]
}

// Overhang gives the draw for a word whose point is not inside.
func (z *Ziggurat) Overhang(source *rand.PCG, word uint64) float64 {
	x, _ := z.Point(word)
	switch layer := word % 256; {
	case layer == 0:
		return math.Copysign(z.tail(source), x)
	case z.height[layer]+float64(Fraction(source.Uint64())*(z.height[layer+1]-z.height[layer])) < z.density(x):
		return x
	}
	return z.Draw(source)
}

// Draw takes both those steps.
func (z *Ziggurat) Draw(source *rand.PCG) float64 {
	word := source.Uint64()
	if x, isInside := z.Point(word); isInside {
		return x
	}
	return z.Overhang(source, word)
}
