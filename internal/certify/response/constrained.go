package response

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/model"
)

// Under constraints a player's gain is bounded through its Lagrangian. For any multipliers of the right sign, and any
// move y that violates no constraint more than the profile x does,
//
//	u(y) − u(x) ≤ L(y) − L(x) + Σ (|λ| violation − λ c(x)),   with L = u − Σ λ c,
//
// and L is maximised over the player's box. Where the constraints are linear and the utility is concave, the multipliers
// that come with an answer bound that in one pass. Otherwise the player's problem is written out (task.go).

// Constrained is a profile of a game that has constraints or unbounded intervals.
type Constrained struct {
	*Programs
	profile     []float64
	at          *model.Ranges
	standing    feasible.Standing
	multipliers []float64 // may be nil
}

// At readies a profile. The multipliers are only a hint, and may be nil.
func (p *Programs) At(profile, multipliers []float64, tolerance float64) *Constrained {
	c := &Constrained{Programs: p, profile: profile, at: p.model.Enclose(profile, profile)}
	c.standing = p.Feasible().Judge(profile, c.at, tolerance)
	if len(multipliers) == len(c.standing.Values) && finite(floats.Norm(multipliers, 1)) {
		c.multipliers = multipliers
	}
	return c
}

func (c *Constrained) multiplier(row int) float64 {
	if c.multipliers == nil || c.multipliers[row] < 0 && !c.Feasible().Equality[row] || !c.Feasible().Linear[row] {
		return 0
	}
	return c.multipliers[row]
}

// slack bounds what a constraint adds to the Lagrangian bound.
func (c *Constrained) slack(row int, multiplier float64) float64 {
	value := c.standing.Values[row]
	return interval.AddUp(interval.MulUp(math.Abs(multiplier), c.Feasible().Violation(row, value)), -value.Scale(multiplier).Lo)
}

// quickBound bounds a player's gain by the tangent of its Lagrangian at the profile. It is +Inf unless that is concave.
func (c *Constrained) quickBound(v *Mover, player model.Player) (bound float64) {
	set := c.Feasible()
	for _, row := range set.Binding(player) {
		bound = interval.AddUp(bound, c.slack(row, c.multiplier(row)))
	}
	price := func(action int) (sum interval.Interval) {
		for row, entry := range set.Holding(action) {
			if set.Binds(row, player) {
				sum = sum.Add(set.Coefficients[entry].Scale(c.multiplier(row)))
			}
		}
		return sum
	}
	for action, b := range v.parts(player) {
		if b == nil {
			bound = interval.AddUp(bound, v.riseAgainst(c.at, action, price(action)))
			continue
		}
		b.stand(c.at)
		rise, _ := b.rise(b.box, func(k int) interval.Interval { return price(b.first + b.slots[k]) })
		if math.IsInf(b.value(nil, b.here), -1) {
			return math.Inf(1)
		}
		bound = interval.AddUp(bound, rise)
	}
	return max(bound, 0)
}

// riseAgainst bounds what a concave utility less a price can gain along one action.
func (l *Line) riseAgainst(at *model.Ranges, action int, price interval.Interval) float64 {
	f, member := l.turnTo(action)
	x := at.Action(action)
	at.Inputs(l.enclosed, f, member, l.intervals.Inputs())
	here := l.enclose(x)
	curvature := here.curvature.Hi
	if !l.quadratic {
		curvature = l.enclose(l.span).curvature.Hi
	}
	if curvature > 0 && l.span != x || !here.value.Finite() {
		return math.Inf(1)
	}
	return riseOver(here.slope.Sub(price), curvature, l.span.Sub(x))
}

// task writes a player's problem out.
func (c *Constrained) task(player model.Player) *Task {
	m := c.model
	section := m.NewSection([]model.Player{player}, c.profile, func() *model.Ranges { return c.at })
	first, _ := m.Span(player)
	payoff, _ := m.Payoffs().Locate(first)
	t := NewTask(c.Feasible(), section, section.Utility(m, player), c.Feasible().Binding(player), []*model.Family{payoff})
	for k, row := range t.rows {
		t.allowed[k] = c.Feasible().Violation(row, c.standing.Values[row])
	}
	return t
}

// Best sets a player's entries of responses to its best feasible move, and returns the gain, in floating point.
func (c *Constrained) Best(responses []float64, player model.Player) (gain float64) {
	return c.respond(responses, c.task(player), player, 0, estimateWork).Lo
}

// respond encloses a player's gain. Its lower end is +Inf if the utility has no value at the profile.
func (c *Constrained) respond(responses []float64, t *Task, player model.Player, threshold float64, work int) interval.Interval {
	first, end := c.model.Span(player)
	copy(responses[first:end], c.profile[first:end])
	gain, response := t.Gain(threshold, work)
	for k, action := range t.Actions {
		responses[action] = response[k]
	}
	return gain
}

// Project sets a player's entries of dst to the nearest actions that meet the constraints that bind it.
func (c *Constrained) Project(dst []float64, player model.Player) {
	first, end := c.model.Span(player)
	copy(dst[first:end], c.profile[first:end])
	section := c.model.NewSection([]model.Player{player}, c.profile, func() *model.Ranges { return c.at })
	var squares []autodiff.Expr
	for k, action := range section.Actions {
		squares = append(squares, section.Apply(autodiff.Square, section.Sub(section.Variable(k), section.Constant(c.profile[action]))))
	}
	t := NewTask(c.Feasible(), section, section.Neg(section.Sum(squares)), c.Feasible().Binding(player), nil)
	if nearest := t.local(t.Point(c.profile)); nearest != nil {
		for k, action := range t.Actions {
			dst[action] = nearest.x[k]
		}
	}
}

// verifyConstrained fills in the standings and the gains, and returns the responses.
func (v *verification) verifyConstrained(ctx context.Context, c *Constrained) (responses []float64) {
	scaler := v.NewScaler(v.tolerance)
	scaler.moveTo(c.profile)
	responses = slices.Clone(c.profile)
	v.EachPlayer(func(mover *Mover, player model.Player) {
		if late(v.overtime, player) {
			return
		}
		around := scaler.around(mover.Line, player)
		v.standings[player] = scaler.settle(mover.Line, player, around)
		v.gains[player].Hi = c.quickBound(mover, player)
		if v.upper(player) <= v.tolerated(player) || late(ctx, player) {
			return
		}
		task := c.task(player)
		gain := c.respond(responses, task, player, negligible*v.standings[player].Scale, proofWork)
		if math.IsInf(gain.Lo, 1) {
			v.standings[player], v.gains[player] = Standing{Gain: gain.Lo}, interval.Interval{Hi: gain.Hi}
			return
		}
		v.gains[player] = interval.Interval{Lo: gain.Lo, Hi: max(gain.Lo, min(gain.Hi, v.upper(player)))}
		v.standings[player] = scaler.settle(mover.Line, player, scaler.moved(mover.Line, around, player, responses, gain.Lo))
		if gain.Lo > 0 && len(task.Actions) > 1 && v.upper(player) <= v.tolerated(player) {
			// An action that moves along for nothing must not excuse the gain of the others.
			needed := scaler.settle(mover.Line, player, scaler.moved(mover.Line, around, player, task.essential(responses, gain.Lo/2), gain.Lo))
			if gain.Lo/2 > v.tolerance*needed.Scale {
				v.standings[player] = needed
			}
		}
	})
	return responses
}
