package solvers

import (
	"context"
	"errors"
	"math"
)

// gradientPlay is Algorithm 2 of Rokade et al.: all players step along their own slopes at once, except those with
// |gᵢ| ≤ 2α/wᵢ. When nobody moves, a player with a concave utility can gain at most |gᵢ| wᵢ ≤ 2α.
// A player's actions share the 2α evenly. That holds for any steps, so by default each player adapts its own.
type gradientPlay struct{}

func (gradientPlay) Describe() Info {
	return Info{
		Name:    "gradient-play",
		Version: builtinVersion,
		Summary: "all players follow their own slopes while these are steeper than 2α/width (Algorithm 2)",
		Target:  TargetTwiceAlpha,
		Handles: Handles{SeveralActions: true},
		Options: []Option{
			{
				Name: "step", Type: Number, Default: "adaptive", Words: []string{"adaptive", "theorem"},
				Help: "the step size: fixed, adapted by each player, or the one that Theorem 2 prescribes",
			},
			stopOption(),
			limitOption("the most rounds (default 10000)"),
		},
	}
}

func (gradientPlay) Solve(ctx context.Context, p Problem) (Result, error) {
	step, allowed := p.Options.Number("step", math.NaN()), 2*p.Alpha
	if p.Options["step"] == "theorem" {
		if p.Theorem == nil || !(p.Theorem.Step > 0) || !finite(p.Theorem.Step) {
			return Result{}, errors.New("step=theorem needs a game whose α is positive and whose derivatives are bounded")
		}
		step, allowed = p.Theorem.Step, 2*p.Theorem.Alpha
	}
	r, err := begin(ctx, p, usualLimit)
	if err != nil {
		return Result{}, err
	}
	x, next, g := p.Start, r.vector(), r.vector()
	var adaptive *pace
	line := finishLine{run: r}
	for !r.halted() {
		r.Game.Gradient(g, x)
		if adaptive == nil && math.IsNaN(step) {
			adaptive = newPace(r, g, x)
		}
		hint := 0.0
		for i, slope := range g {
			switch {
			case r.singular(i, x[i], slope):
				next[i] = r.away(i, x[i], edgeMargin)
				continue
			case r.blocked(i, x[i], slope) || math.Abs(slope)*r.width(i) <= r.share(i, allowed):
				next[i] = x[i]
				continue
			case adaptive != nil:
				step = adaptive.step(i, x[i], slope)
			}
			next[i] = r.clamp(i, x[i]+step*slope)
			hint = max(hint, slope*(next[i]-x[i])/2)
		}
		if !r.byPaper && line.crossed(x, allowed, hint) {
			return r.result(x, true), nil
		}
		x, next = next, x
		r.advance(x)
		if r.still(next, x) {
			return r.rest(x, allowed), nil
		}
		if adaptive != nil {
			adaptive.endRound()
		}
	}
	if r.byPaper {
		return r.result(x, false), nil
	}
	return r.finish(x, allowed), nil
}

// pace holds a step size for each action. It halves when the slope changes sign, which is an overshoot, and grows
// otherwise. If the slopes stop shrinking the play is circling, so the steps grow more slowly from then on.
type pace struct {
	box
	steps, lastSlopes []float64
	firstSteps        []float64 // they weigh the slopes
	growth            float64
	steepest, record  float64 // the largest weighted slope in this round, and the least in any
	idle, patience    int     // rounds since the record
}

func newPace(r *run, g, x []float64) *pace {
	p := &pace{
		box: r.box, steps: r.vector(), lastSlopes: r.vector(), firstSteps: r.vector(),
		growth: 0.2, record: math.Inf(1), patience: 50,
	}
	r.linearise(p.steps, &slopeField{run: r}, g, x, 2)
	for i, stiffness := range p.steps {
		p.steps[i] = 0.5 / stiffness
	}
	copy(p.firstSteps, p.steps)
	return p
}

// step returns the step size of an action that is about to move. No move is longer than a unit.
func (p *pace) step(i int, value, slope float64) float64 {
	if last := p.lastSlopes[i]; last != 0 && (last < 0) != (slope < 0) {
		p.steps[i] /= 2
	} else {
		p.steps[i] *= 1 + p.growth
	}
	p.steps[i] = min(p.steps[i], p.unit(i, value)/math.Abs(slope))
	p.lastSlopes[i] = slope
	p.steepest = max(p.steepest, p.firstSteps[i]*slope*slope)
	return p.steps[i]
}

func (p *pace) endRound() {
	if p.idle++; p.steepest < 0.9*p.record {
		p.record, p.idle = p.steepest, 0
	} else if p.idle > p.patience {
		p.growth, p.patience = p.growth/2, p.patience*3/2
		p.record, p.idle = math.Inf(1), 0
	}
	p.steepest = 0
}
