package kkt

import (
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// schur is the preconditioner: the complement S = A M⁻¹ Bᵀ + diag(give), as a block for each player's own
// constraints with a border of the shared ones.
type schur struct {
	*system
	start, rows, entries []int32 // A by columns

	blocks []block
	home   []int32 // by constraint: its block, or -1 if it is shared
	place  []int32 // and its place there, or among the shared
	shared []int32
	border *mat.Dense // nil if they are too many, and their diagonal alone serves
	lu     mat.LU
	weight []float64 // that diagonal

	pulled, side, packed []float64
}

// block is one player's own constraints, and the shared ones that hold the same variables.
type block struct {
	own, touched []int32
	// The inverse of S among own, and S from touched to own and from own to touched, in rows.
	inverse, right, below []float64
}

const (
	mostShared = 1500 // for a dense border
	mostOwn    = 500  // for a dense block
)

func newSchur(s *system) *schur {
	n, m := len(s.stiffness), len(s.give)
	c := &schur{system: s, home: make([]int32, m), place: make([]int32, m), pulled: make([]float64, n), side: make([]float64, m)}
	c.start, c.rows, c.entries = s.a.Transpose(n)
	homes := map[int]int32{}
	for row := range int32(m) {
		columns, _ := s.a.Row(int(row))
		c.home[row], c.place[row] = -1, int32(len(c.shared))
		if s.Owners != nil && len(columns) > 0 && s.Owners[columns[0]] == s.Owners[columns[len(columns)-1]] {
			owner := s.Owners[columns[0]]
			if _, known := homes[owner]; !known {
				homes[owner], c.blocks = int32(len(c.blocks)), append(c.blocks, block{})
			}
			if b := &c.blocks[homes[owner]]; len(b.own) < mostOwn {
				c.home[row], c.place[row], b.own = homes[owner], int32(len(b.own)), append(b.own, row)
				continue
			}
		}
		c.shared = append(c.shared, row)
	}
	c.weight, c.packed = make([]float64, len(c.shared)), make([]float64, len(c.shared))
	if len(c.shared) > 0 && len(c.shared) <= mostShared {
		c.border = mat.NewDense(len(c.shared), len(c.shared), nil)
	}
	for k := range c.blocks {
		c.findTouched(&c.blocks[k])
	}
	return c
}

func (c *schur) findTouched(b *block) {
	for _, own := range b.own {
		columns, _ := c.a.Row(int(own))
		for _, column := range columns {
			for _, row := range c.rows[c.start[column]:c.start[column+1]] {
				if c.home[row] < 0 && c.border != nil {
					b.touched = append(b.touched, c.place[row])
				}
			}
		}
	}
	slices.Sort(b.touched)
	b.touched = slices.Clone(slices.Compact(b.touched))
	own, touched := len(b.own), len(b.touched)
	store := make([]float64, own*(own+2*touched))
	b.inverse, b.right, b.below = store[:own*own], store[own*own:][:own*touched], store[own*(own+touched):]
}

// dropped is the give that stands for an infinite one.
const dropped = 1e100

func (c *schur) factorise() {
	clear(c.weight)
	if c.border != nil {
		c.border.Zero()
	}
	for _, b := range c.blocks {
		clear(b.inverse)
		clear(b.right)
		clear(b.below)
	}
	for column, inverse := range c.inverse {
		for first := c.start[column]; first < c.start[column+1] && inverse > 0; first++ {
			for second := c.start[column]; second < c.start[column+1]; second++ {
				c.add(c.rows[first], c.rows[second], c.a.Value[c.entries[first]]*inverse*c.b.Value[c.entries[second]])
			}
		}
	}
	for row, give := range c.give {
		c.add(int32(row), int32(row), min(give, dropped))
	}
	for _, b := range c.blocks {
		c.eliminate(b)
	}
	if c.border != nil {
		c.lu.Factorize(c.border)
	}
}

func (c *schur) add(first, second int32, value float64) {
	i, j := int(c.place[first]), int(c.place[second])
	switch rowHome, columnHome := c.home[first], c.home[second]; {
	case rowHome >= 0 && columnHome >= 0:
		b := &c.blocks[rowHome]
		b.inverse[i*len(b.own)+j] += value
	case c.border == nil:
		if first == second {
			c.weight[i] += value
		}
	case rowHome >= 0:
		b := &c.blocks[rowHome]
		k, _ := slices.BinarySearch(b.touched, int32(j))
		b.right[i*len(b.touched)+k] += value
	case columnHome >= 0:
		b := &c.blocks[columnHome]
		k, _ := slices.BinarySearch(b.touched, int32(i))
		b.below[k*len(b.own)+j] += value
	default:
		c.border.RawRowView(i)[j] += value
	}
}

// eliminate inverts a block in place, turns right into its inverse times right, and takes it out of the border.
// Among a player's own constraints S is positive definite, so Gauss-Jordan needs no pivoting.
func (c *schur) eliminate(b block) {
	own, touched := len(b.own), len(b.touched)
	for pivot := range own {
		row, side := b.inverse[pivot*own:][:own], b.right[pivot*touched:][:touched]
		scale := 1 / max(row[pivot], redundancy)
		row[pivot] = 1
		floats.Scale(scale, row)
		floats.Scale(scale, side)
		for other := range own {
			if factor := b.inverse[other*own+pivot]; other != pivot {
				b.inverse[other*own+pivot] = 0
				floats.AddScaled(b.inverse[other*own:][:own], -factor, row)
				floats.AddScaled(b.right[other*touched:][:touched], -factor, side)
			}
		}
	}
	for i, shared := range b.touched {
		target := c.border.RawRowView(int(shared))
		for k, factor := range b.below[i*own:][:own] {
			for j, value := range b.right[k*touched:][:touched] {
				target[b.touched[j]] -= factor * value
			}
		}
	}
}

// solve applies the preconditioner's inverse in place.
func (c *schur) solve(v []float64) {
	n := len(c.inverse)
	dx, dl := v[:n], v[n:]
	floats.Mul(dx, c.inverse)
	c.a.Mul(c.side, dx)
	floats.Sub(c.side, dl)
	for k, row := range c.shared {
		c.packed[k] = c.side[row]
	}
	for _, b := range c.blocks {
		own := len(b.own)
		for i, row := range b.own {
			dl[row] = 0
			for j, other := range b.own {
				dl[row] += b.inverse[i*own+j] * c.side[other]
			}
			for k, shared := range b.touched {
				c.packed[shared] -= b.below[k*own+i] * dl[row]
			}
		}
	}
	if c.border != nil {
		packed := mat.NewVecDense(len(c.packed), c.packed)
		_ = c.lu.SolveVecTo(packed, false, packed) // a poor condition is usual here, and GMRES is the judge
	} else {
		floats.Div(c.packed, c.weight)
	}
	for k, row := range c.shared {
		dl[row] = c.packed[k]
	}
	for _, b := range c.blocks {
		for i, row := range b.own {
			for k, shared := range b.touched {
				dl[row] -= b.right[i*len(b.touched)+k] * c.packed[shared]
			}
		}
	}
	c.b.MulTransposed(c.pulled, dl)
	for i, inverse := range c.inverse {
		dx[i] -= inverse * c.pulled[i]
	}
	for row := range dl {
		if c.idle(n + row) {
			dl[row] = 0
		}
	}
}
