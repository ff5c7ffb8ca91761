// Package wire holds the generated code of the solver protocol, and the packing of its vectors.
package wire

//go:generate sh generate.sh

import (
	"encoding/binary"
	"fmt"
	"math"
)

const (
	floatSize = 8
	indexSize = 4
)

// Pack returns the bytes of a vector.
func Pack(values ...float64) []byte {
	data := make([]byte, floatSize*len(values))
	for i, value := range values {
		binary.LittleEndian.PutUint64(data[floatSize*i:], math.Float64bits(value))
	}
	return data
}

// CheckLength compares the lengths of two vectors. The error is a phrase such as "3 values instead of 2".
func CheckLength(got, want int) error {
	switch got {
	case want:
		return nil
	case 1:
		return fmt.Errorf("1 value instead of %d", want)
	default:
		return fmt.Errorf("%d values instead of %d", got, want)
	}
}

// Unpack fills dst from the bytes of a vector. The error is a phrase like that of CheckLength.
func Unpack(dst []float64, data []byte) error {
	if len(data)%floatSize != 0 {
		return fmt.Errorf("%d bytes instead of %d", len(data), floatSize*len(dst))
	}
	if err := CheckLength(len(data)/floatSize, len(dst)); err != nil {
		return err
	}
	for i := range dst {
		dst[i] = math.Float64frombits(binary.LittleEndian.Uint64(data[floatSize*i:]))
	}
	return nil
}

// PackIndices returns the bytes of a list of indices.
func PackIndices(indices []int) []byte {
	data := make([]byte, indexSize*len(indices))
	for i, index := range indices {
		binary.LittleEndian.PutUint32(data[indexSize*i:], uint32(index))
	}
	return data
}

// UnpackIndices is the inverse of PackIndices.
func UnpackIndices(data []byte) []int {
	indices := make([]int, len(data)/indexSize)
	for i := range indices {
		indices[i] = int(binary.LittleEndian.Uint32(data[indexSize*i:]))
	}
	return indices
}
