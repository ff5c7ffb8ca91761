package jacobian

import (
	"context"
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// The rows are shared out among a fixed number of shards, each of which may simplify so many forms and terms.
const (
	shards        = 2
	formsPerShard = 4000
	termsPerShard = 1_000_000
	longestForm   = 400 // in bytes of code
	longestKernel = 1000
)

// sharpener bounds rows entry by entry, through simplified forms.
type sharpener struct {
	form
	neighbourhood
	machines map[string]*autodiff.Intervals // by form and the signs of its leaves; nil if it is zero
	values   []interval.Interval
	terms    int // that the simplifier has handled
}

// Sharpen returns new bounds on the sums of some rows. Bound must have run.
func (x *Matrix) Sharpen(ctx context.Context, v Measure, actions []int) []float64 {
	uppers := make([]float64, len(actions))
	dense := x.bandBounds(ctx, v, thorough)
	parallel.For(shards, func() func(int) {
		return func(shard int) {
			s := &sharpener{form: form{Matrix: x, alike: func(leaf, leaf) bool { return true }}, machines: map[string]*autodiff.Intervals{}}
			for k := shard * len(actions) / shards; k < (shard+1)*len(actions)/shards; k++ {
				uppers[k] = math.Inf(1)
				if ctx.Err() == nil {
					uppers[k] = interval.AddUp(dense[actions[k]], s.row(actions[k], v))
				}
			}
		}
	})
	return uppers
}

func (s *sharpener) row(action int, v Measure) (sum float64) {
	for p := range s.pairs(s.Matrix, action, false) {
		size := s.entry(action, p)
		if size > 0 {
			size = min(size, s.box.combined(action, p).Magnitude())
		}
		sum = interval.AddUp(sum, interval.MulUp(size, v(p.other).Hi))
	}
	return sum
}

// entry bounds the size of an entry.
func (s *sharpener) entry(action int, p pair) float64 {
	if s.inputs(action, p.out)+s.inputs(p.other, p.in) > longestForm/2 {
		return math.Inf(1) // without the cost of writing it
	}
	s.write(action, p)
	if len(s.code) > longestForm || s.joint {
		return math.Inf(1)
	}
	key := s.code
	s.values = s.values[:0]
	for _, l := range s.leaves {
		value := s.enclose(l, s.actions)
		s.values, key = append(s.values, value), append(key, signOf(value))
	}
	machine, known := s.machines[string(key)]
	if !known {
		if len(s.machines) >= formsPerShard || s.terms >= termsPerShard {
			return math.Inf(1)
		}
		machine = s.compile()
		s.machines[string(key)] = machine
	}
	if machine == nil {
		return 0
	}
	machine.Run(s.values)
	return machine.Output(0).Magnitude()
}

// inputs counts those of the kernels behind some links. Each takes two bytes of a form's code, or more.
func (s *sharpener) inputs(action int, links []link) (count int) {
	family, _ := s.formulas.Index(action)
	for _, l := range links {
		count += len(s.kernels[family][l.input].inputs)
	}
	return count
}

// compile simplifies the form for all pairs whose leaves have the signs of the present one's.
func (s *sharpener) compile() *autodiff.Intervals {
	g := autodiff.NewGraph()
	e := s.build(g)
	if g.Len() <= longestKernel {
		simplifier := simplify.New(g, func(k int) interval.Interval { return signs[signOf(s.values[k])] })
		e = simplifier.Simplify(e)
		s.terms += simplifier.Work()
	}
	if e == autodiff.Zero {
		return nil
	}
	return g.Compile(e).Intervals()
}

// signs lists the two half lines and the whole line.
var signs = [...]interval.Interval{{Hi: math.Inf(1)}, {Lo: math.Inf(-1)}, interval.Entire()}

// signOf returns the place of the first of signs that holds x.
func signOf(x interval.Interval) byte {
	switch {
	case x.Lo >= 0:
		return 0
	case x.Hi <= 0:
		return 1
	}
	return 2
}

// enclose returns the range of a leaf for two actions.
func (x *Matrix) enclose(l leaf, actions [2]int) interval.Interval {
	ranges, action := x.model.Ranges(), actions[l.side]
	switch l.kind {
	case actionLeaf:
		return ranges.Action(action)
	case aggregateLeaf:
		f, member := x.formulas.Locate(action)
		return ranges.Input(f, member, l.input)
	case restLeaf:
		return model.Without(ranges.Others(l.feature, actions[0]), x.share(l.feature, actions[1]))
	}
	return interval.Point(l.value)
}

// share returns the range of an action's term in the total of a feature.
func (x *Matrix) share(feature *model.Feature, action int) interval.Interval {
	if !feature.Has(action) {
		return interval.Interval{}
	}
	return x.model.Ranges().Feature(feature, action)
}
