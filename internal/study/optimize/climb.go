package optimize

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/spg"
)

const (
	mostRounds   = 25
	mostTrials   = 400 // in a round
	firstPenalty = 10
	mostPenalty  = 1e9
	stiffening   = 10   // of the penalty, after a round that leaves too much
	enoughFall   = 0.25 // of the violation
	roughSlope   = 1e-3 // relative: where the first round ends
	flatSlope    = 1e-8 // and where the last does
	shortestMove = 1e-11
	firstMove    = 0.1
	tolerance    = 1e-9 // of a limit, relative to its sides
)

// lesser returns the quantity that a limit wants no greater than its other side, and that side.
func (s *search) lesser(limit int) (less, more int) {
	if s.Limits[limit].Op == ">=" {
		return 2*limit + 2, 2*limit + 1
	}
	return 2*limit + 1, 2*limit + 2
}

func (s *search) excess(t *trial, limit int) float64 {
	less, more := s.lesser(limit)
	return t.values[less] - t.values[more]
}

func (s *search) excessGradient(t *trial, limit int) []float64 {
	less, more := s.lesser(limit)
	return floats.SubTo(make([]float64, s.size), t.gradients[less], t.gradients[more])
}

func (t *trial) relative(limit int, excess float64) float64 {
	if excess == 0 {
		return 0
	}
	return excess / max(t.size(2*limit+1), t.size(2*limit+2))
}

// violation is the largest of any limit, relative to its sides.
func (s *search) violation(t *trial) (worst float64) {
	for k, limit := range s.Limits {
		excess := t.relative(k, s.excess(t, k))
		if worst = max(worst, excess); limit.Op == "==" {
			worst = max(worst, -excess)
		}
	}
	return worst
}

func (s *search) holds(t *trial) bool { return s.violation(t) <= tolerance }

// lagrangian is the augmented Lagrangian of Powell, Hestenes and Rockafellar, in units of the objective's scale.
type lagrangian struct {
	*search
	scale                  float64
	multipliers, penalties []float64
}

// force is the multiplier that a limit would have next.
func (l *lagrangian) force(t *trial, limit int) float64 {
	force := l.multipliers[limit] + l.penalties[limit]*l.excess(t, limit)
	if l.Limits[limit].Op == "==" {
		return force
	}
	return max(force, 0)
}

func (l *lagrangian) value(t *trial) float64 {
	value := l.sign() * t.values[0] / l.scale
	for k, multiplier := range l.multipliers {
		force := l.force(t, k)
		value -= (force - multiplier) * (force + multiplier) / (2 * l.penalties[k])
	}
	return value
}

func (l *lagrangian) gradient(dst []float64, t *trial) []float64 {
	floats.ScaleTo(dst, l.sign()/l.scale, t.gradients[0])
	for k := range l.multipliers {
		floats.AddScaled(dst, -l.force(t, k), l.excessGradient(t, k))
	}
	return dst
}

// climb returns the best trial that it reaches from one, which may be nil.
func (s *search) climb(t *trial) *trial {
	if t == nil {
		return nil
	}
	const leastSlope = 1e-3 // of the value, since the start may be stationary
	l := &lagrangian{search: s, multipliers: make([]float64, len(s.Limits)), penalties: make([]float64, len(s.Limits))}
	l.scale = orOne(max(floats.Norm(t.gradients[0], 2), leastSlope*math.Abs(t.values[0])))
	if len(s.Limits) == 0 {
		t, converged := l.ascend(t, flatSlope)
		t.converged = converged
		return t
	}
	best, penalty, slope, before := t, float64(firstPenalty), roughSlope, math.Inf(1)
	for round := 0; round < mostRounds && penalty <= mostPenalty && !s.stopped(); round++ {
		for k := range l.penalties {
			size := orOne(max(floats.Norm(l.excessGradient(t, k), 2), math.Abs(l.excess(t, k))))
			l.penalties[k] = penalty / (size * size)
		}
		var converged bool
		t, converged = l.ascend(t, slope)
		unsettled := 0.0 // both what is violated, and what has a multiplier though it is slack
		for k, multiplier := range l.multipliers {
			l.multipliers[k] = l.force(t, k)
			unsettled = max(unsettled, math.Abs(t.relative(k, (l.multipliers[k]-multiplier)/l.penalties[k])))
		}
		if s.compare(t, best) <= 0 {
			best = t
		}
		const margin = 10 // so that the limits still hold at the equilibrium that is verified last
		if converged && slope <= flatSlope && unsettled <= tolerance/margin {
			if gained := s.sign() * (best.values[0] - t.values[0]); gained > flatSlope*best.size(0) && s.holds(best) {
				return best
			}
			t.converged = true
			return t
		}
		if unsettled > enoughFall*before && unsettled > tolerance/margin {
			penalty *= stiffening
		}
		before, slope = unsettled, max(min(slope/stiffening, unsettled), flatSlope)
	}
	return best
}

func orOne(x float64) float64 {
	if x == 0 {
		return 1
	}
	return x
}

// ascend climbs until the projected gradient is within a slope, or no step is long enough to matter, as at a kink.
func (l *lagrangian) ascend(t *trial, slope float64) (best *trial, converged bool) {
	inCube := func(_ int, x float64) float64 { return min(max(x, 0), 1) }
	a := spg.New(slices.Clone(t.point), l.gradient(make([]float64, l.size), t), l.value(t), inCube)
	a.Rate = firstMove / orOne(floats.Norm(a.Gradient, math.Inf(1)))
	moved := func() float64 { return floats.Distance(a.Trial, a.X, math.Inf(1)) }
	best = t
	for trials := 0; trials < mostTrials && !l.stopped(); trials++ {
		a.Propose(1)
		flat := moved() <= slope
		needed := a.Propose(a.Rate)
		if flat || moved() <= shortestMove {
			if l.value(t) >= a.Best-a.Noise()-slope*slope {
				return t, true
			}
			// The steps need not rise, and have ended below where they once were.
			t = best
			a = spg.New(slices.Clone(t.point), l.gradient(a.Gradient, t), l.value(t), inCube)
			a.Rate = slope
			continue
		}
		next := l.try(a.Trial, t.profile)
		if next == nil || !(l.value(next) >= needed) || !l.differentiate(next) {
			a.Rate = min(a.Rate, 1/floats.Norm(a.Gradient, math.Inf(1))/slope)
			a.Reject()
			continue
		}
		t = next
		l.gradient(a.TrialGradient, t)
		if a.Accept(l.value(t)); l.value(t) >= l.value(best) {
			best = t
		}
	}
	return best, false
}
