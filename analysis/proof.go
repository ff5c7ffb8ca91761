package analysis

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/certify/alpha"
	"github.com/alphagame/alphagame/internal/certify/quadratic"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// proof is the state of one call of Alpha.
type proof struct {
	ctx     context.Context
	model   *model.Model
	options AlphaOptions
	study   *alpha.Study
	sharp   *rowsearch.Search
	result  AlphaResult
	// witnesses returns the game in which lower bounds are sought, or nil if there is none.
	witnesses func() *model.Model
}

const (
	alphaTolerance = 1e-3  // the default: three digits of α are all that anyone acts on
	mostWork       = 1e18  // keeps any effort within an int
	rounding       = 1e-12 // a relative difference that a few thousand roundings can explain
	blowUp         = 10    // a mismatch of this many times the usual cross partials is growing without bound
	nearEnd        = 1e-9  // a value within this share of its interval from an end is shown as that end
)

// The shares of the budget for the searches that only serve or explain the one for α.
const (
	reweightShare = 0.1
	gainShare     = 0.005
)

func (p *proof) tolerance() float64 { return cmp.Or(p.options.Tolerance, alphaTolerance) }

func (p *proof) owner(action int) int { return int(p.model.Owner(action)) }

// goal is the tolerance, with a share of the budget.
func (p *proof) goal(share float64) rowsearch.Goal {
	return rowsearch.Goal{Tolerance: p.tolerance(), Work: int(min(alpha.DefaultWork*share*cmp.Or(p.options.Effort, 1), mostWork))}
}

func (p *proof) enclosure(s *rowsearch.Search, tolerance float64) Enclosure {
	e := Enclosure{Lower: max(s.Lower, 0), Upper: s.Upper(), Player: p.owner(s.Action), At: s.Profile()}
	e.Converged = e.Upper <= rowsearch.Within(tolerance, e.Lower)
	if !e.Converged {
		e.Shortfall = s.Shortfall()
	}
	return e
}

func (p *proof) proveSharp() {
	goal := p.goal(1)
	goal.Progress = p.options.Progress
	if p.options.Threshold > 0 {
		goal.Decide = &p.options.Threshold
	}
	p.study = alpha.New(p.model)
	p.sharp = p.study.Sharp(p.ctx, goal)
	p.result.Sharp, p.result.ExactPotential = p.enclosure(p.sharp, p.tolerance()), p.study.Exact(p.sharp)
	p.result.Sharp.Converged = p.result.Sharp.Converged || p.result.ExactPotential
}

// proveGeneral needs a search of its own only if the widths differ, since
// 2 × sharp ≤ general ≤ 2 × sharp × (widest / narrowest)².
func (p *proof) proveGeneral() {
	if p.model.Unbounded() {
		p.result.General = p.result.Sharp // 0, on any box
		return
	}
	sharp, spread := p.result.Sharp, p.study.Widest.Div(p.study.Narrowest).Square().Hi
	general := Enclosure{Lower: interval.MulDown(2, sharp.Lower), Upper: math.Inf(1), Player: sharp.Player, At: slices.Clone(sharp.At)}
	fixed := p.study.Narrowest.Lo == 0 // a fixed action counts here, though not in sharp
	if !fixed {
		general.Upper = interval.MulUp(sharp.Upper, 2*spread)
	}
	if fixed || spread > 1+rounding && !p.result.ExactPotential && p.result.Obstacle == nil {
		own := p.enclosure(p.study.General(p.ctx, p.goal(1)), p.tolerance())
		general.Upper = min(general.Upper, own.Upper)
		if own.Lower > general.Lower {
			general.Lower, general.Player, general.At = own.Lower, own.Player, own.At
		}
	}
	general.Converged = general.Upper <= general.Lower*(1+p.tolerance()+rounding) || p.result.ExactPotential && !fixed
	p.result.General = general
	if quadratic.UnitJacobian(p.model) {
		largest := max(-slices.Min(p.model.Lower), slices.Max(p.model.Upper))
		p.result.LQ = 0
		if general.Upper > 0 {
			p.result.LQ = interval.Point(largest).Div(p.study.Widest).Scale(general.Upper).Hi
		}
	}
}

// obstructed fills in what can be said of a game that Corollary 1 does not cover.
func (p *proof) obstructed(obstacle dsl.Diagnostic) {
	none := func() Enclosure { return Enclosure{Upper: math.Inf(1), At: p.model.Centre()} }
	p.result.Obstacle, p.result.Sharp = &obstacle, none()
	if !p.options.SharpOnly {
		p.result.General = none()
		p.findFloor(firstPairs(p.model.Size()))
		p.findLargestGain()
	}
}

// growing reports whether the search has seen the mismatch blow up, as opposed to merely failing to bound it.
func (p *proof) growing() bool {
	usual := 0.0
	for _, entry := range p.study.RowAt(p.model.Scattered(0), p.sharp.Action) {
		usual += entry.Forward.Hull(entry.Backward).Magnitude() * p.model.Width(entry.Other).Hi
	}
	return !(p.sharp.Lower < blowUp*usual*p.model.Width(p.sharp.Action).Hi)
}

// whyUnbounded names the pair that is worst at the highest point found.
func (p *proof) whyUnbounded(game *interp.Game) dsl.Diagnostic {
	if p.ctx.Err() != nil {
		return dsl.Diagnostic{Source: game.Source(), Message: "stopped before any bound on α was found", Hint: "allow more time"}
	}
	if !p.growing() {
		return dsl.Diagnostic{
			Source: game.Source(), Message: "the work ran out before any finite bound on α was found",
			Hint: "a divisor, root or logarithm could not be kept from 0; allow more effort, narrow the intervals, or spell it so that its sign is plain",
		}
	}
	action, at := p.sharp.Highest(1, 0)[0], p.result.Sharp.At
	if math.IsInf(p.sharp.Uppers[p.sharp.Action], 1) {
		action = p.sharp.Action
	}
	other, largest := action, -1.0
	for _, entry := range p.study.RowAt(at, action) {
		if size := entry.Mismatch().Magnitude(); size > largest && p.model.Width(entry.Other).Hi > 0 {
			other, largest = entry.Other, size
		}
	}
	// The search ends a hair's breadth from the boundary, which is what the modeller needs to hear of.
	actions, values := []int{action, other}, []float64{at[action], at[other]}
	for k, action := range actions {
		span := p.model.Interval(action)
		for _, end := range []float64{span.Lo, span.Hi} {
			if math.Abs(values[k]-end) < nearEnd*span.Width() {
				values[k] = end
			}
		}
	}
	return game.Compiled().Unbounded(action, other, actions, values)
}
