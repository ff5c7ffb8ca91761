package best

import (
	"context"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// Any function is a potential for some α: the largest gain in the game whose utilities are uᵢ − φ.

// shortResidual is the length up to which simplifying a gain repays its cost.
const shortResidual = 150

// proveMoves encloses that gain for a potential of a whole subgame. It needs no derivative, so kinks are allowed.
func (s *subgame) proveMoves(ctx context.Context, m *model.Model, phi autodiff.Expr, goal rowsearch.Goal) *rowsearch.Search {
	simplifier := simplify.New(s.Graph, func(k int) interval.Interval { return s.Box[k] })
	uppers := make([]float64, m.Size())
	movers, residuals := map[int]mover{}, map[int]*autodiff.Tape{} // by the mover's first action, which stands for it
	for _, mover := range s.movers {
		row := s.Actions[mover.variables[0]]
		residual := s.Sum(cancelled(s.Graph, s.changing(s.Sub(mover.utility, phi), mover.variables)))
		residual = simplifier.Simplify(residual)
		movers[row], residuals[row], uppers[row] = mover, s.Compile(s.Sum(s.changing(residual, mover.variables))), math.Inf(1)
	}
	write := func(frame *rowsearch.Frame, row int) *bnb.Objective {
		at := func(moved []int) autodiff.Expr {
			return frame.Inline(residuals[row], func(k int) autodiff.Expr {
				if slices.Contains(moved, k) {
					return frame.Alternative(s.Actions[k])
				}
				return frame.Action(s.Actions[k])
			})[0]
		}
		gain := frame.Sub(at(movers[row].variables), at(nil))
		if residuals[row].Len() <= shortResidual {
			gain = frame.Simplify(gain)
		}
		return bnb.Of(frame.Graph, gain)
	}
	staying := func(int) float64 { return 0 }
	return rowsearch.Maximise(ctx, rowsearch.Quantity{Model: m, Uppers: uppers, Least: staying, Write: write}, goal)
}

// cancelled drops the pairs of terms that are each other's negative.
func cancelled(g *autodiff.Graph, terms []autodiff.Expr) (kept []autodiff.Expr) {
	for _, term := range terms {
		if k := slices.Index(kept, g.Neg(term)); k >= 0 {
			kept = slices.Delete(kept, k, k+1)
		} else {
			kept = append(kept, term)
		}
	}
	return kept
}

// whole returns the subgame in which everyone moves.
func whole(m *model.Model) *subgame { return newSubgame(m, m.Everyone(), m.Centre()) }

// writtenOut is the most actions for which a potential's α is enclosed move by move.
const writtenOut = 24

// Prove encloses the α of a model's own potential. Past a few actions it is bounded by its slopes, and lower is 0.
func Prove(ctx context.Context, m *model.Model, goal rowsearch.Goal) (lower, upper float64) {
	if m.Size() > writtenOut {
		return 0, ProveSlopes(ctx, m, goal)
	}
	s := whole(m)
	var terms []autodiff.Expr
	for _, f := range m.Potential.Families() {
		for member := range f.Actions {
			terms = append(terms, s.Tape(f.Tape, f, member)[0])
		}
	}
	search := s.proveMoves(ctx, m, s.Sum(terms), goal)
	lower, upper = search.Lower, search.Upper()
	if upper > rowsearch.Within(goal.Tolerance, lower) {
		upper = min(upper, ProveSlopes(ctx, m, goal))
	}
	return lower, upper
}

// slopeWork is the work that writing one row's slopes may take.
const slopeWork = 50_000_000

// ProveSlopes bounds maxᵢ Σₖ wₖ max |gₖ − ∂φ/∂aₖ|, over the actions k of player i. That is an α too, and the one that
// gradient play needs. The potential must be a single formula, as a declared one is.
func ProveSlopes(ctx context.Context, m *model.Model, goal rowsearch.Goal) float64 {
	phi := m.Potential.Whole
	doubtful := func(f *model.Family) bool { return f.Doubtful }
	if phi == nil || len(m.Potential.Rows.Families) > 0 || doubtful(phi) || slices.ContainsFunc(m.Utilities.Families, doubtful) {
		return math.Inf(1) // slopes say nothing across a pole
	}
	slopes := newSlopes(m, phi)
	write := func(frame *rowsearch.Frame, action int) autodiff.Expr {
		return frame.Simplify(frame.Sub(frame.Formula(m.Utilities, model.Slope, action), slopes.write(frame, action)))
	}
	// A player's actions share its target evenly.
	weight := func(action int) interval.Interval { return m.Width(action).Scale(float64(m.Count(m.Owner(action)))) }
	uppers := slices.Repeat([]float64{math.Inf(1)}, m.Size())
	parallel.Each(m.Size(), func() func(int) {
		return func(action int) {
			if frame := rowsearch.NewLinkedFrame(m, action, slopeWork); ctx.Err() == nil {
				uppers[action] = interval.MulUp(frame.Range(write(frame, action)).Magnitude(), weight(action).Hi)
			}
		}
	})
	search := rowsearch.Maximise(ctx, rowsearch.Quantity{Model: m, Uppers: uppers, Write: func(frame *rowsearch.Frame, action int) *bnb.Objective {
		return bnb.SumOfMagnitudes(frame.Graph, []autodiff.Expr{write(frame, action)}, []interval.Interval{weight(action)})
	}}, goal)
	bound := 0.0
	for player := range model.Player(m.Players()) {
		var sum interval.Interval
		for action := range m.ActionsOf(player) {
			sum.Hi = interval.AddUp(sum.Hi, search.Uppers[action])
		}
		bound = max(bound, sum.Div(interval.Point(float64(m.Count(player)))).Hi)
	}
	return bound
}

// slopes writes the derivative of one formula of many aggregates by a single action, at the cost of its own links.
type slopes struct {
	phi      *model.Family
	partials []*autodiff.Tape // by input
	holders  [][]int          // by action: the inputs that are sums and hold it
	totals   []int
}

func newSlopes(m *model.Model, phi *model.Family) *slopes {
	s := &slopes{phi: phi, partials: make([]*autodiff.Tape, len(phi.Inputs)), holders: make([][]int, m.Size())}
	g, value := phi.Graph()
	for _, partial := range g.Gradient(value) {
		k := partial.Input
		s.partials[k] = g.Compile(partial.Expr)
		if phi.Inputs[k].Kind != model.Sum {
			s.totals = append(s.totals, k)
			continue
		}
		for action := range phi.Terms(0, k) {
			s.holders[action] = append(s.holders[action], k)
		}
	}
	return s
}

func (s *slopes) write(frame *rowsearch.Frame, action int) autodiff.Expr {
	var terms []autodiff.Expr
	for _, k := range slices.Concat(s.holders[action], s.totals) {
		if weight := s.phi.Weight(0, k, action); weight != 0 {
			inner := frame.Scale(weight, frame.Feature(s.phi.Inputs[k].Feature, model.Slope, action))
			terms = append(terms, frame.Mul(frame.Tape(s.partials[k], s.phi, 0)[0], inner))
		}
	}
	return frame.Sum(terms)
}
