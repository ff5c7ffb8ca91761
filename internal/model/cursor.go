package model

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
)

// Cursor is a profile that changes one action at a time, at a cost that does not grow with the game.
type Cursor struct {
	point    *Point
	totals   []runningTotal   // by feature
	pools    [][]runningTotal // by feature, and by the first cell of the pool
	machines map[*Family]*autodiff.Floats
	inputs   []float64
}

// runningTotal is a sum with its rounding error (Neumaier), so that it does not drift as terms come and go.
type runningTotal struct{ sum, lost float64 }

func (t runningTotal) plus(x float64) runningTotal {
	sum := t.sum + x
	part := sum - t.sum
	return runningTotal{sum, t.lost + ((t.sum - (sum - part)) + (x - part))}
}

// survives reports whether what is left of a total can be trusted. It may be all rounding error, or have met an infinity.
func (t runningTotal) survives(total runningTotal) bool {
	return math.Abs(t.sum) > cancellation*math.Abs(total.sum) || total == runningTotal{}
}

func (t runningTotal) value() float64 {
	if math.IsNaN(t.lost) {
		return t.sum
	}
	return t.sum + t.lost
}

// NewCursor starts from a copy of the profile.
func (m *Model) NewCursor(profile []float64) *Cursor {
	c := &Cursor{point: m.NewPoint(), totals: make([]runningTotal, len(m.Features)), machines: map[*Family]*autodiff.Floats{}}
	c.point.Set(slices.Clone(profile))
	for _, feature := range m.Features {
		if feature.Totalled {
			c.totals[feature.ID] = c.recount(feature, Nobody)
		}
		c.pools = append(c.pools, nil)
		if feature.Pools != nil {
			c.pools[feature.ID] = make([]runningTotal, len(feature.Pools.Cells))
			for cell, action := range feature.Pools.Cells {
				if action != Nobody {
					total := &c.pools[feature.ID][feature.Pools.starts[cell]]
					*total = total.plus(c.value(feature, int(action)))
				}
			}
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
	if !rest.survives(total) {
		return c.recount(feature, action)
	}
	return rest
}

func (c *Cursor) value(feature *Feature, action int) float64 {
	return c.point.sums[feature.ID].values[action-feature.First]
}

// pooled returns the total of a pool without a run of its cells.
func (c *Cursor) pooled(feature *Feature, from, to int) runningTotal {
	cells, start := feature.Pools.Cells, int(feature.Pools.starts[from])
	total := c.pools[feature.ID][start]
	rest := total
	for _, action := range cells[from:to] {
		rest = rest.plus(-c.value(feature, int(action)))
	}
	if rest.survives(total) {
		return rest
	}
	rest = runningTotal{}
	for cell := start; cells[cell] != Nobody; cell++ {
		if cell < from || cell >= to {
			rest = rest.plus(c.value(feature, int(cells[cell])))
		}
	}
	return rest
}

// Move sets one action.
func (c *Cursor) Move(action int, value float64) {
	c.eachChanged(action, func(feature *Feature, at int) {
		if feature.Totalled {
			c.totals[feature.ID] = c.others(feature, at)
		}
		if pool := feature.PoolOf(at); pool >= 0 {
			cell := int(feature.Pools.places[at-feature.First])
			c.pools[feature.ID][pool] = c.pooled(feature, cell, cell+1)
		}
	})
	c.point.profile[action] = value
	c.eachChanged(action, func(feature *Feature, at int) {
		if f, member := feature.For(Value).Locate(at); f != nil {
			c.point.sums[feature.ID].values[at-feature.First] = c.evaluate(f, member)
		}
		if feature.Totalled {
			c.totals[feature.ID] = c.totals[feature.ID].plus(c.value(feature, at))
		}
		if pool := feature.PoolOf(at); pool >= 0 {
			c.pools[feature.ID][pool] = c.pools[feature.ID][pool].plus(c.value(feature, at))
		}
	})
}

// eachChanged visits the features whose value changes with an action, and the action at which that value stands.
func (c *Cursor) eachChanged(action int, visit func(feature *Feature, at int)) {
	m := c.point.model
	for _, feature := range m.Features {
		at := action
		if feature.Joint != nil {
			at = m.First(action)
		}
		if feature.Has(at) {
			visit(feature, at)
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
		switch input := &f.Inputs[k]; input.Kind {
		case Total:
			dst[k] = c.others(input.Feature, int(f.Actions[member])).value()
		case Pool:
			from, to := input.cut(member)
			dst[k] = c.pooled(input.Feature, from, to).value()
		default:
			c.point.Inputs(dst, f, member, listed[n:n+1])
		}
	}
}

// RunsWithin reports whether [Cursor.Evaluate] serves f, with at most so many arcs and instructions a member.
func (f *Family) RunsWithin(work int) bool {
	for k := range f.Inputs {
		if f.Inputs[k].Kind >= Total {
			return false
		}
	}
	return f.work() <= work*len(f.Actions)
}

// Evaluate sets dst to the first output of a program, for the members from one on.
func (c *Cursor) Evaluate(dst []float64, f *Family, which Program, from int) {
	c.point.runStretch(f, which, stretch{from: from, to: from + len(dst)}, func(_, first int, machine *autodiff.Blocks) {
		copy(dst[first-from:], machine.Output(0))
	})
}
