package response

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

// Precision is the relative width at which the enclosure of a gain is left alone.
const Precision = 1e-9

// maxPieces bounds the splits of one search.
const maxPieces = 2000

// shape encloses the utility and its derivatives on part of the line.
type shape struct{ value, slope, curvature interval.Interval }

// piece is part of the line, with a bound on the gain from moving into it.
type piece struct {
	span  interval.Interval
	upper float64
}

func (l *Line) enclose(span interval.Interval) shape {
	if l.rough && span.Lo == span.Hi {
		// At a singular point itself, 0 × ∞ would hide the limit.
		span = l.span.Meet(interval.Interval{Lo: math.Nextafter(span.Lo, math.Inf(-1)), Hi: math.Nextafter(span.Hi, math.Inf(1))})
	}
	l.enclosed[0] = span
	m := l.box
	m.Run(l.enclosed)
	if l.mayJump() {
		return shape{m.Output(value), interval.Entire(), interval.Entire()}
	}
	return shape{m.Output(value), m.Output(slope).Meet(m.Output(simpleSlope)), m.Output(curvature).Meet(m.Output(simpleCurvature))}
}

// mayJump reports whether the span last enclosed may have a singularity inside it, across which derivatives
// say nothing. A side that keeps its sign and is monotone can be zero only at an end.
func (l *Line) mayJump() bool {
	for k, edge := range l.edges {
		side, slope := l.box.Output(firstEdge+2*k), l.box.Output(firstEdge+2*k+1)
		atAnEnd := oneSigned(side) && oneSigned(slope)
		if !edge.Continuous(side) && !atAnEnd {
			return true
		}
	}
	return false
}

func oneSigned(x interval.Interval) bool { return x.Lo >= 0 || x.Hi <= 0 }

// Gain encloses the most that an action's owner can gain by changing it, at the profile of at, and returns
// a value that gains the lower end. It stops narrowing once the upper end is at most the threshold.
func (l *Line) Gain(at *model.Ranges, action int, threshold float64) (gain interval.Interval, best float64) {
	f, member := l.turnTo(action)
	x := at.Action(action).Lo
	if l.span.Lo == l.span.Hi {
		return gain, x
	}
	at.Inputs(l.enclosed, f, member, l.intervals.Inputs())
	if l.rough {
		for _, k := range l.floats.Inputs() {
			l.values[k] = l.enclosed[k].Mid()
		}
		if !finite(l.sample(x).value) {
			return interval.Interval{Hi: math.Inf(1)}, x
		}
	}
	return l.maximise(x, threshold)
}

// search is the state of one search.
type search struct {
	*Line
	x           float64
	here        shape
	lower, best float64
	closed      float64 // the highest bound of a piece that will not be split
}

// maximise is branch and bound on the gain from leaving x.
func (l *Line) maximise(x, threshold float64) (gain interval.Interval, best float64) {
	h := search{Line: l, x: x, here: l.enclose(interval.Point(x)), best: x}
	l.pieces = l.pieces[:0]
	h.add(l.span, math.Inf(1))
	for splits := 0; len(l.pieces) > 0; splits++ {
		top := 0
		for k, p := range l.pieces {
			if p.upper > l.pieces[top].upper {
				top = k
			}
		}
		p := l.pieces[top]
		if splits == maxPieces || p.upper <= max(threshold, h.closed, h.lower*(1+Precision)) {
			h.closed = max(h.closed, p.upper)
			break
		}
		l.pieces[top] = l.pieces[len(l.pieces)-1]
		l.pieces = l.pieces[:len(l.pieces)-1]
		middle := p.span.Mid()
		if p.span.Lo < x && x < p.span.Hi {
			middle = x // so that the gains nearest to x come from its slope, and not from values that cancel
		}
		h.add(interval.Interval{Lo: p.span.Lo, Hi: middle}, p.upper)
		h.add(interval.Interval{Lo: middle, Hi: p.span.Hi}, p.upper)
	}
	return interval.Interval{Lo: h.lower, Hi: max(h.closed, h.lower)}, h.best
}

// add bounds a piece by the least of its plain enclosure and a parabola that lies above the utility.
func (h *search) add(span interval.Interval, parent float64) {
	whole := h.here
	if !h.quadratic {
		whole = h.enclose(span)
		if whole.slope.Lo >= 0 {
			span.Lo = span.Hi
		} else if whole.slope.Hi <= 0 {
			span.Hi = span.Lo
		}
	}
	centre, there, gain := h.x, h.here, interval.Interval{}
	if !span.Contains(h.x) {
		centre = span.Mid()
		there = h.enclose(interval.Point(centre))
		gain = there.value.Sub(h.here.value)
		h.offer(centre, gain.Lo)
	}
	reach := span.Sub(interval.Point(centre))
	rise := max(parabola(there.slope.Hi, whole.curvature.Hi, reach.Hi), parabola(-there.slope.Lo, whole.curvature.Hi, -reach.Lo))
	if to := (bend{centre, there.slope.Mid(), whole.curvature.Mid()}).best(span); whole.curvature.Finite() && finite(to) {
		d := interval.Point(to).Sub(interval.Point(centre))
		h.offer(to, gain.Add(d.Mul(there.slope.Add(whole.curvature.Mul(d).Scale(0.5)))).Lo)
	}
	upper := min(parent, interval.AddUp(gain.Hi, rise))
	if !h.quadratic {
		upper = min(upper, interval.AddUp(gain.Hi, whole.slope.Mul(reach).Hi), whole.value.Sub(h.here.value).Hi)
	}
	middle := span.Mid()
	if h.quadratic || middle == span.Lo || middle == span.Hi || gain.Finite() && upper-gain.Hi <= gain.Width() {
		h.closed = max(h.closed, upper) // what is left is rounding
	} else if upper > h.lower {
		h.pieces = append(h.pieces, piece{span, upper})
	}
}

func (h *search) offer(x, gain float64) {
	if gain > h.lower {
		h.lower, h.best = gain, x
	}
}

// parabola bounds slope × d + curvature × d²/2 from above, for d from 0 to reach.
func parabola(slope, curvature, reach float64) float64 {
	if reach <= 0 || slope <= 0 && curvature <= 0 {
		return 0
	}
	if math.IsInf(slope, 1) || math.IsInf(curvature, 1) {
		return math.Inf(1)
	}
	if math.IsInf(reach, 1) && curvature >= 0 {
		return math.Inf(1)
	}
	s, c, d := interval.Point(slope), interval.Point(max(curvature, -math.MaxFloat64)), interval.Point(min(reach, math.MaxFloat64))
	if curvature < 0 && s.Add(c.Mul(d)).Lo < 0 {
		return s.Square().Div(c.Scale(-2)).Hi // the summit, which may be within reach
	}
	return max(0, d.Mul(s.Add(c.Mul(d).Scale(0.5))).Hi)
}
