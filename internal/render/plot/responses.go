package plot

import (
	"image"
	"image/color"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Responses is the best responses of a game of two players, and its potential, in a window on their actions.
type Responses struct {
	Actions      [2]string
	Lower, Upper [2]float64
	Zoomed       bool // the window is less than the whole box
	Rebased      bool // φ is based at Marked

	// Best[k][n] is the best value of action k when the other is Against[k][n]. NaN stands between the sides of a jump.
	Against, Best [2][]float64
	// Potential[i][j] is φ at step i of the first action and step j of the second, on an even grid of at least 2 by 2.
	Potential [][]float64
	// Excess is the largest value of an inequality, on such a grid. It is nil without constraints.
	Excess [][]float64

	Marked   []float64 // a profile, or nil
	Verified bool      // Marked is an equilibrium
}

// Figure draws the responses over the level sets of φ. They meet at the equilibria.
func (r Responses) Figure() Figure {
	var axes [2]axis
	for k := range axes {
		axes[k] = axis{label: r.Actions[k], tight: true}.fit([]float64{r.Lower[k], r.Upper[k]})
		axes[k].widen(0.015) // so that a response along an edge shows
	}
	first, second := nthPen(0).withoutMarker(), nthPen(1).withoutMarker()
	first.width, second.width = 1.6, 1.6
	c := chart{x: axes[0], y: axes[1], curves: []curve{
		{x: r.Best[0], y: r.Against[0], pen: first},
		{x: r.Against[1], y: r.Best[1], pen: second},
	}}
	legend := []legendEntry{{"best " + r.Actions[0], first}, {"best " + r.Actions[1], second}}
	if r.Marked != nil {
		mark := legendEntry{"equilibrium", pen{colour: black, marker: ring}}
		if !r.Verified {
			mark.label, mark.pen.marker = "not a verified equilibrium", marker{corners: 4, radius: 4.4, ringed: true}
		}
		c.curves, legend = append(c.curves, curve{x: r.Marked[:1], y: r.Marked[1:], pen: mark.pen}), append(legend, mark)
	}

	key, clipped := r.key()
	c.field = func(canvas draw.Canvas, _ lettering) {
		frame := vg.Rectangle{Min: c.point(canvas, r.Lower[0], r.Lower[1]), Max: c.point(canvas, r.Upper[0], r.Upper[1])}
		canvas.DrawImage(frame, r.levelSets(key))
	}
	figure := keyed(c, key, columnWidth)
	figure.legend = legend
	switch {
	case r.Zoomed && r.Rebased:
		figure.notes = append(figure.notes, "Only part of the box is shown, and φ is based at the marked profile.")
	case r.Zoomed:
		figure.notes = append(figure.notes, "Only part of the box is shown, and φ is based at its middle.")
	case r.Rebased:
		figure.notes = append(figure.notes, "φ is based at the marked profile.")
	}
	if slices.ContainsFunc(slices.Concat(r.Excess...), func(excess float64) bool { return excess > 0 }) {
		figure.notes = append(figure.notes, "Hatched profiles break a constraint.")
	}
	if clipped {
		figure.notes = append(figure.notes, "The darkest shade includes all lower values of φ.")
	}
	return figure
}

// key divides the values of φ into bands with round edges. It leaves out a deep trough, such as that of a
// logarithm near 0, which would take all the shades.
func (r Responses) key() (key colourKey, clipped bool) {
	var values []float64
	for i, column := range r.Potential {
		for j, value := range column {
			if text.Finite(value) && !r.infeasible(float64(i)/float64(len(r.Potential)-1), float64(j)/float64(len(column)-1)) {
				values = append(values, value)
			}
		}
	}
	if len(values) == 0 {
		values = []float64{0}
	}
	slices.Sort(values)
	low, high := values[0], values[len(values)-1]
	if most := quantile(values, 0.05); most-low > high-most {
		low, clipped = most, true
	}
	a := axis{label: "potential φ", tight: true}.fit([]float64{low, high})
	step := roundStep(a.high/14 - a.low/14)
	first, last := math.Floor(a.low/step), math.Ceil(a.high/step)
	key.axis = a.fit([]float64{first * step, last * step, low, high})
	for band := first; band < last; band++ {
		key.shades = append(key.shades, pale.at((band-first)/max(last-first-1, 1)))
	}
	return key, clipped
}

// levelSets paints each point with the shade of its band, and leaves it clear where φ is undefined.
// It hatches what is infeasible.
func (r Responses) levelSets(key colourKey) image.Image {
	const pixels, hatch = 900, 18 // the second is the distance between lines
	palette := color.Palette{color.Transparent}
	for _, shade := range key.shades {
		palette = append(palette, shade)
	}
	palette = append(palette, rgb(0x8c9097))
	picture := image.NewPaletted(image.Rect(0, 0, pixels, pixels), palette)
	bands := float64(len(key.shades))
	for y := range pixels {
		for x := range pixels {
			across, up := (float64(x)+0.5)/pixels, 1-(float64(y)+0.5)/pixels
			switch place := key.axis.place(interpolate(r.Potential, across, up)); {
			case r.infeasible(across, up):
				if (x+y)%hatch == 0 {
					picture.SetColorIndex(x, y, uint8(len(palette)-1))
				}
			case !math.IsNaN(place):
				picture.SetColorIndex(x, y, 1+uint8(min(max(place*bands, 0), bands-1)))
			}
		}
	}
	outline(picture, uint8(len(palette)-1))
	return picture
}

// outline colours the pixels where one shade meets another.
func outline(picture *image.Paletted, line uint8) {
	for y := range picture.Rect.Dy() - 1 {
		for x := range picture.Rect.Dx() - 1 {
			if shade := picture.ColorIndexAt(x, y); shade != picture.ColorIndexAt(x+1, y) || shade != picture.ColorIndexAt(x, y+1) {
				picture.SetColorIndex(x, y, line)
			}
		}
	}
}

func (r Responses) infeasible(x, y float64) bool {
	return r.Excess != nil && interpolate(r.Excess, x, y) > 0
}

// interpolate returns a grid's value at a place in the window, with each coordinate between 0 and 1.
func interpolate(grid [][]float64, x, y float64) float64 {
	x, y = x*float64(len(grid)-1), y*float64(len(grid[0])-1)
	i, j := min(int(x), len(grid)-2), min(int(y), len(grid[0])-2)
	left, right, s, t := grid[i], grid[i+1], x-float64(i), y-float64(j)
	return (1-s)*((1-t)*left[j]+t*left[j+1]) + s*((1-t)*right[j]+t*right[j+1])
}
