package bnb

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/affine"
)

// maxDimensions is the most variables for which planes are worth their cost.
const maxDimensions = 48

// planes compiles the objective for package affine, unless it has too many variables.
func (o *Objective) planes() *affine.Machine {
	if o.dimensions == nil {
		o.dimensions = []int{}
		for input, use := range o.uses {
			if use >= once {
				o.dimensions = append(o.dimensions, input)
			}
		}
		if len(o.dimensions) <= maxDimensions {
			o.affine = affine.New(o.graph, o.terms, o.dimensions)
		}
	}
	return o.affine
}

// underPlane bounds the objective by a plane, and cuts off the part of the box where that is at most enough.
// It leaves in s.blame how much of the bound's error each variable causes.
func (s *Search) underPlane(ranges []interval.Interval, enough float64) (upper float64, cut bool) {
	o, machine := s.objective, s.objective.affine
	machine.Run(ranges)
	s.Work += machine.Cost() + len(o.terms)*len(o.dimensions)/2 + boxCost/2
	slopes, top := s.plane[:len(o.dimensions)], interval.Interval{}
	clear(slopes)
	clear(s.blame)
	for k := range s.terms {
		s.terms[k] = machine.Output(k).Range
	}
	if upper = s.sumOfTerms(); upper <= enough || math.IsInf(upper, 1) {
		return upper, false
	}
	gross, blame := 0.0, s.shares[:len(slopes)]
	clear(blame)
	for k := range s.terms {
		form := machine.Output(k)
		tilt, lift := s.chord(k)
		top = top.Add(tilt.Mul(interval.Point(form.Centre).Add(interval.Interval{Lo: -form.Error, Hi: form.Error})).Add(lift))
		spread := 0.0
		for d, slope := range form.Slopes {
			slopes[d], spread = slopes[d]+tilt.Lo*slope, spread+math.Abs(slope)
		}
		gross += spread * (tilt.Magnitude() + tilt.Width()*0x1p52)
		for d, slope := range form.Slopes {
			if lift.Hi > 0 && slope != 0 {
				blame[d] += lift.Hi * math.Abs(slope) / (spread + form.Error)
			}
		}
	}
	machine.Blame(blame, func(k int) float64 { return o.weights[k].Hi })
	for d, slope := range slopes {
		top.Hi, s.blame[o.dimensions[d]] = interval.AddUp(top.Hi, math.Abs(slope)), blame[d]
	}
	top.Hi = interval.AddUp(top.Hi, gross*float64(len(s.terms)+2)*0x1p-51+0x1p-1000)
	if !(top.Hi < math.Inf(1)) {
		return upper, false
	}
	if upper = min(upper, top.Hi); upper <= enough {
		return upper, false
	}
	s.tryCorner(ranges, slopes)
	return upper, s.cut(ranges, slopes, interval.AddUp(top.Hi, -enough), enough)
}

// cut keeps of each variable only the end where the plane is within an excess of its top.
// It reports whether any range has shrunk by a fifth.
func (s *Search) cut(ranges []interval.Interval, slopes []float64, excess, enough float64) (much bool) {
	for d, slope := range slopes {
		r := &ranges[s.objective.dimensions[d]]
		if !(excess < 1.9*math.Abs(slope)) {
			continue
		}
		// The plane is more than the excess below its top wherever ε is short of this, on the way up.
		place := interval.Point(1).Sub(interval.Point(excess).Div(interval.Point(math.Abs(slope)))).Scale(math.Copysign(affine.Radius(*r), slope))
		if end := place.Add(interval.Point(r.Mid())); slope > 0 {
			r.Lo = r.Clamp(end.Lo)
		} else {
			r.Hi = r.Clamp(end.Hi)
		}
		s.closed, much = max(s.closed, enough), much || excess < 1.6*math.Abs(slope)
	}
	return much
}

// tryCorner tries for Lower the middle of the box and the top of the plane, by turns.
func (s *Search) tryCorner(ranges []interval.Interval, slopes []float64) {
	o := s.objective
	if s.tries++; s.tries > 64 && s.tries%5 != 0 {
		return
	}
	copy(s.centre, ranges)
	for d, slope := range slopes {
		r := ranges[o.dimensions[d]]
		x := r.Mid()
		if s.tries%2 == 0 && slope > 0 {
			x = r.Hi
		} else if s.tries%2 == 0 && slope < 0 {
			x = r.Lo
		}
		s.centre[o.dimensions[d]] = interval.Point(x)
	}
	s.Work += o.affine.Cost() / 3
	s.offer(o.Enclose(s.centre))
}
