package plot

import (
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Sample is one number for each player.
type Sample struct {
	Label  string
	Values []float64
}

// Histograms draws how each sample is spread over the players, side by side. It needs at least one.
func Histograms(samples ...Sample) Figure {
	var charts []chart
	var notes []string
	for _, sample := range samples {
		values := slices.DeleteFunc(slices.Clone(sample.Values), func(x float64) bool { return !text.Finite(x) })
		if missing := len(sample.Values) - len(values); missing > 0 {
			notes = append(notes, leftOut(sample.Label, missing, "player", noValue))
		}
		x := axis{label: sample.Label}
		charts = append(charts, newChart(x, axis{label: "players", whole: true}, bars(values)))
	}
	figure := panels(charts)
	figure.notes = notes
	return figure
}

// bars returns the outline of a histogram, filled.
func bars(values []float64) curve {
	outline := curve{pen: pen{colour: hues[0], width: 0.9}}
	if len(values) == 0 {
		return outline
	}
	counts, span := make([]float64, min(5+len(values)/10, 41)|1), axis{tight: true}.fit(values) // odd, so a constant is central
	for _, x := range values {
		counts[min(int(span.place(x)*float64(len(counts))), len(counts)-1)]++
	}
	before := 0.0
	for i, count := range append(counts, 0) {
		share := float64(i) / float64(len(counts))
		edge := (1-share)*span.low + share*span.high
		outline.x, outline.y, before = append(outline.x, edge, edge), append(outline.y, before, count), count
	}
	outline.low, outline.high = make([]float64, len(outline.y)), outline.y
	return outline
}
