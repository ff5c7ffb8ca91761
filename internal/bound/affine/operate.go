package affine

// This file finds the plane of each operation, and applies it to the operands' forms. A plane of a function
// with one sign of curvature is Chebyshev's: parallel to the chord, and midway between it and the tangent.

import (
	"math"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// rounding bounds the relative error of a few operations on floats, and underflow bounds their absolute error.
const (
	rounding  = 0x1p-49
	underflow = 0x1p-1000
)

// Beyond these sizes an operation has no plane, so that nothing overflows or loses digits by underflow.
const (
	maxGross   = 1e300 // of the numbers in a form, a few of which are added
	maxSlope   = 1e290 // and its reciprocal is the least
	maxDivisor = 1e140 // likewise; the slope is its inverse square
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
	z.Range, z.Centre, z.Error = r, r.Mid(), Radius(r)
	z.spread = 0
}

// operate sets z to an operation of x and y. Each case gives the range r of the result and its plane p.
func (z *Form) operate(op autodiff.Op, x, y *Form, w *Workspace) {
	var r interval.Interval
	p := nowhere
	switch op {
	case autodiff.Add:
		r, p = x.Range.Add(y.Range), plane{slopes: [2]float64{1, 1}}
	case autodiff.Sub:
		r, p = x.Range.Sub(y.Range), plane{slopes: [2]float64{1, -1}}
	case autodiff.Neg:
		r, p = x.Range.Neg(), plane{slopes: [2]float64{-1}}
	case autodiff.Mul: // xy = my x + mx y − mx my + (x − mx)(y − my)
		mx, rx := middle(x.Range)
		my, ry := middle(y.Range)
		r, p = x.Range.Mul(y.Range), plane{[2]float64{my, mx}, -mx * my, rx * ry}
	case autodiff.Square: // x² = 2mx − m² + (x − m)²
		m, radius := middle(x.Range)
		r, p = x.Range.Square(), line(2*m, -m*m, radius*radius-m*m)
		p.error += rounding * radius * radius
	case reciprocal:
		r, p = interval.Point(1).Div(x.Range), hyperbola(x.Range)
	case autodiff.Exp:
		r = x.Range.Exp()
		p = exponential(x.Range, r)
	case autodiff.Min, autodiff.Max:
		r = op.Enclose(x.Range, y.Range)
		if below := x.Range.Hi <= y.Range.Lo; below || y.Range.Hi <= x.Range.Lo {
			p = plane{slopes: [2]float64{0, 1}}
			if below == (op == autodiff.Min) {
				p.slopes = [2]float64{1, 0}
			}
		}
	default:
		r = op.Enclose(x.Range, y.Range)
		if x.spread > 0 && r.Finite() {
			p = w.curves[op].plane(x.Range, y.Range)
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
	xs, ys := x.Slopes[:len(z.Slopes)], y.Slopes[:len(z.Slopes)]
	spread := 0.0
	for k := range z.Slopes {
		slope := a*xs[k] + b*ys[k]
		z.Slopes[k] = slope
		spread += math.Abs(slope)
	}
	z.spread = spread * (1 + rounding*float64(len(xs)))
	z.Centre = a*x.Centre + b*y.Centre + p.offset
	z.carried = [2]float64{math.Abs(a) * x.Error, math.Abs(b) * y.Error}
	z.fresh = p.error / 2
	z.Error = z.carried[0] + z.carried[1] + p.error
	gross := math.Abs(a)*(math.Abs(x.Centre)+x.spread) + math.Abs(b)*(math.Abs(y.Centre)+y.spread) + math.Abs(p.offset) + z.Error
	z.Error += rounding*gross + underflow
	if gross < maxGross {
		reach := z.spread + z.Error + rounding*gross
		r = r.Meet(interval.Interval{Lo: z.Centre - reach, Hi: z.Centre + reach})
	}
	z.Range = r
	if gross < maxGross && r.Finite() && z.Error < r.Hi/2-r.Lo/2 {
		return
	}
	// The range alone is the better enclosure.
	if !(z.Error < math.Inf(1)) {
		z.carried, z.fresh = [2]float64{}, 1
	}
	z.flatten(r)
}

// hyperbola is the plane of 1/x. For x > 0 and c > 0, 1/x + cx is convex, and at least 2√c.
func hyperbola(x interval.Interval) plane {
	if x.Hi < 0 {
		p := hyperbola(x.Neg())
		p.offset = -p.offset
		return p
	}
	if !(x.Lo > 1/maxDivisor && x.Hi < maxDivisor) {
		return nowhere
	}
	c := 1 / (x.Lo * x.Hi)
	return line(-c, 2*math.Sqrt(c), max(1/x.Lo+c*x.Lo, 1/x.Hi+c*x.Hi))
}

// exponential is the plane of eˣ, whose range is r. For c > 0, eˣ − cx is convex, and at least c (1 − log c).
func exponential(x, r interval.Interval) plane {
	c := (r.Hi - r.Lo) / (x.Hi - x.Lo)
	if !(c > 1/maxSlope && c < maxSlope && x.Finite()) {
		return nowhere
	}
	log := math.Log(c)
	p := line(c, c*(1-log), max(r.Lo-c*x.Lo, r.Hi-c*x.Hi))
	const expRounding = 16 * rounding // covers math.Log, and that r.Lo is a little below its end's value
	p.error += expRounding * (r.Hi + c*(1+math.Abs(log)+x.Magnitude()))
	return p
}

// curve finds the plane of any operation in its first operand, from the derivatives in the table of operations.
type curve struct {
	op               autodiff.Op
	slope, curvature *autodiff.Intervals
	cost             int
	operands         [2]interval.Interval
}

// derivatives gives the first and second derivative of each operation, compiled at first use. It is never written.
var derivatives = func() (table [math.MaxUint8 + 1]func() (slope, curvature *autodiff.Tape)) {
	for op := range table {
		table[op] = sync.OnceValues(func() (*autodiff.Tape, *autodiff.Tape) {
			g := autodiff.NewGraph()
			slope := g.Derivative(g.Apply(autodiff.Op(op), g.Variable(0), g.Parameter(1)), 0)
			return g.Compile(slope), g.Compile(g.Derivative(slope, 0))
		})
	}
	return table
}()

func newCurve(op autodiff.Op) *curve {
	slope, curvature := derivatives[op]()
	cost := curveCost + 2*(slope.Len()+curvature.Len())
	return &curve{op: op, slope: slope.Intervals(), curvature: curvature.Intervals(), cost: cost}
}

func (c *curve) run(machine *autodiff.Intervals, x, y interval.Interval) interval.Interval {
	c.operands = [2]interval.Interval{x, y}
	machine.Run(c.operands[:])
	return machine.Output(0)
}

// plane follows the chord. Between its ends, f less the chord is −f″ (x − a)(b − x)/2 for some value of f″.
// If f″ has one sign, the tangent at the middle bounds that too, and often better.
func (c *curve) plane(x, y interval.Interval) plane {
	a, b := interval.Point(x.Lo), interval.Point(x.Hi)
	first, last := c.op.Enclose(a, y), c.op.Enclose(b, y)
	slope := (last.Mid() - first.Mid()) / (x.Hi - x.Lo)
	if !x.Finite() || !first.Finite() || !last.Finite() || !(math.Abs(slope) < maxSlope) {
		return nowhere
	}
	ends := first.Sub(a.Scale(slope)).Hull(last.Sub(b.Scale(slope)))
	curvature := c.run(c.curvature, x, y)
	sag := interval.Interval{Hi: b.Sub(a).Square().Scale(1. / 8).Hi} // (x − a)(b − x)/2
	residue := ends.Sub(curvature.Mul(sag))
	const steady = 0.25 // where f″ varies by less than this share, the tangent gains too little
	if convex := curvature.Lo >= 0; (convex || curvature.Hi <= 0) && !(curvature.Width() < steady*curvature.Magnitude()) {
		m := interval.Point(x.Mid())
		tangent := c.op.Enclose(m, y).Sub(m.Scale(slope)).Add(c.run(c.slope, m, y).Sub(interval.Point(slope)).Mul(x.Sub(m)))
		if convex {
			residue.Lo = max(residue.Lo, tangent.Lo)
		} else {
			residue.Hi = min(residue.Hi, tangent.Hi)
		}
	}
	if !residue.Finite() {
		return nowhere
	}
	return line(slope, residue.Lo, residue.Hi)
}
