package model

import (
	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// Unbounded returns the origin of the first instruction that has no finite enclosure, in the formula of an action
// or in a feature that it holds.
func (r *Ranges) Unbounded(formulas *Formulas, action int) (origin int32, found bool) {
	f, member := formulas.Locate(action)
	if f == nil {
		return 0, false
	}
	for _, k := range f.Tape.Inputs() {
		if feature := f.Inputs[k].Feature; feature != nil && !r.Input(f, member, k).Finite() {
			for other := range f.Terms(member, k) {
				if !r.Feature(feature, other).Finite() {
					return r.Unbounded(&feature.Formulas, other)
				}
			}
		}
	}
	for origin, enclosure := range r.run(f, member).Steps() {
		if !enclosure.Finite() {
			return origin, true
		}
	}
	return 0, false
}

// Vaguest returns the origin of the instruction in an action's formula that adds most to the relative width.
func (r *Ranges) Vaguest(formulas *Formulas, action int) (vaguest int32) {
	worst, largestStep := 0x1p-52, 0.0
	for origin, enclosure := range r.run(formulas.Locate(action)).Steps() {
		width := enclosure.Width() / enclosure.Magnitude()
		if step := width / worst; step > largestStep {
			vaguest, largestStep = origin, step
		}
		worst = max(worst, Size(width))
	}
	return vaguest
}

func (r *Ranges) run(f *Family, member int) *autodiff.Intervals {
	inputs, machine := make([]interval.Interval, len(f.Inputs)), f.Tape.Intervals()
	r.Inputs(inputs, f, member, f.Tape.Inputs())
	machine.Run(inputs)
	return machine
}
