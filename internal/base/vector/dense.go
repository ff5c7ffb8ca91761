package vector

import "gonum.org/v1/gonum/floats"

// Dense is a matrix that stores every entry.
type Dense struct {
	columns int
	stride  int // each row is padded with zeros to whole cache lines
	entries []float64
}

// lineLength is the number of floats in a cache line.
const lineLength = 8

// NewDense returns a matrix of zeros.
func NewDense(rows, columns int) *Dense {
	stride := (columns + lineLength - 1) / lineLength * lineLength
	return &Dense{columns, stride, New(rows * stride)}
}

// Row returns one row, for reading or writing.
func (d *Dense) Row(row int) []float64 { return d.entries[row*d.stride:][:d.columns:d.columns] }

// Mul sets dst to the products of x with the rows from first on.
func (d *Dense) Mul(dst []float64, first int, x []float64) {
	denseMul(dst, d.entries[first*d.stride:][:len(dst)*d.stride], d.stride, x[:d.columns])
}

func densePortable(dst, rows []float64, stride int, x []float64) {
	for k := range dst {
		dst[k] = floats.Dot(rows[k*stride:][:len(x)], x)
	}
}
