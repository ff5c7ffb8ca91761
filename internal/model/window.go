package model

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff"
)

// window holds the own slopes and curvatures of a run of members, until an action moves. Best response in
// order asks many players for each one that moves, so without it the paper's experiment takes about a quarter longer.
// BenchmarkBestInTurn, in package response, compares the two ways.
type window struct {
	family             *Family
	from, to           int
	slopes, curvatures [windowSize]float64
	expected           int // the member after the one last asked for
}

const (
	windowSize = 32
	windowWork = 200 // the most arcs and instructions a member, so that a window that goes unused costs little
)

// Ahead returns the slope and curvature of a member's utility in its own action, if members are being asked
// for in order. They are then computed for a run of members at once, which is several times faster.
func (c *Cursor) Ahead(f *Family, member int) (slope, curvature float64, known bool) {
	w := &c.ahead
	if w.family != f || member < w.from || member >= w.to {
		inOrder := w.family == f && member == w.expected
		w.family, w.from, w.to, w.expected = f, member, member, member+1
		if !inOrder || len(f.Actions) < windowSize || f.work() > windowWork*len(f.Actions) ||
			slices.ContainsFunc(f.Inputs, func(input Input) bool { return input.Kind >= Total }) {
			return 0, 0, false
		}
		w.to = min(member+windowSize, len(f.Actions))
		c.fill(w.slopes[:], f, Slope)
		c.fill(w.curvatures[:], f, SlopeGradient)
	}
	w.expected = member + 1
	return w.slopes[member-w.from], w.curvatures[member-w.from], true
}

func (c *Cursor) fill(dst []float64, f *Family, which Program) {
	c.point.runStretch(f, which, stretch{from: c.ahead.from, to: c.ahead.to}, func(_, first int, machine *autodiff.Blocks) {
		copy(dst[first-c.ahead.from:], machine.Output(0))
	})
}
