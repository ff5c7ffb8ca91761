package plot

import (
	"math"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// chart is one pair of axes and what is drawn between them.
type chart struct {
	x, y   axis
	field  func(draw.Canvas, lettering) // fills the background, in place of the grid
	curves []curve
	group  string // the rows that it shows, if other panels show the rest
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
	dress(&p.X, l)
	dress(&p.Y, l)
	p.X.Tick.Label.YAlign -= 0.15 // clear of the ticks
	p.Y.Tick.Marker = c.y.marks(p.Y.Tick.Label, size.X/4)
	p.X.Tick.Marker = c.uncrowdedMarks(&p.X.Tick.Label, size)
	// gonum would squeeze the data to make room for a long label.
	room := dataSize(p, size)
	if c.group != "" {
		c.x.label += " (" + c.group + ")"
	}
	p.X.Label.Text = shorten(c.x.label, p.X.Label.TextStyle, room.X)
	p.Y.Label.Text = shorten(c.y.label, p.Y.Label.TextStyle, room.Y)
	p.Add(c)
	return p
}

// dataSize returns what the axes leave of a size.
func dataSize(p *gonum.Plot, size vg.Point) vg.Point {
	return p.DataCanvas(draw.Canvas{Rectangle: vg.Rectangle{Max: size}}).Size()
}

func dress(target *gonum.Axis, l lettering) {
	target.Min, target.Max, target.Padding = 0, 1, 0
	target.LineStyle, target.Tick.LineStyle, target.Tick.Length = rule, rule, 3
	restyle(&target.Label.TextStyle, l.style(labelType))
	restyle(&target.Tick.Label, l.style(smallType))
	target.Label.Text, target.Label.Padding = " ", 3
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
		} else if style.Rotation != 0 {
			mark.Label += "  " // clear of the tick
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
