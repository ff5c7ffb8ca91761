package bnb

// This file bounds an objective on one box, and narrows the box. It is all that a Search's bound rests on,
// given that the two halves of a box cover it. See Hansen and Walster, Global Optimization Using Interval
// Analysis (2004), for the monotonicity test and the mean-value form.
//
// A point leaves the search in only two ways: its value is at most a bound that is passed to close,
// or the objective is at least as high at a point that stays.

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/affine"
)

// A sum of n floats is off by at most n × roundoff × the sum of their magnitudes, plus underflow.
const (
	roundoff  = 0x1p-51 // four times the unit roundoff, which covers the products that are summed
	underflow = 0x1p-1000
)

// These trade work for tightness. The bounds hold whatever their values.
const (
	monotonicityRounds = 4   // fixing one variable can make the objective monotone in another
	worthContracting   = 1.9 // the excess, in slopes, under which a range loses a twentieth
	worthRebounding    = 1.6 // and a fifth
)

// affineBound bounds the objective by a plane, which it leaves in s.plane and whose highest value is top.
// If there is no plane, or no need of one, top is not finite.
func (s *Search) affineBound(ranges []interval.Interval, threshold float64) (upper, top float64) {
	o, machine := s.objective, s.objective.affine
	machine.Run(ranges)
	s.Work += machine.Cost() + len(o.terms)*len(o.dimensions)/2 + boxCost/2
	for k := range s.terms {
		s.terms[k] = machine.Output(k).Range
	}
	upper = s.sumOfTerms()
	if upper <= threshold || math.IsInf(upper, 1) {
		return upper, math.Inf(1)
	}
	clear(s.plane)
	var height interval.Interval // at the middle of the box
	gross := 0.0
	for k := range s.terms {
		form := machine.Output(k)
		tilt, lift := s.chord(k)
		middle := interval.Point(form.Centre).Add(interval.Interval{Lo: -form.Error, Hi: form.Error})
		height = height.Add(tilt.Mul(middle).Add(lift))
		for d, slope := range form.Slopes {
			s.plane[d] += tilt.Lo * slope
		}
		// The plane takes one end of the tilt. Its width is scaled up to survive the product with roundoff.
		gross += sumOfAbs(form.Slopes) * (tilt.Magnitude() + tilt.Width()*(2/roundoff))
	}
	s.scoreByPlane()
	top = height.Hi
	for _, slope := range s.plane {
		top = interval.AddUp(top, math.Abs(slope))
	}
	top = interval.AddUp(top, gross*float64(len(s.terms)+2)*roundoff+underflow)
	if top < upper {
		return top, top
	}
	return upper, top
}

func sumOfAbs(values []float64) (sum float64) {
	for _, value := range values {
		sum += math.Abs(value)
	}
	return sum
}

// contract cuts from each range the end where s.plane is at most the threshold.
// It reports whether the box has shrunk enough to be worth a new plane.
func (s *Search) contract(ranges []interval.Interval, top, threshold float64) (shrunk bool) {
	excess := interval.AddUp(top, -threshold)
	for d, slope := range s.plane {
		if !(excess < worthContracting*math.Abs(slope)) {
			continue
		}
		// On its way up, the plane is more than the excess below its top until ε reaches this.
		epsilon := interval.Point(1).Sub(interval.Point(excess).Div(interval.Point(math.Abs(slope))))
		r := &ranges[s.objective.dimensions[d]]
		end := epsilon.Scale(math.Copysign(affine.Radius(*r), slope)).Add(interval.Point(r.Mid()))
		if slope > 0 {
			r.Lo = r.Clamp(end.Lo)
		} else {
			r.Hi = r.Clamp(end.Hi)
		}
		s.close(threshold)
		shrunk = shrunk || excess < worthRebounding*math.Abs(slope)
	}
	return shrunk
}

// gradientBound bounds the objective on a box, which it shrinks to the face that the objective rises towards.
// If it goes on rising beyond that face, the box is dominated: the maximum is in another.
func (s *Search) gradientBound(ranges []interval.Interval, threshold float64) (upper float64, dominated bool) {
	o := s.objective
	for range monotonicityRounds {
		s.Work += o.cost
		o.slopes.Run(ranges)
		for k := range s.terms {
			s.terms[k] = o.slopes.Output(k)
		}
		upper = s.sumOfTerms()
		if upper <= threshold {
			return upper, false
		}
		s.encloseGradient(s.sign)
		shrunk, dominated := s.testMonotonicity(ranges)
		if dominated {
			return upper, true
		}
		if !shrunk {
			break
		}
	}
	return min(upper, s.meanValue(ranges)), false
}

// sumOfTerms is the natural interval extension, from the enclosures in s.terms.
func (s *Search) sumOfTerms() (upper float64) {
	for k, term := range s.terms {
		upper = interval.AddUp(upper, s.objective.weigh(k, term).Hi)
	}
	return upper
}

// sign encloses the slope of the objective by one term.
func (s *Search) sign(k int) interval.Interval {
	weight := s.objective.weights[k]
	switch {
	case !s.objective.absolute || s.terms[k].Lo >= 0:
		return weight
	case s.terms[k].Hi <= 0:
		return weight.Neg()
	}
	return weight.Hull(weight.Neg())
}

// chord returns a line that lies on or above term k's share of the objective, as a function of the term.
func (s *Search) chord(k int) (slope, offset interval.Interval) {
	t, weight := s.terms[k], s.objective.weights[k]
	if !s.objective.absolute || t.Lo >= 0 || t.Hi <= 0 {
		return s.sign(k), offset
	}
	tilt := interval.Interval{Lo: -1, Hi: 1}.Clamp((t.Hi/2 + t.Lo/2) / (t.Hi/2 - t.Lo/2))
	lift := max(interval.MulUp(t.Hi, interval.AddUp(1, -tilt)), interval.MulUp(-t.Lo, interval.AddUp(1, tilt)))
	return weight.Scale(tilt), weight.Scale(lift)
}

// encloseGradient sets s.gradient to that of Σ factor(k) × term k.
func (s *Search) encloseGradient(factor func(term int) interval.Interval) {
	o := s.objective
	clear(s.gradient)
	var c interval.Interval
	for k, p := range o.partials {
		if k == 0 || p.term != o.partials[k-1].term {
			c = factor(p.term)
		}
		s.gradient[p.variable] = s.gradient[p.variable].Add(c.Mul(o.partial(k)))
	}
}

// testMonotonicity fixes each variable whose slope has one sign at its better end.
func (s *Search) testMonotonicity(ranges []interval.Interval) (shrunk, dominated bool) {
	if !s.objective.continuous() {
		return false, false
	}
	for k, slope := range s.gradient {
		r := &ranges[k]
		switch {
		case r.Lo == r.Hi || !r.Finite() || s.objective.use(k) == held || slope.Lo < 0 && slope.Hi > 0:
			continue
		case slope.Lo > 0 && r.Hi < s.whole[k].Hi, slope.Hi < 0 && r.Lo > s.whole[k].Lo:
			return false, true
		case slope.Lo >= 0:
			r.Lo = r.Hi
		default:
			r.Hi = r.Lo
		}
		shrunk = shrunk || slope != interval.Interval{}
	}
	return shrunk, false
}

// meanValue bounds the objective by its value at a point and its slopes, which errs only with the
// square of the box's width. It also offers that point as the incumbent.
func (s *Search) meanValue(ranges []interval.Interval) float64 {
	o := s.objective
	copy(s.centre, ranges)
	for k, r := range ranges {
		if o.use(k) != held {
			s.centre[k] = interval.Point(bestCentre(r, s.gradient[k]))
		}
	}
	s.offerCentre()
	if !o.continuous() {
		return math.Inf(1)
	}
	if o.absolute {
		s.narrowTerms(ranges)
	}
	var sum interval.Interval
	for k := range s.terms {
		slope, offset := s.chord(k)
		sum = sum.Add(o.values.Output(k).Mul(slope).Add(offset))
	}
	s.encloseGradient(func(k int) interval.Interval {
		slope, _ := s.chord(k)
		return slope
	})
	for k, r := range ranges {
		sum = sum.Add(s.gradient[k].Mul(r.Sub(s.centre[k])))
	}
	s.encloseGradient(s.sign) // for the branching scores
	return min(sum.Hi, s.sumOfTerms())
}

// bestCentre is the point about which the mean-value form gives the least upper bound (Baumann, 1988).
func bestCentre(r, slope interval.Interval) float64 {
	share := slope.Hi / (slope.Hi - slope.Lo)
	if !r.Finite() || math.IsNaN(share) || !slope.Finite() {
		return r.Mid()
	}
	return r.Clamp(r.Lo + min(max(share, 0), 1)*(r.Hi-r.Lo))
}

// narrowTerms applies the mean-value form to each term alone, which may settle its sign.
func (s *Search) narrowTerms(ranges []interval.Interval) {
	o, next := s.objective, 0
	for k := range s.terms {
		form := o.values.Output(k)
		for ; next < len(o.partials) && o.partials[next].term == k; next++ {
			v := o.partials[next].variable
			form = form.Add(o.partial(next).Mul(ranges[v].Sub(s.centre[v])))
		}
		s.terms[k] = s.terms[k].Meet(form)
	}
}

// offerCentre encloses each term at s.centre, and makes that point the incumbent if it is proven better.
func (s *Search) offerCentre() {
	value := s.objective.Enclose(s.centre)
	if value.Lo <= s.Lower || !value.Finite() {
		return
	}
	s.Lower = value.Lo
	s.Best = make([]float64, len(s.centre))
	for k, r := range s.centre {
		s.Best[k] = r.Lo
	}
}
