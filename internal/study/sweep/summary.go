package sweep

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/solvers"
)

// Group is the trials of one solver at one point of the grid.
type Group struct {
	// First is the first of its rows, which has its Sweep.Labels.
	First                             Row
	Runs, Failed, Verified, Converged int
	Infeasible                        int
	// Of the verified runs, Hollow met a target that any profile meets, and Approximate met another but not the tolerance.
	Approximate, Hollow int
	// Averaged is the number of runs that count towards the samples.
	Averaged int
	// Samples has, for each Numeric column by name, the values of the runs that count.
	Samples map[string]Sample
}

// Share returns a count as a part of the runs.
func (g Group) Share(count int) float64 { return float64(count) / float64(g.Runs) }

// Sample is the values of one column, in ascending order. A missing upper bound is +Inf.
type Sample []float64

// Mean is NaN for an empty sample.
func (s Sample) Mean() float64 {
	if len(s) == 0 {
		return math.NaN()
	}
	return min(max(stat.Mean(s, nil), s[0]), s[len(s)-1]) // so that equal values are their own mean
}

// Median is NaN for an empty sample.
func (s Sample) Median() float64 {
	if len(s) == 0 {
		return math.NaN()
	}
	return s[(len(s)-1)/2]/2 + s[len(s)/2]/2
}

// Labels returns the columns that tell groups apart: the parameters, then any solver and options.
func (s *Sweep) Labels() []Column {
	return slices.DeleteFunc(slices.Clone(s.Columns), func(c Column) bool { return c.Kind > Label })
}

// Summarize groups rows, in the order of the sweep. Failed runs are in no sample. With convergedOnly,
// neither are the runs of an instance on which any solver did not converge.
func (s *Sweep) Summarize(rows []Row, convergedOnly bool) []Group {
	converged := map[int]int{}
	for _, row := range rows {
		if instance, _ := s.locate(row.run); row.Status == solvers.Converged {
			converged[instance]++
		}
	}
	byPlace := map[int]*Group{}
	for _, row := range rows {
		instance, variant := s.locate(row.run)
		place := instance/s.plan.Trials*len(s.variants) + variant
		if byPlace[place] == nil {
			byPlace[place] = &Group{First: row, Samples: map[string]Sample{}}
		}
		g := byPlace[place]
		g.count(row)
		if row.Status != solve.Failed && (!convergedOnly || converged[instance] == len(s.variants)) {
			g.sample(s.Columns, row)
		}
	}
	var groups []Group
	for _, place := range slices.Sorted(maps.Keys(byPlace)) {
		for _, sample := range byPlace[place].Samples {
			slices.Sort(sample)
		}
		groups = append(groups, *byPlace[place])
	}
	return groups
}

func (g *Group) count(row Row) {
	g.Runs++
	switch row.Status {
	case solve.Failed:
		g.Failed++
	case solvers.Infeasible:
		g.Infeasible++
	case solvers.Converged:
		g.Converged++
	}
	if row.Verified {
		g.Verified++
	}
	if row.Hollow() {
		g.Hollow++
	} else if isTrue(row.Approximate) {
		g.Approximate++
	}
}

func (g *Group) sample(columns []Column, row Row) {
	g.Averaged++
	for _, column := range columns {
		switch value, _ := column.Value(&row).(float64); {
		case column.Numeric() && text.Finite(value):
			g.Samples[column.Name] = append(g.Samples[column.Name], value)
		case column.Kind == Bound:
			g.Samples[column.Name] = append(g.Samples[column.Name], math.Inf(1))
		}
	}
}
