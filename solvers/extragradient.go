package solvers

import (
	"context"
	"math"
)

// extragradient is the method of Korpelevich (1976): look one gradient step ahead, then step from the old profile
// along the slopes found there. It converges in monotone games, zero-sum ones among them, where gradient play orbits.
// An iteration costs two gradients.
type extragradient struct{}

func (extragradient) Describe() Info {
	return Info{
		Name:    "extragradient",
		Version: builtinVersion,
		Summary: "gradient steps that look ahead, for monotone games where the simple dynamics cycle",
		Target:  TargetTolerance,
		Handles: Handles{SeveralActions: true},
		Options: []Option{
			{
				Name: "step", Type: Number, Default: "adaptive", Words: []string{"adaptive"},
				Help: "the step size: fixed, or adapted to the game",
			},
			stopOption(),
			limitOption("the most steps (default 100000, or 10000 if stop=paper)"),
		},
	}
}

func (extragradient) Solve(ctx context.Context, p Problem) (Result, error) {
	r, err := begin(ctx, p, 10*usualLimit)
	if err != nil {
		return Result{}, err
	}
	x := p.Start
	method := newLookahead(r)
	method.fixed = p.Options.Number("step", math.NaN())
	line := finishLine{run: r}
	for steps := 0; !r.halted(); steps++ {
		hint, atRest := method.step(x, steps)
		if atRest {
			return r.rest(x, 0), nil
		}
		if !r.byPaper && line.crossed(x, 0, hint) {
			return r.result(x, true), nil
		}
	}
	return r.finish(x, 0), nil
}

// lookahead takes extragradient steps. Action i has the step size rate/stiffnessᵢ, which amounts to a change of units
// and so keeps a game monotone. The rate obeys Khobotov's rule: rate × ‖g(y) − g(x)‖ < ‖y − x‖ for the point ahead, y.
type lookahead struct {
	*run
	slopes                      slopeField
	g, ahead, gAhead, stiffness []float64
	rate                        float64
	fixed                       float64 // the step size of every action, or NaN to adapt
}

func newLookahead(r *run) *lookahead {
	return &lookahead{
		run: r, slopes: slopeField{run: r}, fixed: math.NaN(),
		g: r.vector(), ahead: r.vector(), gAhead: r.vector(), stiffness: r.vector(),
	}
}

// step moves x, given the number of steps taken from its start. It returns a rough lower bound on the gap.
func (l *lookahead) step(x []float64, taken int) (hint float64, atRest bool) {
	if !l.evaluateInside(l.slopes.at, l.g, x) {
		return 0, true
	}
	l.rescale(x, taken)
	rate, found := l.look(x)
	if !found {
		return 0, true
	}
	for i, slope := range l.gAhead {
		if l.ahead[i] != x[i] {
			hint = max(hint, slope*(l.ahead[i]-x[i])/2)
		}
		l.gAhead[i] = l.clamp(i, x[i]+rate*slope/l.stiffness[i])
	}
	atRest = l.still(x, l.gAhead)
	copy(x, l.gAhead)
	l.advance(x)
	return hint, atRest
}

// rescale measures the stiffness after 0, 1, 2, 4, … steps: soon enough to forget the start, and ever more rarely.
func (l *lookahead) rescale(x []float64, taken int) {
	switch {
	case !math.IsNaN(l.fixed):
		if l.rate = l.fixed; taken == 0 {
			for i := range l.stiffness {
				l.stiffness[i] = 1
			}
		}
	case taken&(taken-1) == 0:
		l.linearise(l.stiffness, &l.slopes, l.g, x, 3)
		l.rate = 0.7
	}
}

// look finds the point ahead and the rate that leads to it, and sets the rate to try next.
func (l *lookahead) look(x []float64) (rate float64, found bool) {
	for range 100 {
		rate = l.rate
		for i, slope := range l.g {
			l.ahead[i] = l.clamp(i, x[i]+rate*slope/l.stiffness[i])
		}
		l.slopes.at(l.gAhead, l.ahead)
		if !l.regular(l.gAhead, l.ahead) {
			l.rate /= 2
			continue
		}
		moved, changed := 0.0, 0.0
		for i, stiffness := range l.stiffness {
			move := l.ahead[i] - x[i]
			if move == 0 && l.blocked(i, x[i], l.gAhead[i]) {
				continue // held by a bound both here and ahead
			}
			change := magnitude(l.gAhead[i] - l.g[i])
			moved += move * move * stiffness
			changed += change * change / stiffness
		}
		if moved == 0 || !math.IsNaN(l.fixed) {
			return rate, true
		}
		safe := math.Sqrt(moved / changed)
		l.rate = max(min(0.7*safe, 2*rate), rate/10)
		if rate <= 0.9*safe {
			return rate, true
		}
		if l.cancelled() {
			break
		}
	}
	return 0, false
}
