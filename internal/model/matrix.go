package model

import (
	"sort"

	"gonum.org/v1/gonum/floats"
)

// Matrix is compressed sparse rows. Columns ascend within a row, and no weight is zero.
type Matrix struct {
	Start, Column []int32
	Weight        []float64
}

// Row returns the entries of one row.
func (m *Matrix) Row(row int) (columns []int32, weights []float64) {
	from, to := m.Start[row], m.Start[row+1]
	return m.Column[from:to], m.Weight[from:to]
}

func (m *Matrix) pickRows(rows []int32) Matrix {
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
	for k := range dst {
		dst[k] = m.dot(first+k, x)
	}
}

// denseRow is the length from which it pays to see whether a row's columns run without gaps.
const denseRow = 16

func (m *Matrix) dot(row int, x []float64) float64 {
	columns, weights := m.Row(row)
	if n := len(columns); n >= denseRow && int(columns[n-1]-columns[0]) <= n {
		// At most one column is missing, which is usually the row's own.
		first := int(columns[0])
		gap := sort.Search(n, func(k int) bool { return int(columns[k]) != first+k })
		sum := floats.Dot(weights[:gap], x[first:first+gap])
		if gap < n {
			sum += floats.Dot(weights[gap:], x[first+gap+1:first+n+1])
		}
		return sum
	}
	sum := 0.0
	for k, column := range columns {
		sum += weights[k] * x[column]
	}
	return sum
}

// addRow adds c times a row to dst.
func (m *Matrix) addRow(dst []float64, c float64, row int) {
	columns, weights := m.Row(row)
	for k, column := range columns {
		dst[column] += c * weights[k]
	}
}
