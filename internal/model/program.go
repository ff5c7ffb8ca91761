package model

import (
	"sync"

	"github.com/alphagame/alphagame/autodiff"
)

// Program names a tape that is derived from a family's when first needed.
type Program int

// The programs. A gradient has one output for each input of the family.
const (
	Value         Program = iota
	Slope                 // the derivative by the own action
	ValueGradient         // the derivatives of Value
	SlopeGradient         // the derivatives of Slope
	programCount
)

type program struct {
	once    sync.Once
	tape    *autodiff.Tape
	runners sync.Pool
}

// Graph returns the family's formula in a new graph. Input k of the family is input k there.
func (f *Family) Graph() (*autodiff.Graph, autodiff.Expr) {
	g := autodiff.NewGraph()
	return g, g.Inline(f.Tape, nil)[0]
}

// Program returns a derived tape.
func (f *Family) Program(which Program) *autodiff.Tape {
	p := &f.programs[which]
	p.once.Do(func() { p.tape = f.derive(which) })
	return p.tape
}

func (f *Family) derive(which Program) *autodiff.Tape {
	if which == Value {
		return f.Tape
	}
	g, e := f.Graph()
	if which != ValueGradient {
		e = g.Derivative(e, 0)
	}
	if which == Slope {
		return g.Compile(e)
	}
	outputs := make([]autodiff.Expr, len(f.Inputs))
	for _, partial := range g.Gradient(e) {
		outputs[partial.Input] = partial.Expr
	}
	return g.Compile(outputs...)
}

// runner is the scratch space for running one program on blocks of members.
type runner struct {
	size    int
	machine *autodiff.Blocks
	columns [][]float64 // what the machine reads, by input
	buffers [][]float64 // room for the columns that must be computed
}

func (f *Family) runner(which Program) *runner {
	if r, pooled := f.programs[which].runners.Get().(*runner); pooled {
		return r
	}
	tape := f.Program(which)
	size := min(tape.BlockSize(), len(f.Actions))
	r := &runner{size, tape.Blocks(size), make([][]float64, len(f.Inputs)), make([][]float64, len(f.Inputs))}
	for _, k := range tape.Inputs() {
		if f.Inputs[k].Kind != Column {
			r.buffers[k] = make([]float64, size)
		}
	}
	return r
}
