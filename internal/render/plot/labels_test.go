package plot

import (
	"slices"
	"testing"
)

func TestLabelsReplaceAFiguresOwn(t *testing.T) {
	overlay := curvesOf(t, sweepTable(), Columns{Y: []string{"welfare", "iterations"}, Overlay: true})
	for _, c := range []struct {
		figure     Figure
		labels     Labels
		has, lacks []string
	}{
		{Convergence(decay(2, 5, numbered), 0, ""), Labels{Title: awkwardLabels[0], X: "round", Y: []string{"", "regret"}},
			[]string{awkwardLabels[0], "round", "potential φ", "regret", "action"}, []string{"iteration", "Nash gap"}},
		{overlay, Labels{X: "size", Y: []string{"both"}}, []string{"size (newton)", "both"}, []string{"welfare, iterations"}},
		{overlay, Labels{}, []string{"n (newton)", "welfare, iterations"}, []string{"both"}},
		{mismatchOf([]string{"x"}, nil), Labels{X: "to", Y: []string{"from"}}, []string{"to", "from"}, []string{"player i", "player j"}},
	} {
		figure, err := c.figure.Labelled(c.labels)
		if err != nil {
			t.Fatal(err)
		}
		texts := textOf(t, figure)
		for _, text := range slices.Concat(c.has, c.lacks) {
			if slices.Contains(texts, text) != slices.Contains(c.has, text) {
				t.Errorf("%v: wrong about %q in %q", c.labels, text, texts)
			}
		}
	}
}
