package model

import (
	"math"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/memory"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/base/vector"
)

// Matrix is compressed sparse rows. Columns ascend within a row, and no weight is zero.
type Matrix struct {
	Start, Column []int32
	Weight        []float64

	// dense returns a copy with the zeros written out, made when first needed. It is nil unless that pays.
	dense func() *vector.Dense
}

// denseWidth is the number of columns from which a dense copy can pay.
const denseWidth = 16

// offerDense arranges a dense copy if at least half of the entries are there. It then takes at most a third
// more memory than the sparse rows, and a product with it is several times as fast.
// A matrix that has been offered one is only read, so models may share it.
func (m *Matrix) offerDense(width int) {
	rows := len(m.Start) - 1
	if m.dense != nil || width < denseWidth || 2*len(m.Column) < rows*width {
		return
	}
	const entryBytes = 8 + 12 // the copy, and what a proof of α will need more
	if memory.Need(entryBytes*float64(rows)*float64(width)) != nil {
		return
	}
	sparse := *m
	m.dense = sync.OnceValue(func() *vector.Dense {
		dense := vector.NewDense(rows, width)
		parallel.Each(rows, func() func(int) {
			// Storing, where adding would read first, spares each fresh page a second fault.
			return func(row int) {
				columns, weights := sparse.Row(row)
				entries := dense.Row(row)
				for k, column := range columns {
					entries[column] = weights[k]
				}
			}
		})
		return dense
	})
}

// Row returns the entries of one row.
func (m *Matrix) Row(row int) (columns []int32, weights []float64) {
	from, to := m.Start[row], m.Start[row+1]
	return m.Column[from:to], m.Weight[from:to]
}

// rowOver is Row for a pass that goes through the rows in order, and reads x at their columns. Such a pass would
// spend most of its time waiting for x, so this asks ahead for as many entries as it hands out.
func (m *Matrix) rowOver(x []float64, row int) (columns []int32, weights []float64) {
	const ahead = 64
	if end := int(m.Start[row+1]) + ahead; end <= len(m.Column) {
		vector.Prefetch(x, m.Column[m.Start[row]+ahead:end])
	}
	return m.Row(row)
}

// PickRows returns the matrix of some rows.
func (m *Matrix) PickRows(rows []int32) Matrix {
	picked := Matrix{Start: make([]int32, len(rows)+1)}
	for k, row := range rows {
		picked.Start[k+1] = picked.Start[k] + m.Start[row+1] - m.Start[row]
	}
	picked.Column = make([]int32, 0, picked.Start[len(rows)])
	picked.Weight = make([]float64, 0, picked.Start[len(rows)])
	for _, row := range rows {
		columns, weights := m.Row(int(row))
		picked.Column, picked.Weight = append(picked.Column, columns...), append(picked.Weight, weights...)
	}
	return picked
}

// mul sets dst to the products of x with the rows from first on.
func (m *Matrix) mul(dst []float64, first int, x []float64) {
	if m.dense == nil {
		vector.SparseMul(dst, m.Start[first:], m.Column, m.Weight, x)
		return
	}
	m.dense().Mul(dst, first, x)
	for k, product := range dst {
		// A written-out zero may have met an infinity that is no part of this row.
		if math.IsNaN(product) {
			vector.SparseMul(dst[k:k+1], m.Start[first+k:], m.Column, m.Weight, x)
		}
	}
}

// addRow adds c times a row to dst.
func (m *Matrix) addRow(dst []float64, c float64, row int) {
	if m.dense != nil && math.Abs(c) <= math.MaxFloat64 {
		floats.AddScaled(dst, c, m.dense().Row(row))
		return
	}
	columns, weights := m.Row(row)
	for k, column := range columns {
		dst[column] += c * weights[k]
	}
}
