package plot

import (
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Span is a quantity above 0 that is known to lie between two ends. Upper may be +Inf.
type Span struct {
	Label        string
	Lower, Upper float64
}

// Spans draws a bar from 0 for each, the first on top. It is pale up to the lower end, and dark between the ends.
func Spans(unit string, spans ...Span) Figure {
	const (
		rowHeight, axisHeight = 0.36 * vg.Inch, 0.5 * vg.Inch
		halfBar, thinnest     = 6, 1.5 // in points
	)
	names, ends := make([]string, len(spans)), []float64{0}
	for k, span := range spans {
		names[len(spans)-1-k], ends = span.Label, append(ends, span.Lower, span.Upper)
	}
	c := chart{x: axis{label: unit}.fit(ends), y: axis{names: names}.fit()}
	c.field = func(canvas draw.Canvas, _ lettering) {
		for k, span := range spans {
			y, colour := canvas.Y(c.y.place(float64(len(spans)-1-k))), hues[0]
			if k == len(spans)-1 {
				colour = hues[1] // the yardstick
			}
			bar := func(from, to vg.Length) []vg.Point {
				return []vg.Point{{X: from, Y: y - halfBar}, {X: to, Y: y - halfBar}, {X: to, Y: y + halfBar}, {X: from, Y: y + halfBar}}
			}
			lower, upper := canvas.X(min(c.x.place(span.Lower), 1)), canvas.X(min(c.x.place(span.Upper), 1))
			canvas.FillPolygon(translucent(colour, 0.3), bar(canvas.X(c.x.place(0)), lower))
			canvas.FillPolygon(colour, bar(min(lower, upper-thinnest), upper))
		}
	}
	figure := Figure{width: pageWidth, height: vg.Length(len(spans))*rowHeight + axisHeight}
	figure.charts = []chart{c}
	figure.body = func(s sheet, charts []chart) { charts[0].plot(s.lettering, s.Size()).Draw(s.Canvas) }
	for _, span := range spans {
		if !text.Finite(span.Upper) {
			figure.notes = append(figure.notes, "No upper end is proven for: "+span.Label+".")
		}
	}
	return figure
}
