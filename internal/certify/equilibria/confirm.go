package equilibria

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/model"
)

// mostPieces is how many pieces of one player's moves are tried. A tie between two peaks would take any number.
const mostPieces = 300

// confirms proves that the profile in a box that meets the first-order conditions is an equilibrium, with no tolerance.
func (d *dominance) confirms(root Box) bool {
	for _, loss := range d.losses {
		if !text.Finite(bnb.NewSearch(loss, slices.Concat(root, root)).Upper()) {
			return false // a utility may have no value there
		}
	}
	for player := range model.Player(len(d.losses)) {
		if !d.isBest(root, player) {
			return false
		}
	}
	return true
}

// isBest covers a player's moves with pieces, on each of which none gains.
func (d *dominance) isBest(root Box, player model.Player) bool {
	first, end := d.model.Span(player)
	pieces := []Box{slices.Concat(root[:first], d.whole[first:end], root[end:])}
	for tried := 0; len(pieces) > 0; tried++ {
		if tried == mostPieces {
			return false
		}
		piece := pieces[0]
		pieces = pieces[1:]
		d.expand(piece)
		split := first
		for k := first; k < end; k++ {
			// Where the utility is monotone, its best is on a face.
			if d.over[k].Lo >= 0 {
				piece[k].Lo = piece[k].Hi
			} else if d.over[k].Hi <= 0 {
				piece[k].Hi = piece[k].Lo
			}
			if d.share(k, piece[k]) > d.share(split, piece[split]) {
				split = k
			}
		}
		if d.peaksAt(root, piece, first, end) || bnb.NewSearch(d.gains[player], slices.Concat(root, piece)).Upper() <= 0 {
			continue
		}
		if piece[split].Lo == piece[split].Hi {
			return false
		}
		upper, middle := slices.Clone(piece), piece[split].Mid()
		piece[split].Hi, upper[split].Lo = middle, middle
		pieces = append(pieces, piece, upper)
	}
	return true
}

// peaksAt reports whether the first-order conditions suffice from the root to a piece: the utility is concave there, by
// diagonal dominance, in the actions that are not pressed to a bound.
func (f *field) peaksAt(root, piece Box, first, end int) bool {
	hull := slices.Clone(root)
	for k := first; k < end; k++ {
		hull[k] = hull[k].Hull(piece[k])
	}
	f.expand(hull)
	pressed := func(k int) bool {
		return f.over[k].Hi <= 0 && root[k].Hi == f.whole[k].Lo || f.over[k].Lo >= 0 && root[k].Lo == f.whole[k].Hi || hull[k].Lo == hull[k].Hi
	}
	for i := first; i < end; i++ {
		excess := f.jacobian[i][i].Hi
		for j := first; j < end; j++ {
			if j != i && !pressed(j) {
				excess = interval.AddUp(excess, f.jacobian[i][j].Magnitude())
			}
		}
		if !pressed(i) && !(excess <= 0) {
			return false
		}
	}
	return true
}

// firstOrder reports whether one profile is proven to meet the first-order conditions.
func (f *field) firstOrder(point Box) bool {
	f.expand(point)
	for k, slope := range f.over {
		if !(slope.Hi <= 0 || point[k].Lo == f.whole[k].Hi) || !(slope.Lo >= 0 || point[k].Hi == f.whole[k].Lo) {
			return false
		}
	}
	return true
}
