package linear

import "github.com/alphagame/alphagame/internal/base/vector"

// Sparse is a matrix in compressed rows.
type Sparse struct {
	Start, Column []int32
	Value         []float64
}

// Rows returns the number of rows.
func (a *Sparse) Rows() int { return len(a.Start) - 1 }

// Row returns the entries of one row.
func (a *Sparse) Row(row int) (columns []int32, values []float64) {
	return a.Column[a.Start[row]:a.Start[row+1]], a.Value[a.Start[row]:a.Start[row+1]]
}

// Mul sets dst = A v.
func (a *Sparse) Mul(dst, v []float64) { vector.SparseMul(dst, a.Start, a.Column, a.Value, v) }

// AddProduct adds A v to dst by Kahan's summation, whose error does not grow with the length of a row.
func (a *Sparse) AddProduct(dst, v []float64) {
	for row, sum := range dst {
		columns, values := a.Row(row)
		lost := 0.0
		for k, column := range columns {
			term := float64(values[k]*v[column]) - lost
			next := sum + term
			sum, lost = next, next-sum-term
		}
		dst[row] = sum
	}
}

// MulTransposed sets dst = Aᵀ v.
func (a *Sparse) MulTransposed(dst, v []float64) {
	clear(dst)
	for row, factor := range v {
		if factor == 0 {
			continue
		}
		columns, values := a.Row(row)
		for k, column := range columns {
			dst[column] += factor * values[k]
		}
	}
}

// Transpose lists the entries by column. Those of column k are at entries[start[k]:start[k+1]], and in those rows.
func (a *Sparse) Transpose(columns int) (start, rows, entries []int32) {
	start, rows, entries = make([]int32, columns+2), make([]int32, len(a.Column)), make([]int32, len(a.Column))
	for _, column := range a.Column {
		start[column+2]++
	}
	for k := 1; k < len(start); k++ {
		start[k] += start[k-1]
	}
	for row := range int32(a.Rows()) {
		for entry := a.Start[row]; entry < a.Start[row+1]; entry++ {
			next := &start[a.Column[entry]+1]
			rows[*next], entries[*next] = row, entry
			*next++
		}
	}
	return start[:columns+1], rows, entries
}
