package plot

import (
	"math"
	"slices"
	"strconv"
	"strings"

	gonum "gonum.org/v1/plot"

	"github.com/alphagame/alphagame/internal/base/text"
)

// axis maps values to places from 0 to 1, and marks them. gonum's own scales and ticks panic on a zero in a
// log axis, and repeat their labels on a narrow range.
type axis struct {
	label string
	log   bool
	whole bool     // ticks only at whole numbers
	tight bool     // no room beyond the data
	names []string // if not nil, the values are indices into it

	// Set by fit. On a log axis they are in decades, and zeros have a place of their own below the rest.
	low, high, zero float64
	ticks           []gonum.Tick
}

func (a axis) shows(x float64) bool { return text.Finite(x) && (!a.log || x >= 0) }

// place is meaningful only for a value that the axis shows.
func (a axis) place(x float64) float64 {
	switch {
	case a.log && x == 0:
		x = a.zero
	case a.log:
		x = decades(x)
	}
	return (x/2 - a.low/2) / (a.high/2 - a.low/2) // halved against overflow
}

// decades is math.Log10, but right for subnormal numbers too.
func decades(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Log10(fraction) + float64(exponent)*math.Log10(2)
}

// fit returns the axis with a range and ticks that suit the values.
func (a axis) fit(values ...[]float64) axis {
	low, high, zeros := math.Inf(1), math.Inf(-1), false
	for _, list := range values {
		for _, x := range list {
			if a.log && x == 0 {
				zeros = true
			} else if a.shows(x) {
				low, high = min(low, x), max(high, x)
			}
		}
	}
	switch {
	case a.names != nil:
		a.fitNames()
	case a.log && !zeros && 1e-290 < low && low <= high && high < 3*low: // too narrow for powers of ten
		a.fitLinear(low, high)
		a.low, a.high = decades(max(a.low, low/2)), decades(a.high)
		a.ticks = slices.DeleteFunc(a.ticks, func(tick gonum.Tick) bool { return tick.Value < low/2 })
	case a.log && low <= high:
		a.fitLog(decades(low), decades(high), zeros)
	case a.log:
		a.low, a.high, a.ticks = -0.1, 1, []gonum.Tick{{Label: "0"}}
	case low <= high:
		a.fitLinear(low, high)
	default:
		a.low, a.high, a.ticks = 0, 1, nil
	}
	return a
}

func (a *axis) fitNames() {
	const mostLabels = 60
	a.low, a.high, a.ticks = -0.5, float64(max(len(a.names), 1))-0.5, nil
	for i := 0; i < len(a.names); i += 1 + (len(a.names)-1)/mostLabels {
		a.ticks = append(a.ticks, gonum.Tick{Value: float64(i), Label: a.names[i]})
	}
}

func (a *axis) fitLinear(low, high float64) {
	// Rounding noise in a constant is not worth magnifying.
	if size := max(math.Abs(low), math.Abs(high)); high-low <= max(1e-10*size, 1e-300) {
		room := size / 10
		if a.whole || size < 1e-290 {
			room = max(room, 1)
		}
		if !a.whole || low != 0 {
			low = max(low-room, -math.MaxFloat64)
		}
		high = min(high+room, math.MaxFloat64)
	}
	a.low, a.high, a.ticks = low, high, nil
	if !a.tight {
		a.widen(0.04)
		low, high = a.low, a.high
	}
	step := roundStep(high/6 - low/6)
	if a.whole {
		step = max(step, 1)
	}
	for k := math.Ceil(low/step - 1e-9); k <= high/step+1e-9; k++ {
		a.ticks = append(a.ticks, gonum.Tick{Value: k * step, Label: tickLabel(k*step, step, max(-low, high))})
	}
}

func (a *axis) widen(share float64) {
	room := share*a.high - share*a.low
	a.low, a.high = max(a.low-room, -math.MaxFloat64), min(a.high+room, math.MaxFloat64)
}

// roundStep returns the first of 1, 2 and 5 times a power of ten that is about x or more.
func roundStep(x float64) float64 {
	unit := math.Pow10(int(math.Floor(decades(x))))
	for _, factor := range []float64{1, 2, 5} {
		if factor*unit >= 0.9*x {
			return factor * unit
		}
	}
	return 10 * unit
}

func (a *axis) fitLog(low, high float64, zeros bool) {
	if high-low < 0.45 { // or there might be no label in sight
		low, high = (low+high)/2-0.5, (low+high)/2+0.5
	}
	span := high - low
	a.low, a.high, a.ticks = low-0.04*span, high+0.04*span, nil
	step := max(1, int(roundStep(span/6)))
	for power := int(math.Floor(a.low)); float64(power) <= a.high; power++ {
		for digit := 1; digit <= 9; digit++ {
			x := float64(digit) * math.Pow10(power)
			switch {
			case x == 0 || decades(x) < a.low || decades(x) > a.high:
			case digit == 1 && power%step == 0, span < 2 && (digit == 2 || digit == 5):
				a.ticks = append(a.ticks, gonum.Tick{Value: x, Label: logLabel(digit, power, low > -3.5 && high < 4.5)})
			case span < 6:
				a.ticks = append(a.ticks, gonum.Tick{Value: x})
			}
		}
	}
	if zeros {
		a.zero = a.low - 0.1*span
		a.low = a.zero - 0.04*span
		a.ticks = append(a.ticks, gonum.Tick{Label: "0"})
	}
}

func logLabel(digit, power int, plain bool) string {
	if plain {
		return strconv.FormatFloat(float64(digit)*math.Pow10(power), 'f', max(0, -power), 64)
	}
	return scientific(strconv.Itoa(digit), power)
}

// tickLabel writes x with the digits that tell it from its neighbours, on an axis that reaches size.
func tickLabel(x, step, size float64) string {
	last := int(math.Floor(decades(step) + 1e-9))
	switch {
	case math.Abs(x) < step/2:
		return "0"
	case size >= 1e-3 && size < 1e6:
		return minus(strconv.FormatFloat(x, 'f', max(0, -last), 64))
	}
	power := int(math.Floor(decades(math.Abs(x)) + 1e-12))
	digits := strconv.FormatFloat(x/math.Pow10(power), 'f', max(0, power-last), 64)
	if strings.Contains(digits, ".") {
		digits = strings.TrimSuffix(strings.TrimRight(digits, "0"), ".")
	}
	return scientific(minus(digits), power)
}

func minus(number string) string { return strings.Replace(number, "-", "−", 1) }

func scientific(digits string, power int) string {
	raised := strings.Map(func(r rune) rune {
		return []rune(superscripts)[strings.IndexRune("0123456789-", r)]
	}, strconv.Itoa(power))
	if digits == "1" || digits == "−1" {
		return digits + "0" + raised
	}
	return digits + "×10" + raised
}
