package autodiff

import "gonum.org/v1/gonum/floats"

// Blocks runs a tape on many sets of inputs at once, so that the cost of decoding an instruction is shared.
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

func runBlock(op Op, dst, x, y []float64) {
	x, y = x[:len(dst)], y[:len(dst)]
	switch op {
	case Add:
		floats.AddTo(dst, x, y)
	case Sub:
		floats.SubTo(dst, x, y)
	case Mul:
		floats.MulTo(dst, x, y)
	case Div:
		floats.DivTo(dst, x, y)
	case Neg:
		floats.ScaleTo(dst, -1, x)
	case Square:
		floats.MulTo(dst, x, x)
	default:
		if f := rules[op].value; f != nil {
			for i := range dst {
				dst[i] = f(x[i])
			}
			return
		}
		for i := range dst {
			dst[i] = rules[op].value2(x[i], y[i])
		}
	}
}
