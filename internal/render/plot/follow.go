package plot

import (
	"context"
	"math"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
)

// follower follows one action's best response across a window. Where the response moves fast, the step is halved
// until it either moves little, and is only steep, or the step is as good as nothing, and it is a jump.
type follower struct {
	ctx           context.Context
	window        *Responses
	evaluator     *analysis.Evaluator
	action        int
	spare         int // halvings left, since an indifferent player's response may be noise
	against, best []float64
}

const (
	followSteps  = 200
	mostHalvings = 24 // of one step
)

// response is the best value of an action against the other's.
type response struct{ against, best float64 }

func followResponse(ctx context.Context, window *Responses, evaluator *analysis.Evaluator, action int) (against, best []float64) {
	f := &follower{ctx: ctx, window: window, evaluator: evaluator, action: action, spare: 20 * followSteps}
	last := f.respond(window.at(1-action, 0))
	f.add(last)
	for n := 1; n <= followSteps; n++ {
		next := f.respond(window.at(1-action, float64(n)/followSteps))
		f.bridge(last, next, 0)
		f.add(next)
		last = next
	}
	return f.against, f.best
}

func (f *follower) improve(own, other float64) (best, gain float64) {
	if f.ctx.Err() != nil {
		return own, 0
	}
	profile := make([]float64, 2)
	profile[f.action], profile[1-f.action] = own, other
	return f.evaluator.Walk(profile).BestResponse(f.action)
}

// respond gives NaN if the response is infeasible. It starts from a feasible action, since a move may break a
// constraint by as much as its start does.
func (f *follower) respond(other float64) response {
	profile, constraints := make([]float64, 2), f.evaluator.Constraints()
	profile[f.action], profile[1-f.action] = f.window.at(f.action, 0.5), other
	if constraints != nil {
		constraints.Project(profile, slices.Clone(profile), f.action)
	}
	profile[f.action], _ = f.improve(profile[f.action], other)
	if !constraints.Hold(profile) {
		return response{other, math.NaN()}
	}
	return response{other, profile[f.action]}
}

func (f *follower) add(r response) {
	if r.best < f.window.Lower[f.action] || r.best > f.window.Upper[f.action] {
		r.best = math.NaN()
	}
	f.against, f.best = append(f.against, r.against), append(f.best, r.best)
}

// bridge adds what lies between two responses.
func (f *follower) bridge(from, to response, halvings int) {
	lower, upper := f.window.Lower[f.action], f.window.Upper[f.action]
	switch {
	case math.Abs(to.best-from.best) <= (upper-lower)/150, min(from.best, to.best) > upper, max(from.best, to.best) < lower:
	case math.IsNaN(from.best) && math.IsNaN(to.best):
	case halvings < mostHalvings && f.spare > 0:
		f.spare--
		middle := f.respond(from.against/2 + to.against/2)
		f.bridge(from, middle, halvings+1)
		f.add(middle)
		f.bridge(middle, to, halvings+1)
	case math.IsNaN(from.best + to.best), !f.indifferent(from, to):
		f.add(response{from.against, math.NaN()})
	}
}

// indifferent reports whether the values between the sides of a jump are best responses too, as with a utility that
// is linear in its own action. What they lose is then next to nothing, beside what they lose a step away.
func (f *follower) indifferent(from, to response) bool {
	lower, upper := f.window.Lower[1-f.action], f.window.Upper[1-f.action]
	step := (upper - lower) / followSteps
	for _, share := range []float64{0.21, 0.5, 0.83} {
		own := from.best + share*(to.best-from.best)
		_, loss := f.improve(own, from.against)
		_, before := f.improve(own, max(from.against-step, lower))
		_, after := f.improve(own, min(from.against+step, upper))
		if nearby := max(before, after); !text.Finite(nearby) || !(loss <= 1e-5*nearby) {
			return false
		}
	}
	return true
}
