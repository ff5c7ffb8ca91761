package response

import (
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

const (
	shavings  = 16  // tries at each end of an interval
	firstTrim = 0.5 // the share of the interval that the first one takes
)

// Responses narrows the range of an action to what can be a best response to the others' ranges.
// Wherever the utility rises throughout, a higher action is better, unless the interval ends there.
func (l *Line) Responses(over *model.Ranges, action int) interval.Interval {
	f, member := l.turnTo(action)
	over.Inputs(l.enclosed, f, member, l.intervals.Inputs())
	span := over.Action(action)
	rises := func(from, to float64) bool { return l.enclose(interval.Interval{Lo: from, Hi: to}).slope.Lo > 0 }
	falls := func(from, to float64) bool { return l.enclose(interval.Interval{Lo: to, Hi: from}).slope.Hi < 0 }
	span.Lo = shave(span.Lo, span.Hi, rises)
	span.Hi = shave(span.Hi, span.Lo, falls)
	return span
}

// shave moves an end towards the other, over pieces that pass a test. A piece doubles after a success, and halves otherwise.
func shave(end, other float64, passes func(from, to float64) bool) float64 {
	span, step := interval.Point(end).Hull(interval.Point(other)), firstTrim*(other-end)
	for tries := 0; tries < shavings && end != other; tries++ {
		if to := span.Clamp(end + step); passes(end, to) {
			end, step = to, 2*(to-end)
		} else {
			step /= 4
		}
	}
	return end
}
