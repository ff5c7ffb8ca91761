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
// A player with several actions has the least of its parts' short scales, and the sum of their long ones. One
// part cannot excuse another: if a part gains more than its own scales allow, no more than those is tolerated.
//
// None of it depends on where the box lies or how wide it is, on a constant, or on a player outside the utility.

// trials are the lengths of the trial moves, in units.
var trials = [...]float64{0x1p-10, 0x1p-5, 1}

const (
	// rounding is the share of an action or a utility that may be lost to it: a few floats.
	rounding = 0x1p-49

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
	programs  *Programs
	tolerance float64 // which turns a gain that rounding explains into a scale
	profile   []float64
	points    [standpoints]*model.Point
	profiles  [2][]float64
	samples   []func() *model.Point // where the stakes are tried
}

// NewScaler returns a Scaler.
func (p *Programs) NewScaler(tolerance float64) *Scaler {
	m := p.model
	s := &Scaler{programs: p, tolerance: tolerance, profiles: [2][]float64{make([]float64, m.Size()), make([]float64, m.Size())}}
	for standpoint := range s.points {
		s.points[standpoint] = m.NewPoint()
	}
	for _, profile := range []func() []float64{
		func() []float64 { return m.Lower }, func() []float64 { return m.Upper }, func() []float64 { return m.Scattered(0) },
	} {
		s.samples = append(s.samples, sync.OnceValue(func() *model.Point {
			point := m.NewPoint()
			point.Set(profile())
			return point
		}))
	}
	return s
}

// Standing is how a player stands at a profile, in floating point.
type Standing struct {
	Scale float64
	Gain  float64 // from its best response
	Flat  bool    // no trial move changes its utility, though it is free to move
}

// Each visits every player's standing, perhaps on several goroutines. Once ctx ends, a large game's players whose
// best response needs a search get the scale 0, which tolerates nothing.
func (s *Scaler) Each(ctx context.Context, profile []float64, visit func(model.Player, Standing)) {
	m := s.programs.model
	overtime, stop := parallel.Extend(ctx, parallel.Overtime)
	defer stop()
	s.moveTo(profile)
	s.programs.EachPlayer(func(v *Mover, player model.Player) {
		if late(overtime, player) {
			visit(player, Standing{})
			return
		}
		if !m.Plain() {
			visit(player, s.settle(v.Line, player, s.around(v.Line, player)))
			return
		}
		first, end := m.Span(player)
		v.turnTo(first)
		if searches := !v.quadratic || end-first > 1; searches && late(ctx, player) {
			visit(player, Standing{})
			return
		}
		visit(player, s.standing(v, player))
	})
}

func (s *Scaler) moveTo(profile []float64) {
	m := s.programs.model
	for action, x := range profile {
		step := shift * model.Irregular(action) * min(m.Interval(action).Width()/2, max(1, rounding/s.tolerance*math.Abs(x)))
		s.profiles[0][action], s.profiles[1][action] = x-step, x+step
	}
	s.profile = profile
	s.points[atProfile].Set(profile)
	s.points[shiftedDown].Set(s.profiles[0])
	s.points[shiftedUp].Set(s.profiles[1])
}

func (s *Scaler) sample(l *Line, action, standpoint int) sample {
	return l.sampleInRun(standpoint, s.points[standpoint], s.profile, action)
}

// measure is what one part adds to a Standing.
type measure struct {
	gain, short, long float64
	seen              float64 // the largest change that a trial move made
	movable           bool
	strict            bool    // whether some part gains more than its own scales allow
	excused           float64 // and then the least of those
}

// limit returns the most that the long scale may be.
func (m measure) limit() float64 {
	if m.strict {
		return m.excused
	}
	return math.Inf(1)
}

func (s *Scaler) standing(v *Mover, player model.Player) Standing {
	var sum measure

	for action, b := range v.parts(player) {
		var part measure
		if b == nil {
			part = s.ofLine(v.Line, action)
		} else {
			part = s.ofBlock(v.Line, b)
		}
		sum.add(part)
		if own := max(part.short, part.long); part.gain > s.tolerance*own {
			sum.strict, sum.excused = true, min(sum.limit(), own)
		}
	}
	return s.settle(v.Line, player, sum)
}

// around measures a player under constraints, by trial moves that ignore them. One action cannot excuse another, so
// until a move is known no more is tolerated than each action's own scales allow, or than rounding hides.
func (s *Scaler) around(l *Line, player model.Player) (sum measure) {
	hidden := 0.0
	for action := range s.programs.model.ActionsOf(player) {
		m, rounded := s.ofPressed(l, action)
		sum.add(m)
		hidden += rounded
		if own := max(m.short, m.long); own > 0 {
			sum.strict, sum.excused = true, min(sum.limit(), own)
		}
	}
	sum.excused = max(sum.excused, hidden)
	return sum
}

// ofPressed measures an action that may press on a constraint, and returns the scale of its rounding too. Such an
// action keeps its slope, so shifting it by the tolerance explains a gain. The two walls of a well explain none.
func (s *Scaler) ofPressed(l *Line, action int) (m measure, rounded float64) {
	x, r := s.profile[action], unit(s.programs.model.Interval(action), s.profile[action])
	if r == 0 {
		return m, 0
	}
	here := s.sample(l, action, atProfile)
	m = s.try(l, here, r)
	rounded = m.long
	if down, up := l.change(here, l.span.Clamp(x-shift*r)), l.change(here, l.span.Clamp(x+shift*r)); (down < 0) != (up < 0) {
		m.long = max(m.long, model.Size(min(math.Abs(down), math.Abs(up)))/shift)
	}
	return m, rounded
}

// moved adds a response to such a measure. An action's long scale counts in full once it moves by the tolerance.
// If no move is known to gain, a short trial move stands for one, so that an indifferent player passes.
func (s *Scaler) moved(l *Line, m measure, player model.Player, responses []float64, gain float64) measure {
	length := 0.0
	for action := range s.programs.model.ActionsOf(player) {
		x, r := s.profile[action], unit(s.programs.model.Interval(action), s.profile[action])
		if r == 0 {
			continue
		}
		part, _ := s.ofPressed(l, action)
		units, here := math.Abs(responses[action]-x)/r, s.sample(l, action, atProfile)
		long := part.long * min(1, overshoot*units/s.tolerance)
		if gain > 0 {
			long = max(long, s.ofMove(l, action, here, responses[action]))
		} else {
			long = s.ofMove(l, action, here, l.inwards(x, trials[0]*r)) / trials[0]
		}
		length, m.long, m.excused = max(length, units), m.long+long, m.excused+long
	}
	if gain > 0 {
		m.gain, m.short = gain, min(m.short, gain/square(length))
	}
	return m
}

// overshoot is how far the bound on the gain of a tiny move may lie above that gain.
const overshoot = 4

// inwards returns the point one unit from x, towards the wider side.
func (l *Line) inwards(x, r float64) float64 {
	if l.span.Hi-x >= x-l.span.Lo {
		return l.span.Clamp(x + r)
	}
	return l.span.Clamp(x - r)
}

// settle holds a measure to the player's stakes.
func (s *Scaler) settle(l *Line, player model.Player, sum measure) Standing {
	if !finite(sum.gain) {
		return Standing{Gain: sum.gain}
	}
	stakes := max(sum.seen, sum.gain)
	for action := range s.programs.model.ActionsOf(player) {
		if sum.long > stakes {
			stakes = max(stakes, s.stakes(l, action, sum.long))
		}
	}
	return Standing{Scale: max(sum.short, min(sum.long, stakes, sum.limit())), Gain: sum.gain, Flat: sum.movable && sum.seen == 0}
}

func (m *measure) add(part measure) {
	if part.short > 0 && (m.short == 0 || part.short < m.short) {
		m.short = part.short
	}
	m.gain, m.long = m.gain+part.gain, m.long+part.long
	m.seen, m.movable = max(m.seen, part.seen), m.movable || part.movable
}

func (s *Scaler) ofLine(l *Line, action int) measure {
	span, x := s.programs.model.Interval(action), s.profile[action]
	if span.Lo == span.Hi {
		return measure{}
	}
	here, r := s.sample(l, action, atProfile), unit(span, x)
	best, gain := l.bestFrom(here)
	if !finite(gain) {
		return measure{gain: gain}
	}
	m := s.try(l, here, r)
	if gain > 0 {
		m.gain, m.short = gain, min(m.short, gain*square(r/l.distance(here, best, gain, r)))
	} else {
		best = l.inwards(x, r)
	}
	m.long = max(m.long, s.ofMove(l, action, here, best))
	return m
}

// ofMove returns the sensitivity of a move of one action. It leaves the line at a shifted profile.
func (s *Scaler) ofMove(l *Line, action int, here sample, to float64) float64 {
	return sensitivity(l.change(here, to), func(standpoint int) float64 { return l.change(s.sample(l, action, standpoint), to) })
}

func (s *Scaler) ofBlock(l *Line, b *block) (m measure) {
	gain, length := b.best(s.points[atProfile]), 0.0
	if !finite(gain) {
		return measure{gain: gain}
	}
	for k, slot := range b.slots {
		x, r := b.here[k], unit(b.box[k], b.here[k])
		if r == 0 {
			continue
		}
		m.add(s.try(l, s.sample(l, b.first+slot, atProfile), r))
		length = max(length, math.Abs(b.response[k]-x)/r)
		if gain == 0 {
			b.response[k] = b.box[k].Clamp(x + math.Copysign(r, b.box[k].Mid()-x))
		}
	}
	if gain > 0 {
		m.gain, m.short = gain, min(m.short, gain/square(length))
	}
	m.long = max(m.long, sensitivity(b.change(b.here, b.response), func(standpoint int) float64 {
		b.load(s.points[standpoint])
		return b.change(b.here, b.response)
	}))
	return m
}

// try makes the trial moves of one action.
func (s *Scaler) try(l *Line, here sample, r float64) measure {
	short, seen := l.shortScale(here, r)
	return measure{short: short, seen: seen, long: l.hidden(here) / s.tolerance, movable: true}
}

// hidden returns the gain that rounding explains: that of the utility, or what the nearest floats cannot reach.
func (l *Line) hidden(here sample) float64 {
	size := model.Size(here.value)
	if origin := l.span.Clamp(0); origin != 0 {
		// The row of x - 1e9 is x, whose value says where the box lies and nothing of the utility.
		size = min(size, model.Size(l.change(here, origin)))
	}
	return max(rounding*size, l.stepped(here, rounding*math.Abs(here.x)))
}

// stepped returns the lesser change of a step to either side.
func (l *Line) stepped(here sample, step float64) float64 {
	return model.Size(min(math.Abs(l.change(here, l.span.Clamp(here.x-step))), math.Abs(l.change(here, l.span.Clamp(here.x+step)))))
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
func sensitivity(gain float64, gainAt func(standpoint int) float64) float64 {
	least := math.Inf(1)
	for _, standpoint := range [...]int{shiftedDown, shiftedUp} {
		if difference := gainAt(standpoint) - gain; finite(difference) {
			least = min(least, math.Abs(difference))
		}
	}
	return model.Size(least / shift)
}

// stakes returns a gain that the player can make somewhere in the box. It looks no further once that is enough.
func (s *Scaler) stakes(l *Line, action int, enough float64) (most float64) {
	f, member := l.turnTo(action)
	for _, point := range s.samples {
		if most >= enough {
			break
		}
		point().Inputs(l.values, f, member, l.floats.Inputs())
		window := s.programs.model.Window(action)
		middle := l.sample(window.Mid())
		down, up := l.change(middle, window.Lo), l.change(middle, window.Hi)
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
	return betterChange(from.value, there.value, step*(from.slope+there.slope)/2)
}

// betterChange returns the difference of two values, or its estimate by the slopes if rounding would hide it.
func betterChange(from, to, bySlopes float64) float64 {
	if hidden := cancelled * math.Abs(from); math.Abs(to-from) < hidden && math.Abs(bySlopes) < hidden {
		return bySlopes
	}
	return to - from
}

func square(x float64) float64 { return x * x }
