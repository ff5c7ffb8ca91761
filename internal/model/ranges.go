package model

import (
	"math"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/memory"
)

// Ranges encloses the inputs of formulas over a box, which may be a single profile. Goroutines may share it.
type Ranges struct {
	lower, upper []float64
	features     []featureRanges
	stride       int      // 0 if every action has the same range, so that reading one at random is no cache miss
	hubs         sync.Map // the long sums so far
}

type featureRanges struct {
	values, others []interval.Interval // as in sums; an identity has no values
	total          interval.Interval
	pools          partialSums[interval.Interval]
}

// Enclose returns the Ranges of a box, which must not change while they are in use.
func (m *Model) Enclose(lower, upper []float64) *Ranges {
	r := &Ranges{lower: lower, upper: upper, features: make([]featureRanges, len(m.Features)), stride: 1}
	if last := len(lower) - 1; slices.Equal(lower[1:], lower[:last]) && slices.Equal(upper[1:], upper[:last]) {
		r.stride = 0
	}
	for _, feature := range m.Features {
		s := &r.features[feature.ID]
		if !feature.Identity() {
			s.values = r.Evaluate(feature.For(Value), Value)
		}
		if feature.Pools != nil {
			s.pools.addUp(feature.Pools, func(action int) interval.Interval { return r.Feature(feature, action) }, interval.Interval.Add)
		}
		if !feature.Totalled {
			continue
		}
		s.others = memory.Make[interval.Interval](feature.Count)
		var after interval.Interval
		for k := range s.others {
			s.others[k] = s.total
			s.total = s.total.Add(r.Feature(feature, feature.First+k))
		}
		for k := feature.Count - 1; k >= 0; k-- {
			s.others[k] = s.others[k].Add(after)
			after = after.Add(r.Feature(feature, feature.First+k))
		}
	}
	return r
}

// Action returns the range of an action.
func (r *Ranges) Action(action int) interval.Interval {
	return interval.Interval{Lo: r.lower[action*r.stride], Hi: r.upper[action*r.stride]}
}

// Feature encloses a feature of an action in its range.
func (r *Ranges) Feature(feature *Feature, action int) interval.Interval {
	if feature.Identity() {
		return r.Action(action)
	}
	return r.features[feature.ID].values[action-feature.First]
}

// Others encloses the total of a feature over all actions but one.
func (r *Ranges) Others(feature *Feature, action int) interval.Interval {
	if feature.covers(action) {
		return r.features[feature.ID].others[action-feature.First]
	}
	return r.features[feature.ID].total
}

// Input encloses one input of a member.
func (r *Ranges) Input(f *Family, member, k int) interval.Interval {
	input := &f.Inputs[k]
	switch input.Kind {
	case Own:
		return r.Action(int(f.Actions[member]))
	case Column:
		return interval.Point(input.Values[member])
	case Total:
		return r.Others(input.Feature, int(f.Actions[member]))
	case Pool:
		from, to := input.cut(member)
		pools := &r.features[input.Feature.ID].pools
		return pools.before[from].Add(pools.after[to])
	}
	terms := f.TermCount(member, k)
	if terms < hubTerms {
		return r.sum(input, member, terms)
	}
	key := hub{input, member}
	sum, known := r.hubs.Load(key)
	if !known {
		sum, _ = r.hubs.LoadOrStore(key, r.sum(input, member, terms))
	}
	return sum.(interval.Interval)
}

// A hub's sum is asked for by each of its neighbours, so one of this many terms is kept.
const hubTerms = 512

type hub struct {
	input  *Input
	member int
}

func (r *Ranges) sum(input *Input, member, terms int) interval.Interval {
	if &r.lower[0] == &r.upper[0] && input.Feature.Identity() && terms > 2 {
		return r.sumAtProfile(input, member)
	}
	// Gathering a few terms before the slow arithmetic lets their cache misses overlap.
	var sum interval.Interval
	var gathered [16]interval.Interval
	columns, weights := input.Matrix.Row(member)
	for len(columns) > 0 {
		n := min(len(columns), len(gathered))
		for entry, column := range columns[:n] {
			gathered[entry] = r.Feature(input.Feature, input.Feature.First+int(column))
		}
		for entry, weight := range weights[:n] {
			sum = sum.Add(gathered[entry].Scale(weight))
		}
		columns, weights = columns[n:], weights[n:]
	}
	return sum
}

const (
	epsilon   = 0x1p-52   // twice the relative error of one rounding
	underflow = 0x1p-1000 // times epsilon, it still covers a product that fell below the normal floats
)

// sumAtProfile adds in floating point, and pads by the most that this can lose. It is far quicker than
// rounding each step outward, and only over a box does it matter that an exact sum stays exact.
func (r *Ranges) sumAtProfile(input *Input, member int) interval.Interval {
	var sum, gross float64
	values := r.lower[input.Feature.First:]
	columns, weights := input.Matrix.rowOver(values, member)
	for entry, column := range columns {
		term := weights[entry] * values[column]
		sum, gross = sum+term, gross+math.Abs(term)
		if values[column] != 0 {
			gross += underflow
		}
	}
	if !(gross < math.MaxFloat64) {
		return interval.Entire()
	}
	pad := gross * float64(len(columns)+1) * epsilon
	return interval.Point(sum).Add(interval.Interval{Lo: -pad, Hi: pad})
}

// Hull encloses one input of every member.
func (r *Ranges) Hull(f *Family, k int) interval.Interval {
	hull := r.Input(f, 0, k)
	for member := range f.Actions {
		hull = hull.Hull(r.Input(f, member, k))
	}
	return hull
}

// Inputs sets dst[k] for each listed input k of one member.
func (r *Ranges) Inputs(dst []interval.Interval, f *Family, member int, listed []int) {
	for _, k := range listed {
		dst[k] = r.Input(f, member, k)
	}
}

// Run runs tape(family) on each member of each family and hands on the machine, perhaps on several goroutines.
// It passes over a family whose tape is nil.
func (r *Ranges) Run(formulas *Formulas, tape func(family int) *autodiff.Tape, emit func(family, member int, machine *autodiff.Intervals)) {
	formulas.each(func(s stretch) {
		f, t := formulas.Families[s.family], tape(s.family)
		if t == nil {
			return
		}
		inputs, machine := make([]interval.Interval, len(f.Inputs)), t.Intervals()
		for member := s.from; member < s.to; member++ {
			r.Inputs(inputs, f, member, t.Inputs())
			machine.Run(inputs)
			emit(s.family, member, machine)
		}
	})
}

// Evaluate encloses the first output of a program, by position among the formulas' actions.
func (r *Ranges) Evaluate(formulas *Formulas, which Program) []interval.Interval {
	values := memory.Make[interval.Interval](formulas.Count)
	r.Run(formulas, func(family int) *autodiff.Tape { return formulas.Families[family].Program(which) },
		func(family, member int, machine *autodiff.Intervals) {
			values[int(formulas.Families[family].Actions[member])-formulas.First] = machine.Output(0)
		})
	return values
}

// Without takes a term out of the enclosure of a sum, which must have been added up from that same enclosure of it.
func Without(sum, term interval.Interval) interval.Interval {
	return interval.Interval{Lo: interval.AddDown(sum.Lo, -term.Lo), Hi: interval.AddUp(sum.Hi, -term.Hi)}
}

// Unbounded returns the origin of the first instruction that has no finite enclosure, in the formula of an action
// or in a feature that it holds.
func (r *Ranges) Unbounded(formulas *Formulas, action int) (origin int32, found bool) {
	f, member := formulas.Locate(action)
	if f == nil {
		return 0, false
	}
	for _, k := range f.Tape.Inputs() {
		if feature := f.Inputs[k].Feature; feature != nil && !r.Input(f, member, k).Finite() {
			for other := range f.Terms(member, k) {
				if !r.Feature(feature, other).Finite() {
					return r.Unbounded(feature.For(Value), other)
				}
			}
		}
	}
	for step := range r.run(f, member).Steps() {
		if !step.Result.Finite() {
			return step.Origin, true
		}
	}
	return 0, false
}

// Vaguest returns the origin of the instruction in an action's formula that adds most to the relative width.
func (r *Ranges) Vaguest(formulas *Formulas, action int) (vaguest int32) {
	worst, largestStep := epsilon, 0.0
	for step := range r.run(formulas.Locate(action)).Steps() {
		width := step.Result.Width() / step.Result.Magnitude()
		if growth := width / worst; growth > largestStep {
			vaguest, largestStep = step.Origin, growth
		}
		worst = max(worst, Size(width))
	}
	return vaguest
}

func (r *Ranges) run(f *Family, member int) *autodiff.Intervals {
	inputs, machine := make([]interval.Interval, len(f.Inputs)), f.Tape.Intervals()
	r.Inputs(inputs, f, member, f.Tape.Inputs())
	machine.Run(inputs)
	return machine
}
