package smoothness

import (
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
		op, _, y := g.Node(e)
		side, edge := g.Side(e)
		if value, known := g.Value(side); edge == autodiff.NoEdge || known && value > 0 {
			continue
		}
		sites = append(sites, site{expr: e, op: op, side: side})
		if op == autodiff.Pow {
			sites[len(sites)-1].exponent = y
		}
	}
	return sites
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
func judge(n autodiff.Edge, side interval.Interval, open bool) state {
	switch {
	case n == autodiff.NoEdge:
		return clean
	case n == autodiff.Corner && side.Lo >= 0:
		return first
	case n == autodiff.Corner && side.Hi <= 0:
		return second
	case n == autodiff.Corner:
		return kinked
	case side.Lo > 0, n == autodiff.Pole && side.Hi < 0:
		return clean
	case n == autodiff.Root && side.Lo == 0 && (open || side.Hi == 0):
		return steep
	case n == autodiff.Root && side.Lo == 0:
		return kinked
	case side.Lo == 0, n == autodiff.Pole && side.Hi == 0:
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
