package plot

import (
	"image/color"
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// Lengths are in points. A figure is meant to be printed at its own size.
const (
	pageWidth   = 6.5 * vg.Inch
	columnWidth = 4.2 * vg.Inch
	margin      = 4
	lineHeight  = 13
	labelType   = 9
	smallType   = 8
	quarterTurn = math.Pi / 2
)

var (
	ink   = rgb(0x1a1a1a)
	muted = rgb(0x666666)
	faint = rgb(0xe4e4e4)
	black = rgb(0x000001) // for marks on a coloured field, which keeps its colours on a dark page
	white = rgb(0xffffff)
)

var rule = draw.LineStyle{Color: ink, Width: 0.6}

// hues are those of Okabe and Ito's palette for colour-blind readers that show well on both white and black.
var hues = [...]color.NRGBA{rgb(0x0072b2), rgb(0xd55e00), rgb(0x009e73), rgb(0xcc79a7), rgb(0xe69f00), rgb(0x56b4e9)}

func rgb(code uint32) color.NRGBA {
	return color.NRGBA{R: uint8(code >> 16), G: uint8(code >> 8), B: uint8(code), A: 0xff}
}

func translucent(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(opacity * 0xff)
	return c
}

// pen is the look of one curve.
type pen struct {
	colour color.NRGBA
	width  vg.Length // 0 for no line
	dashes []vg.Length
	marker marker // the zero value for none
}

// distinctPens is the number of curves that nthPen tells apart.
const distinctPens = 30

// mostMarked is the number of points up to which a curve marks each.
const mostMarked = 25

// nthPen varies dashes and markers along with the colour, so that curves differ in greyscale too.
func nthPen(n int) pen {
	dashes := [][]vg.Length{nil, {5, 2}, {1.2, 1.6}, {5, 1.6, 1.2, 1.6}, {8, 2}}
	markers := []marker{disc, square, triangle, diamond, wedge}
	return pen{hues[n%len(hues)], 1.2, dashes[n%len(dashes)], markers[n%len(markers)]}
}

func (p pen) withoutMarker() pen {
	p.marker = marker{}
	return p
}

func (p pen) line() draw.LineStyle {
	return draw.LineStyle{Color: p.colour, Width: p.width, Dashes: p.dashes}
}

// marker is a regular polygon.
type marker struct {
	corners int
	turn    float64 // the angle of the first corner, in half turns
	radius  vg.Length
	ringed  bool // white inside, to stand out on a coloured field
}

var (
	disc     = marker{corners: 16, radius: 2.1}
	square   = marker{corners: 4, turn: 0.25, radius: 2.6}
	triangle = marker{corners: 3, turn: 0.5, radius: 2.9}
	diamond  = marker{corners: 4, radius: 2.7}
	wedge    = marker{corners: 3, turn: 1.5, radius: 2.9}
	ring     = marker{corners: 24, radius: 3.6, ringed: true}
)

func (m marker) draw(c draw.Canvas, colour color.Color, at vg.Point) {
	if m.corners == 0 {
		return
	}
	c.FillPolygon(colour, m.outline(at, m.radius))
	if m.ringed {
		c.FillPolygon(white, m.outline(at, m.radius-1.1))
	}
}

func (m marker) outline(at vg.Point, radius vg.Length) []vg.Point {
	points := make([]vg.Point, m.corners)
	for i := range points {
		sin, cos := math.Sincos(math.Pi * (m.turn + 2*float64(i)/float64(m.corners)))
		points[i] = vg.Point{X: at.X + radius*vg.Length(cos), Y: at.Y + radius*vg.Length(sin)}
	}
	return points
}
