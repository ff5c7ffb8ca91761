package maximize

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// piece bounds one sign of a weighted term, on part of its private variables and all of a node's shared ones.
// It does not change, so nodes with the same shared box may both have it.
type piece struct {
	sign    float64
	box     []interval.Interval
	natural float64 // the plain bound
	centre  float64 // a bound at the middle of both boxes
	parts   [maxTies]struct{ whole, centre interval.Interval }

	smooth bool // whether the slopes are finite, and mean something
	shared [maxShared]interval.Interval
	slopes []privateSlope
	rises  []float64 // by corner of the shared box: the most that the term can rise from the middle
	rise   float64   // their mean
	size   float64   // of the numbers that its bound adds up, but for the parts
}

type privateSlope struct {
	reach interval.Interval // from the middle
	term  interval.Interval
	parts [maxTies]interval.Interval
}

func (s *Separable) evaluate(n *node, t *term, sign float64, box []interval.Interval) *piece {
	p := &piece{sign: sign, box: box, slopes: make([]privateSlope, len(box)), rises: make([]float64, 1<<len(s.shared))}
	for place, variable := range s.shared {
		s.box[variable], s.centre[variable] = n.shared[place], interval.Point(n.shared[place].Mid())
	}
	for place, variable := range t.private {
		if s.box[variable], s.centre[variable] = box[place], box[place]; !t.whole[place] {
			s.centre[variable] = interval.Point(box[place].Mid())
			p.slopes[place].reach = box[place].Sub(s.centre[variable])
		}
	}
	s.Work += t.cost
	t.slopes.Run(s.box)
	t.values.Run(s.centre)
	weight := t.weight.Scale(sign)
	p.natural, p.centre = t.slopes.Output(0).Mul(weight).Hi, t.values.Output(0).Mul(weight).Hi
	for k := range s.ties {
		p.parts[k].whole, p.parts[k].centre = t.slopes.Output(1+k), t.values.Output(1+k)
	}
	p.smooth = t.continuous() && p.centre < math.Inf(1)
	for k, partial := range t.partials {
		slope, place := t.slopes.Output(len(t.terms)+k), slices.Index(t.private, partial.variable)
		switch {
		case place < 0:
			p.shared[slices.Index(s.shared, partial.variable)] = slope.Mul(weight)
		case t.whole[place]:
			continue
		case partial.term == 0:
			p.slopes[place].term = slope.Mul(weight)
		default:
			p.slopes[place].parts[partial.term-1] = slope
		}
		p.smooth = p.smooth && slope.Magnitude() < 1e150
	}
	if p.smooth {
		s.climbToCorners(n, p)
	}
	return p
}

func (s *Separable) climbToCorners(n *node, p *piece) {
	p.size = math.Abs(p.centre)
	for place, variable := range s.shared {
		reach := n.shared[place].Sub(s.centre[variable])
		ends := [2]float64{interval.MulUp(reach.Lo, p.shared[place].Lo), interval.MulUp(reach.Hi, p.shared[place].Hi)}
		for corner := range p.rises {
			p.rises[corner] += ends[corner>>place&1]
		}
		p.rise, p.size = p.rise+(ends[0]+ends[1])/2, p.size+p.shared[place].Magnitude()*reach.Magnitude()
	}
	for _, slope := range p.slopes {
		p.size += slope.term.Magnitude() * slope.reach.Magnitude()
	}
}

// The bounds below are of the term less the multipliers times its parts. They round to nearest,
// and Separable.settle adds what that can lose.

// least returns the least value of c × r.
func least(c float64, r interval.Interval) float64 { return min(c*r.Lo, c*r.Hi) }

// net returns the slope by one private variable.
func (p *privateSlope) net(m *multipliers) interval.Interval {
	slope := p.term
	for k, c := range m {
		if c != 0 {
			slope.Lo, slope.Hi = slope.Lo+least(-c, p.parts[k]), slope.Hi-least(c, p.parts[k])
		}
	}
	return slope
}

func (p *piece) middle(m *multipliers) float64 {
	value := p.centre
	for k, c := range m {
		if c != 0 {
			value -= least(c, p.parts[k].centre)
		}
	}
	return value
}

// bound returns the lower of the plain bound and the mean-value one. To the second, the rises are still to be added.
func (p *piece) bound(m *multipliers) (value float64, sloped bool) {
	natural := p.natural
	for k, c := range m {
		if c != 0 {
			natural -= least(c, p.parts[k].whole)
		}
	}
	if !p.smooth {
		return natural, false
	}
	value = p.middle(m)
	for k := range p.slopes {
		slope, reach := p.slopes[k].net(m), p.slopes[k].reach
		value += max(slope.Hi*reach.Hi, slope.Lo*reach.Lo)
	}
	if value+p.rise < natural {
		return value, true
	}
	return natural, false
}

// at returns the bound at one corner.
func (p *piece) at(m *multipliers, corner int) float64 {
	value, sloped := p.bound(m)
	if sloped {
		value += p.rises[corner]
	}
	return value
}

// gross bounds the sum of the sizes of the numbers that the bound adds up.
func (p *piece) gross(m *multipliers) float64 {
	_, sloped := p.bound(m)
	gross := math.Abs(p.natural)
	if sloped {
		gross = p.size
	}
	for k, c := range m {
		if c == 0 {
			continue
		}
		gross += math.Abs(c) * max(p.parts[k].whole.Magnitude(), p.parts[k].centre.Magnitude())
		for _, slope := range p.slopes {
			if sloped {
				gross += math.Abs(c) * slope.parts[k].Magnitude() * slope.reach.Magnitude()
			}
		}
	}
	return gross
}
