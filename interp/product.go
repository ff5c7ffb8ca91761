package interp

import (
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

// A long product of positive features is the exponential of a sum of their logarithms, and so an aggregate.

// A derivative then divides by a factor, which loosens bounds if that can be far below its highest value.
// So factors of a greater spread are kept as they are, unless there are vastly many.
const widestSpread, vastlyMany = 256, 10

// hasPositiveFactors reports whether a product is long, and each of its factors a feature that is proven to stay
// well above 0, and finite.
func (b *batch) hasPositiveFactors(n *node) bool {
	if positive, known := b.positive[n]; known {
		return positive
	}
	p, body := b.newSplitter(n), n.args[2]
	g := p.holder(body)
	positive := g != nil && !g.several() && p.featureGroup(body) == g && b.model.Lower != nil &&
		n.args[0].free == 0 && b.set(n.args[0]).size() > b.sizes.manyFactors && p.runsWithin(g)
	if positive {
		bindings, active, spread := b.bindings, b.active, math.Inf(1)
		if b.set(n.args[0]).size() <= vastlyMany*b.sizes.manyFactors {
			spread = widestSpread
		}
		positive = b.succeeds(func() {
			for _, f := range b.families(formula{group: g, level: n.level, index: n.index, body: body}, g.everyone(), 0) {
				if !b.staysPositive(f, spread) {
					panic(fault{})
				}
			}
		})
		b.bindings, b.active = bindings, active
	}
	b.positive[n] = positive
	return positive
}

func (c *compiler) staysPositive(f *model.Family, spread float64) bool {
	inputs, machine := make([]interval.Interval, len(f.Inputs)), f.Tape.Intervals()
	for member, action := range f.Actions {
		inputs[0] = c.model.Interval(int(action))
		for k, input := range f.Inputs[1:] {
			inputs[k+1] = interval.Point(input.Values[member])
		}
		machine.Run(inputs)
		if factor := machine.Output(0); !(factor.Lo > 0 && factor.Finite() && factor.Hi <= spread*factor.Lo) {
			return false
		}
	}
	return true
}

func (b *batch) lowerProduct(n *node, s *scope) autodiff.Expr {
	logarithm := b.lowerSum(b.over(n, "sum", n.args[1], b.apply(n.args[2], autodiff.Log, n.args[2])), s)
	b.originate(n)
	return b.exponential(logarithm)
}

// exponential keeps the own factor as it was written, and not under a logarithm.
func (b *batch) exponential(sum autodiff.Expr) autodiff.Expr {
	switch op, x, y := b.graph.Node(sum); op {
	case autodiff.Add:
		return b.graph.Mul(b.exponential(x), b.exponential(y))
	case autodiff.Log:
		return x
	}
	return b.graph.Apply(autodiff.Exp, sum)
}
