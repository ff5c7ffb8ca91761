package bnb

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// piece bounds one sign of a weighted term, on part of its private variables and all of a node's shared ones.
// It does not change, so nodes with the same shared box may both have it.
type piece struct {
	sign    float64
	box     []interval.Interval
	natural float64 // the plain bound
	middle  float64 // the height of its plane at the middle of both boxes
	size    float64 // of the numbers that the plane adds up
	rises   corners // how far the plane rises to each corner of the shared box
	parts   [maxTies]struct {
		whole         interval.Interval
		centre, error float64
	}
	slopes []privateSlope
	blame  [maxShared]float64 // each shared variable's share of the plane's error
}

type privateSlope struct {
	term, blame float64
	parts       [maxTies]float64
}

func (s *Separable) evaluate(n *node, t *term, sign float64, box []interval.Interval) *piece {
	p := &piece{sign: sign, box: box, slopes: make([]privateSlope, len(box))}
	for place, variable := range s.shared {
		s.box[variable] = n.shared[place]
	}
	for place, variable := range t.private {
		s.box[variable] = box[place]
	}
	s.Work += 30 + t.Cost()
	t.Run(s.box)
	form, weight, shared := t.Output(0), sign*t.weight, len(s.shared)
	p.natural, p.middle = form.Range.Scale(weight).Hi, weight*form.Centre+t.weight*form.Error
	p.size = math.Abs(form.Centre) + form.Error
	for d, slope := range form.Slopes {
		if p.size += math.Abs(slope); d >= shared {
			p.slopes[d-shared].term = weight * slope
			continue
		}
		for corner := range 1 << shared {
			p.rises[corner] += weight * slope * float64(2*(corner>>d&1)-1)
		}
	}
	p.size *= t.weight
	for k := range s.ties {
		part := t.Output(1 + k)
		p.parts[k].whole, p.parts[k].centre, p.parts[k].error = part.Range, part.Centre, part.Error
		for place, slope := range part.Slopes[shared:] {
			p.slopes[place].parts[k] = slope
		}
	}
	s.blame(n, t, p)
	return p
}

// blame shares out the error among the variables. If it has no bound, the relatively widest get most.
func (s *Separable) blame(n *node, t *term, p *piece) {
	shares := make([]float64, len(s.shared)+len(t.private))
	t.Blame(shares, func(output int) float64 {
		if output == 0 {
			return t.weight
		}
		return math.Abs(n.multiplier[output-1])
	})
	for d := range shares {
		variable, share := t.dimensions[d], &shares[d]
		if r := s.box[variable]; !splittable(r) {
			*share = 0
		} else if math.IsInf(t.Output(0).Error, 1) {
			*share = 1e200 * (r.Hi - r.Lo) / s.whole[variable].Width()
		}
	}
	copy(p.blame[:], shares[:len(s.shared)])
	for place := range p.slopes {
		p.slopes[place].blame = shares[len(s.shared)+place]
	}
}

func splittable(r interval.Interval) bool { return r.Mid() != r.Lo && r.Mid() != r.Hi }

// doubt returns the private variables' share of the error, and the place of the one that has the most, or -1.
func (p *piece) doubt() (sum float64, place int) {
	place = -1
	for k, slope := range p.slopes {
		if sum += slope.blame; slope.blame > 0 && (place < 0 || slope.blame > p.slopes[place].blame) {
			place = k
		}
	}
	return sum, place
}

// The bounds below are of the term less the multipliers times its parts. They round to nearest,
// and Separable.settle adds what that can lose.

// least returns the least value of c × r.
func least(c float64, r interval.Interval) float64 { return min(c*r.Lo, c*r.Hi) }

var level corners

// bound returns the lower of the plain bound and the plane: its height at the middle, and its rises.
func (p *piece) bound(m *multipliers) (value float64, rises *corners) {
	natural, value := p.natural, p.middle
	for k, c := range m {
		if c != 0 {
			part := &p.parts[k]
			natural, value = natural-least(c, part.whole), value-c*part.centre+math.Abs(c)*part.error
		}
	}
	for k := range p.slopes {
		slope := &p.slopes[k]
		value += math.Abs(slope.term - m[0]*slope.parts[0] - m[1]*slope.parts[1])
	}
	if value < natural {
		return value, &p.rises
	}
	return natural, &level
}

// at returns the bound at one corner.
func (p *piece) at(m *multipliers, corner int) float64 {
	value, rises := p.bound(m)
	return value + rises[corner]
}

// gross bounds the sum of the sizes of the numbers that the bound adds up.
func (p *piece) gross(m *multipliers) float64 {
	gross := math.Abs(p.natural)
	if _, rises := p.bound(m); rises != &level {
		gross = p.size
	}
	for k, c := range m {
		part := &p.parts[k]
		size := part.whole.Magnitude() + math.Abs(part.centre) + part.error
		for _, slope := range p.slopes {
			size += math.Abs(slope.parts[k])
		}
		gross += math.Abs(c) * size
	}
	return gross
}
