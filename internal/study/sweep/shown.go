package sweep

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/interp"
)

// mostShown is the columns that shown lets may take. A spreadsheet holds 16,384 in all.
const mostShown = 16_000

// listShown names each number of the shown lets, as the sample has them.
func (s *Solving) listShown(sample *interp.Game) error {
	lower, _ := sample.Bounds()
	for _, q := range sample.Shown(lower) {
		if len(s.shown)+len(q.Values) > mostShown {
			return fmt.Errorf("--show %s: each entry takes a column, and there may be %d; show a sum or a mean", q.Name, mostShown)
		}
		for k := range q.Values {
			s.shown = append(s.shown, q.EntryName(k))
		}
	}
	return nil
}

// withShown appends a column for each shown number. Their names give way to the others.
func withShown(axes []Axis, results []Column, names []string) []Column {
	taken := append(Names(layout(axes, results)), "shown") // a key of a row in JSON
	for k, name := range names {
		name = textCell(name)
		for slices.Contains(taken, name) {
			name = "shown_" + name
		}
		results = append(results, Column{name, Measure, func(r *Row) any { return &r.Shown[k] }})
	}
	return results
}

// recordShown goes by name, since an instance may have other entries than the sample.
func (s *Solving) recordShown(row *Row, shown []interp.Quantity) {
	values := map[string]float64{}
	for _, q := range shown {
		for k, value := range q.Values {
			values[q.EntryName(k)] = value
		}
	}
	for k, name := range s.shown {
		value, exists := values[name]
		if !exists {
			value = math.NaN()
		}
		row.Shown[k] = value
	}
}

// Shown returns the shown lets of a row.
func (s *Sweep) Shown(row Row) []interp.Quantity {
	if len(s.plan.Show) == 0 {
		return nil
	}
	return s.Sample.AsShown(row.Shown)
}

// expandSets replaces each value that is a set, such as nodes(G), by its members.
func (s *Sweep) expandSets(ctx context.Context) error {
	options := interp.Options{Seed: s.plan.Seed, Set: s.plan.Set, Data: s.plan.Memory.Data, Open: s.files.open}
	s.plan.Axes = slices.Clone(s.plan.Axes)
	for k, axis := range s.plan.Axes {
		var values []string
		seen := map[string]bool{}
		for _, value := range axis.Values {
			var members []string
			if !isNumber(value) {
				var err error
				if members, err = interp.Members(ctx, s.plan.Path, options, axis.Name, value); err != nil {
					return err
				}
			}
			if members == nil {
				members = []string{value}
			}
			for _, member := range members {
				if !seen[member] {
					values, seen[member] = append(values, member), true
				}
			}
		}
		if values == nil {
			return fmt.Errorf("--vary %s: the set is empty", axis.Name)
		}
		s.plan.Axes[k].Values = values
	}
	return nil
}
