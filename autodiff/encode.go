package autodiff

import (
	"encoding/binary"
	"errors"
	"math"
)

// An encoded tape is little-endian: the number of outputs, the slot of each, and then the instructions.
type encodedNode struct {
	Op    Op
	X, Y  Expr
	Value float64
}

// ErrUnknownOp is the error for a tape with an operation from a later release.
var ErrUnknownOp = errors.New("the tape has an unknown operation")

var errDamaged = errors.New("the tape is damaged")

// MarshalBinary encodes t, without its origins.
func (t *Tape) MarshalBinary() ([]byte, error) {
	data, err := binary.Append(nil, binary.LittleEndian, append([]Expr{Expr(len(t.outputs))}, t.outputs...))
	if err != nil {
		return nil, err
	}
	code := make([]encodedNode, len(t.code))
	for k, n := range t.code {
		code[k] = encodedNode{n.op, n.x, n.y, n.value}
	}
	return binary.Append(data, binary.LittleEndian, code)
}

// UnmarshalBinary decodes what MarshalBinary wrote.
func (t *Tape) UnmarshalBinary(data []byte) error {
	if len(data) < 4 || uint64(binary.LittleEndian.Uint32(data)) >= uint64(len(data)/4) {
		return errDamaged
	}
	outputs := make([]Expr, binary.LittleEndian.Uint32(data))
	used, err := binary.Decode(data[4:], binary.LittleEndian, outputs)
	if err != nil {
		return err
	}
	data = data[4+used:]
	size := binary.Size(encodedNode{})
	if len(outputs) == 0 || len(data)%size != 0 {
		return errDamaged
	}
	code := make([]encodedNode, len(data)/size)
	if _, err := binary.Decode(data, binary.LittleEndian, code); err != nil {
		return err
	}
	g := &Graph{}
	for k, n := range code {
		if n.Op >= opCount {
			return ErrUnknownOp
		}
		if n.X < 0 || n.Y < 0 || n.Op.Arity() > 0 && int(max(n.X, n.Y)) >= k || math.IsNaN(n.Value-n.Value) {
			return errDamaged
		}
		g.push(node{n.Op, n.X, n.Y, n.Value})
	}
	for _, slot := range outputs {
		if slot < 0 || int(slot) >= len(code) {
			return errDamaged
		}
	}
	*t = *g.Compile(outputs...)
	return nil
}
