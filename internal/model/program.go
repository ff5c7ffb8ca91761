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

// Runner runs a tape over a family's inputs on blocks of members. It serves one goroutine.
type Runner struct {
	family  *Family
	inputs  []int
	size    int
	machine *autodiff.Blocks
	columns [][]float64 // what the machine reads, by input
	buffers [][]float64 // room for the columns that must be computed
}

// NewRunner returns a Runner for at most so many members at a time.
func (f *Family) NewRunner(tape *autodiff.Tape, most int) *Runner {
	size := min(tape.BlockSize(), len(f.Actions), most)
	r := &Runner{f, tape.Inputs(), size, tape.Blocks(size), make([][]float64, len(f.Inputs)), make([][]float64, len(f.Inputs))}
	for _, k := range r.inputs {
		if f.Inputs[k].Kind != Column {
			r.buffers[k] = make([]float64, size)
		}
	}
	return r
}

// Size returns the most members that Run takes.
func (r *Runner) Size() int { return r.size }

// Run runs the tape on n members from first on, with the aggregates of p and the own actions of a profile.
func (r *Runner) Run(p *Point, own []float64, first, n int) *autodiff.Blocks {
	for _, k := range r.inputs {
		r.columns[k] = p.column(r.buffers[k], own, r.family, k, first, n)
	}
	r.machine.Run(n, r.columns)
	return r.machine
}

func (f *Family) runner(which Program) *Runner {
	if r, pooled := f.programs[which].runners.Get().(*Runner); pooled {
		return r
	}
	return f.NewRunner(f.Program(which), len(f.Actions))
}
