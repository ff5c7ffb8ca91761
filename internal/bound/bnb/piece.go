package bnb

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/affine"
)

// term is one term with its part of each tie, which are the outputs of its machine in that order.
type term struct {
	*affine.Machine
	class   int // in a market
	weight  float64
	private []int // but for those that occur once and in no tie, whose ranges need no splitting
	// attributes lists the inputs that are those of the term's band. The focus's are the same for all terms.
	attributes []int
	dimensions []int // the shared variables, the private ones, the attributes, and then the focus's
}

type multipliers [maxTies]float64

// corners holds a value for each corner of a shared box. Bit d of the index is the end of variable d.
type corners [1 << maxShared]float64

// side returns -1 or 1, as a corner is at the lower or upper end of a shared variable.
func side(corner, place int) float64 { return float64(2*(corner>>place&1) - 1) }

// piece bounds one sign of a weighted term, on part of its private variables, all of a node's shared ones, and all
// of the attributes of its band and of the focus. It does not change, so nodes that agree on those may both have it.
type piece struct {
	sign    float64
	box     []interval.Interval
	natural float64            // the plain interval bound
	middle  float64            // the height of its plane at the middle of all those boxes
	size    float64            // of the numbers that the plane adds up
	rises   [maxShared]float64 // its slopes by the shared variables
	parts   [maxTies]struct {
		whole         interval.Interval
		centre, error float64
	}
	slopes []slope   // by the dimensions after the shared ones
	scores []float64 // the branching score of each dimension
}

// Sizes in memory.
const pieceBytes, dimensionBytes = 224, 32

type slope struct {
	term  float64
	parts [maxTies]float64
}

// under returns the slope of the term less the multipliers times its parts.
func (s *slope) under(m *multipliers) float64 { return s.term - m[0]*s.parts[0] - m[1]*s.parts[1] }

func (s *Separable) newPiece(n *node, c *crowd, sign float64, box []interval.Interval) *piece {
	set := func(inputs []int, ranges []interval.Interval) {
		for place, input := range inputs {
			s.box[input] = ranges[place]
		}
	}
	set(s.shared, n.shared)
	set(c.private, box)
	if c.band != nil {
		set(c.attributes, c.band.box)
		set(s.attributes, n.focus.box)
	}
	s.Work += pieceCost + c.Cost()
	c.Run(s.box)
	form, weight, shared := c.Output(0), sign*c.weight, len(s.shared)
	p := &piece{sign: sign, box: box, slopes: make([]slope, len(c.dimensions)-shared), scores: s.score(n, c.term)}
	p.natural = form.Range.Scale(weight).Hi
	p.middle = weight*form.Centre + c.weight*form.Error
	p.size = c.weight * (math.Abs(form.Centre) + form.Error + sumOfAbs(form.Slopes))
	for d, slope := range form.Slopes {
		if d < shared {
			p.rises[d] = weight * slope
		} else {
			p.slopes[d-shared].term = weight * slope
		}
	}
	for k := range s.ties {
		part := c.Output(1 + k)
		p.parts[k].whole, p.parts[k].centre, p.parts[k].error = part.Range, part.Centre, part.Error
		for place, slope := range part.Slopes[shared:] {
			p.slopes[place].parts[k] = slope
		}
	}
	return p
}

// least returns the least value of c × r.
func least(c float64, r interval.Interval) float64 { return min(c*r.Lo, c*r.Hi) }

// bound bounds the term less the multipliers times its parts, and less the tilt times the ε of its attributes.
// It takes the lower of the natural bound and the plane, and returns the height at the middle of the shared box.
func (p *piece) bound(m *multipliers, tilt []float64) (value float64, planar bool) {
	natural, value := p.natural, p.middle
	for k, c := range m {
		if c != 0 {
			part := &p.parts[k]
			natural -= least(c, part.whole)
			value = value - c*part.centre + math.Abs(c)*part.error
		}
	}
	for k := range p.slopes {
		slope := p.slopes[k].under(m)
		if attribute := uint(k - len(p.box)); attribute < uint(len(tilt)) {
			slope -= tilt[attribute]
			natural += math.Abs(tilt[attribute])
		}
		value += math.Abs(slope)
	}
	if value < natural {
		return value, true
	}
	return natural, false
}

// heights sets the bound at each corner of the shared box.
func (p *piece) heights(dst []float64, m *multipliers, tilt []float64) {
	value, planar := p.bound(m, tilt)
	dst[0] = value
	for place, count := 0, 1; count < len(dst); place, count = place+1, 2*count {
		rise := 0.0
		if planar {
			rise = p.rises[place]
		}
		for corner, height := range dst[:count] {
			dst[corner], dst[count+corner] = height-rise, height+rise
		}
	}
}

// gross bounds the sum of the magnitudes of the numbers that heights adds up.
func (p *piece) gross(m *multipliers, tilt []float64) float64 {
	gross := math.Abs(p.natural)
	if _, planar := p.bound(m, tilt); planar {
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
	return gross + sumOfAbs(tilt)
}
