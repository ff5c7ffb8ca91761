package response

import (
	"context"
	"math"
	"sync"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/model"
)

// A player's scale is the size of utility that its tolerance is relative to. With r the action's unit, it is the
// larger of two things, and never more than the player's stakes, the most that it could gain anywhere in the box.
//
//   - What a short move may gain. Each of a few trial moves of length ρ ≤ r, to either side, changes the utility by
//     some Δ, and gives the scale |Δ| (r/ρ)² of a parabola. The least counts, so that a steep step or a penalty within
//     reach cannot raise it. The best response is one of the trials, however long it is. So a gain is within tol times
//     this only if the move that earns it is no longer than √tol × r: the usual error of a solver.
//   - What a long move may gain: as much as shifting the other players by tol units would change its gain, or as the
//     rounding of the utility hides. This is what lets an indifferent player pass.
//
// None of it depends on where the box lies or how wide it is, on a constant, or on a player outside the utility.

// trials are the lengths of the trial moves, in units.
var trials = [...]float64{0x1p-10, 0x1p-5, 1}

const (
	// rounding is the share of an action or a utility that may be lost to it: a few floats.
	rounding = 0x1p-49
	// amplified turns a gain that rounding explains into a scale, at the default tolerance.
	amplified = 0x1p30
	// shift is how far the others are moved, in units. It is long enough to step over what is steep.
	shift = 0x1p-10
	// cancelled is the share of a utility below which a change in it is taken from the slopes.
	cancelled = 0x1p-40
)

// unit returns the length against which a move from x is short. The wider side of the span has room for it.
func unit(span interval.Interval, x float64) float64 {
	return min(span.Width()/2, max(1, rounding/trials[0]*math.Abs(x)))
}

// Scaler finds the scales of a model's players. It serves one goroutine at a time.
type Scaler struct {
	programs *Programs
	at       *model.Point
	shifted  [2]*model.Point
	profiles [2][]float64
	samples  func() []*model.Point // where the stakes are tried
}

// NewScaler returns a Scaler.
func (p *Programs) NewScaler() *Scaler {
	m := p.model
	s := &Scaler{programs: p, at: m.NewPoint()}
	for side := range s.shifted {
		s.shifted[side], s.profiles[side] = m.NewPoint(), make([]float64, m.Size())
	}
	s.samples = sync.OnceValue(func() (points []*model.Point) {
		for _, profile := range [][]float64{m.Lower, m.Upper, m.Scattered(0)} {
			point := m.NewPoint()
			point.Set(profile)
			points = append(points, point)
		}
		return points
	})
	return s
}

// Standing is how a player stands at a profile, in floating point.
type Standing struct {
	Scale float64
	Gain  float64 // from its best response
	Flat  bool    // no trial move changes its utility, though it is free to move
}

// Each visits every action's standing, perhaps on several goroutines. Once ctx ends, a large game's players whose
// best response needs a search get the scale 0, which tolerates nothing.
func (s *Scaler) Each(ctx context.Context, profile []float64, visit func(action int, standing Standing)) {
	for action, x := range profile {
		span := s.programs.model.Interval(action)
		step := shift * model.Irregular(action) * min(span.Width()/2, max(1, amplified*rounding*math.Abs(x)))
		s.profiles[0][action], s.profiles[1][action] = x-step, x+step
	}
	s.at.Set(profile)
	for side, point := range s.shifted {
		point.Set(s.profiles[side])
	}
	parallel.Each(len(profile), func() func(int) {
		line := s.programs.NewLine()
		return func(action int) {
			line.turnTo(action)
			if action >= parallel.Stretch && !line.quadratic && ctx.Err() != nil {
				visit(action, Standing{})
				return
			}
			visit(action, s.standing(line, action, profile[action]))
		}
	})
}

func (s *Scaler) standing(l *Line, action int, x float64) Standing {
	best, gain := l.Best(s.at, action, x)
	if l.span.Lo == l.span.Hi || !finite(gain) {
		return Standing{Gain: gain}
	}
	here, r := l.sample(x), unit(l.span, x)
	short, seen := l.shortScale(here, r)
	if gain > 0 {
		short = min(short, gain*square(r/l.distance(here, best, gain, r)))
	} else {
		best = l.span.Clamp(x + math.Copysign(r, l.span.Mid()-x))
	}
	long := amplified * l.hidden(here)
	long = max(long, s.sensitivity(l, action, here, best))
	if stakes := max(seen, gain); long > stakes {
		long = min(long, max(stakes, s.stakes(l, action)))
	}
	return Standing{Scale: max(short, long), Gain: gain, Flat: seen == 0}
}

// hidden returns the gain that rounding explains: that of the utility, or what the nearest floats cannot reach.
func (l *Line) hidden(here sample) float64 {
	step := rounding * math.Abs(here.x)
	spacing := min(math.Abs(l.change(here, l.span.Clamp(here.x-step))), math.Abs(l.change(here, l.span.Clamp(here.x+step))))
	return max(rounding*model.Size(here.value), model.Size(spacing))
}

// distance returns the length of the move that earns a gain. Between peaks of one height, that is the nearest.
func (l *Line) distance(here sample, best, gain, r float64) float64 {
	reach := trials[0] * r
	if math.Abs(best-here.x) > reach && !l.concave && !l.quadratic {
		near := l.climb(here, l.span.Meet(interval.Interval{Lo: here.x - reach, Hi: here.x + reach}))
		if l.change(here, near.x) >= gain/2 {
			return near.x - here.x
		}
	}
	return best - here.x
}

// shortScale returns the least scale of the trial moves, and the largest change that one made.
func (l *Line) shortScale(here sample, r float64) (scale, seen float64) {
	scale = math.Inf(1)
	for _, side := range [2]float64{-1, 1} {
		variation := 0.0 // within the length so far, since a longer move may come back to the same height
		for _, length := range trials {
			to := here.x + side*length*r
			if to == here.x || !l.span.Contains(to) {
				continue
			}
			variation = max(variation, model.Size(l.change(here, to)))
			if variation > 0 {
				scale = min(scale, variation/square(length))
			}
		}
		seen = max(seen, variation)
	}
	return min(scale, seen), seen
}

// sensitivity returns how fast the gain of a move changes with the others' actions, per unit. It takes the lesser
// of two opposite shifts, since a wall on one side explains nothing.
func (s *Scaler) sensitivity(l *Line, action int, here sample, to float64) float64 {
	f, member := l.turnTo(action)
	gain, least := l.change(here, to), math.Inf(1)
	for _, point := range s.shifted {
		point.Inputs(l.values, f, member, l.floats.Inputs())
		if difference := l.change(l.sample(here.x), to) - gain; finite(difference) {
			least = min(least, math.Abs(difference))
		}
	}
	return model.Size(least / shift)
}

// stakes returns a gain that the player can make somewhere in the box.
func (s *Scaler) stakes(l *Line, action int) (most float64) {
	f, member := l.turnTo(action)
	for _, point := range s.samples() {
		point.Inputs(l.values, f, member, l.floats.Inputs())
		middle := l.sample(l.span.Mid())
		down, up := l.change(middle, l.span.Lo), l.change(middle, l.span.Hi)
		most = max(most, model.Size(down), model.Size(up), model.Size(up-down))
	}
	return most
}

// change returns what a move adds to the utility.
func (l *Line) change(from sample, to float64) float64 {
	step := to - from.x
	if l.quadratic {
		return step * (from.slope + from.curvature*step/2)
	}
	there := l.sample(to)
	change, hidden := there.value-from.value, cancelled*math.Abs(from.value)
	if bySlopes := step * (from.slope + there.slope) / 2; math.Abs(change) < hidden && math.Abs(bySlopes) < hidden {
		return bySlopes
	}
	return change
}

func square(x float64) float64 { return x * x }
