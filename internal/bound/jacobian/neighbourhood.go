package jacobian

import (
	"iter"
	"slices"
)

// link is one term of an aggregate that a kernel is the slope by.
type link struct {
	other, input int32
	weight       float64
}

// pair is all the ways in which a row's action and another meet.
type pair struct {
	other   int
	out, in []link // in the row's own aggregates, and in the other's
}

// neighbourhood is scratch space for the links of one row.
type neighbourhood struct{ out, in []link }

// pairs yields the pairs of a row in order, with the links that are bounded in bands only if asked.
func (n *neighbourhood) pairs(x *Matrix, action int, totals bool) iter.Seq[pair] {
	return func(yield func(pair) bool) {
		n.gatherOut(x, action, totals)
		n.in = n.in[:0]
		if x.mirror != 0 {
			n.gatherIn(x, action, totals)
		}
		out, in := inOrder(n.out), inOrder(n.in)
		for len(out) > 0 || len(in) > 0 {
			var p pair
			if len(in) == 0 || len(out) > 0 && out[0].other < in[0].other {
				p.other = int(out[0].other)
			} else {
				p.other = int(in[0].other)
			}
			p.out, out = cut(out, p.other)
			p.in, in = cut(in, p.other)
			// Within a player the two cross partials are one and the same.
			if x.mirror < 0 && x.model.Joint != nil && x.model.Owner(p.other) == x.model.Owner(action) {
				continue
			}
			if !yield(p) {
				return
			}
		}
	}
}

func inOrder(links []link) []link {
	for k := 1; k < len(links); k++ {
		if links[k].other < links[k-1].other {
			slices.SortStableFunc(links, func(a, b link) int { return int(a.other - b.other) })
			break
		}
	}
	return links
}

func cut(links []link, other int) (first, rest []link) {
	n := 0
	for n < len(links) && int(links[n].other) == other {
		n++
	}
	return links[:n], links[n:]
}

func (n *neighbourhood) gatherOut(x *Matrix, action int, totals bool) {
	family, member := x.formulas.Index(action)
	f := x.formulas.Families[family]
	n.out = n.out[:0]
	for k, kernel := range x.kernels[family] {
		if kernel == nil || !totals && x.banded(&f.Inputs[k]) {
			continue
		}
		for other, weight := range f.Terms(member, k) {
			n.out = append(n.out, link{int32(other), int32(k), weight})
		}
	}
}

func (n *neighbourhood) gatherIn(x *Matrix, action int, totals bool) {
	links := x.model.Links()
	slots, weights := links.Holders(action)
	for k, slot := range slots {
		s := links.Slots[slot]
		if x.kernels[s.Family][s.Input] != nil {
			n.in = append(n.in, link{s.Action, s.Input, weights[k]})
		}
	}
	for _, feature := range x.pooled {
		if !totals && x.closed[feature] {
			continue
		}
		for _, s := range links.Pooled[[2]int{feature.ID, feature.PoolOf(action)}] {
			if x.kernels[s.Family][s.Input] != nil && x.model.Owner(int(s.Action)) != x.model.Owner(action) {
				n.in = append(n.in, link{s.Action, s.Input, 1})
			}
		}
	}
	if !totals && x.market != nil {
		return
	}
	for family, f := range x.formulas.Families {
		for _, k := range x.totals[family] {
			if !f.Inputs[k].Feature.Has(action) {
				continue
			}
			for _, other := range f.Actions {
				if int(other) != action {
					n.in = append(n.in, link{other, int32(k), 1})
				}
			}
		}
	}
}
