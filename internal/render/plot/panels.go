package plot

import (
	"fmt"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/alphagame/alphagame/internal/base/text"
)

// panels sets charts side by side, in rows of two or three.
func panels(charts []chart) Figure {
	columns := min(len(charts), 3)
	if len(charts) == 4 {
		columns = 2
	}
	tiles := draw.Tiles{Cols: columns, Rows: (len(charts) + columns - 1) / columns, PadX: 12, PadY: 10, PadTop: 3}
	width, dataHeight := pageWidth, 1.75*vg.Inch
	if len(charts) == 1 {
		width, dataHeight = columnWidth, 2.35*vg.Inch
	}
	trial := vg.Point{X: (width+tiles.PadX)/vg.Length(columns) - tiles.PadX, Y: width}
	axisHeight := trial.Y - dataSize(charts[0].plot(lettering{}, trial), trial).Y
	figure := Figure{width: width, height: vg.Length(tiles.Rows) * (dataHeight + axisHeight)}
	figure.charts = charts
	figure.body = func(s sheet, charts []chart) {
		plots := make([][]*gonum.Plot, tiles.Rows)
		for row := range plots {
			plots[row] = make([]*gonum.Plot, columns)
		}
		for i, c := range charts {
			plots[i/columns][i%columns] = c.plot(s.lettering, tiles.At(s.Canvas, 0, 0).Size())
		}
		canvases := gonum.Align(plots, tiles, s.Canvas)
		for i := range charts {
			plots[i/columns][i%columns].Draw(canvases[i/columns][i%columns])
		}
	}
	for _, c := range charts {
		figure.notes = append(figure.notes, c.omissions()...)
	}
	return figure
}

// omissions says what the chart cannot show.
func (c chart) omissions() (notes []string) {
	var undefined, negative int
	for _, curve := range c.curves {
		for i, y := range curve.y {
			switch {
			case !text.Finite(curve.x[i]) || !text.Finite(y):
				undefined++
			case !c.shows(curve.x[i], y):
				negative++
			}
		}
	}
	if undefined > 0 {
		notes = append(notes, leftOut(c.y.label, undefined, "point", noValue))
	}
	if negative > 0 {
		notes = append(notes, leftOut(c.y.label, negative, "point", "below 0 on a log axis"))
	}
	return notes
}

const noValue = "with no finite value"

func leftOut(label string, n int, noun, reason string) string {
	return fmt.Sprintf("Left out of %s: %s %s.", label, text.Count(n, noun), reason)
}
