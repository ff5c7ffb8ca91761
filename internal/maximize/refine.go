package maximize

import (
	"cmp"
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// doubt is how much of a piece's bound is due to the widths of its variables.
type doubt struct {
	shared  [maxShared]float64
	private float64
	place   int // the private variable that has the most of it, or -1
}

// maxPieces is the most pieces of one term in one node.
const maxPieces = 40

// Split refines the highest node in the way that should lower its bound most.
// A part whose bound is at most enough is not kept.
func (s *Separable) Split(enough float64) {
	n, upper := s.pop()
	var sum doubt
	for k, t := range s.terms {
		d := s.doubt(n, t, s.best(n, k))
		sum.private += d.private
		for place, share := range d.shared {
			sum.shared[place] += share
		}
	}
	widest := slices.Index(sum.shared[:], slices.Max(sum.shared[:]))
	crowded := slices.IndexFunc(n.pieces, func(pieces []*piece) bool { return len(pieces) > maxPieces })
	total := sum.private + sum.shared[widest]*float64(len(s.shared))
	switch {
	case crowded >= 0:
		s.branch(n, crowded, func(p *piece) float64 { return p.box[0].Lo }, len(n.pieces[crowded])/2, upper, enough)
	case total < (upper-enough)/4 && s.branchOnTie(n, upper, enough):
	case total <= 1e-6*math.Abs(upper) && upper < math.Inf(1) || total == 0:
		s.closed = max(s.closed, upper)
	case sum.private > sum.shared[widest]:
		s.splitPieces(n, sum.private/float64(2*len(s.terms)))
		s.settle(n, upper, enough)
	default:
		s.splitShared(n, widest, upper, enough)
	}
}

func splittable(r interval.Interval) bool { return r.Mid() != r.Lo && r.Mid() != r.Hi }

func (s *Separable) doubt(n *node, t *term, p *piece) (d doubt) {
	value, sloped := p.bound(&n.multiplier)
	// With slopes, the doubt is in their widths. Without, it is all of the rise, shared out by what each variable could do.
	share := func(slope, r, whole interval.Interval) float64 {
		switch {
		case !splittable(r):
			return 0
		case sloped:
			return (slope.Hi - slope.Lo) * (r.Hi - r.Lo) / 2
		case p.smooth:
			return slope.Magnitude() * (r.Hi - r.Lo)
		}
		return (r.Hi - r.Lo) / (whole.Hi - whole.Lo)
	}
	total, most := 0.0, 0.0
	for place, variable := range s.shared {
		d.shared[place] = share(p.shared[place], n.shared[place], s.whole[variable])
		total += d.shared[place]
	}
	d.place = -1
	for place, variable := range t.private {
		if t.whole[place] && p.smooth {
			continue
		}
		own := share(p.slopes[place].net(&n.multiplier), p.box[place], s.whole[variable])
		if total, d.private = total+own, d.private+own; own > most {
			d.place, most = place, own
		}
	}
	if !sloped && total > 0 {
		rise := value - p.middle(&n.multiplier)
		if !(rise < 1e200) {
			rise = 1e200
		}
		d.private *= max(rise, 0) / total
		for place := range d.shared {
			d.shared[place] *= max(rise, 0) / total
		}
	}
	s.Work += 10
	return d
}

// splitPieces halves each piece whose private doubt is above a least, and is what keeps it near the top.
func (s *Separable) splitPieces(n *node, least float64) {
	for k, t := range s.terms {
		top := s.best(n, k)
		highest, pieces := top.at(&n.multiplier, n.corner), []*piece(nil)
		for _, p := range n.pieces[k] {
			d := s.doubt(n, t, p)
			if d.place < 0 || d.private < least || p != top && !(highest-p.at(&n.multiplier, n.corner) < d.private/2) {
				pieces = append(pieces, p)
				continue
			}
			below, above := slices.Clone(p.box), slices.Clone(p.box)
			below[d.place].Hi, above[d.place].Lo = p.box[d.place].Mid(), p.box[d.place].Mid()
			pieces = append(pieces, s.evaluate(n, t, p.sign, below), s.evaluate(n, t, p.sign, above))
		}
		n.pieces[k] = pieces
	}
}

func (n *node) clone() *node {
	twin := &node{shared: slices.Clone(n.shared), multiplier: n.multiplier}
	for _, pieces := range n.pieces {
		twin.pieces = append(twin.pieces, slices.Clone(pieces))
	}
	return twin
}

func (s *Separable) splitShared(n *node, place int, upper, enough float64) {
	twin, middle := n.clone(), n.shared[place].Mid()
	n.shared[place].Hi, twin.shared[place].Lo = middle, middle
	for _, half := range []*node{n, twin} {
		if !s.tighten(half, true) {
			continue
		}
		for k, pieces := range half.pieces {
			for j, p := range pieces {
				pieces[j] = s.evaluate(half, s.terms[k], p.sign, p.box)
			}
		}
		s.settle(half, upper, enough)
	}
}

// branch gives one node a term's first count pieces, in the order of a key, and another the rest.
func (s *Separable) branch(n *node, term int, key func(*piece) float64, count int, upper, enough float64) {
	slices.SortStableFunc(n.pieces[term], func(a, b *piece) int { return cmp.Compare(key(a), key(b)) })
	twin := n.clone()
	n.pieces[term], twin.pieces[term] = n.pieces[term][:count], twin.pieces[term][count:]
	s.settle(n, upper, enough)
	s.settle(twin, upper, enough)
}

// branchOnTie separates two pieces of a term that are both near its top, yet add very different amounts to
// a sum. The multiplier cannot tell them apart, and so it bounds a mixture of the two.
func (s *Separable) branchOnTie(n *node, upper, enough float64) (found bool) {
	var term, which int
	var cut, bestScore float64
	for k, pieces := range n.pieces {
		top := s.best(n, k)
		for _, p := range pieces {
			loss := top.at(&n.multiplier, n.corner) - p.at(&n.multiplier, n.corner)
			for j, t := range s.ties {
				a, b := top.parts[j].centre.Lo, p.parts[j].centre.Lo
				score := math.Abs(a-b) / s.whole[s.shared[t.place]].Width() / (loss + (upper-enough)/4)
				if middle := a/2 + b/2; score > bestScore && middle != a && middle != b {
					term, which, cut, bestScore = k, j, middle, score
				}
			}
		}
	}
	if bestScore == 0 {
		return false
	}
	key, count := func(p *piece) float64 { return p.parts[which].centre.Lo }, 0
	for _, p := range n.pieces[term] {
		if key(p) < cut {
			count++
		}
	}
	s.branch(n, term, key, count, upper, enough)
	return true
}
