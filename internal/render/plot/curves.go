package plot

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Curves draws columns of a table against another. Rows of one curve that share an x, such as the trials of a
// sweep, become one point with a spread.
func Curves(t Table, columns Columns) (Figure, error) {
	columns, err := columns.complete(t)
	if err != nil {
		return Figure{}, err
	}
	s, err := newStudy(t, columns)
	if err != nil {
		return Figure{}, err
	}
	charts, err := s.charts()
	if err != nil {
		return Figure{}, err
	}
	figure := panels(charts)
	figure.notes = slices.Concat(s.notes(), t.targetNotes(), figure.notes)
	if len(s.legend) > 1 {
		figure.legend = s.legend
	}
	return figure, nil
}

// study is a table on its way to a figure.
type study struct {
	Columns
	table  Table
	xAxis  axis
	x      []float64 // of each row
	groups []group

	legend      []legendEntry
	mostRepeats int
	skipped     map[string]int // by measure, the rows that a summary leaves out
}

func newStudy(t Table, columns Columns) (*study, error) {
	s := &study{Columns: columns, table: t, groups: t.groups(columns.By), skipped: map[string]int{}}
	s.xAxis = axis{label: title(s.X), log: s.LogX}
	var err error
	if s.x, err = t.numbers(s.X); err != nil {
		if s.LogX {
			return nil, fmt.Errorf("cannot use a log axis: %w", err)
		}
		var indices []int
		s.xAxis.names, indices = distinct(t.cells(s.X))
		for _, index := range indices {
			s.x = append(s.x, float64(index))
		}
	}
	s.xAxis.whole = !slices.ContainsFunc(s.x, func(x float64) bool { return x != math.Trunc(x) })

	return s, nil
}

// charts gives each measure a panel. Overlaid measures have one between them, or one for each of a few groups.
func (s *study) charts() (charts []chart, err error) {
	measures, groups := slices.Collect(slices.Chunk(s.Y, 1)), [][]group{s.groups}
	if s.Overlay && len(s.Y) > 1 {
		if measures = [][]string{s.Y}; len(s.groups) <= mostPanels {
			groups = slices.Collect(slices.Chunk(s.groups, 1))
		}
	}
	if curves := len(groups[0]) * len(measures[0]); curves > distinctPens {
		return nil, fmt.Errorf("%s are too many to tell apart; the most is %d", text.Count(curves, "curve"), distinctPens)
	}
	for _, together := range measures {
		for _, some := range groups {
			c, err := s.chart(together, some)
			if err != nil {
				return nil, err
			}
			charts = append(charts, c)
		}
	}
	if len(groups) > 1 {
		s.compare(charts)
	}
	return charts, nil
}

// compare gives the panels of the groups one scale, and names each.
func (s *study) compare(charts []chart) {
	var all []curve
	for _, c := range charts {
		all = append(all, c.curves...)
	}
	for i := range charts {
		charts[i].y = newChart(s.xAxis, charts[i].y, all...).y
		charts[i].group = s.groups[i].label
	}
}

func (s *study) chart(measures []string, groups []group) (chart, error) {
	var curves []curve
	for _, measure := range measures {
		values, err := s.table.numbers(measure)
		if err != nil {
			return chart{}, err
		}
		for _, g := range groups {
			var label []string
			if len(measures) > 1 {
				label = append(label, title(measure))
			}
			if len(groups) > 1 {
				label = append(label, g.label)
			}
			c := s.summarise(measure, values, g.rows)
			c.pen = s.pen(strings.Join(label, ", "))
			curves = append(curves, c)
		}
	}
	if s.xAxis.names != nil {
		dodge(curves)
	}
	y := axis{label: axisTitle(measures), log: s.logY(measures[0])}
	c := newChart(s.xAxis, y, curves...)
	if slices.Equal(measures, []string{"verified"}) && !y.log {
		c.y = y.fit([]float64{0, 1})
	}
	return c, nil
}

func (s *study) logY(measure string) bool { return s.LogY || measure == "gap" && !s.Overlay }

// pen returns the pen of a label, which is the same in every panel.
func (s *study) pen(label string) pen {
	i := slices.IndexFunc(s.legend, func(e legendEntry) bool { return e.label == label })
	if i < 0 {
		i = len(s.legend)
		p := nthPen(i)
		if s.xAxis.names != nil {
			p.width = 0
		} else if len(slices.Compact(slices.Sorted(slices.Values(s.x)))) > mostMarked {
			p = p.withoutMarker()
		}
		s.legend = append(s.legend, legendEntry{label, p})
	}
	return s.legend[i].pen
}

// dodge sets the points of each category side by side, unjoined.
func dodge(curves []curve) {
	for k := range curves {
		curves[k].apart = true
		for i := range curves[k].x {
			curves[k].x[i] += 0.6 * ((float64(k)+0.5)/float64(len(curves)) - 0.5)
		}
	}
}

// targetNotes keeps the rows of a sweep that met only a loose target from passing for equilibria.
func (t Table) targetNotes() (notes []string) {
	if !t.has("target") || !t.has("approximate") || !t.has("empty_target") {
		return nil
	}
	targets, err := t.numbers("target")
	if err != nil {
		return nil
	}
	for _, kind := range []struct{ column, words string }{
		{"approximate", "the answer is no equilibrium, and meets only a target of"},
		{"empty_target", "any profile meets the target of"},
	} {
		var met []float64
		for row, cell := range t.cells(kind.column) {
			if strings.EqualFold(cell, "true") {
				met = append(met, targets[row])
			}
		}
		if met != nil {
			notes = append(notes, fmt.Sprintf("In %s of %s %s %s.", text.Integer(len(met)), text.Count(len(t.Rows), "row"),
				kind.words, text.Range(slices.Min(met), slices.Max(met))))
		}
	}
	return notes
}
