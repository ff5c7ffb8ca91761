// Package interval is arithmetic on intervals that round outward, so that a result holds every value
// that the operation can take on its operands.
//
// Where an operand leaves a function's domain, the result covers the part inside it, and is Entire if
// there is no such part. No operation returns NaN. The four operations, whole powers and Sqrt are rigorous
// under IEEE 754. The other functions pad the results of package math by several times their measured error.
package interval

import "math"

// Interval is the real numbers from Lo to Hi. Lo <= Hi, Lo is not +Inf, and Hi is not -Inf.
type Interval struct{ Lo, Hi float64 }

// Point returns the interval that holds the finite number x alone.
func Point(x float64) Interval { return Interval{x, x} }

// Entire returns the whole real line.
func Entire() Interval { return Interval{-inf, inf} }

// Contains reports whether v is in x.
func (x Interval) Contains(v float64) bool { return x.Lo <= v && v <= x.Hi }

// Finite reports whether both ends are.
func (x Interval) Finite() bool { return x.Lo > -inf && x.Hi < inf }

// Width returns Hi - Lo, rounded up.
func (x Interval) Width() float64 { return AddUp(x.Hi, -x.Lo) }

// Mid returns a finite point of x, at its middle if it has one.
func (x Interval) Mid() float64 {
	if !x.Finite() {
		return x.Clamp(0)
	}
	return x.Clamp(x.Lo/2 + x.Hi/2)
}

// Clamp returns the point of x nearest to v.
func (x Interval) Clamp(v float64) float64 { return min(max(v, x.Lo), x.Hi) }

// Magnitude returns the largest absolute value in x.
func (x Interval) Magnitude() float64 { return max(-x.Lo, x.Hi) }

// Hull returns the smallest interval that holds x and y.
func (x Interval) Hull(y Interval) Interval { return Interval{min(x.Lo, y.Lo), max(x.Hi, y.Hi)} }

// Meet intersects two enclosures of one quantity. If they are apart, it is undefined, and Meet returns x.
func (x Interval) Meet(y Interval) Interval {
	if z := (Interval{max(x.Lo, y.Lo), min(x.Hi, y.Hi)}); z.Lo <= z.Hi {
		return z
	}
	return x
}

// Neg returns -x.
func (x Interval) Neg() Interval { return Interval{-x.Hi, -x.Lo} }

// Add returns x + y.
func (x Interval) Add(y Interval) Interval { return Interval{AddDown(x.Lo, y.Lo), AddUp(x.Hi, y.Hi)} }

// Sub returns x - y.
func (x Interval) Sub(y Interval) Interval { return Interval{AddDown(x.Lo, -y.Hi), AddUp(x.Hi, -y.Lo)} }

// Scale returns c × x.
func (x Interval) Scale(c float64) Interval {
	if c < 0 {
		x.Lo, x.Hi = x.Hi, x.Lo
	}
	return Interval{MulDown(c, x.Lo), MulUp(c, x.Hi)}
}

// Mul returns x × y.
func (x Interval) Mul(y Interval) Interval {
	if x.Lo < 0 {
		switch {
		case x.Hi <= 0:
			x, y = x.Neg(), y.Neg()
		case y.Lo >= 0:
			x, y = y, x
		case y.Hi <= 0:
			x, y = y.Neg(), x.Neg()
		default:
			return Interval{min(MulDown(x.Lo, y.Hi), MulDown(x.Hi, y.Lo)), max(MulUp(x.Lo, y.Lo), MulUp(x.Hi, y.Hi))}
		}
	}
	forLo, forHi := x.Lo, x.Hi
	if y.Lo < 0 {
		forLo = x.Hi
	}
	if y.Hi < 0 {
		forHi = x.Lo
	}
	return Interval{MulDown(forLo, y.Lo), MulUp(forHi, y.Hi)}
}

// Div returns x / y.
func (x Interval) Div(y Interval) Interval {
	if y.Hi <= 0 {
		x, y = x.Neg(), y.Neg()
	}
	if y.Lo < 0 || y.Hi == 0 {
		return Entire()
	}
	forLo, forHi := y.Hi, y.Lo
	if x.Lo < 0 {
		forLo = y.Lo
	}
	if x.Hi < 0 {
		forHi = y.Hi
	}
	return Interval{divDown(x.Lo, forLo), divUp(x.Hi, forHi)}
}

// Abs returns |x|.
func (x Interval) Abs() Interval { return Interval{max(0, x.Lo, -x.Hi), x.Magnitude()} }

// Min returns the smaller of x and y.
func (x Interval) Min(y Interval) Interval { return Interval{min(x.Lo, y.Lo), min(x.Hi, y.Hi)} }

// Max returns the larger of x and y.
func (x Interval) Max(y Interval) Interval { return Interval{max(x.Lo, y.Lo), max(x.Hi, y.Hi)} }

// Square returns x².
func (x Interval) Square() Interval {
	x = x.Abs()
	return Interval{MulDown(x.Lo, x.Lo), MulUp(x.Hi, x.Hi)}
}

// Sqrt returns √x.
func (x Interval) Sqrt() Interval {
	if x.Hi < 0 {
		return Entire()
	}
	x.Lo = max(x.Lo, 0)
	root := Interval{math.Sqrt(x.Lo), math.Sqrt(x.Hi)}
	if MulUp(root.Lo, root.Lo) > x.Lo {
		root.Lo = below(root.Lo)
	}
	if MulDown(root.Hi, root.Hi) < x.Hi {
		root.Hi = above(root.Hi)
	}
	return root
}

// Pow returns x to the power p. Unless p is one whole number, the domain is x >= 0.
func (x Interval) Pow(p Interval) Interval {
	if p.Lo == p.Hi && p.Lo == math.Trunc(p.Lo) && math.Abs(p.Lo) < 1<<62 {
		return x.wholePower(int64(p.Lo))
	}
	if x.Hi < 0 || x.Lo < 0 && math.Floor(p.Hi) >= p.Lo {
		return Entire() // p may be a whole number, for which a negative x is in the domain
	}
	if x.Hi == 0 && p.Lo > 0 {
		return Point(0)
	}
	return x.Log().Mul(p).Exp()
}

func (x Interval) wholePower(n int64) Interval {
	switch {
	case n < 0:
		return Point(1).Div(x.wholePower(-n))
	case n%2 == 0:
		x = x.Abs()
	}
	return Interval{signedPower(x.Lo, n, MulDown, MulUp), signedPower(x.Hi, n, MulUp, MulDown)}
}

// signedPower returns |x|ⁿ with the sign of x, rounded as mul rounds. opposite rounds the other way.
func signedPower(x float64, n int64, mul, opposite func(a, b float64) float64) float64 {
	if x < 0 {
		return -signedPower(-x, n, opposite, mul)
	}
	power := 1.0
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			power = mul(power, x)
		}
		if n > 1 {
			x = mul(x, x)
		}
	}
	return power
}
