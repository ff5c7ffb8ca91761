package hazard

import (
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// site is an operation that is smooth except where its side is zero.
type site struct {
	expr     autodiff.Expr
	op       autodiff.Op
	side     autodiff.Expr
	exponent autodiff.Expr // of a Pow
}

func findSites(g *autodiff.Graph, root autodiff.Expr) (sites []site) {
	for _, e := range g.Reachable(root) {
		op, x, y := g.Node(e)
		s := site{expr: e, op: op, side: x}
		switch op {
		case autodiff.Log, autodiff.Sqrt, autodiff.Abs:
		case autodiff.Pow:
			s.exponent = y
		case autodiff.Log1p:
			s.side = g.Add(autodiff.One, x)
		case autodiff.Div:
			s.side = y
		case autodiff.Tan:
			s.side = g.Apply(autodiff.Cos, x)
		case autodiff.Max:
			s.side = g.Sub(x, y)
		case autodiff.Min:
			s.side = g.Sub(y, x)
		default:
			continue
		}
		side, sideKnown := g.Value(s.side)
		exponent, exponentKnown := g.Value(s.exponent)
		if (!sideKnown || side <= 0) && (!exponentKnown || s.nature(exponent) != harmless) {
			sites = append(sites, s)
		}
	}
	return sites
}

// nature is what an operation does where its side is zero or negative.
type nature int

const (
	harmless  nature = iota // a whole power
	corner                  // defined on both sides, with a kink between
	root                    // defined at zero, but not below
	logarithm               // infinite at zero, and undefined below
	pole                    // infinite at zero, and defined on both sides
)

func (s site) nature(exponent float64) nature {
	whole := exponent == math.Trunc(exponent)
	switch s.op {
	case autodiff.Abs, autodiff.Min, autodiff.Max:
		return corner
	case autodiff.Div, autodiff.Tan:
		return pole
	case autodiff.Log, autodiff.Log1p:
		return logarithm
	case autodiff.Sqrt:
		return root
	}
	switch {
	case whole && exponent >= 0:
		return harmless
	case whole:
		return pole
	case exponent > 0:
		return root
	}
	return logarithm
}

// state is how a site behaves on the box, for one member.
type state byte

// The states from steep on are rough, and the later the worse.
const (
	clean     state = iota
	first           // a corner that always takes its first branch
	second          // or its second
	steep           // continuous on the box and smooth inside it
	kinked          // continuous, with a kink inside the box
	singular        // infinite or undefined somewhere on the boundary
	doubtful        // neither proven to be defined nor seen not to be
	undefined       // somewhere inside the box
)

// judge returns the state of a site whose side lies in a range, and reaches neither end of it inside the box
// if open is true.
func judge(n nature, side interval.Interval, open bool) state {
	switch {
	case n == harmless:
		return clean
	case n == corner && side.Lo >= 0:
		return first
	case n == corner && side.Hi <= 0:
		return second
	case n == corner:
		return kinked
	case side.Lo > 0, n == pole && side.Hi < 0:
		return clean
	case n == root && side.Lo == 0 && (open || side.Hi == 0):
		return steep
	case n == root && side.Lo == 0:
		return kinked
	case side.Lo == 0, n == pole && side.Hi == 0:
		return singular
	}
	return doubtful
}

// branch returns what a corner equals in the state first or second.
func (s site) branch(g *autodiff.Graph, taken state) autodiff.Expr {
	_, x, y := g.Node(s.expr)
	switch {
	case taken == first:
		return x
	case s.op == autodiff.Abs:
		return g.Neg(x)
	}
	return y
}
