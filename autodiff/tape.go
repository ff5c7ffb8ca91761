package autodiff

import (
	"fmt"
	"slices"
	"strings"
)

// Tape is a straight-line program with numbered inputs and outputs. It never changes, so goroutines may
// share it; each runs it through a machine of its own.
//
// Instruction k writes slot k. Those that depend on no input come first and run once for a machine,
// then come the inputs, then the rest.
type Tape struct {
	code    []node
	origins []int32
	fixed   int   // the number of instructions that depend on no input
	inputs  []int // the input that each of the next instructions reads
	outputs []Expr
}

// Compile returns the program that computes outputs.
func (g *Graph) Compile(outputs ...Expr) *Tape {
	parts := g.Reachable(outputs...)
	t := &Tape{code: make([]node, 0, len(parts)), origins: make([]int32, 0, len(parts))}
	places := g.borrowNotes() // one more than the slot
	defer places.giveBack(parts)
	slot := func(e Expr) Expr { return max(places.of[e]-1, 0) }
	ready := func(e Expr) bool { return places.of[e] > 0 }
	place := func(wanted func(node) bool) {
		for _, e := range parts {
			n := g.nodes[e]
			if ready(e) || !wanted(n) {
				continue
			}
			if n.op.Arity() > 0 {
				n.x, n.y = slot(n.x), slot(n.y)
			}
			t.code, t.origins = append(t.code, n), append(t.origins, g.origins[e])
			places.of[e] = Expr(len(t.code))
		}
	}
	place(func(n node) bool {
		return n.op < Variable || n.op.Arity() > 0 && ready(n.x) && (n.op.Arity() == 1 || ready(n.y))
	})
	t.fixed = len(t.code)
	place(func(n node) bool { return n.op.Arity() == 0 })
	for _, n := range t.code[t.fixed:] {
		t.inputs = append(t.inputs, int(n.x))
	}
	place(func(node) bool { return true })
	for _, e := range outputs {
		t.outputs = append(t.outputs, slot(e))
	}
	return t
}

// Len returns the number of instructions.
func (t *Tape) Len() int { return len(t.code) }

// Inputs returns the inputs that t reads. The caller must not change the slice.
func (t *Tape) Inputs() []int { return t.inputs }

// Has reports whether an instruction that depends on an input has an operation that test accepts.
func (t *Tape) Has(test func(Op) bool) bool {
	return slices.ContainsFunc(t.code[t.body():], func(n node) bool { return test(n.op) })
}

// body is the slot of the first instruction that runs every time.
func (t *Tape) body() int { return t.fixed + len(t.inputs) }

// Inline builds the outputs of t in g, with input(k) in place of input k. A nil input keeps them as they are.
func (g *Graph) Inline(t *Tape, input func(k int) Expr) []Expr {
	slots := make([]Expr, len(t.code))
	for k, n := range t.code {
		g.Origin = t.origins[k]
		switch {
		case n.op.Arity() > 0:
			slots[k] = g.Apply(n.op, slots[n.x], slots[n.y])
		case n.op == Rounded:
			slots[k] = g.push(n)
		case n.op < Variable || input == nil:
			slots[k] = g.intern(n)
		default:
			slots[k] = input(int(n.x))
		}
	}
	outputs := make([]Expr, len(t.outputs))
	for k, slot := range t.outputs {
		outputs[k] = slots[slot]
	}
	return outputs
}

// String lists the instructions, one a line.
func (t *Tape) String() string {
	var text strings.Builder
	for k, n := range t.code {
		fmt.Fprintf(&text, "%%%d = %s", k, n.op)
		switch {
		case n.op.Arity() == 2:
			fmt.Fprintf(&text, " %%%d %%%d", n.x, n.y)
		case n.op.Arity() == 1:
			fmt.Fprintf(&text, " %%%d", n.x)
		case n.op >= Variable:
			fmt.Fprintf(&text, " %d", n.x)
		case n.op != Pi:
			fmt.Fprintf(&text, " %g", n.value)
		}
		text.WriteByte('\n')
	}
	for _, slot := range t.outputs {
		fmt.Fprintf(&text, "out %%%d\n", slot)
	}
	return text.String()
}
