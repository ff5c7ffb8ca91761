package bnb

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// bound returns a bound on the objective in a box, which it shrinks to the face that the objective rises
// towards. If it goes on rising beyond that face, the maximum is in another box, and this one is not useful.
func (s *Search) bound(ranges []interval.Interval, enough float64) (upper float64, useful bool) {
	o := s.objective
	for shrunk, round := true, 0; shrunk && round < 4; round++ {
		s.Work += o.cost
		o.slopes.Run(ranges)
		for k := range s.terms {
			s.terms[k] = o.slopes.Output(k)
		}
		if upper = s.sumOfTerms(); upper <= enough {
			return upper, true
		}
		s.encloseGradient(s.sign)
		if shrunk, useful = s.followSlopes(ranges); !useful {
			return upper, false
		}
	}
	return min(upper, s.meanValue(ranges)), true
}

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

func (s *Search) encloseGradient(factor func(term int) interval.Interval) {
	o := s.objective
	clear(s.gradient)
	last, c := -1, interval.Interval{}
	for k, p := range o.partials {
		if p.term != last {
			last, c = p.term, factor(p.term)
		}
		s.gradient[p.variable] = s.gradient[p.variable].Add(c.Mul(o.slopes.Output(len(s.terms) + k)))
	}
}

func (s *Search) followSlopes(ranges []interval.Interval) (shrunk, useful bool) {
	if !s.objective.continuous() {
		return false, true
	}
	for k, slope := range s.gradient {
		r := &ranges[k]
		switch {
		case r.Lo == r.Hi || !r.Finite() || s.objective.use(k) == held || slope.Lo < 0 && slope.Hi > 0:
			continue
		case slope.Lo > 0 && r.Hi < s.whole[k].Hi, slope.Hi < 0 && r.Lo > s.whole[k].Lo:
			return false, false
		case slope.Lo >= 0:
			r.Lo = r.Hi
		default:
			r.Hi = r.Lo
		}
		shrunk = shrunk || slope != interval.Interval{}
	}
	return shrunk, true
}

// meanValue bounds the objective by its value at a point and its slopes, which errs only with the
// square of the box's width. It also tries that point for Lower.
func (s *Search) meanValue(ranges []interval.Interval) float64 {
	o := s.objective
	for k, r := range ranges {
		if s.centre[k] = r; o.use(k) != held {
			s.centre[k] = interval.Point(bestCentre(r, s.gradient[k]))
		}
	}
	s.offer(o.Enclose(s.centre))
	if !s.objective.continuous() {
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
	s.encloseGradient(func(k int) interval.Interval { slope, _ := s.chord(k); return slope })
	for k, r := range ranges {
		sum = sum.Add(s.gradient[k].Mul(r.Sub(s.centre[k])))
	}
	s.encloseGradient(s.sign)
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

func (s *Search) offer(value interval.Interval) {
	if value.Lo <= s.Lower || !value.Finite() {
		return
	}
	s.Lower, s.Best = value.Lo, make([]float64, 0, len(s.centre))
	for _, r := range s.centre {
		s.Best = append(s.Best, r.Lo)
	}
}

// narrowTerms applies the mean-value form to each term alone, which may settle its sign.
func (s *Search) narrowTerms(ranges []interval.Interval) {
	o, next := s.objective, 0
	for k := range s.terms {
		form := o.values.Output(k)
		for ; next < len(o.partials) && o.partials[next].term == k; next++ {
			v := o.partials[next].variable
			form = form.Add(o.slopes.Output(len(s.terms) + next).Mul(ranges[v].Sub(s.centre[v])))
		}
		s.terms[k] = s.terms[k].Meet(form)
	}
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
