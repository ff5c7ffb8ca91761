package interval

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

const largest = math.MaxFloat64

// functions lists each function with its true value, and the arguments for which that can be computed.
var functions = map[string]struct {
	enclose   func(Interval) Interval
	reference func(*big.Float) *big.Float
	domain    Interval
}{
	"exp":      {Interval.Exp, exp, Interval{-1e5, 1e5}},
	"log":      {Interval.Log, ln, Interval{above(0), largest}},
	"log1p":    {Interval.Log1p, log1p, Interval{above(-1), largest}},
	"sqrt":     {Interval.Sqrt, func(x *big.Float) *big.Float { return precise(0).Sqrt(x) }, Interval{0, largest}},
	"sin":      {Interval.Sin, sin, Interval{-1e12, 1e12}},
	"cos":      {Interval.Cos, cos, Interval{-1e12, 1e12}},
	"tan":      {Interval.Tan, func(x *big.Float) *big.Float { return quo(sin(x), cos(x)) }, Interval{-1e12, 1e12}},
	"atan":     {Interval.Atan, atan, Interval{-largest, largest}},
	"sinh":     {Interval.Sinh, sinh, Interval{-1e5, 1e5}},
	"cosh":     {Interval.Cosh, cosh, Interval{-1e5, 1e5}},
	"tanh":     {Interval.Tanh, func(x *big.Float) *big.Float { return quo(sinh(x), cosh(x)) }, Interval{-1e5, 1e5}},
	"sech2":    {Interval.Sech2, func(x *big.Float) *big.Float { return quo(one, mul(cosh(x), cosh(x))) }, Interval{-1e5, 1e5}},
	"erf":      {Interval.Erf, erf, Interval{-8, 8}},
	"normcdf":  {Interval.NormCDF, func(x *big.Float) *big.Float { return quo(add(one, erf(quo(x, precise(0).Sqrt(two)))), two) }, Interval{-17, 8}},
	"sigmoid":  {Interval.Sigmoid, func(x *big.Float) *big.Float { return quo(one, add(one, exp(neg(x)))) }, Interval{-1e5, 1e5}},
	"softplus": {Interval.Softplus, func(x *big.Float) *big.Float { return log1p(exp(x)) }, Interval{-1e5, 1e5}},
	"x^0.3":    {power(0.3), func(x *big.Float) *big.Float { return exp(mul(precise(0.3), ln(x))) }, Interval{above(0), largest}},
	"x^-2.5":   {power(-2.5), func(x *big.Float) *big.Float { return exp(mul(precise(-2.5), ln(x))) }, Interval{above(0), largest}},
}

func power(p float64) func(Interval) Interval {
	return func(x Interval) Interval { return x.Pow(Point(p)) }
}

// edges are the sizes at which something changes.
var edges = []float64{
	0, 5e-324, 1e-310, 0x1p-1022, 0x1p-1000, tiny, 1e-160, 1e-17, 0.1, 0.5, 0.625, 1, math.Pi / 2, 2, 3, math.Pi, 2 * math.Pi,
	20, 355, 709, 709.5, 709.78, 710.4, 745, 746, waveLimit, 1e15, 1e160, largest,
}

// randomFloat returns a number at or near an edge, or of ordinary size, or of any size.
func randomFloat(r *rand.Rand) float64 {
	x := edges[r.IntN(len(edges))]
	switch r.IntN(8) {
	case 0:
		x = min(above(x), largest)
	case 1:
		x = below(x)
	case 2:
		x = math.Ldexp(r.Float64(), r.IntN(2098)-1074)
	case 3:
		x = math.Pi / 2 * float64(r.IntN(1<<r.IntN(29)))
	case 4, 5:
		x = math.Ldexp(r.Float64(), r.IntN(14)-4)
	}
	return x * float64(1-2*r.IntN(2))
}

// around returns an interval that holds x, and may be x alone or unbounded.
func around(r *rand.Rand, x float64) Interval {
	y := Point(x)
	for range r.IntN(3) {
		y = y.Hull(Point([]float64{randomFloat(r), randomFloat(r), x + r.NormFloat64(), 0, inf, -inf}[r.IntN(6)]))
	}
	return y
}

func (x Interval) valid() bool { return x.Lo <= x.Hi && x.Lo < inf && x.Hi > -inf }

// holds allows for the error of the reference, which can take it just past a bound such as 1.
func (x Interval) holds(y *big.Float) bool {
	y = precise(0).SetPrec(precision - 40).Set(y)
	return x.valid() && precise(x.Lo).Cmp(y) <= 0 && y.Cmp(precise(x.Hi)) <= 0
}

func TestFunctionsHoldTheirTrueValues(t *testing.T) {
	for name, f := range functions {
		r := rand.New(rand.NewPCG(1, 2))
		for range 300 {
			x := f.domain.Clamp(randomFloat(r))
			want := f.reference(precise(x))
			for _, argument := range []Interval{Point(x), around(r, x), around(r, x), around(r, x)} {
				if got := f.enclose(argument); !got.holds(want) {
					t.Fatalf("%s%v is %v, which lacks its value at %v, %.20g", name, argument, got, x, want)
				}
			}
		}
	}
}

func TestFunctionsAreTightOnPointsAndValidAnywhere(t *testing.T) {
	for name, f := range functions {
		r := rand.New(rand.NewPCG(3, 4))
		for range 2000 {
			if x := Point(0.01 + 1.5*r.Float64()); f.enclose(x).Width() > 1e-13*(1+f.enclose(x).Magnitude()) {
				t.Fatalf("%s%v is as wide as %v", name, x, f.enclose(x))
			}
			if x := around(r, randomFloat(r)); !f.enclose(x).valid() {
				t.Fatalf("%s%v is %v", name, x, f.enclose(x))
			}
		}
	}
}

// The proofs rest on this margin, so it is measured on whatever machine runs the tests.
func TestLibraryErrorsAreWellWithinThePadding(t *testing.T) {
	for name, library := range map[string]func(float64) float64{
		"exp": math.Exp, "log": log, "log1p": math.Log1p, "tanh": math.Tanh, "atan": math.Atan, "erf": math.Erf, "sin": math.Sin, "cos": math.Cos,
	} {
		r, f, worst := rand.New(rand.NewPCG(5, 6)), functions[name], 0.0
		for range 500 {
			x := f.domain.Clamp(randomFloat(r))
			got := library(x)
			padding := math.Abs(got)*libraryError + 0x1p-1020
			if name == "sin" || name == "cos" {
				padding = waveError
			}
			if math.IsInf(got, 0) && x > expOverflow || padding == waveError && math.Abs(x) > waveLimit {
				continue
			}
			share, _ := quo(sub(precise(got), f.reference(precise(x))), precise(padding)).Float64()
			worst = max(worst, math.Abs(share))
		}
		if t.Logf("%s uses %.2f of its padding", name, worst); worst > 1.0/3 {
			t.Fail()
		}
	}
}

func TestPolesAndEndsOfDomains(t *testing.T) {
	unit := Interval{0, 1}
	for name, test := range map[string][2]Interval{
		"1/[0, 1]":       {Point(1).Div(unit), {1, inf}},
		"1/[-1, 0]":      {Point(1).Div(unit.Neg()), {-inf, -1}},
		"1/[-1, 1]":      {Point(1).Div(Interval{-1, 1}), Entire()},
		"1/0":            {Point(1).Div(Point(0)), Entire()},
		"0 × anything":   {Point(0).Mul(Entire()), Point(0)},
		"[-1, 1]^-2":     {power(-2)(Interval{-1, 1}), {1, inf}},
		"[-2, 1]^0":      {power(0)(Interval{-2, 1}), Point(1)},
		"[0, 1]^0.3":     {power(0.3)(unit), unit},
		"[-2, 1]^[2, 3]": {Interval{-2, 1}.Pow(Interval{2, 3}), Entire()},
		"log [0, 1]":     {unit.Log(), {-inf, 0}},
		"log -1":         {Point(-1).Log(), Entire()},
		"sqrt [-1, 4]":   {Interval{-1, 4}.Sqrt(), {0, 2}},
		"tan [1, 2]":     {Interval{1, 2}.Tan(), Entire()},
		"sin [0, 3]":     {Interval{0, 3}.Sin(), unit},
		"[0.1, 1] - 0.1": {Interval{0.1, 1}.Sub(Point(0.1)).Min(Point(0)), Point(0)},
		"exp anything":   {Entire().Exp(), {0, inf}},
		"exp -1e300":     {Point(-1e300).Exp().Max(Point(1e-300)), Point(1e-300)},
		"tanh anything":  {Entire().Tanh(), {-1, 1}},
		"step [0, 1]":    {unit.Step(), unit},
	} {
		if test[0] != test[1] {
			t.Errorf("%s is %v, want %v", name, test[0], test[1])
		}
	}
	if !Pi().holds(pi) {
		t.Errorf("π is not in %v", Pi())
	}
}
