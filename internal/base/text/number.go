package text

import (
	"math"
	"math/big"
	"strconv"
	"strings"
)

// digits is how many significant digits people are shown.
const digits = 6

// Number rounds x to the nearest six digits. Infinities are ∞ and -∞, and NaN is "undefined".
func Number(x float64) string { return rounded(x, digits) }

// Upper rounds x up, so that an upper bound stays true. The text, read as a float64, is at least x.
func Upper(x float64) string { return directed(x, 1, digits) }

// RoughUpper is Upper with two digits, for a bound of which only the size matters.
func RoughUpper(x float64) string { return directed(x, 1, 2) }

// Lower rounds x down, so that a lower bound stays true.
func Lower(x float64) string { return directed(x, -1, digits) }

// Range shows an enclosure as "lower to upper" rounded outward, or as one number if both ends read alike.
func Range(lower, upper float64) string {
	from, to := Lower(lower), Upper(upper)
	if from == to {
		return to
	}
	return from + " to " + to
}

// Percent shows a share to three digits: 0.1234 is 12.3%.
func Percent(share float64) string { return rounded(100*share, 3) + "%" }

// Exact is the shortest text that reads back as x. It is empty if x is infinite or NaN.
func Exact(x float64) string { return string(AppendExact(nil, x)) }

// NumberCell is Exact for CSV. By default pandas reads only 17 digits and counts leading zeros among them, which
// would lower an upper bound. So a number with more gets an exponent.
func NumberCell(x float64) string {
	const mostRead = len("0.1234567890123456")
	plain := Exact(x)
	if len(strings.TrimPrefix(plain, "-")) > mostRead {
		return strconv.FormatFloat(x, 'e', -1, 64)
	}
	return plain
}

// AppendExact appends Exact(x).
func AppendExact(dst []byte, x float64) []byte {
	switch size := math.Abs(x); {
	case !Finite(x):
		return dst
	case x == 0:
		return append(dst, '0')
	case size < 1e-6 || size >= 1e21:
		return strconv.AppendFloat(dst, x, 'e', -1, 64)
	}
	return strconv.AppendFloat(dst, x, 'f', -1, 64)
}

// Finite reports whether x is neither infinite nor NaN.
func Finite(x float64) bool { return !math.IsInf(x, 0) && !math.IsNaN(x) }

// Integer groups thousands: 100,000.
func Integer(n int) string {
	text := strconv.Itoa(n)
	for at := len(text) - 3; at > 0 && text[at-1] != '-'; at -= 3 {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Grouped is Integer for a count that may be too large for an int.
func Grouped(n float64) string {
	const mostExact = 1e15 // below 2⁵³, so every digit is true
	if !(n < mostExact) {
		return strconv.FormatFloat(n, 'g', 3, 64)
	}
	return Integer(int(math.RoundToEven(n)))
}

func rounded(x float64, digits int) string {
	switch {
	case math.IsNaN(x):
		return "undefined"
	case math.IsInf(x, 1):
		return "∞"
	case math.IsInf(x, -1):
		return "-∞"
	case x == 0:
		return "0"
	}
	return strings.NewReplacer("e+0", "e", "e+", "e", "e-0", "e-").Replace(strconv.FormatFloat(x, 'g', digits, 64))
}

// directed rounds x towards the infinity of the given sign.
func directed(x, sign float64, digits int) string {
	if !Finite(x) || x == 0 {
		return Number(x)
	}
	nearest := strconv.FormatFloat(x, 'e', digits-1, 64)
	value, _ := strconv.ParseFloat(nearest, 64)
	if sign*value >= sign*x {
		return Number(value)
	}
	// Step the last digit of x's own decade: nearest may be 1.00000 where x is 0.9999996.
	_, exponent, _ := strings.Cut(strconv.FormatFloat(x, 'e', -1, 64), "e")
	decade, _ := strconv.Atoi(exponent)
	step, _ := new(big.Rat).SetString(Exact(sign) + "e" + strconv.Itoa(decade-digits+1))
	start, _ := new(big.Rat).SetString(nearest)
	value, _ = start.Add(start, step).Float64()
	return Number(value)
}
