package affine

import (
	"math"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// curve finds the plane of any operation in its first operand, from the derivatives in the table of operations.
type curve struct {
	op               autodiff.Op
	slope, curvature *autodiff.Intervals
	cost             int
	operands         [2]interval.Interval
}

var derivatives sync.Map // by operation: its two tapes

func newCurve(op autodiff.Op) *curve {
	known, found := derivatives.Load(op)
	if !found {
		g := autodiff.NewGraph()
		slope := g.Derivative(g.Apply(op, g.Variable(0), g.Parameter(1)), 0)
		known = [2]*autodiff.Tape{g.Compile(slope), g.Compile(g.Derivative(slope, 0))}
		derivatives.Store(op, known)
	}
	tapes := known.([2]*autodiff.Tape)
	return &curve{op: op, slope: tapes[0].Intervals(), curvature: tapes[1].Intervals(), cost: 40 + 2*(tapes[0].Len()+tapes[1].Len())}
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
	if !x.Finite() || !first.Finite() || !last.Finite() || !(math.Abs(slope) < 1e290) {
		return nowhere
	}
	ends := first.Sub(a.Scale(slope)).Hull(last.Sub(b.Scale(slope)))
	curvature := c.run(c.curvature, x, y)
	residue := ends.Sub(curvature.Mul(interval.Interval{Hi: b.Sub(a).Square().Scale(0.125).Hi}))
	if convex := curvature.Lo >= 0; (convex || curvature.Hi <= 0) && !(curvature.Width() < curvature.Magnitude()/4) {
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
