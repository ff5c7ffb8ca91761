package main

import (
	"math"

	asm "github.com/mmcloughlin/avo/build"
	"github.com/mmcloughlin/avo/operand"
)

// Each function reduces its argument to a small range, and there sums a Taylor series whose remainder is
// under a tenth of an ulp. Package vector keeps it to the arguments for which nothing overflows on the way.
var functions = []function{
	{"sqrt", sqrt}, {"exp", exp}, {"log", log}, {"log1p", log1p},
	{"tanh", tanh}, {"sech2", sech2}, {"sigmoid", sigmoid}, {"sin", sin}, {"cos", cos},
}

const (
	mantissaBits = 52
	exponentBias = 1023
	// Adding rounder to a float rounds it to an integer, which lands in the low bits.
	rounder = 0x1.8p52
	// ln 2 and π are split into floats. Go's constants are exact to far more digits.
	ln2High = 0x1.62e42fefa39efp-1
	ln2Low  = math.Ln2 - ln2High
	piHigh  = 0x1.921fb54442d18p+1
	piMid   = 0x1.1a62633145c07p-53
	piLow   = math.Pi - piHigh - piMid
)

// polynomial is Σ coefficient(k) xᵏ for k below terms. The even and odd terms make two chains that overlap in time.
func polynomial(x value, terms int, coefficient func(k int) float64) value {
	square := mul(x, x)
	var chains [2]value
	for k := terms - 1; k >= 0; k-- {
		if c := constant(coefficient(k)); chains[k%2] == nil {
			chains[k%2] = c
		} else {
			fma(chains[k%2], square, c)
		}
	}
	return fma(chains[1], x, chains[0])
}

func factorial(n int) float64 {
	if n == 0 {
		return 1
	}
	return float64(n) * factorial(n-1)
}

func shiftLeft(x value, count uint64) value {
	shifted := asm.YMM()
	asm.VPSLLQ(operand.Imm(count), x, shifted)
	return shifted
}

// reduce is x − k × the sum of parts.
func reduce(x, k value, parts ...float64) value {
	for _, part := range parts {
		x = fma(constant(-part), k, x)
	}
	return x
}

func sqrt(x value) value {
	root := asm.YMM()
	asm.VSQRTPD(x, root)
	return root
}

// splitExp writes eˣ as scale × (1 + rest), where scale is a power of two.
func splitExp(x value) (scale, rest value) {
	shift := constant(rounder + exponentBias)
	biased := fma(constant(math.Log2E), x, shift)
	r := reduce(x, sub(biased, shift), ln2High, ln2Low) // |r| ≤ ½ ln 2
	series := polynomial(r, 12, func(k int) float64 { return 1 / factorial(k+2) })
	return shiftLeft(biased, mantissaBits), fma(series, mul(r, r), r)
}

func exp(x value) value {
	scale, rest := splitExp(x)
	return fma(rest, scale, scale)
}

// tanh is m / (m + 2) for m = e²ˣ − 1, which does not cancel near 0. From 20 on it rounds to 1.
func tanh(x value) value {
	size := binary(asm.VMINPD, abs(x), constant(20))
	scale, rest := splitExp(add(size, size))
	m := fma(rest, scale, sub(scale, constant(1)))
	return or(div(m, add(m, constant(2))), sign(x))
}

func sech2(x value) value {
	e := exp(mul(abs(x), constant(-2)))
	return div(mul(e, constant(4)), fma(add(e, constant(2)), e, constant(1)))
}

func sigmoid(x value) value { return div(constant(1), add(exp(negate(x)), constant(1))) }

// splitLog writes x as 2ᵏ (1 + f), with 1 + f between √½ and √2.
func splitLog(x value) (k, f value) {
	least := math.Float64bits(math.Sqrt2 / 2)
	moved, exponent, mantissa := asm.YMM(), asm.YMM(), asm.YMM()
	asm.VPADDQ(bits(math.Float64bits(1)-least), x, moved)
	asm.VPSRLQ(operand.Imm(mantissaBits), moved, exponent)
	asm.VPADDQ(bits(least), and(moved, bits(1<<mantissaBits-1)), mantissa)
	return sub(or(exponent, constant(rounder)), constant(rounder+exponentBias)), sub(mantissa, constant(1))
}

// log uses ln(1 + f) = 2 atanh s for s = f / (2 + f), and 2s = f − sf.
func log(x value) value {
	k, f := splitLog(x)
	s := div(f, add(f, constant(2)))
	square := mul(s, s)
	series := polynomial(square, 10, func(n int) float64 { return 2 / float64(2*n+3) })
	small := fma(fma(series, square, negate(f)), s, mul(k, constant(ln2Low)))
	return fma(k, constant(ln2High), add(small, f))
}

// log1p makes up for the rounding of 1 + x to first order.
func log1p(x value) value {
	sum := add(x, constant(1))
	lost := sub(x, sub(sum, constant(1)))
	return or(add(log(sum), div(lost, sum)), sign(x))
}

// wave is sin(x + phase × π), as ± sin r for |r| ≤ π/2.
func wave(x value, phase float64) value {
	rounded := add(fma(constant(1/math.Pi), x, constant(phase)), constant(rounder))
	r := reduce(x, sub(sub(rounded, constant(rounder)), constant(phase)), piHigh, piMid, piLow)
	square := mul(r, r)
	series := polynomial(square, 10, func(k int) float64 { return float64(k%2*2-1) / factorial(2*k+3) })
	sine := fma(mul(series, square), r, r)
	// Rounding may carry a peak past 1.
	size := binary(asm.VMINPD, abs(sine), constant(1))
	return xor(or(size, sign(r)), shiftLeft(rounded, 63))
}

func sin(x value) value { return xor(wave(abs(x), 0), sign(x)) }

// cos keeps the exact 1 at 0, where the series of the sine is at its worst.
func cos(x value) value {
	const below = 0x11
	size, tiny, result := abs(x), asm.YMM(), asm.YMM()
	asm.VCMPPD(operand.Imm(below), constant(0x1p-27), size, tiny)
	asm.VBLENDVPD(tiny, constant(1), wave(size, 0.5), result)
	return result
}
