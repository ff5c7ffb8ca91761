package plot

import (
	"image/color"

	gonum "gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A ramp is a scale of colours, at even steps from 0 to 1.
type ramp []color.NRGBA

var (
	// diverging runs from blue through white to vermilion, equally dark at equal distances from the middle.
	diverging = ramp{rgb(0x08407a), rgb(0x4a96c8), rgb(0xf7f7f7), rgb(0xdd7534), rgb(0x792600)}
	// pale leaves the strong colours to the curves that are drawn over it.
	pale = ramp{rgb(0xa9adb5), rgb(0xdcdbd5), rgb(0xfffbe3)}
)

func (r ramp) at(place float64) color.NRGBA {
	position := min(max(place, 0), 1) * float64(len(r)-1)
	i := min(int(position), len(r)-2)
	mix := func(a, b uint8) uint8 { return uint8(float64(a) + (position-float64(i))*(float64(b)-float64(a)) + 0.5) }
	return color.NRGBA{R: mix(r[i].R, r[i+1].R), G: mix(r[i].G, r[i+1].G), B: mix(r[i].B, r[i+1].B), A: 0xff}
}

// colourKey shows which value has which colour. The shades divide the axis evenly.
type colourKey struct {
	axis   axis
	shades []color.NRGBA
}

// keyed returns a figure of a chart with a coloured field, which is square, and its key to the right.
func keyed(c chart, key colourKey, width vg.Length) Figure {
	// The labels decide how much room is left for the field.
	l := lettering{}
	trial := vg.Point{X: width - key.width(l), Y: width - key.width(l)}
	field := dataSize(c.plot(l, trial), trial)
	return Figure{width: width, height: trial.Y - field.Y + field.X, charts: []chart{c}, body: func(s sheet, charts []chart) {
		left := s.crop(0, key.width(s.lettering), 0, 3)
		p := charts[0].plot(s.lettering, trial)
		p.Draw(left.Canvas)
		field := p.DataCanvas(left.Canvas)
		s.Min, s.Max.Y = vg.Point{X: left.Max.X, Y: field.Min.Y}, field.Max.Y
		key.draw(s)
	}}
}

const (
	keyGap   = 10
	keyWidth = 9
	keyTick  = 3
)

func (k colourKey) width(l lettering) (width vg.Length) {
	for _, tick := range k.axis.ticks {
		width = max(width, l.style(smallType).Width(tick.Label))
	}
	return keyGap + keyWidth + 2*keyTick + width + lineHeight + keyTick
}

func (k colourKey) draw(s sheet) {
	left, right := s.Min.X+keyGap, s.Min.X+keyGap+keyWidth
	for i, shade := range k.shades { // each reaches the top, so that no seam shows
		fillRectangle(s.Canvas, shade, vg.Point{X: left, Y: s.Y(float64(i) / float64(len(k.shades)))}, vg.Point{X: right, Y: s.Max.Y})
	}
	for _, mark := range k.axis.marks(s.style(smallType), 0) {
		k.drawMark(s, mark, right)
	}
	style := s.style(labelType)
	style.Rotation, style.XAlign = quarterTurn, draw.XCenter
	s.FillText(style, vg.Point{X: s.Max.X - 2, Y: s.Center().Y}, k.axis.label)
}

func (colourKey) drawMark(s sheet, mark gonum.Tick, x vg.Length) {
	y := s.Y(mark.Value)
	s.StrokeLine2(rule, x, y, x+keyTick, y)
	s.FillText(s.style(smallType), vg.Point{X: x + 2*keyTick, Y: y - 3.5}, mark.Label)
}

func fillRectangle(canvas draw.Canvas, colour color.Color, from, to vg.Point) {
	canvas.SetColor(colour)
	canvas.Fill(vg.Rectangle{Min: from, Max: to}.Path())
}
