package plot

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"

	"github.com/alphagame/alphagame/internal/display"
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
	layout := slices.Collect(slices.Chunk(columns.Y, 1))
	if columns.Overlay {
		layout = [][]string{columns.Y}
	}
	if curves := len(s.groups) * len(layout[0]); curves > distinctPens {
		return Figure{}, fmt.Errorf("%s are too many to tell apart; the most is %d", display.Count(curves, "curve"), distinctPens)
	}
	charts := make([]chart, len(layout))
	for i, measures := range layout {
		if charts[i], err = s.chart(measures); err != nil {
			return Figure{}, err
		}
	}
	figure := panels(charts)
	figure.notes = append(s.notes(), figure.notes...)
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
	groups []string
	rows   [][]int // of each group

	legend      []legendEntry
	mostRepeats int
	skipped     []string // notes on the rows that a summary leaves out
}

func newStudy(t Table, columns Columns) (*study, error) {
	s := &study{Columns: columns, table: t, xAxis: axis{label: title(columns.X), log: columns.LogX}}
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

	var membership []int
	s.groups, membership = distinct(groupLabels(t, s.By))
	s.rows = make([][]int, len(s.groups))
	for row, group := range membership {
		s.rows[group] = append(s.rows[group], row)
	}
	return s, nil
}

func groupLabels(t Table, by []string) []string {
	labels := make([]string, len(t.Rows))
	for _, name := range by {
		prefix := ""
		if t.measured(name) {
			prefix = title(name) + " = "
		}
		for row, cell := range t.cells(name) {
			labels[row] = joinLabels(labels[row], prefix+cell)
		}
	}
	return labels
}

func joinLabels(first, second string) string {
	if first == "" || second == "" {
		return first + second
	}
	return first + ", " + second
}

// title returns the name of a column as a paper would print it.
func title(column string) string {
	return cmp.Or(map[string]string{
		"alpha": "α", "beta": "β", "gamma": "γ", "gap": "Nash gap", "potential": "potential φ", "verified": "share verified",
		"norm_2": "spectral norm", "norm_inf": "∞-norm", "ratio": "welfare ratio",
		"bound_eigenvalue": "eigenvalue bound", "bound_network": "network bound", "bound_gamma": "γ bound",
	}[column], column)
}

func (s *study) chart(measures []string) (chart, error) {
	var curves []curve
	var titles []string
	for _, measure := range measures {
		values, err := s.table.numbers(measure)
		if err != nil {
			return chart{}, err
		}
		titles = append(titles, title(measure))
		for group, label := range s.groups {
			if len(measures) > 1 {
				label = joinLabels(title(measure), label)
			}
			c := s.summarise(measure, values, s.rows[group])
			c.pen = s.pen(label)
			curves = append(curves, c)
		}
		s.noteSkipped(measure, values)
	}
	if len(titles) > 2 { // the legend names them
		titles = []string{titles[0] + " and others"}
	}
	y := axis{label: strings.Join(titles, ", "), log: s.logY(measures[0])}
	if s.xAxis.names != nil {
		dodge(curves)
	}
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

func (s *study) summarise(measure string, values []float64, rows []int) (c curve) {
	samples := map[float64][]float64{}
	for _, row := range rows {
		if display.Finite(s.x[row]) {
			samples[s.x[row]] = append(samples[s.x[row]], values[row])
		}
	}
	c.x = slices.Sorted(maps.Keys(samples))
	for _, x := range c.x {
		s.mostRepeats = max(s.mostRepeats, len(samples[x]))
		low, centre, high := s.spread(measure, slices.DeleteFunc(samples[x], func(y float64) bool { return !display.Finite(y) }))
		c.low, c.y, c.high = append(c.low, low), append(c.y, centre), append(c.high, high)
	}
	if slices.Equal(c.low, c.high) {
		c.low, c.high = nil, nil
	}
	return c
}

func (s *study) spread(measure string, sample []float64) (low, centre, high float64) {
	slices.Sort(sample)
	switch {
	case len(sample) == 0:
		return math.NaN(), math.NaN(), math.NaN()
	case len(sample) == 1 || measure == "verified":
		mean := stat.Mean(sample, nil)
		return mean, mean, mean
	case !s.Mean:
		return quantile(sample, 0.25), quantile(sample, 0.5), quantile(sample, 0.75)
	}
	mean, deviation := stat.MeanStdDev(sample, nil)
	if s.logY(measure) {
		return max(mean-deviation, 0), mean, mean + deviation
	}
	return mean - deviation, mean, mean + deviation
}

// quantile interpolates as R and NumPy do. Neither of gonum's rules gives the usual median.
func quantile(sorted []float64, p float64) float64 {
	whole, part := math.Modf(p * float64(len(sorted)-1))
	return (1-part)*sorted[int(whole)] + part*sorted[min(int(whole)+1, len(sorted)-1)]
}

func (s *study) noteSkipped(measure string, values []float64) {
	skipped := 0
	for row, y := range values {
		if !display.Finite(s.x[row]) || !display.Finite(y) && s.mostRepeats > 1 { // a lone row is a point, which the chart counts
			skipped++
		}
	}
	if skipped > 0 {
		s.skipped = append(s.skipped, leftOut(title(measure), skipped, "row", noValue))
	}
}

func (s *study) notes() []string {
	if s.mostRepeats < 2 {
		return s.skipped
	}
	summary := "Median and quartiles"
	if s.Mean {
		summary = "Mean ± one standard deviation"
	}
	return slices.Insert(s.skipped, 0, fmt.Sprintf("%s of up to %d runs a point.", summary, s.mostRepeats))
}
