// Package response maximises a player's utility in its own actions, globally, with the others' held fixed, and holds
// the gain to that player's tolerance.
//
// A utility is a sum of parts that share no action (mover.go). A part of one action is a Line (best.go in floating
// point, gain.go with proof). A part of several is a block (block.go, blockgain.go).
package response

import (
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// The outputs of a program's tapes. Only the tape for intervals goes on past curvature.
const (
	value = iota
	slope
	curvature
	simpleSlope
	simpleCurvature
	firstEdge // from here on, the side of each of program.edges and its slope
)

// program is a family's utility along the own action, less the terms that do not hold it.
type program struct {
	floats, intervals *autodiff.Tape
	quadratic         bool
	concave           bool // for every member, wherever the others are
	rough             bool
	edges             []autodiff.Edge // the poles and ends of domains that the own action may meet
}

// Programs holds the programs of a model, each built when first needed. Goroutines may share it.
type Programs struct {
	model      *model.Model
	byFamily   []func() *program
	partitions []func() []part // by family of the payoffs
	// Feasible returns the constraints.
	Feasible func() *feasible.Set
	idle     sync.Pool // of Movers
}

// Of returns the programs of a model.
func Of(m *model.Model) *Programs { return model.Derived(m, newPrograms) }

func newPrograms(m *model.Model) *Programs {
	p := &Programs{model: m, Feasible: sync.OnceValue(func() *feasible.Set { return feasible.Of(m) })}
	for _, f := range m.Utilities.Families {
		p.byFamily = append(p.byFamily, sync.OnceValue(func() *program { return newProgram(m, f) }))
	}
	for _, f := range m.Payoffs().Families {
		p.partitions = append(p.partitions, sync.OnceValue(func() []part { return partition(f) }))
	}
	return p
}

// simplifiable is the longest tape that is worth simplifying.
const simplifiable = 400

// OwnPart returns a family's utility less the terms that hold none of its player's actions, in a new graph.
// For a row, that is its one action.
func OwnPart(f *model.Family) (*autodiff.Graph, autodiff.Expr) {
	g, utility := f.Graph()
	return g, holding(g, utility, simplify.HoldsAny(g, f.Siblings+1))
}

// holding returns the terms of e that hold the own action, also those of a sum under a constant factor.
func holding(g *autodiff.Graph, e autodiff.Expr, own func(autodiff.Expr) bool) autodiff.Expr {
	var terms []autodiff.Expr
	for _, term := range simplify.Addends(g, e, func(autodiff.Expr) bool { return false }) {
		if !own(term) {
			continue
		}
		switch op, x, y := g.Node(term); {
		case op == autodiff.Neg:
			term = g.Neg(holding(g, x, own))
		case op == autodiff.Mul && !g.Varies(x):
			term = g.Mul(x, holding(g, y, own))
		case (op == autodiff.Mul || op == autodiff.Div) && !g.Varies(y):
			term = g.Apply(op, holding(g, x, own), y)
		}
		terms = append(terms, term)
	}
	return g.Sum(terms)
}

func newProgram(m *model.Model, f *model.Family) *program {
	g, u := OwnPart(f)
	du := g.Derivative(u, 0)
	ddu := g.Derivative(du, 0)
	p := &program{floats: g.Compile(u, du, ddu), rough: f.Rough, quadratic: !f.Rough && !simplify.Holds(g, 0)(ddu)}
	simpleDu, simpleDdu := du, ddu
	if !p.quadratic && f.Tape.Len() <= simplifiable {
		hulls := make([]interval.Interval, len(f.Inputs))
		for _, k := range p.floats.Inputs() {
			hulls[k] = m.Ranges().Hull(f, k)
		}
		hull := func(k int) interval.Interval { return hulls[k] }
		s := simplify.New(g, hull)
		// A simplified slope is right almost everywhere, which is enough. A simplified
		// curvature could lose the spike at a kink such as that of sqrt(x²).
		simpleDu = s.Simplify(du)
		if !f.Rough {
			simpleDdu = s.Simplify(ddu)
		}
		p.concave = !f.Singular && g.Enclose(simpleDdu, hull, map[autodiff.Expr]interval.Interval{}).Hi <= 0
	}
	outputs, own := []autodiff.Expr{u, du, ddu, simpleDu, simpleDdu}, simplify.Holds(g, 0)
	for _, part := range g.Reachable(u) {
		if side, edge := g.Side(part); f.Singular && edge > autodiff.Root && own(side) {
			p.edges, outputs = append(p.edges, edge), append(outputs, side, g.Derivative(side, 0))
		}
	}
	p.intervals = g.Compile(outputs...)
	return p
}

// Line is the utility of one player at a time, along its own action. It serves one goroutine.
type Line struct {
	programs *Programs
	byFamily []*machines
	*machines
	span   interval.Interval
	pieces []piece
	// EachPlayer counts the runs of players that it gives the line, and says at which action the present one ends.
	task, taskEnd int
}

type machines struct {
	*program
	point    *autodiff.Floats
	box      *autodiff.Intervals
	values   []float64
	enclosed []interval.Interval
	ahead    [standpoints]ahead
}

// NewLine returns a Line.
func (p *Programs) NewLine() *Line {
	return &Line{programs: p, byFamily: make([]*machines, len(p.byFamily))}
}

// turnTo readies l for an action, and returns where its inputs come from.
func (l *Line) turnTo(action int) (f *model.Family, member int) {
	m := l.programs.model
	family, member := m.Utilities.Index(action)
	f = m.Utilities.Families[family]
	if l.machines == nil || l.machines != l.byFamily[family] {
		l.turnToFamily(family)
	}
	l.span = m.Interval(action)
	return f, member
}

func (l *Line) turnToFamily(family int) {
	if l.byFamily[family] == nil {
		p, inputs := l.programs.byFamily[family](), len(l.programs.model.Utilities.Families[family].Inputs)
		l.byFamily[family] = &machines{
			program: p, point: p.floats.Floats(), box: p.intervals.Intervals(),
			values: make([]float64, inputs), enclosed: make([]interval.Interval, inputs),
		}
	}
	l.machines = l.byFamily[family]
}
