package plot

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/spatial/r2"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp/network"
)

// The largest network that is drawn. Past these a page is solid ink, and the layout takes more than seconds.
const (
	MostNodes = 5000
	MostArcs  = 100_000
)

// Network is a network of 1 to MostNodes nodes, with a number at each.
type Network struct {
	*network.Network
	Values []float64 // NaN for a node that has none
	Of     string    // what the values are
	Note   string    // goes under the figure
}

// Figure draws each node as a disc whose area is its value. If ctx ends, the layout is rougher.
func (n Network) Figure(ctx context.Context) Figure {
	d := &diagram{Network: n}
	d.findLinks()
	d.place(layOut(ctx, d.neighbours()))
	return Figure{width: d.size.X, height: d.size.Y + sizeKeyHeight(d.largestRadius), notes: d.notes(), body: func(s sheet, _ []chart) {
		d.drawKey(s)
		s = s.crop(0, 0, sizeKeyHeight(d.largestRadius), 0)
		s.Push()
		defer s.Pop()
		s.Translate(s.Min)
		s.Rectangle = vg.Rectangle{Max: d.size}
		d.drawLinks(s)
		for _, node := range d.bySize {
			drawNode(s.Canvas, d.places[node], d.radius(d.Values[node]), d.Values[node])
		}
		d.drawNames(s)
	}}
}

// diagram is a network on its way to a figure.
type diagram struct {
	Network
	links []link
	loops int

	size          vg.Point
	places        []vg.Point
	bySize        []int // the nodes, largest first, so that none hides a smaller one
	largest       float64
	largestRadius vg.Length
}

// These are shares of the largest radius.
const (
	smallestRadius = 0.15 // keeps a node in sight whatever its value
	plainRadius    = 0.25 // of a node with 0, or with no value
)

func (d *diagram) radius(value float64) vg.Length {
	if !text.Finite(value) || value == 0 {
		return d.largestRadius * plainRadius
	}
	return d.largestRadius * vg.Length(max(math.Sqrt(math.Abs(value)/d.largest), smallestRadius))
}

// place sizes the figure and the discs, and fits a layout to them.
func (d *diagram) place(layout []r2.Vec) {
	const (
		mostInColumn = 20    // nodes; more take the width of the page
		mostRadius   = 11    // points
		cover        = 0.035 // the share of a square figure that the discs cover
		border       = 14    // points, for the names of the outer nodes
	)
	width := columnWidth.Points()
	if len(layout) > mostInColumn {
		width = pageWidth.Points()
	}
	box := r2.Box{Min: layout[0], Max: layout[0]}
	for node, p := range layout {
		box = including(box, p)
		d.bySize = append(d.bySize, node)
		if text.Finite(d.Values[node]) {
			d.largest = max(d.largest, math.Abs(d.Values[node]))
		}
	}
	slices.SortStableFunc(d.bySize, func(i, j int) int { return cmp.Compare(math.Abs(d.Values[j]), math.Abs(d.Values[i])) })
	d.largestRadius = 1
	var area float64
	for _, value := range d.Values {
		area += math.Pi * math.Pow(d.radius(value).Points(), 2)
	}
	radius := min(width*math.Sqrt(cover/area), mostRadius)
	d.largestRadius = vg.Length(radius)

	inset := radius + border
	scale := (width - 2*inset) / max(box.Size().X, box.Size().Y, 1)
	height := scale*box.Size().Y + 2*inset
	radii := make([]float64, len(layout))
	for node, p := range layout {
		layout[node] = r2.Add(r2.Vec{X: width / 2, Y: height / 2}, r2.Scale(scale, r2.Sub(p, box.Center())))
		radii[node] = d.radius(d.Values[node]).Points()
	}
	separate(layout, radii, r2.NewBox(radius, radius, width-radius, height-radius))
	d.size = vg.Point{X: vg.Length(width), Y: vg.Length(height)}
	for _, p := range layout {
		d.places = append(d.places, vg.Point{X: vg.Length(p.X), Y: vg.Length(p.Y)})
	}
}

// drawNode tells signs apart by shape as well as by colour, so that they differ in greyscale too.
func drawNode(c draw.Canvas, at vg.Point, radius vg.Length, value float64) {
	const inside = 0.65 // of a ring, as a share of its radius
	round := marker{corners: min(8+2*int(radius), 32)}
	switch {
	case !text.Finite(value):
		c.FillPolygon(muted, square.outline(at, radius))
	case value == 0:
		c.FillPolygon(muted, round.outline(at, radius))
		c.FillPolygon(white, round.outline(at, inside*radius))
	case value < 0:
		c.FillPolygon(hues[1], round.outline(at, radius))
		c.FillPolygon(white, round.outline(at, inside*radius))
	default:
		c.FillPolygon(hues[0], round.outline(at, radius))
	}
}

func sizeKeyHeight(largestRadius vg.Length) vg.Length {
	return max(2*largestRadius, lineHeight) + 2*margin
}

// keyValues are the greatest and least value of each sign, and 0 and NaN if a node has them.
func (d *diagram) keyValues() (values []float64) {
	sorted := slices.Sorted(slices.Values(d.Values))
	for _, kind := range []func(float64) bool{
		func(x float64) bool { return x < 0 }, func(x float64) bool { return x == 0 }, func(x float64) bool { return x > 0 }, math.IsNaN,
	} {
		if some := slices.DeleteFunc(slices.Clone(sorted), func(x float64) bool { return !kind(x) }); len(some) > 0 {
			values = append(values, some[0], some[len(some)-1])
		}
	}
	return slices.CompactFunc(values, func(a, b float64) bool { return keyLabel(a) == keyLabel(b) })
}

func keyLabel(value float64) string {
	if math.IsNaN(value) {
		return "none"
	}
	return entryLabel(value)
}

// drawKey runs along the foot of the sheet.
func (d *diagram) drawKey(s sheet) {
	style := s.style(smallType)
	style.YAlign = draw.YCenter
	values := d.keyValues()
	var width vg.Length
	for _, value := range values {
		width += entryGap + 2*d.radius(value) + sampleGap + style.Width(keyLabel(value))
	}
	name := shorten(d.Of, style, s.Size().X-width)
	at := vg.Point{X: s.Center().X - (width+style.Width(name))/2, Y: s.Min.Y + sizeKeyHeight(d.largestRadius)/2}
	s.FillText(style, at, name)
	at.X += style.Width(name)
	for _, value := range values {
		radius := d.radius(value)
		at.X += entryGap + radius
		drawNode(s.Canvas, at, radius, value)
		at.X += radius + sampleGap
		s.FillText(style, at, keyLabel(value))
		at.X += style.Width(keyLabel(value))
	}
}

func (d *diagram) notes() []string {
	note := d.Note
	if slices.ContainsFunc(d.links, func(l link) bool { return l.directed }) {
		note += " An arrow runs from i to j for the entry [i, j]; a plain line is the same both ways."
	}
	if slices.ContainsFunc(d.links, func(l link) bool { return l.weight < 0 }) {
		note += " Dashed links are negative."
	}
	if d.loops > 0 {
		note += fmt.Sprintf(" Left out: %s from a node to itself.", text.Count(d.loops, "arc"))
	}
	return []string{note}
}

// drawNames names the nodes, largest first, wherever a name has room beside its disc.
func (d *diagram) drawNames(s sheet) {
	const (
		mostAllNamed = 80 // nodes; of a larger network only the largest are named
		fewNames     = 12
		longest      = 70 // points
	)
	style := s.style(smallType - 1)
	style.XAlign, style.YAlign = draw.XCenter, draw.YCenter
	named := d.bySize
	if len(named) > mostAllNamed {
		next := math.Abs(d.Values[named[fewNames]]) // a node that only ties with this one is not singled out
		named = named[:slices.IndexFunc(named, func(node int) bool { return !(math.Abs(d.Values[node]) > next) })]
	}
	var taken []vg.Rectangle
	for node := range d.places {
		radius := d.radius(d.Values[node])
		taken = append(taken, around(d.places[node], vg.Point{X: radius, Y: radius}))
	}
	for _, node := range named {
		name := shorten(d.Nodes.Text(node), style, longest)
		half := vg.Point{X: style.Width(name)/2 + 1, Y: style.Font.Size/2 + 1}
		if box, found := d.roomBeside(node, half, taken); found {
			taken = append(taken, box)
			s.FillText(style, box.Min.Add(half), name)
		}
	}
}

// roomBeside finds a box next to a node that is within the figure and clear of others. It prefers the side that
// faces away from the node's links.
func (d *diagram) roomBeside(node int, half vg.Point, taken []vg.Rectangle) (box vg.Rectangle, found bool) {
	var pull vg.Point
	for _, l := range d.links {
		if l.from == node || l.to == node {
			towards, _ := direction(d.places[node], d.places[l.from+l.to-node])
			pull = pull.Add(towards)
		}
	}
	sides := []vg.Point{{Y: 1}, {Y: -1}, {X: 1}, {X: -1}, {X: 1, Y: 0.5}, {X: -1, Y: 0.5}, {X: 1, Y: -0.5}, {X: -1, Y: -0.5}}
	slices.SortStableFunc(sides, func(a, b vg.Point) int { return cmp.Compare(a.Dot(pull), b.Dot(pull)) })
	const clearance = 0.1 // points, so that rounding cannot make a name touch its own disc
	reach := d.radius(d.Values[node]) + clearance
	for _, side := range sides {
		box = around(d.places[node].Add(vg.Point{X: side.X * (reach + half.X), Y: side.Y * (reach + half.Y)}), half)
		inside := box.Min.X >= 0 && box.Min.Y >= 0 && box.Max.X <= d.size.X && box.Max.Y <= d.size.Y
		if inside && !slices.ContainsFunc(taken, func(other vg.Rectangle) bool { return overlap(box, other) }) {
			return box, true
		}
	}
	return box, false
}

func around(centre, half vg.Point) vg.Rectangle {
	return vg.Rectangle{Min: centre.Sub(half), Max: centre.Add(half)}
}

func overlap(a, b vg.Rectangle) bool {
	return a.Min.X < b.Max.X && b.Min.X < a.Max.X && a.Min.Y < b.Max.Y && b.Min.Y < a.Max.Y
}
