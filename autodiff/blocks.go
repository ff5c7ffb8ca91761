package autodiff

import (
	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/vector"
)

// Blocks runs a tape on many sets of inputs at once, so that the cost of decoding an instruction is shared.
// Its results are within a few ulp an operation of those of [Floats], and do not depend on the size of a block.
type Blocks struct {
	tape  *Tape
	slots [][]float64
	used  int
}

// BlockSize returns how many sets of inputs to run at once so that the slots stay in cache.
func (t *Tape) BlockSize() int { return min(max(32<<10/len(t.code), 8), 512) }

// Blocks returns a new machine for t that takes up to size sets of inputs.
func (t *Tape) Blocks(size int) *Blocks {
	m := &Blocks{tape: t, slots: make([][]float64, len(t.code))}
	store := make([]float64, (len(t.code)-len(t.inputs))*size)
	constants := t.Floats().slots
	for k := range m.slots {
		if k >= t.fixed && k < t.body() {
			continue
		}
		m.slots[k], store = store[:size], store[size:]
		if k < t.fixed {
			floats.AddConst(constants[k], m.slots[k])
		}
	}
	return m
}

// Run computes the outputs for the first n entries of each input's column.
func (m *Blocks) Run(n int, inputs [][]float64) {
	t := m.tape
	m.used = n
	for k, input := range t.inputs {
		m.slots[t.fixed+k] = inputs[input]
	}
	for k := t.body(); k < len(t.code); k++ {
		step := &t.code[k]
		runBlock(step.op, m.slots[k][:n], m.slots[step.x][:n], m.slots[step.y][:n])
	}
}

// Output returns the column of output k. It is valid until the next run.
func (m *Blocks) Output(k int) []float64 { return m.slots[m.tape.outputs[k]][:m.used] }

// kernels lists the operations that have a form in vector instructions. The others need no entry.
var kernels = [opCount]vector.Function{
	Sqrt: vector.Sqrt, Exp: vector.Exp, Log: vector.Log, Log1p: vector.Log1p,
	Tanh: vector.Tanh, Sech2: vector.Sech2, Sigmoid: vector.Sigmoid, Sin: vector.Sin, Cos: vector.Cos,
}

func runBlock(op Op, dst, x, y []float64) {
	switch op {
	case Add:
		vector.Add(dst, x, y)
	case Sub:
		vector.Sub(dst, x, y)
	case Mul:
		vector.Mul(dst, x, y)
	case Div:
		vector.Div(dst, x, y)
	case Neg:
		floats.ScaleTo(dst, -1, x)
	case Square:
		vector.Mul(dst, x, x)
	default:
		rule := &rules[op]
		if rule.value != nil {
			kernels[op].Map(dst, x, rule.value)
			return
		}
		for i := range dst {
			dst[i] = rule.value2(x[i], y[i])
		}
	}
}
