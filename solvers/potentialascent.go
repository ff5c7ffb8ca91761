package solvers

import (
	"context"
	"math"
	"slices"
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
		Options: []Option{stopOption(), limitOption("the most steps (default 10000)")},
	}
}

func (potentialAscent) Solve(ctx context.Context, p Problem) (Result, error) {
	r, err := begin(ctx, p, usualLimit)
	if err != nil {
		return Result{}, err
	}
	x := p.Start
	c := climber{run: r, g: r.vector(), trial: r.vector(), gTrial: r.vector(), stiffness: r.vector()}
	turns := newOrder("cyclic", len(x), r.random)
	for summit := math.Inf(-1); ; {
		height := c.climb(x)
		if r.halted() {
			return r.finish(x, p.Alpha), nil
		}
		if result := r.rest(x, p.Alpha); result.Status != Stalled {
			return result, nil
		}
		// Best responses have the last word where the climb cannot go on: at a kink, or once φ stops rising.
		rising := height > summit
		atRest := r.takeTurns(x, turns, r.target(p.Alpha, x), max(len(x), 100))
		if atRest || !rising {
			return r.finish(x, p.Alpha), nil
		}
		summit = height
	}
}

const (
	climbPrecision = 1e-11 // the step, in units, at which a climb is over
	climbMemory    = 10    // a step must rise above the lowest of this many before it
	climbPatience  = 30    // steps without a new height
)

// climber is the spectral projected gradient method of Birgin, Martínez and Raydan (2000).
// Action i has the step size rate/stiffnessᵢ, and the rate is the inverse of φ's curvature along the last step.
type climber struct {
	*run
	g, trial, gTrial, stiffness []float64
}

// climb moves x to a stationary point of φ, and returns φ there.
func (c *climber) climb(x []float64) (height float64) {
	if c.halted() || !c.evaluateInside(c.Game.PotentialGradient, c.g, x) {
		return math.Inf(-1)
	}
	height = c.Game.Potential(x)
	var recent [climbMemory]float64
	for i := range recent {
		recent[i] = height
	}
	rate, highest := 1.0, height
	for steps, idle := 0, 0; idle < climbPatience && !c.halted(); steps++ {
		if steps == 0 || steps >= 16 && steps&(steps-1) == 0 {
			c.linearise(c.stiffness, &slopeField{run: c.run}, c.g, x, 2)
			rate = 1
		}
		if c.place(x, 1); c.distance(x, c.trial) <= climbPrecision {
			break
		}
		reached, found := c.search(x, rate, slices.Min(recent[:]))
		if !found {
			break
		}
		rate = c.spectralRate(x, rate)
		atRest := c.still(x, c.trial)
		copy(x, c.trial)
		c.g, c.gTrial = c.gTrial, c.g
		c.advance(x)
		height, recent[steps%climbMemory] = reached, reached
		if atRest {
			break
		}
		if idle++; height > highest {
			highest, idle = height, 0
		}
	}
	return height
}

// place sets the trial point, and returns the rise in φ that the gradient promises there.
func (c *climber) place(x []float64, rate float64) (promised float64) {
	for i, slope := range c.g {
		if c.trial[i] = c.clamp(i, x[i]+rate*slope/c.stiffness[i]); c.trial[i] != x[i] {
			promised += slope * (c.trial[i] - x[i])
		}
	}
	return promised
}

// search shortens the step until φ rises above the floor, give or take rounding, and returns φ at that trial point.
func (c *climber) search(x []float64, rate, floor float64) (height float64, found bool) {
	floor -= 1e-14 * math.Abs(floor)
	for tries := 0; tries < 40 && !c.cancelled(); tries, rate = tries+1, rate/3 {
		promised := c.place(x, rate)
		if height = c.Game.Potential(c.trial); finite(height) && !(height < floor+1e-4*promised) {
			if c.Game.PotentialGradient(c.gTrial, c.trial); c.regular(c.gTrial, c.trial) {
				return height, true
			}
		}
	}
	return 0, false
}

// spectralRate returns the rate of Barzilai and Borwein for the step from x to the trial point.
func (c *climber) spectralRate(x []float64, last float64) float64 {
	moved, bent := 0.0, 0.0
	for i, value := range x {
		if move, change := c.trial[i]-value, c.gTrial[i]-c.g[i]; finite(change) {
			moved += move * move * c.stiffness[i]
			bent -= move * change
		}
	}
	if rate := moved / bent; rate > 0 && finite(rate) {
		return rate
	}
	return min(2*last, 1e10) // φ is not concave along the step
}
