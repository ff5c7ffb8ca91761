package equilibria

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// The first-order conditions are the zeros of F(x) = x − clamp(x + D g(x)), for any positive diagonal D. Between two
// points, row i of F changes by (eᵢ − t (eᵢ + Dᵢ Jᵢ)) times the step, where t is 1 if the clamp is idle, and otherwise
// between 0 and 1. So Krawczyk's test (1969) also serves where an action rests on a bound with no slope.

// root is the only zero that F can have in a region.
type root struct {
	enclosure, region Box
	exists            bool
}

// margins are the distances, in units, by which a region is tried around a box.
var margins = [...]float64{1e-9, 1e-12}

// isolate looks for a root whose region holds a box.
func (f *field) isolate(box Box) (root, bool) {
	for _, margin := range margins {
		region := slices.Clone(box)
		for k, span := range box {
			if reach := margin*f.unit(k, span) + 2*span.Width(); f.whole[k].Lo < f.whole[k].Hi {
				region[k] = span.Add(interval.Interval{Lo: -reach, Hi: reach})
			}
		}
		// Past a bound a rough utility may have no value. The test then fails unless the action is pressed to that bound.
		if enclosure := f.krawczyk(region); enclosure != nil {
			return root{enclosure, region, true}, true
		}
	}
	point := !slices.ContainsFunc(box, func(span interval.Interval) bool { return span.Lo < span.Hi })
	return root{box, box, point && f.firstOrder(box)}, point
}

// krawczyk encloses the one zero of F in a region, or returns nil.
func (f *field) krawczyk(region Box) Box {
	box, free := f.press(region)
	if len(free) == 0 {
		return box
	}
	f.expand(box)
	residuals, slopes := make([]interval.Interval, len(free)), make([][]interval.Interval, len(free))
	for place, i := range free {
		residuals[place], slopes[place] = f.linearise(box, free, i)
	}
	inverse := f.inverse(len(free), func(row, column int) interval.Interval { return slopes[row][column] })
	if inverse == nil {
		return nil
	}
	enclosure := slices.Clone(box)
	for place, i := range free {
		factors, image := inverse.RawRowView(place), f.middle[i]
		for column, j := range free {
			var entry interval.Interval
			if column == place {
				entry = interval.Point(1)
			}
			for k, factor := range factors {
				entry = entry.Sub(slopes[k][column].Scale(factor))
			}
			image = image.Sub(residuals[column].Scale(factors[column])).Add(entry.Mul(box[j].Sub(f.middle[j])))
		}
		if !(box[i].Lo < image.Lo && image.Hi < box[i].Hi) {
			return nil
		}
		enclosure[i], _ = meet(image, f.whole[i]) // a zero of F is in the game's box
	}
	return enclosure
}

// press fixes each action whose slope points past a bound throughout the region, and lists the others.
func (f *field) press(region Box) (box Box, free []int) {
	inside := make(Box, len(region))
	for k, span := range region {
		inside[k], _ = meet(span, f.whole[k])
	}
	f.expand(inside)
	box = slices.Clone(region)
	for k, whole := range f.whole {
		switch {
		case whole.Lo == whole.Hi, f.over[k].Hi < 0 && region[k].Contains(whole.Lo):
			box[k] = interval.Point(whole.Lo)
		case f.over[k].Lo > 0 && region[k].Contains(whole.Hi):
			box[k] = interval.Point(whole.Hi)
		default:
			free = append(free, k)
		}
	}
	return box, free
}

// linearise returns row i of F at the middle of the box last expanded, and its slopes by the free actions.
func (f *field) linearise(box Box, free []int, i int) (residual interval.Interval, slopes []interval.Interval) {
	step, whole := 0.0, f.whole[i]
	for _, j := range free {
		step = max(step, f.jacobian[i][j].Magnitude())
	}
	if own := math.Abs(f.jacobian[i][i].Mid()); own > ownShare*step {
		step = own
	}
	step = min(1/step, math.MaxFloat64)
	moved, target := box[i].Add(f.over[i].Scale(step)), f.middle[i].Add(f.there[i].Scale(step))
	residual = f.middle[i].Sub(interval.Interval{Lo: whole.Clamp(target.Lo), Hi: whole.Clamp(target.Hi)})
	idle := whole.Lo <= moved.Lo && moved.Hi <= whole.Hi
	for _, j := range free {
		slope, held := f.jacobian[i][j].Scale(-step), interval.Interval{}
		if j == i {
			held = interval.Point(1)
		}
		if !idle {
			slope = slope.Hull(held)
		}
		slopes = append(slopes, slope)
	}
	return residual, slopes
}

// ownShare is the share of a row's largest entry from which its diagonal sets D, which makes that entry the same for every t.
const ownShare = 1e-3
