package maximize

import "github.com/alphagame/alphagame/autodiff/interval"

// Tie says that one variable is a weighted sum of some others, and of a rest that lies in a range.
type Tie struct {
	Sum     int
	Parts   []int
	Weights []float64
	Rest    interval.Interval
}

// tighten cuts from a box what the ties rule out, and reports whether anything is left.
func tighten(ranges []interval.Interval, ties []Tie) bool {
	for _, tie := range ties {
		reach := tie.Rest
		for k, part := range tie.Parts {
			reach = reach.Add(ranges[part].Scale(tie.Weights[k]))
		}
		sum := &ranges[tie.Sum]
		if reach.Lo > sum.Hi || reach.Hi < sum.Lo {
			return false
		}
		*sum = sum.Meet(reach)
		if !reach.Finite() {
			continue
		}
		// No part can stand further above its least value than the sum can above its own, and likewise below.
		rise, fall := interval.AddUp(sum.Hi, -reach.Lo), interval.AddUp(reach.Hi, -sum.Lo)
		for k, part := range tie.Parts {
			share := ranges[part].Scale(tie.Weights[k])
			share = share.Meet(interval.Interval{Lo: interval.AddDown(share.Hi, -fall), Hi: share.Hi})
			share.Hi = min(share.Hi, max(share.Lo, interval.AddUp(ranges[part].Scale(tie.Weights[k]).Lo, rise)))
			ranges[part] = ranges[part].Meet(share.Div(interval.Point(tie.Weights[k])))
		}
	}
	return true
}
