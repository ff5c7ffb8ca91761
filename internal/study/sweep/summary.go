package sweep

import (
	"maps"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/alphagame/alphagame/solvers"
)

// Group is the trials of one solver at one point of the grid.
type Group struct {
	// Labels has a cell for each of Sweep.Labels.
	Labels                            []string
	Runs, Failed, Verified, Converged int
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
	return slices.DeleteFunc(slices.Clone(s.Columns), func(c Column) bool {
		_, ofVariant := s.variants[0].labels[c.Name]
		return c.Kind != Parameter && !ofVariant
	})
}

// Summarize groups rows, in the order of the sweep. Failed runs are in no sample. With convergedOnly,
// neither are the runs of an instance on which any solver did not converge.
func (s *Sweep) Summarize(rows []Row, convergedOnly bool) []Group {
	status, verified := s.Column("status"), s.Column("verified")
	converged := map[int]int{}
	for _, row := range rows {
		if instance, _ := s.locate(row.run); row.Cells[status] == string(solvers.Converged) {
			converged[instance]++
		}
	}
	byPlace := map[int]*Group{}
	for _, row := range rows {
		instance, variant := s.locate(row.run)
		place := instance/s.plan.Trials*len(s.variants) + variant
		if byPlace[place] == nil {
			byPlace[place] = s.newGroup(row)
		}
		g := byPlace[place]
		g.count(row.Cells[status], s.Solves() && row.Cells[verified] == "true")
		if row.Cells[status] != Failed && (!convergedOnly || converged[instance] == len(s.variants)) {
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

func (s *Sweep) newGroup(row Row) *Group {
	g := &Group{Samples: map[string]Sample{}}
	for _, label := range s.Labels() {
		g.Labels = append(g.Labels, row.Cells[s.Column(label.Name)])
	}
	return g
}

func (g *Group) count(status string, verified bool) {
	g.Runs++
	switch status {
	case Failed:
		g.Failed++
	case string(solvers.Converged):
		g.Converged++
	}
	if verified {
		g.Verified++
	}
}

func (g *Group) sample(columns []Column, row Row) {
	g.Averaged++
	for k, column := range columns {
		switch {
		case column.Numeric() && row.Cells[k] != "":
			g.Samples[column.Name] = append(g.Samples[column.Name], number(row.Cells[k]))
		case column.Kind == Bound:
			g.Samples[column.Name] = append(g.Samples[column.Name], math.Inf(1))
		}
	}
}
