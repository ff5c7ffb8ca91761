package plot

import (
	"fmt"
	"math"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/alphagame/alphagame/internal/display"
)

// chart is one pair of axes and what is drawn between them.
type chart struct {
	x, y   axis
	field  func(draw.Canvas, lettering) // fills the background, in place of the grid
	curves []curve
}

// newChart fits the axes to the curves.
func newChart(x, y axis, curves ...curve) chart {
	var xs, ys [][]float64
	for _, c := range curves {
		xs, ys = append(xs, c.x), append(ys, c.y, c.low, c.high)
	}
	return chart{x: x.fit(xs...), y: y.fit(ys...), curves: curves}
}

// plot lays the chart out for about the given size. The axes of the result run from 0 to 1.
func (c chart) plot(l lettering, size vg.Point) *gonum.Plot {
	p := gonum.New()
	p.BackgroundColor, p.TextHandler = nil, l
	c.x.dress(&p.X, l, size.X-40)
	c.y.dress(&p.Y, l, size.Y-25)
	p.Y.Tick.Marker = c.y.marks(p.Y.Tick.Label, size.X/4)
	p.X.Tick.Marker = c.uncrowdedMarks(&p.X.Tick.Label, size)
	p.Add(c)
	return p
}

func (a axis) dress(target *gonum.Axis, l lettering, length vg.Length) {
	target.Min, target.Max, target.Padding = 0, 1, 0
	target.LineStyle, target.Tick.LineStyle, target.Tick.Length = rule, rule, 3
	restyle(&target.Label.TextStyle, l.style(labelType))
	restyle(&target.Tick.Label, l.style(smallType))
	target.Label.Text, target.Label.Padding = shorten(a.label, target.Label.TextStyle, length), 3
}

func restyle(style *text.Style, like text.Style) {
	style.Color, style.Font, style.Handler = like.Color, like.Font, like.Handler
}

// marks returns the ticks at their places, with names no wider than width.
func (a axis) marks(style text.Style, width vg.Length) gonum.ConstantTicks {
	marks := make(gonum.ConstantTicks, len(a.ticks))
	for i, tick := range a.ticks {
		marks[i] = gonum.Tick{Value: min(max(a.place(tick.Value), 0), 1), Label: tick.Label}
		if a.names != nil {
			marks[i].Label = shorten(tick.Label, style, width)
		}
	}
	return marks
}

// uncrowdedMarks returns the marks of the x axis. Where labels would touch, it turns names and leaves out numbers.
func (c chart) uncrowdedMarks(style *text.Style, size vg.Point) gonum.ConstantTicks {
	marks := c.x.marks(*style, size.X/4)
	var labelled []*gonum.Tick
	var widest vg.Length
	for i, mark := range marks {
		if !mark.IsMinor() {
			labelled, widest = append(labelled, &marks[i]), max(widest, style.Width(mark.Label))
		}
	}
	crowding := float64((widest + 3) * vg.Length(len(labelled)) / (0.8 * size.X))
	if crowding > 1 && c.x.names != nil {
		style.Rotation, style.XAlign, style.YAlign = quarterTurn, draw.XRight, draw.YCenter
		crowding *= float64(smallType / (widest + 3) * 0.8)
	}
	for i, mark := range labelled {
		if i%int(math.Ceil(crowding)) != 0 {
			mark.Label = ""
		}
	}
	return marks
}

// Plot makes a chart a gonum.Plotter.
func (c chart) Plot(canvas draw.Canvas, p *gonum.Plot) {
	if c.field != nil {
		c.field(canvas, p.TextHandler.(lettering))
	} else {
		c.drawGrid(canvas)
	}
	for _, curve := range c.curves {
		curve.drawBand(canvas, c)
	}
	for _, curve := range c.curves {
		curve.drawLine(canvas, c)
	}
}

func (c chart) drawGrid(canvas draw.Canvas) {
	for _, tick := range c.y.ticks {
		if y := canvas.Y(c.y.place(tick.Value)); !tick.IsMinor() {
			canvas.StrokeLine2(draw.LineStyle{Color: faint, Width: 0.5}, canvas.Min.X, y, canvas.Max.X, y)
		}
	}
}

func (c chart) shows(x, y float64) bool { return c.x.shows(x) && c.y.shows(y) }

func (c chart) point(canvas draw.Canvas, x, y float64) vg.Point {
	return vg.Point{X: canvas.X(c.x.place(x)), Y: canvas.Y(c.y.place(y))}
}

// panels sets charts side by side, in rows of two or three.
func panels(charts []chart) Figure {
	columns := min(len(charts), 3)
	if len(charts) == 4 {
		columns = 2
	}
	tiles := draw.Tiles{Cols: columns, Rows: (len(charts) + columns - 1) / columns, PadX: 12, PadY: 10, PadTop: 3}
	figure := Figure{width: pageWidth, height: vg.Length(tiles.Rows) * 2.2 * vg.Inch}
	if len(charts) == 1 {
		figure.width, figure.height = columnWidth, 2.8*vg.Inch
	}
	figure.body = func(s sheet) {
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
			case !display.Finite(curve.x[i]) || !display.Finite(y):
				undefined++
			case !c.shows(curve.x[i], y):
				negative++
			}
		}
	}
	if undefined > 0 {
		notes = append(notes, fmt.Sprintf("Left out of %s: %s with no finite value.", c.y.label, display.Count(undefined, "point")))
	}
	if negative > 0 {
		notes = append(notes, fmt.Sprintf("Left out of %s: %s below 0 on a log axis.", c.y.label, display.Count(negative, "point")))
	}
	return notes
}
