package model

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
)

// Cursor is a profile that changes one action at a time, at a cost that does not grow with the game.
type Cursor struct {
	point    *Point
	totals   []runningTotal // by feature
	machines map[*Family]*autodiff.Floats
	inputs   []float64
	ahead    window
}

// runningTotal is a sum with its rounding error (Neumaier), so that it does not drift as terms come and go.
type runningTotal struct{ sum, lost float64 }

func (t runningTotal) plus(x float64) runningTotal {
	sum := t.sum + x
	part := sum - t.sum
	return runningTotal{sum, t.lost + ((t.sum - (sum - part)) + (x - part))}
}

// NewCursor starts from a copy of the profile.
func (m *Model) NewCursor(profile []float64) *Cursor {
	c := &Cursor{point: m.NewPoint(), totals: make([]runningTotal, len(m.Features)), machines: map[*Family]*autodiff.Floats{}}
	c.point.Set(slices.Clone(profile))
	for _, feature := range m.Features {
		if feature.Totalled {
			c.totals[feature.ID] = c.recount(feature, Nobody)
		}
	}
	return c
}

// Profile returns the current profile.
func (c *Cursor) Profile() []float64 { return c.point.profile }

func (c *Cursor) recount(feature *Feature, without int) (total runningTotal) {
	for position, value := range c.point.sums[feature.ID].values {
		if feature.First+position != without {
			total = total.plus(value)
		}
	}
	return total
}

const cancellation = 1e-9 // a remainder below this share of a total has lost half of its digits

// others returns the total of a feature over all actions but one.
func (c *Cursor) others(feature *Feature, action int) runningTotal {
	total := c.totals[feature.ID]
	if !feature.covers(action) {
		return total
	}
	rest := total.plus(-c.point.sums[feature.ID].values[action-feature.First])
	// What is left may be all rounding error, or the total may have met an infinity.
	if !(math.Abs(rest.sum) > cancellation*math.Abs(total.sum)) && total != (runningTotal{}) {
		return c.recount(feature, action)
	}
	return rest
}

// Move sets one action.
func (c *Cursor) Move(action int, value float64) {
	features := c.point.model.Features
	for _, feature := range features {
		if feature.Totalled {
			c.totals[feature.ID] = c.others(feature, action)
		}
	}
	c.point.profile[action], c.ahead.family = value, nil
	for _, feature := range features {
		if !feature.Has(action) {
			continue
		}
		place := &c.point.sums[feature.ID].values[action-feature.First]
		if f, member := feature.Locate(action); f != nil {
			*place = c.evaluate(f, member)
		}
		if feature.Totalled {
			c.totals[feature.ID] = c.totals[feature.ID].plus(*place)
		}
	}
}

func (c *Cursor) evaluate(f *Family, member int) float64 {
	machine := c.machines[f]
	if machine == nil {
		machine = f.Tape.Floats()
		c.machines[f] = machine
	}
	c.inputs = slices.Grow(c.inputs[:0], len(f.Inputs))[:len(f.Inputs)]
	c.point.Inputs(c.inputs, f, member, f.Tape.Inputs())
	machine.Run(c.inputs)
	return machine.Output(0)
}

// Inputs sets dst[k] for each listed input k of one member.
func (c *Cursor) Inputs(dst []float64, f *Family, member int, listed []int) {
	for n, k := range listed {
		if input := &f.Inputs[k]; input.Kind == Total {
			total := c.others(input.Feature, int(f.Actions[member]))
			dst[k] = total.sum
			if !math.IsNaN(total.lost) {
				dst[k] += total.lost
			}
		} else {
			c.point.Inputs(dst, f, member, listed[n:n+1])
		}
	}
}
