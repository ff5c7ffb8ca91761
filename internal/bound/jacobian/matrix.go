// Package jacobian bounds the rows of a matrix of cross partials, Σⱼ |Jᵢⱼ + mirror × Jⱼᵢ| vⱼ over j ≠ i,
// where Jᵢⱼ = ∂²uᵢ/∂aᵢ∂aⱼ. With the mirror -1 the entries are the mismatch.
//
// There are three ways, each tighter and dearer than the one before:
//
//   - [Matrix.Bound] encloses each factor of the chain rule apart, in time linear in the arcs.
//   - [Matrix.Sharpen] simplifies an entry first, once for all the pairs that have its form.
//   - [Matrix.Write] writes a whole row out, for package rowsearch to search.
//
// Where everyone depends on everyone through a total, the first two work on classes of players, not on pairs.
// If they depend on nothing else, together.go writes all the rows of a class for one search.
package jacobian

import (
	"iter"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/model"
)

// Matrix is J + mirror × Jᵀ, off the diagonal.
type Matrix struct {
	model    *model.Model
	formulas *model.Formulas
	mirror   int
	kernels  [][]*kernel // by family and input; nil where the own slope does not hold the input
	totals   [][]int     // by family: the Total inputs that have a kernel
	distinct []*kernel   // those of the features too
	features map[*model.Family][2]*kernel
	box      *encloser // with its tables filled, once Bound has run
	market   *market   // nil if totals are taken pair by pair
	pooled   []*model.Feature
	closed   map[*model.Feature]bool // those whose pools are bounded whole, and not pair by pair
}

// kernel is the tape of one factor of the chain rule. Those of one shape have one id, in any family.
type kernel struct {
	id     int
	tape   *autodiff.Tape
	inputs []int // those of the family that it reads
}

// New returns the matrix of Model.Utilities or Model.Coupled. The mirror is -1, 0 or 1.
func New(m *model.Model, formulas *model.Formulas, mirror int) *Matrix {
	x := &Matrix{model: m, formulas: formulas, mirror: mirror, features: map[*model.Family][2]*kernel{}}
	ids := map[string]int{}
	for _, f := range formulas.Families {
		g, utility := f.Graph()
		kernels, totals := make([]*kernel, len(f.Inputs)), []int(nil)
		for _, partial := range g.Gradient(g.Derivative(utility, 0)) {
			if k := partial.Input; k != 0 {
				kernels[k] = x.newKernel(g.Compile(partial.Expr), ids)
				if f.Inputs[k].Kind == model.Total {
					totals = append(totals, k)
				}
			}
		}
		x.kernels, x.totals = append(x.kernels, kernels), append(x.totals, totals)
	}
	for _, feature := range m.Features {
		for _, f := range feature.Families {
			x.features[f] = [2]*kernel{model.Value: x.newKernel(f.Tape, ids), model.Slope: x.newKernel(f.Program(model.Slope), ids)}
		}
	}
	x.market = x.newMarket()
	x.findPools()
	return x
}

// Mirrored returns the matrix with another mirror. It shares the kernels, and the tables if Bound has run.
func (x *Matrix) Mirrored(mirror int) *Matrix {
	y := *x
	y.mirror, y.market = mirror, x.newMarket()
	if x.box != nil {
		y.box = y.newEncloser(x.box.ranges)
		y.box.slopes, y.box.partials = x.box.slopes, x.box.partials
	}
	return &y
}

func (x *Matrix) newKernel(tape *autodiff.Tape, ids map[string]int) *kernel {
	k := &kernel{tape: tape, inputs: tape.Inputs()}
	key := shape(tape)
	id, known := ids[key]
	if !known {
		id = len(x.distinct)
		ids[key], x.distinct = id, append(x.distinct, k)
	}
	k.id = id
	return k
}

// shape returns text that two tapes share only if they differ in nothing but the numbers of their inputs.
func shape(tape *autodiff.Tape) string {
	g, next := autodiff.NewGraph(), 0
	// As Parameters, the inputs leave powers as they are.
	return g.Compile(g.Inline(tape, func(int) autodiff.Expr { next++; return g.Parameter(next) })...).String()
}

// Write returns the entries of a row that are not plainly zero, and the action of each.
// It leaves out those for which skip is true, and fails if the row is too large.
func (x *Matrix) Write(frame *rowsearch.Frame, action int, skip func(other int) bool) (others []int, entries []autodiff.Expr, fits bool) {
	if (x.market != nil || len(x.closed) > 0) && x.rowLength(action) > longestRow {
		return nil, nil, false
	}
	for other, entry := range x.Entries(frame, action, skip) {
		if e := frame.Simplify(frame.Add(entry[0], entry[1])); e != autodiff.Zero {
			others, entries = append(others, other), append(entries, e)
		}
		if frame.Full() {
			return nil, nil, false
		}
	}
	return others, entries, true
}

// Entries yields the two halves of each entry of a row as the chain rule gives them, but for those to skip.
func (x *Matrix) Entries(frame *rowsearch.Frame, action int, skip func(other int) bool) iter.Seq2[int, [2]autodiff.Expr] {
	partial := func(of, by int, links []link) (sum autodiff.Expr) {
		family, member := x.formulas.Index(of)
		f := x.formulas.Families[family]
		for _, l := range links {
			outer := frame.Tape(x.kernels[family][l.input].tape, f, member)[0]
			inner := frame.Feature(f.Inputs[l.input].Feature, model.Slope, by)
			sum = frame.Add(sum, frame.Scale(l.weight, frame.Mul(outer, inner)))
		}
		return sum
	}
	return func(yield func(int, [2]autodiff.Expr) bool) {
		for p := range new(neighbourhood).pairs(x, action, true) {
			if skip(p.other) {
				continue
			}
			forward, backward := partial(action, p.other, p.out), partial(p.other, action, p.in)
			if !yield(p.other, [2]autodiff.Expr{forward, frame.Scale(float64(x.mirror), backward)}) {
				return
			}
		}
	}
}

// longestRow is the most entries that a row of a market is written out with.
const longestRow = 5000

// Entry encloses Jᵢⱼ and Jⱼᵢ for one other action j.
type Entry struct {
	Other             int
	Forward, Backward interval.Interval
}

// Mismatch encloses Jᵢⱼ − Jⱼᵢ.
func (e Entry) Mismatch() interval.Interval { return e.Forward.Sub(e.Backward) }

// Row returns the entries of a row over the whole box. Bound must have run.
func (x *Matrix) Row(action int) []Entry { return x.box.row(action) }

// RowAt returns the entries of a row at a profile.
func (x *Matrix) RowAt(profile []float64, action int) []Entry {
	return x.RowOver(x.model.Enclose(profile, profile), action)
}

// RowOver returns the entries of one row over part of the box.
func (x *Matrix) RowOver(ranges *model.Ranges, action int) []Entry {
	return x.newEncloser(ranges).row(action)
}

// At is RowAt for many rows of one profile.
func (x *Matrix) At(profile []float64) func(action int) []Entry {
	return x.Over(x.model.Enclose(profile, profile))
}

// Over returns the entries of any row over part of the box.
func (x *Matrix) Over(ranges *model.Ranges) func(action int) []Entry {
	e := x.newEncloser(ranges)
	e.fillTables()
	return e.row
}
