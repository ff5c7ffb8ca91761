// Package affine encloses expressions between two parallel planes over a box. It is the affine arithmetic of
// Comba and Stolfi (1993), with one noise symbol for each variable and one error term for all the rest.
//
// A plane keeps track of how each part of an expression moves with each variable, so what cancels to first
// order cancels here, and the error shrinks with the square of the box. Every part also keeps a plain
// interval, which is the better enclosure on a wide box, and each narrows the other.
//
// The coefficients are rounded to nearest, and a bound on what that loses is added to the error.
package affine

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// Form is Centre + Σₖ Slopes[k] εₖ ± Error, where εₖ runs from -1 to 1 as dimension k crosses the box.
// It also lies in Range. If that is not finite, Error is +Inf.
type Form struct {
	Centre, Error float64
	Slopes        []float64
	Range         interval.Interval

	spread float64 // Σₖ |Slopes[k]|, rounded up
	// For Blame: the error carried over from each operand, and that made afresh by the extent of each.
	carried [2]float64
	fresh   float64
}

type instruction struct {
	op   autodiff.Op
	x, y int32 // slots; for an input, its number and its dimension or -1; for a constant, its place in constants
}

// reciprocal stands for 1/x, which is how a division is made.
const reciprocal = autodiff.Div

// Costs, in instructions on intervals.
const (
	formCost      = 2 // of the centre, error and range of one operation
	slopesPerCost = 6
	expCost       = 6
	curveCost     = 40 // besides the derivatives
)

// Machine encloses some expressions. It serves one goroutine at a time.
type Machine struct {
	*Workspace
	code       []instruction
	constants  []interval.Interval
	outputs    []int32
	dimensions int
	cost       int
}

// Workspace holds the forms of the last Run of any machine that shares it. They dwarf a machine's code.
type Workspace struct {
	user   *Machine
	forms  []Form
	store  []float64 // of their slopes
	errors []float64 // by slot: how much of the outputs' errors Blame has traced to it
	curves []*curve  // by operation
}

// New compiles expressions. The inputs listed are the dimensions, and any others stay intervals.
func New(g *autodiff.Graph, roots []autodiff.Expr, dimensions []int) *Machine {
	return new(Workspace).Compile(g, roots, dimensions)
}

// Compile is New for a machine that shares w.
func (w *Workspace) Compile(g *autodiff.Graph, roots []autodiff.Expr, dimensions []int) *Machine {
	parts := g.Reachable(roots...)
	c := compiler{graph: g, inputs: dimensions, slots: make(map[autodiff.Expr]int32, len(parts)), reciprocals: map[int32]int32{}}
	c.Machine = &Machine{Workspace: w, code: make([]instruction, 0, len(parts)), dimensions: len(dimensions)}
	for _, e := range parts {
		c.slots[e] = c.compile(e)
	}
	for _, e := range roots {
		c.outputs = append(c.outputs, c.slots[e])
	}
	return c.Machine
}

type compiler struct {
	*Machine
	graph       *autodiff.Graph
	inputs      []int // that are dimensions
	slots       map[autodiff.Expr]int32
	reciprocals map[int32]int32
}

func (c *compiler) emit(i instruction) int32 {
	c.code = append(c.code, i)
	c.cost += formCost + c.dimensions/slopesPerCost
	return int32(len(c.code) - 1)
}

func (c *compiler) compile(e autodiff.Expr) (slot int32) {
	op, x, y := c.graph.Node(e)
	if input, found := c.graph.Input(e); found {
		return c.emit(instruction{op: autodiff.Variable, x: int32(input), y: int32(slices.Index(c.inputs, input))})
	}
	i := instruction{op: op, x: c.slots[x], y: c.slots[x]}
	if op.Arity() == 2 {
		i.y = c.slots[y]
	}
	switch op {
	case autodiff.Constant, autodiff.Rounded, autodiff.Pi:
		i = instruction{op: autodiff.Constant, x: int32(len(c.constants))}
		c.constants = append(c.constants, c.graph.Enclose(e, nil, map[autodiff.Expr]interval.Interval{}))
		c.cost -= formCost
	case autodiff.Div:
		if _, known := c.reciprocals[i.y]; !known {
			c.reciprocals[i.y] = c.emit(instruction{op: reciprocal, x: i.y, y: i.y})
		}
		i.op, i.y = autodiff.Mul, c.reciprocals[i.y]
	case autodiff.Add, autodiff.Sub, autodiff.Mul, autodiff.Neg, autodiff.Square, autodiff.Min, autodiff.Max:
	case autodiff.Exp:
		c.cost += expCost
	default:
		c.cost += c.curve(op).cost
	}
	return c.emit(i)
}

func (w *Workspace) curve(op autodiff.Op) *curve {
	if int(op) >= len(w.curves) {
		w.curves = append(w.curves, make([]*curve, int(op)+1-len(w.curves))...)
	}
	if w.curves[op] == nil {
		w.curves[op] = newCurve(op)
	}
	return w.curves[op]
}

// occupy lays the workspace out for m.
func (m *Machine) occupy() {
	slots, width := len(m.code), m.dimensions
	m.user = m
	m.forms, m.errors = slices.Grow(m.forms[:0], slots)[:slots], slices.Grow(m.errors[:0], slots)[:slots]
	m.store = slices.Grow(m.store[:0], slots*width)[:slots*width]
	for k, i := range m.code {
		m.forms[k].Slopes = m.store[k*width:][:width:width]
		if i.op == autodiff.Constant {
			m.forms[k].flatten(m.constants[i.x])
		}
	}
}

// Cost measures one Run, in instructions on intervals.
func (m *Machine) Cost() int { return m.cost }

// Output returns output k of the last Run.
func (m *Machine) Output(k int) *Form { return &m.forms[m.outputs[k]] }

// Run encloses the outputs on a box, whose entry k is the range of input k.
func (m *Machine) Run(box []interval.Interval) {
	if m.user != m {
		m.occupy()
	}
	for k, i := range m.code {
		switch z := &m.forms[k]; i.op {
		case autodiff.Constant:
		case autodiff.Variable:
			z.flatten(box[i.x])
			if i.y >= 0 && box[i.x].Finite() {
				z.Slopes[i.y], z.spread = z.Error, z.Error
				z.Error = 0
			}
		default:
			z.operate(i.op, &m.forms[i.x], &m.forms[i.y], m.Workspace)
		}
	}
}

// Radius returns how far a dimension with a range moves from its middle as ε goes from 0 to 1.
func Radius(r interval.Interval) float64 { return r.Sub(interval.Point(r.Mid())).Magnitude() }

// Blame adds to each dimension its share of the outputs' errors, each times a weight. These are branching
// scores: no bound rests on them. It traces the errors backwards through the code, and leaves out errors that are not finite.
func (m *Machine) Blame(dst []float64, weight func(output int) float64) {
	clear(m.errors)
	for k, slot := range m.outputs {
		m.errors[slot] += weight(k) * m.forms[slot].Error
	}
	for k := len(m.code) - 1; k >= 0; k-- {
		z, traced := &m.forms[k], m.errors[k]
		total := z.carried[0] + z.carried[1] + z.fresh + z.fresh
		if !(traced > 0 && total > 0 && max(traced, total) < math.Inf(1)) || m.code[k].op.Arity() == 0 {
			continue
		}
		for side, slot := range [2]int32{m.code[k].x, m.code[k].y} {
			operand := &m.forms[slot]
			m.errors[slot] += traced * (z.carried[side] / total)
			if extent := operand.spread + operand.Error; z.fresh > 0 && extent > 0 && extent < math.Inf(1) {
				// Each ratio is at most 1, so that nothing overflows.
				share := traced * (z.fresh / total)
				m.errors[slot] += share * (operand.Error / extent)
				for dimension, slope := range operand.Slopes {
					dst[dimension] += share * (math.Abs(slope) / extent)
				}
			}
		}
	}
}
