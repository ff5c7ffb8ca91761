package model

import (
	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// Constraints limits the profiles to those where each of some formulas is at most 0, or is 0.
type Constraints struct {
	// Families have no own action. Their input 1 is a column of each member's number among the constraints.
	Families []*Family
	Equality []bool
	On       []Player // the one player whom each binds, or Nobody for all whose actions it holds

	formulas *Formulas
	places   []place
}

// Count returns the number of constraints. It is 0 if c is nil.
func (c *Constraints) Count() int {
	if c == nil {
		return 0
	}
	return len(c.Equality)
}

func (c *Constraints) finish() {
	c.formulas, c.places = &Formulas{Families: c.Families}, make([]place, c.Count())
	for k, f := range c.Families {
		c.formulas.addStretches(k)
		for member := range f.Actions {
			c.places[c.Row(f, member)] = place{int32(k), int32(member)}
		}
	}
}

// Row returns the number of a member's constraint.
func (*Constraints) Row(f *Family, member int) int { return int(f.Inputs[1].Values[member]) }

// Locate returns the family and member of a constraint.
func (c *Constraints) Locate(row int) (*Family, int) {
	return c.Families[c.places[row].family], int(c.places[row].member)
}

// Binds reports whether a constraint binds a player whose action it holds.
func (c *Constraints) Binds(row int, player Player) bool {
	return c.On[row] == Nobody || c.On[row] == player
}

// ConstraintValues sets the value of each constraint.
func (p *Point) ConstraintValues(dst []float64) {
	c := p.model.Constraints
	p.run(c.formulas, Value, func(family, first int, machine *autodiff.Blocks) {
		for k, value := range machine.Output(0) {
			dst[c.Row(c.Families[family], first+k)] = value
		}
	})
}

// ConstraintValues encloses the value of each constraint.
func (r *Ranges) ConstraintValues(c *Constraints) []interval.Interval {
	values := make([]interval.Interval, c.Count())
	if c != nil {
		r.Run(c.formulas, func(family int) *autodiff.Tape { return c.Families[family].Tape }, func(family, member int, machine *autodiff.Intervals) {
			values[c.Row(c.Families[family], member)] = machine.Output(0)
		})
	}
	return values
}

// Unbounded reports whether some interval has an infinite end.
func (m *Model) Unbounded() bool { return m.unbounded }

// Plain reports whether the profiles are a finite box, with no constraints.
func (m *Model) Plain() bool { return m.Constraints == nil && !m.unbounded }
