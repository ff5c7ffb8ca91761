package response

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

const (
	shortStep     = 1e-5  // relative; below it, the trapezoid rule on the slopes beats a difference of values
	valueRounding = 1e-14 // the share of a utility that evaluating it may lose
	searchFloor   = 1e-13 // a gain below this share of the utility is too near that rounding to search for
	polishReach   = 1e-3  // relative; how far from the true peak the global search may end
	lastDigit     = 2e-16 // a relative step of about one ulp
	maxClimb      = 150   // steps: room for bisection to find every bit, even with Newton steps between
)

// Source is a profile with its aggregates: a model.Point or a model.Cursor.
type Source interface {
	Inputs(dst []float64, f *model.Family, member int, listed []int)
}

// sample is the utility and its derivatives at one value of the own action.
type sample struct{ x, value, slope, curvature float64 }

func (l *Line) sample(x float64) sample {
	l.values[0] = x
	l.point.Run(l.values)
	return sample{x, l.point.Output(value), l.point.Output(slope), l.point.Output(curvature)}
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// Best returns the best value of an action that is now at x, and the gain from it, in floating point.
// The gain is +Inf if the utility is not finite at x.
func (l *Line) Best(source Source, action int, x float64) (best, gain float64) {
	f, member := l.turnTo(action)
	if l.span.Lo == l.span.Hi {
		return x, 0
	}
	source.Inputs(l.values, f, member, l.floats.Inputs())
	return l.bestFrom(l.sample(x))
}

func (l *Line) bestFrom(now sample) (best, gain float64) {
	x := now.x
	if l.quadratic && finite(now.slope) && finite(now.curvature) {
		p := bend{x, now.slope, now.curvature}
		best = p.best(l.span)
		return best, max(0, p.rise(best))
	}
	from := now
	if !finite(now.value) {
		from = l.sample(l.span.Mid())
	}
	peak := l.peak(from)
	switch step := peak.x - x; {
	case !finite(now.value):
		return peak.x, math.Inf(1)
	case !l.rough && math.Abs(step) <= shortStep*min(math.Abs(x), l.span.Width()):
		gain = step * (now.slope + peak.slope) / 2 // the difference of the values would be all rounding
	default:
		gain = peak.value - now.value
	}
	if !(gain >= -valueRounding*math.Abs(now.value)) {
		return x, 0
	}
	return peak.x, max(gain, 0)
}

// bend is what a utility that is quadratic in the own action gains by a move from x.
type bend struct{ x, slope, curvature float64 }

func (p bend) rise(to float64) float64 { return (to - p.x) * (p.slope + p.curvature*(to-p.x)/2) }

// best returns the highest point in a span.
func (p bend) best(span interval.Interval) float64 {
	if p.curvature < 0 {
		return p.vertex(span)
	}
	best := p.x
	for _, end := range [2]float64{span.Lo, span.Hi} {
		if p.rise(end) > p.rise(best) {
			best = end
		}
	}
	return best
}

// vertex is best for a negative curvature. It branches, which in a walk is quicker than Clamp.
func (p bend) vertex(span interval.Interval) float64 {
	to := p.x - p.slope/p.curvature
	if to <= span.Lo {
		return span.Lo
	}
	if to >= span.Hi {
		return span.Hi
	}
	return to
}

func (l *Line) peak(from sample) sample {
	if l.concave {
		return l.climb(from, l.span)
	}
	for _, k := range l.floats.Inputs() {
		if !finite(l.values[k]) {
			return from
		}
		l.enclosed[k] = interval.Point(l.values[k])
	}
	if l.enclose(l.span).curvature.Hi <= 0 {
		return l.climb(from, l.span)
	}
	_, best := l.maximise(from.x, searchFloor*model.Size(from.value))
	found := l.sample(best)
	// The search leaves the last digits of a peak's place open, since its value hardly depends on them.
	reach := polishReach * min(l.span.Width(), max(math.Abs(best), 1))
	polished := l.climb(found, l.span.Meet(interval.Interval{Lo: best - reach, Hi: best + reach}))
	if polished.value >= found.value-valueRounding*math.Abs(found.value) {
		return polished
	}
	return found
}

// climb finds where the slope changes sign within a bracket, by Newton's method with bisection to fall back on.
func (l *Line) climb(at sample, bracket interval.Interval) sample {
	ends, lastStep := bracket, math.Inf(1)
	for range maxClimb {
		switch {
		case at.slope > 0, math.IsNaN(at.slope) && at.x == ends.Lo:
			bracket.Lo = at.x
		case at.slope < 0, math.IsNaN(at.slope) && at.x == ends.Hi:
			bracket.Hi = at.x
		default:
			return at
		}
		next := at.x - at.slope/at.curvature
		if !(at.curvature < 0) {
			next = math.Copysign(math.Inf(1), at.slope)
		}
		switch step := math.Abs(next - at.x); {
		case bracket.Lo == bracket.Hi, step <= lastDigit*math.Abs(at.x) && finite(at.curvature):
			return at
		case next <= ends.Lo && bracket.Lo == ends.Lo && at.x != ends.Lo:
			next, ends.Lo = bracket.Lo, math.NaN() // an end is worth one try
		case next >= ends.Hi && bracket.Hi == ends.Hi && at.x != ends.Hi:
			next, ends.Hi = bracket.Hi, math.NaN()
		case !(next > bracket.Lo && next < bracket.Hi && step < lastStep):
			next = bracket.Mid()
			if next == bracket.Lo || next == bracket.Hi {
				return at
			}
		}
		lastStep = math.Abs(next - at.x)
		if tried := l.sample(next); finite(tried.value) && !math.IsNaN(tried.slope) {
			at = tried
		}
	}
	return at
}
