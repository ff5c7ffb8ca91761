package jacobian

import (
	"context"
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/model"
)

// encloser encloses the factors of entries over a box. Once its tables are filled, goroutines may share it.
type encloser struct {
	*Matrix
	ranges   *model.Ranges
	partials [][][]interval.Interval // by family, input and member
	slopes   [][]interval.Interval   // by feature and position
	machines map[*kernel]*autodiff.Intervals
	inputs   []interval.Interval
}

func (x *Matrix) newEncloser(ranges *model.Ranges) *encloser {
	return &encloser{Matrix: x, ranges: ranges, machines: map[*kernel]*autodiff.Intervals{}}
}

func (e *encloser) fillTables() {
	e.slopes = make([][]interval.Interval, len(e.model.Features))
	for _, feature := range e.model.Features {
		if !feature.Identity() {
			e.slopes[feature.ID] = e.ranges.Evaluate(&feature.Formulas, model.Slope)
		}
	}
	tapes := make([]*autodiff.Tape, len(e.kernels))
	for family, f := range e.formulas.Families {
		g, columns, outputs := autodiff.NewGraph(), make([][]interval.Interval, len(f.Inputs)), make([]autodiff.Expr, len(f.Inputs))
		for k, kernel := range e.kernels[family] {
			if kernel != nil {
				columns[k], outputs[k] = make([]interval.Interval, len(f.Actions)), g.Inline(kernel.tape, nil)[0]
			}
		}
		e.partials, tapes[family] = append(e.partials, columns), g.Compile(outputs...)
	}
	e.ranges.Run(e.formulas, func(family int) *autodiff.Tape { return tapes[family] }, func(family, member int, machine *autodiff.Intervals) {
		for k, column := range e.partials[family] {
			if column != nil {
				column[member] = machine.Output(k)
			}
		}
	})
}

func (e *encloser) run(k *kernel, f *model.Family, member int) interval.Interval {
	if e.machines[k] == nil {
		e.machines[k] = k.tape.Intervals()
	}
	if len(e.inputs) < len(f.Inputs) {
		e.inputs = make([]interval.Interval, len(f.Inputs))
	}
	e.ranges.Inputs(e.inputs, f, member, k.inputs)
	e.machines[k].Run(e.inputs)
	return e.machines[k].Output(0)
}

func (e *encloser) slope(feature *model.Feature, action int) interval.Interval {
	if e.slopes != nil {
		return e.slopes[feature.ID][action-feature.First]
	}
	f, member := feature.Locate(action)
	if f == nil {
		return interval.Interval{}
	}
	return e.run(e.features[f][model.Slope], f, member)
}

// partial encloses the derivative of one action's own slope by another action.
func (e *encloser) partial(of, by int, links []link) (sum interval.Interval) {
	if len(links) == 0 {
		return sum
	}
	family, member := e.formulas.Index(of)
	f := e.formulas.Families[family]
	for n, l := range links {
		var part interval.Interval
		if e.partials != nil {
			part = e.partials[family][l.input][member]
		} else {
			part = e.run(e.kernels[family][l.input], f, member)
		}
		if feature := f.Inputs[l.input].Feature; !feature.Identity() {
			part = part.Mul(e.slope(feature, by))
		}
		part = part.Scale(l.weight)
		if n > 0 {
			part = part.Add(sum)
		}
		sum = part
	}
	return sum
}

func (e *encloser) entry(action int, p pair) Entry {
	return Entry{p.other, e.partial(action, p.other, p.out), e.partial(p.other, action, p.in)}
}

func (e *encloser) row(action int) (entries []Entry) {
	for p := range new(neighbourhood).pairs(e.Matrix, action, true) {
		entries = append(entries, e.entry(action, p))
	}
	return entries
}

func (e *encloser) combined(action int, p pair) interval.Interval {
	switch entry := e.entry(action, p); {
	case len(p.in) == 0:
		return entry.Forward
	case e.mirror < 0:
		return entry.Mismatch()
	default:
		return entry.Forward.Add(entry.Backward)
	}
}

// Measure gives each other action its weight vⱼ in a row, which is not negative.
type Measure func(action int) interval.Interval

// Bound returns a bound on each row's sum. A row that it has not reached when ctx ends has +Inf.
func (x *Matrix) Bound(ctx context.Context, v Measure) []float64 { return x.bound(ctx, v, thorough) }

func (x *Matrix) bound(ctx context.Context, v Measure, how thoroughness) []float64 {
	if x.box == nil {
		x.box = x.newEncloser(x.model.Ranges())
		x.box.fillTables()
	}
	uppers, simple := x.bandBounds(ctx, v, how), x.simple()
	parallel.Each(len(uppers), func() func(int) {
		var n neighbourhood
		var scratch []interval.Interval
		return func(action int) {
			// The work is linear, and worth finishing, unless a large game's totals are taken pair by pair.
			if x.market == nil && len(n.out) > fewPairs && ctx.Err() != nil {
				uppers[action] = math.Inf(1)
				return
			}
			if simple {
				uppers[action] = x.box.simpleRow(action, v, &scratch)
				return
			}
			uppers[action] = x.addPairs(uppers[action], action, v, &n)
		}
	})
	return uppers
}

// addPairs adds to a sum the entries of a row that the market has not bounded.
func (x *Matrix) addPairs(sum float64, action int, v Measure, n *neighbourhood) float64 {
	for p := range n.pairs(x, action, false) {
		sum = interval.AddUp(sum, interval.MulUp(x.box.combined(action, p).Magnitude(), v(p.other).Hi))
	}
	return sum
}

// Least returns a value that a row's sum is at least, at every profile. Bound must have run.
func (x *Matrix) Least(action int, v Measure) (sum float64) {
	for p := range new(neighbourhood).pairs(x, action, true) {
		sum = interval.AddDown(sum, interval.MulDown(x.box.combined(action, p).Abs().Lo, v(p.other).Lo))
	}
	return sum
}
