package plot

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Labels are words in place of a figure's own. An empty one changes nothing.
type Labels struct {
	Title, X string
	Y        []string // in the order of the panels; those that show the same quantity share one
}

// Labelled returns the figure with a title, and with other labels on its axes.
func (f Figure) Labelled(labels Labels) (Figure, error) {
	f.title, f.charts = labels.Title, slices.Clone(f.charts)
	var quantities []string
	for _, c := range f.charts {
		quantities = append(quantities, c.y.label)
	}
	quantities, places := distinct(quantities)
	if len(labels.Y) > len(quantities) {
		return Figure{}, fmt.Errorf("%s are too many, since the figure shows only %s", text.Count(len(labels.Y), "label"), text.List(quantities))
	}
	for i, place := range places {
		c := &f.charts[i]
		c.x.label = cmp.Or(labels.X, c.x.label)
		if place < len(labels.Y) {
			c.y.label = cmp.Or(labels.Y[place], c.y.label)
		}
	}
	return f, nil
}

const (
	titleType       = 11
	titleLineHeight = 15
)

func (f Figure) titleLines(l lettering) []string { return wrap(f.title, l.style(titleType), f.width) }

func (f Figure) titleHeight(l lettering) vg.Length {
	lines := len(f.titleLines(l))
	if lines == 0 {
		return 0
	}
	return titleLineHeight*vg.Length(lines) + margin
}

func (f Figure) drawTitle(s sheet) {
	style := s.style(titleType)
	style.XAlign = draw.XCenter
	for i, line := range f.titleLines(s.lettering) {
		s.FillText(style, vg.Point{X: s.Center().X, Y: s.Max.Y - titleType - titleLineHeight*vg.Length(i)}, line)
	}
}
