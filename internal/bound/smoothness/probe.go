package smoothness

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// The work, in instructions, for one search and for all the searches in a game.
const (
	searchWork = 300_000
	totalWork  = 20_000_000
	setUpWork  = 200 // for each expression, before a search starts
)

const (
	baseLength = 25    // the set-up of an empty probe, in expressions
	edgeMargin = 1e-13 // relative: a few hundred floats, which rounding cannot cross
	bisections = 60    // more than a float has bits
)

// probe looks closely at the side of one site of one member, as a function of the actions.
type probe struct {
	*model.Expansion
	side autodiff.Expr
	box  []interval.Interval
	work int
}

func newProbe(m *model.Model, side *autodiff.Tape, f *model.Family, member int) *probe {
	p := &probe{Expansion: model.NewExpansion()}
	p.side = p.Tape(side, f, member)[0]
	for _, action := range p.Actions {
		p.box = append(p.box, m.Interval(action))
	}
	p.work = setUpWork * (baseLength + p.Len())
	return p
}

// least searches for the least value of e until it is known to be negative, or known not to be.
// It returns a bound from below, and the lowest point seen with a bound from above on its value there.
func (p *probe) least(e autodiff.Expr) (bound, seen float64, at []float64) {
	s := bnb.NewSearch(bnb.Of(p.Graph, p.Neg(e)), p.box)
	s.Until(searchWork, func() bool { return s.Lower > 0 || s.Upper() < 0 || s.Upper() == 0 && s.Lower == 0 })
	p.work += s.Work
	return -s.Upper(), -s.Lower, s.Best
}

// examine returns the state of the site, and a point that shows it, if there is one.
func (p *probe) examine(n autodiff.Edge) (state, []float64) {
	simple := simplify.New(p.Graph, func(k int) interval.Interval { return p.box[k] }).Simplify(p.side)
	s := newSurvey(p.Graph, simple)
	s.run(p.box, func(int) bool { return true })
	natural, open := s.of(s.places[simple])
	lo, lowest, low := p.least(simple)
	hi, highest, high := p.least(p.Neg(simple))
	side := natural.Meet(interval.Interval{Lo: lo, Hi: -hi})
	found := judge(n, side, open && (natural.Lo == 0 || natural.Hi == 0))
	switch {
	case found < steep:
		return found, nil
	case lowest < 0 && (n == autodiff.Root || n == autodiff.Logarithm):
		return p.offTheEdge(simple, n, low)
	case lowest < 0 && highest < 0 && n == autodiff.Pole:
		return p.offTheEdge(simple, n, p.zeroBetween(simple, low, high))
	case lowest < 0 && highest < 0:
		return found, p.zeroBetween(simple, low, high)
	}
	if side.Lo < 0 && side.Hi <= 0 {
		low, lowest = high, highest
	}
	inside := p.zeroOfAFactor(p.side)
	if inside == nil && lowest == 0 && (p.interior(low) || side.Lo == side.Hi) {
		inside = low
	}
	switch {
	case inside != nil && (n == autodiff.Pole || n == autodiff.Logarithm):
		return undefined, inside
	case inside != nil:
		return found, inside
	}
	return found, low
}

// offTheEdge judges a site that is undefined at a point. The modeller meant that point for the boundary if only
// rounding puts it inside, as with log(1 - x - y) where x ends at 0.1 and y at 0.9.
func (p *probe) offTheEdge(side autodiff.Expr, n autodiff.Edge, at []float64) (state, []float64) {
	whole := p.box
	defer func() { p.box = whole }()
	p.box = slices.Clone(whole)
	for k, r := range whole {
		margin := min(edgeMargin*r.Magnitude(), r.Width()/4)
		p.box[k] = interval.Interval{Lo: r.Lo + margin, Hi: r.Hi - margin}
	}
	if lo, _, _ := p.least(side); lo > 0 {
		return singular, at
	}
	if n == autodiff.Pole {
		if lo, _, _ := p.least(p.Neg(side)); lo > 0 {
			return singular, at
		}
	}
	return undefined, at
}

func (p *probe) interior(x []float64) bool {
	for k, r := range p.box {
		if r.Lo < r.Hi && (x[k] == r.Lo || x[k] == r.Hi) {
			return false
		}
	}
	return true
}

// zeroOfAFactor finds a zero that e touches without crossing, as (x - 0.3)² does.
func (p *probe) zeroOfAFactor(e autodiff.Expr) []float64 {
	if p.work > totalWork || !p.Varies(e) {
		return nil
	}
	switch op, x, y := p.Node(e); op {
	case autodiff.Mul:
		if zero := p.zeroOfAFactor(x); zero != nil {
			return zero
		}
		return p.zeroOfAFactor(y)
	case autodiff.Square, autodiff.Abs, autodiff.Neg, autodiff.Sqrt, autodiff.Pow, autodiff.Div:
		return p.zeroOfAFactor(x)
	}
	_, lowest, low := p.least(e)
	_, highest, high := p.least(p.Neg(e))
	if lowest < 0 && highest < 0 {
		return p.zeroBetween(e, low, high)
	}
	return nil
}

// zeroBetween bisects the line from a point where e is negative to one where it is positive.
func (p *probe) zeroBetween(e autodiff.Expr, low, high []float64) []float64 {
	machine := p.Compile(e).Floats()
	low, high, middle := slices.Clone(low), slices.Clone(high), make([]float64, len(low))
	for range bisections {
		for k := range middle {
			middle[k] = low[k]/2 + high[k]/2
		}
		machine.Run(middle)
		switch {
		case machine.Output(0) < 0:
			copy(low, middle)
		case machine.Output(0) > 0:
			copy(high, middle)
		default:
			return middle
		}
	}
	return middle
}
