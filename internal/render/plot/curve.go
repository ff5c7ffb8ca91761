package plot

import (
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

// curve is a line through points, with a break wherever one cannot be shown.
type curve struct {
	x, y      []float64
	low, high []float64 // the spread about y, or nil
	pen       pen
	apart     bool // the points are not joined
}

// stretches returns the unbroken parts of a line through x and each of ys.
func (c curve) stretches(in chart, ys ...[]float64) (parts [][2]int) {
	for i, x := range c.x {
		switch last := len(parts) - 1; {
		case slices.ContainsFunc(ys, func(y []float64) bool { return !in.shows(x, y[i]) }):
		case last >= 0 && parts[last][1] == i && !c.apart:
			parts[last][1]++
		default:
			parts = append(parts, [2]int{i, i + 1})
		}
	}
	return parts
}

func (c curve) points(canvas draw.Canvas, in chart, y []float64, part [2]int) (points []vg.Point) {
	for i := part[0]; i < part[1]; i++ {
		points = append(points, in.point(canvas, c.x[i], y[i]))
	}
	return thin(points)
}

func (c curve) drawBand(canvas draw.Canvas, in chart) {
	if c.low == nil {
		return
	}
	for _, part := range c.stretches(in, c.low, c.high) {
		low, high := c.points(canvas, in, c.low, part), c.points(canvas, in, c.high, part)
		if len(low) == 1 {
			canvas.StrokeLines(draw.LineStyle{Color: c.pen.colour, Width: 0.9}, append(low, high...))
			continue
		}
		slices.Reverse(high)
		canvas.FillPolygon(translucent(c.pen.colour, 0.2), append(low, high...))
	}
}

func (c curve) drawLine(canvas draw.Canvas, in chart) {
	for _, part := range c.stretches(in, c.y) {
		points := c.points(canvas, in, c.y, part)
		mark := c.pen.marker
		if len(points) > 1 {
			canvas.StrokeLines(c.pen.line(), points)
		} else if mark.corners == 0 { // or it would not show at all
			mark = marker{corners: 12, radius: 1.3 * c.pen.width}
		}
		for _, point := range points {
			mark.draw(canvas, c.pen.colour, point)
		}
	}
}

// thin keeps, of each run of points within a hairline of one x, the ends and the extremes. The line looks the same.
func thin(points []vg.Point) (kept []vg.Point) {
	const hairline = 0.25
	for len(points) > 0 {
		n, lowest, highest := 0, 0, 0
		for ; n < len(points) && max(points[n].X-points[0].X, points[0].X-points[n].X) < hairline; n++ {
			if points[n].Y < points[lowest].Y {
				lowest = n
			}
			if points[n].Y > points[highest].Y {
				highest = n
			}
		}
		for _, i := range slices.Compact([]int{0, min(lowest, highest), max(lowest, highest), n - 1}) {
			kept = append(kept, points[i])
		}
		points = points[n:]
	}
	return kept
}
