package plot

import (
	"math"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// A link is an arc, or two opposite arcs of one weight.
type link struct {
	from, to int
	weight   float64
	directed bool
	opposed  bool // an arc of another weight runs the other way
}

func (d *diagram) findLinks() {
	for i := range d.Nodes.Len() {
		for k := d.Start[i]; k < d.Start[i+1]; k++ {
			j, weight := int(d.Column[k]), d.Weight[k]
			switch back := d.At(j, i); {
			case i == j:
				d.loops++
			case back != weight:
				d.links = append(d.links, link{from: i, to: j, weight: weight, directed: true, opposed: back != 0})
			case i < j:
				d.links = append(d.links, link{from: i, to: j, weight: weight})
			}
		}
	}
}

// neighbours ignores the direction of arcs.
func (d *diagram) neighbours() [][]int {
	neighbours := make([][]int, d.Nodes.Len())
	for _, l := range d.links {
		if !l.opposed || l.from < l.to {
			neighbours[l.from] = append(neighbours[l.from], l.to)
			neighbours[l.to] = append(neighbours[l.to], l.from)
		}
	}
	return neighbours
}

// drawLinks makes heavier links wider, and all of them finer and fainter the more there are.
func (d *diagram) drawLinks(s sheet) {
	const (
		fewLinks             = 40 // up to which they have their full strength
		mostOpacity          = 0.8
		leastOpacity         = 0.05
		narrowest            = 0.5           // the share of its width that a link keeps among very many
		thinnest, even, most = 0.3, 0.7, 2.5 // points: of the lightest link, of one of mean weight, and of any
	)
	var mean float64
	for _, l := range d.links {
		mean += math.Abs(l.weight) / float64(len(d.links))
	}
	strength := min(math.Cbrt(fewLinks/float64(len(d.links))), 1)
	colour := translucent(rgb(0x909090), max(mostOpacity*strength, leastOpacity)) // shows on white and on black
	for _, l := range d.links {
		width := min(max(even*math.Sqrt(math.Abs(l.weight)/max(mean, math.SmallestNonzeroFloat64)), thinnest), most)
		style := draw.LineStyle{Color: colour, Width: vg.Length(width * max(strength, narrowest))}
		if l.weight < 0 {
			style.Dashes = []vg.Length{3, 2}
		}
		d.drawLink(s.Canvas, l, style)
	}
}

// drawLink runs from rim to rim. Opposed arcs each keep to their right.
func (d *diagram) drawLink(c draw.Canvas, l link, style draw.LineStyle) {
	const headAspect = 0.35 // half an arrowhead's width, over its length
	along, length := direction(d.places[l.from], d.places[l.to])
	fromRadius, toRadius := d.radius(d.Values[l.from]), d.radius(d.Values[l.to])
	room := length - fromRadius - toRadius
	if room <= 0 {
		return
	}
	start, end := d.places[l.from].Add(along.Scale(fromRadius)), d.places[l.to].Sub(along.Scale(toRadius))
	if l.directed {
		head := min(d.largestRadius/3+3*style.Width, room)
		right := vg.Point{X: along.Y, Y: -along.X}.Scale(headAspect * head)
		if l.opposed {
			start, end = start.Add(right), end.Add(right)
		}
		tip := end
		end = tip.Sub(along.Scale(head))
		c.FillPolygon(style.Color, []vg.Point{tip, end.Add(right), end.Sub(right)})
	}
	c.StrokeLine2(style, start.X, start.Y, end.X, end.Y)
}

// direction returns a step of length 1 from one point towards another, or none if they are the same.
func direction(from, to vg.Point) (step vg.Point, length vg.Length) {
	step = to.Sub(from)
	length = vg.Length(math.Sqrt(step.Dot(step).Points()))
	if length == 0 {
		return step, 0
	}
	return step.Scale(1 / length), length
}
