package plot

import (
	"cmp"
	"strings"
	"unicode"
	"unicode/utf8"
)

// group is the rows that agree in some columns.
type group struct {
	label string
	rows  []int
}

func (t Table) groups(by []string) []group {
	labels := make([]string, len(t.Rows))
	for _, name := range by {
		prefix := title(name) + " = "
		for row, cell := range t.cells(name) {
			if first, _ := utf8.DecodeRuneInString(cell); cell != "" && !unicode.IsLetter(first) { // a name speaks for itself
				cell = prefix + cell
			}
			if labels[row] != "" && cell != "" {
				labels[row] += ", "
			}
			labels[row] += cell
		}
	}
	names, membership := distinct(labels)
	groups := make([]group, len(names))
	for row, k := range membership {
		groups[k] = group{cmp.Or(names[k], "default"), append(groups[k].rows, row)}
	}
	return groups
}

// title returns the name of a column as a paper would print it.
func title(column string) string {
	return cmp.Or(map[string]string{
		"alpha": "α", "beta": "β", "gamma": "γ", "gap": "Nash gap", "potential": "potential φ", "verified": "share verified",
		"norm_2": "spectral norm", "norm_inf": "∞-norm", "ratio": "welfare ratio",
		"bound_eigenvalue": "eigenvalue bound", "bound_network": "network bound", "bound_gamma": "γ bound",
	}[column], column)
}

// axisTitle leaves out the bounds on a measure, since the legend names them.
func axisTitle(measures []string) string {
	titles := []string{title(measures[0])}
	for _, measure := range measures[1:] {
		if !strings.HasPrefix(measure, "bound_") {
			titles = append(titles, title(measure))
		}
	}
	return strings.Join(titles, ", ")
}
