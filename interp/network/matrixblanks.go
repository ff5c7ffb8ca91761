package network

import (
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table/input"
)

// matrixBlanks tells what the blank entries of a matrix mean. Where it has no zeros, as in a pivot
// table, a blank is how it writes one. Beside zeros a blank is something else, and a blank triangle
// may be the mirror image of the other.
type matrixBlanks struct {
	diagonal input.Tally
	blank    [2]input.Tally // below the diagonal, and above it
	filled   [2]bool
	hasZero  bool
}

func side(i, j int) int {
	if j > i {
		return 1
	}
	return 0
}

func (b *matrixBlanks) addBlank(i, j, line int) {
	if i == j {
		b.diagonal.Add(line)
	} else {
		b.blank[side(i, j)].Add(line)
	}
}

func (b *matrixBlanks) addEntry(i, j int, weight float64) {
	b.hasZero = b.hasZero || weight == 0
	if i != j {
		b.filled[side(i, j)] = true
	}
}

func (b *matrixBlanks) check(r *reader) error {
	all := b.diagonal
	for k, blank := range b.blank {
		isTriangle := !b.filled[k] && b.filled[1-k]
		switch {
		case blank.Count == 0, isTriangle && r.options.Directed != nil:
			continue
		case isTriangle:
			return r.Errorf(blank.FirstLine, "one triangle of the matrix is blank; set the option directed to false if it mirrors the other, or to true if it has no arcs")
		case b.hasZero:
			return r.Errorf(blank.FirstLine, "the matrix has blank entries as well as zeros, and one is in this row; say what they count as with the option missing")
		}
		if all.Count == 0 || blank.FirstLine < all.FirstLine {
			all.FirstLine = blank.FirstLine
		}
		all.Count += blank.Count
	}
	if all.Count > 0 {
		r.Warnf(all.FirstLine, "the matrix has %s, the first here; each is read as 0", text.Count(all.Count, "missing value"))
	}
	return nil
}
