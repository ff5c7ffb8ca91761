package affine

import (
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// rounding bounds the relative error of a few operations on floats, and underflow bounds their absolute error.
const (
	rounding  = 0x1p-49
	underflow = 0x1p-1000
)

// plane is slopes[0] × x + slopes[1] × y + offset ± error.
type plane struct {
	slopes        [2]float64
	offset, error float64
}

// nowhere is the plane of an operation that has none.
var nowhere = plane{error: math.Inf(1)}

// line returns the plane slope × x + a residue that lies between lo and hi.
func line(slope, lo, hi float64) plane {
	return plane{[2]float64{slope}, lo/2 + hi/2, hi/2 - lo/2 + rounding*(math.Abs(lo)+math.Abs(hi))}
}

// flatten makes z the form that is only a range.
func (z *Form) flatten(r interval.Interval) {
	clear(z.Slopes)
	z.Range, z.Centre, z.Error, z.spread = r, r.Mid(), Radius(r), 0
}

func (z *Form) operate(i instruction, x, y *Form) {
	var r interval.Interval
	p := nowhere
	switch i.op {
	case autodiff.Add:
		r, p = x.Range.Add(y.Range), plane{slopes: [2]float64{1, 1}}
	case autodiff.Sub:
		r, p = x.Range.Sub(y.Range), plane{slopes: [2]float64{1, -1}}
	case autodiff.Neg:
		r, p = x.Range.Neg(), plane{slopes: [2]float64{-1}}
	case autodiff.Mul:
		mx, rx := middle(x.Range)
		my, ry := middle(y.Range)
		r, p = x.Range.Mul(y.Range), plane{[2]float64{my, mx}, -mx * my, rx * ry}
	case autodiff.Square:
		m, radius := middle(x.Range)
		r, p = x.Range.Square(), line(2*m, -m*m, radius*radius-m*m)
		p.error += rounding * radius * radius
	case reciprocal:
		r, p = interval.Point(1).Div(x.Range), hyperbola(x.Range)
	case autodiff.Exp:
		r = x.Range.Exp()
		p = exponential(x.Range, r)
	case autodiff.Min, autodiff.Max:
		r = i.op.Enclose(x.Range, y.Range)
		if below := x.Range.Hi <= y.Range.Lo; below || y.Range.Hi <= x.Range.Lo {
			if p = (plane{slopes: [2]float64{0, 1}}); below == (i.op == autodiff.Min) {
				p.slopes = [2]float64{1, 0}
			}
		}
	default:
		if r = i.op.Enclose(x.Range, y.Range); x.spread > 0 && r.Finite() {
			p = i.curve.plane(x.Range, y.Range)
		}
	}
	z.combine(p, r, x, y)
}

// middle returns a point of r, and a distance from it that reaches both ends.
func middle(r interval.Interval) (m, radius float64) {
	m = r.Lo/2 + r.Hi/2
	return m, max(r.Hi-m, m-r.Lo) * (1 + rounding)
}

// combine sets z to a plane of x and y, within a range.
func (z *Form) combine(p plane, r interval.Interval, x, y *Form) {
	a, b := p.slopes[0], p.slopes[1]
	if b == 0 {
		y = x // which may be finite where y is not
	}
	spread, xs, ys := 0.0, x.Slopes[:len(z.Slopes)], y.Slopes[:len(z.Slopes)]
	for k := range z.Slopes {
		slope := a*xs[k] + b*ys[k]
		z.Slopes[k], spread = slope, spread+math.Abs(slope)
	}
	z.Centre, z.spread = a*x.Centre+b*y.Centre+p.offset, spread*(1+rounding*float64(len(xs)))
	z.carried, z.fresh = [2]float64{math.Abs(a) * x.Error, math.Abs(b) * y.Error}, [2]float64{p.error / 2, p.error / 2}
	z.Error = z.carried[0] + z.carried[1] + p.error
	gross := math.Abs(a)*(math.Abs(x.Centre)+x.spread) + math.Abs(b)*(math.Abs(y.Centre)+y.spread) + math.Abs(p.offset) + z.Error
	z.Error += rounding*gross + underflow
	reach := z.spread + z.Error + rounding*gross
	if gross < 1e300 {
		r = r.Meet(interval.Interval{Lo: z.Centre - reach, Hi: z.Centre + reach})
	}
	if z.Range = r; !(gross < 1e300 && z.Error < r.Hi/2-r.Lo/2) || !r.Finite() {
		if !(z.Error < math.Inf(1)) {
			z.carried, z.fresh = [2]float64{}, [2]float64{1, 1}
		}
		z.flatten(r)
	}
}

// hyperbola is the plane of 1/x. For x > 0 and c > 0, 1/x + cx is convex, and at least 2√c.
func hyperbola(x interval.Interval) plane {
	if x.Hi < 0 {
		p := hyperbola(x.Neg())
		p.offset = -p.offset
		return p
	}
	if !(x.Lo > 1e-140 && x.Hi < 1e140) {
		return nowhere
	}
	c := 1 / (x.Lo * x.Hi)
	return line(-c, 2*math.Sqrt(c), max(1/x.Lo+c*x.Lo, 1/x.Hi+c*x.Hi))
}

// exponential is the plane of eˣ, whose range is r. For c > 0, eˣ − cx is convex, and at least c (1 − log c).
func exponential(x, r interval.Interval) plane {
	c := (r.Hi - r.Lo) / (x.Hi - x.Lo)
	if !(c > 1e-290 && c < 1e290 && x.Finite()) {
		return nowhere
	}
	log := math.Log(c)
	p := line(c, c*(1-log), max(r.Lo-c*x.Lo, r.Hi-c*x.Hi))
	p.error += 16 * rounding * (r.Hi + c*(1+math.Abs(log)+x.Magnitude())) // r.Lo is a little below its end's value
	return p
}
