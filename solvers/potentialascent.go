package solvers

import (
	"context"
	"math"

	"github.com/alphagame/alphagame/internal/base/spg"
)

// potentialAscent climbs the α-potential φ by projected gradient steps, as in the appendix of Rokade et al.
// A maximiser of φ is an α-equilibrium. A local one need not be, but then a player gains more than α, and that move
// raises φ: the method makes it and climbs again.
type potentialAscent struct{}

func (potentialAscent) Describe() Info {
	return Info{
		Name:    "potential-ascent",
		Version: builtinVersion,
		Summary: "projected gradient ascent on the α-potential",
		Target:  TargetAlpha,
		Handles: Handles{SeveralActions: true},
		Options: []Option{stopOption(), limitOption("the most steps (default 10000)")},
	}
}

func (potentialAscent) Solve(ctx context.Context, p Problem) (Result, error) {
	r, err := begin(ctx, p, usualLimit)
	if err != nil {
		return Result{}, err
	}
	x := p.Start
	turns := newOrder("cyclic", r.players(), r.random)
	for summit := math.Inf(-1); ; {
		height := r.climb(x)
		if r.halted() {
			return r.finish(x, p.Alpha), nil
		}
		if result := r.rest(x, p.Alpha); result.Status != Stalled {
			return result, nil
		}
		// Best responses have the last word where the climb cannot go on: at a kink, or once φ stops rising.
		rising := height > summit
		atRest := r.takeTurns(x, turns, r.thresholds(p.Alpha, x), max(len(x), 100))
		if atRest || !rising {
			return r.finish(x, p.Alpha), nil
		}
		summit = height
	}
}

const (
	climbPrecision = 1e-11 // the step, in units, at which a climb is over
	climbPatience  = 30    // steps without a new height
	climbTrials    = 40    // of one step, which by then is lost in rounding
	climbShrink    = 3     // of the rate: cautious, since each trial costs an integral
	climbGrowth    = 2     // likewise
	firstRescaling = 16    // the stiffness is measured again at this step, and at each later power of two
)

// climb moves x to a stationary point of φ, and returns φ there. Its metric is the stiffness of the actions.
func (r *run) climb(x []float64) (height float64) {
	g := r.vector()
	if r.halted() || !r.evaluateInside(r.Game.PotentialGradient, g, x) {
		return math.Inf(-1)
	}
	height = r.Game.Potential(x)
	a := spg.New(x, g, height, r.clamp)
	a.Shrink, a.Growth = climbShrink, climbGrowth
	for steps, idle := 0, 0; idle < climbPatience && !r.halted(); steps++ {
		if steps == 0 || steps >= firstRescaling && steps&(steps-1) == 0 {
			r.linearise(a.Metric, &slopeField{run: r}, a.Gradient, x, stiffnessProbes)
			a.Rate = 1
		}
		a.Propose(1)
		if r.distance(x, a.Trial) <= climbPrecision {
			break
		}
		reached, found := r.backtrack(a)
		if !found {
			break
		}
		height = reached
		idle++
		if height > a.Best {
			idle = 0
		}
		atRest := r.still(x, a.Trial)
		a.Accept(height)
		r.advance(x)
		if atRest {
			break
		}
	}
	return height
}

// backtrack shortens the step until φ is high enough and its gradient is of use, and returns φ there.
func (r *run) backtrack(a *spg.Ascent) (height float64, found bool) {
	for trials := 0; trials < climbTrials && !r.cancelled(); trials++ {
		needed := a.Propose(a.Rate)
		height = r.Game.Potential(a.Trial)
		if finite(height) && !(height < needed) {
			r.Game.PotentialGradient(a.TrialGradient, a.Trial)
			if r.regular(a.TrialGradient, a.Trial) {
				return height, true
			}
		}
		a.Reject()
	}
	return 0, false
}
