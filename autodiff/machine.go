package autodiff

import (
	"iter"

	"github.com/alphagame/alphagame/autodiff/interval"
)

// Floats runs a tape on floats.
type Floats struct {
	tape  *Tape
	slots []float64
}

// Floats returns a new machine for t.
func (t *Tape) Floats() *Floats {
	m := &Floats{t, make([]float64, len(t.code))}
	for k, n := range t.code[:t.fixed] {
		if n.op.Arity() == 0 {
			m.slots[k] = n.leafRange().Lo
			if n.op == Rounded {
				m.slots[k] = n.value
			}
		} else {
			m.slots[k] = n.op.Value(m.slots[n.x], m.slots[n.y])
		}
	}
	return m
}

// Run computes the outputs.
func (m *Floats) Run(inputs []float64) {
	t, slots := m.tape, m.slots
	for k, input := range t.inputs {
		slots[t.fixed+k] = inputs[input]
	}
	for k := t.body(); k < len(t.code); k++ {
		n := &t.code[k]
		switch x, y := slots[n.x], slots[n.y]; n.op {
		case Add:
			slots[k] = x + y
		case Sub:
			slots[k] = x - y
		case Mul:
			slots[k] = x * y
		case Div:
			slots[k] = x / y
		case Neg:
			slots[k] = -x
		case Square:
			slots[k] = x * x
		default:
			slots[k] = n.op.Value(x, y)
		}
	}
}

// Output returns output k of the last run.
func (m *Floats) Output(k int) float64 { return m.slots[m.tape.outputs[k]] }

// Intervals runs a tape on intervals.
type Intervals struct {
	tape  *Tape
	slots []interval.Interval
}

// Intervals returns a new machine for t.
func (t *Tape) Intervals() *Intervals {
	m := &Intervals{t, make([]interval.Interval, len(t.code))}
	for k, n := range t.code[:t.fixed] {
		if n.op.Arity() == 0 {
			m.slots[k] = n.leafRange()
		} else {
			m.slots[k] = n.op.Enclose(m.slots[n.x], m.slots[n.y])
		}
	}
	return m
}

// Run encloses the outputs.
func (m *Intervals) Run(inputs []interval.Interval) {
	t, slots := m.tape, m.slots
	for k, input := range t.inputs {
		slots[t.fixed+k] = inputs[input]
	}
	for k := t.body(); k < len(t.code); k++ {
		n := &t.code[k]
		switch x, y := slots[n.x], slots[n.y]; n.op {
		case Add:
			slots[k] = x.Add(y)
		case Sub:
			slots[k] = x.Sub(y)
		case Mul:
			slots[k] = x.Mul(y)
		case Neg:
			slots[k] = x.Neg()
		default:
			slots[k] = n.op.Enclose(x, y)
		}
	}
}

// Output returns output k of the last run.
func (m *Intervals) Output(k int) interval.Interval { return m.slots[m.tape.outputs[k]] }

// Instruction is one step of a run on intervals.
type Instruction struct {
	Op              Op
	Origin          int32
	Operand, Result interval.Interval // the first operand
}

// Steps yields each instruction that depends on an input, as of the last run.
func (m *Intervals) Steps() iter.Seq[Instruction] {
	return func(yield func(Instruction) bool) {
		for k := m.tape.body(); k < len(m.slots); k++ {
			n := m.tape.code[k]
			if !yield(Instruction{n.op, m.tape.origins[k], m.slots[n.x], m.slots[k]}) {
				return
			}
		}
	}
}

// Enclose encloses e, where input(k) encloses input k. It reads and fills known, which spares it the
// parts that it has seen on the same inputs. To enclose many times, compile.
func (g *Graph) Enclose(e Expr, input func(k int) interval.Interval, known map[Expr]interval.Interval) interval.Interval {
	result, seen := known[e]
	if seen {
		return result
	}
	switch n := g.nodes[e]; {
	case n.op.Arity() > 0:
		result = n.op.Enclose(g.Enclose(n.x, input, known), g.Enclose(n.y, input, known))
	case n.op >= Variable:
		result = input(int(n.x))
	default:
		result = n.leafRange()
	}
	known[e] = result
	return result
}
