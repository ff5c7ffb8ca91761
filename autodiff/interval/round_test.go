package interval

import (
	"math"
	"math/big"
	"math/rand/v2"
	"testing"
)

func rational(x float64) *big.Rat { return new(big.Rat).SetFloat64(x) }

// narrowest returns the floats on either side of an exact number.
func narrowest(exact *big.Rat) Interval {
	nearest, _ := exact.Float64()
	x := Point(Interval{-largest, largest}.Clamp(nearest))
	switch rational(x.Lo).Cmp(exact) {
	case -1:
		x.Hi = above(x.Hi)
	case 1:
		x.Lo = below(x.Lo)
	}
	return x
}

func TestArithmeticRoundsOutwardAndNoFurther(t *testing.T) {
	for name, op := range map[string]struct {
		enclose func(x, y Interval) Interval
		exact   func(z, x, y *big.Rat) *big.Rat
	}{
		"+": {Interval.Add, (*big.Rat).Add}, "-": {Interval.Sub, (*big.Rat).Sub},
		"×": {Interval.Mul, (*big.Rat).Mul}, "/": {Interval.Div, (*big.Rat).Quo},
	} {
		r := rand.New(rand.NewPCG(7, 8))
		for range 10_000 {
			a, b := randomFloat(r), randomFloat(r)
			if b == 0 && name == "/" {
				continue
			}
			want := narrowest(op.exact(new(big.Rat), rational(a), rational(b)))
			for _, operands := range [][2]Interval{{Point(a), Point(b)}, {around(r, a), around(r, b)}, {around(r, a), around(r, b)}} {
				if got := op.enclose(operands[0], operands[1]); !got.valid() || got.Hull(want) != got {
					t.Fatalf("%v %s %v is %v, which lacks %v from %v and %v", operands[0], name, operands[1], got, want, a, b)
				}
			}
			ordinary := min(math.Abs(a), want.Magnitude()) > 2*tiny && max(math.Abs(a), math.Abs(b), want.Magnitude()) < largest/4
			if got := op.enclose(Point(a), Point(b)); ordinary && got != want {
				t.Fatalf("%v %s %v is %v, want %v", a, name, b, got, want)
			}
		}
	}
}

func TestWholePowersHoldTheirExactValues(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	for range 3000 {
		x, n, exact := randomFloat(r), r.IntN(8), rational(1)
		for range n {
			exact.Mul(exact, rational(x))
		}
		if x != 0 && r.IntN(2) == 0 {
			n, exact = -n, exact.Inv(exact)
		}
		base := around(r, x)
		got := base.Pow(Point(float64(n)))
		if n == 2 {
			got = got.Meet(base.Square())
		}
		if !got.valid() || got.Hull(narrowest(exact)) != got {
			t.Fatalf("%v^%d is %v, which lacks the power of %v", base, n, got, x)
		}
	}
}

func TestMidIsAFinitePointOfTheInterval(t *testing.T) {
	r := rand.New(rand.NewPCG(11, 12))
	for range 3000 {
		if x := around(r, randomFloat(r)); !x.Contains(x.Mid()) || math.IsInf(x.Mid(), 0) || !(x.Width() >= x.Hi-x.Lo) {
			t.Fatalf("%v has the middle %v and the width %v", x, x.Mid(), x.Width())
		}
	}
}
