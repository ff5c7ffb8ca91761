package model

import (
	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/base/memory"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/base/vector"
)

// Point evaluates formulas at one profile.
type Point struct {
	model   *Model
	profile []float64
	sums    []sums    // by feature
	copied  []float64 // room for a long profile that Sums read at random
}

// sums holds a vector over a feature's positions, ready to be aggregated.
type sums struct {
	values []float64
	others []float64 // the total of all values but each one
	total  float64
	pools  partialSums[float64]
}

// NewPoint returns a Point, which needs a Set before use.
func (m *Model) NewPoint() *Point { return &Point{model: m, sums: make([]sums, len(m.Features))} }

// Set moves p to a profile, which must not change while p is in use.
func (p *Point) Set(profile []float64) {
	if len(profile) >= vector.Long && p.model.sumsActions() {
		profile = p.keep(profile)
	}
	p.profile = profile
	for _, feature := range p.model.Features {
		s := &p.sums[feature.ID]
		if feature.Identity() {
			s.values = profile[feature.First:][:feature.Count]
		} else {
			if s.values == nil {
				s.values = vector.New(feature.Count)
			}
			p.Evaluate(s.values, feature.For(Value), Value)
		}
		s.addUp(feature)
	}
}

// sumsActions reports whether some utility holds a Sum of the actions themselves.
func (m *Model) sumsActions() bool {
	for _, f := range m.Utilities.Families {
		for k := range f.Inputs {
			if f.Inputs[k].Kind == Sum && f.Inputs[k].Feature.Identity() {
				return true
			}
		}
	}
	return false
}

// keep returns a copy of a long profile, which is so much faster to read at random that it repays the copying.
func (p *Point) keep(profile []float64) []float64 {
	const part = 1 << 16
	if p.copied == nil {
		p.copied = vector.New(len(profile))
	}
	parallel.For((len(profile)+part-1)/part, func() func(int) {
		return func(k int) { copy(p.copied[k*part:], profile[k*part:min((k+1)*part, len(profile))]) }
	})
	return p.copied
}

func sized[T any](s []T, n int) []T {
	if s == nil {
		return memory.Make[T](n)
	}
	return s
}

// addUp adds what comes before each position to what comes after it. Taking a value away from the
// total would lose the others if it dwarfed them, or were infinite.
func (s *sums) addUp(feature *Feature) {
	if feature.Pools != nil {
		addUpFloats(&s.pools, feature.Pools, s.values, feature.First)
	}
	if !feature.Totalled {
		return
	}
	s.others = sized(s.others, feature.Count)
	// The two sums run side by side, since each addition waits for the last.
	values, others := s.values, s.others[:len(s.values)]
	clear(others)
	before, after := 0.0, 0.0
	for k, value := range values {
		back := len(values) - 1 - k
		others[k] += before
		others[back] += after
		before += value
		after += values[back]
	}
	s.total = before
}

// aggregate sets dst to an aggregate input of the members from first on.
func aggregate(dst []float64, all []sums, f *Family, input *Input, first int) {
	s := &all[input.Feature.ID]
	if input.Kind == Sum {
		input.Matrix.mul(dst, first, s.values)
		return
	}
	if input.Kind == Pool {
		for k := range dst {
			from, to := input.cut(first + k)
			dst[k] = s.pools.before[from] + s.pools.after[to]
		}
		return
	}
	for k, action := range f.Actions[first:][:len(dst)] {
		dst[k] = s.total
		if input.Feature.covers(int(action)) {
			dst[k] = s.others[int(action)-input.Feature.First]
		}
	}
}

// Inputs sets dst[k] for each listed input k of one member.
func (p *Point) Inputs(dst []float64, f *Family, member int, listed []int) {
	for _, k := range listed {
		switch input := &f.Inputs[k]; input.Kind {
		case Own:
			dst[k] = p.profile[f.Actions[member]]
		case Column:
			dst[k] = input.Values[member]
		default:
			aggregate(dst[k:k+1], p.sums, f, input, member)
		}
	}
}

// Column returns an aggregate input of every member.
func (p *Point) Column(f *Family, k int) []float64 {
	column := make([]float64, len(f.Actions))
	parallel.For((len(column)+stretchLength-1)/stretchLength, func() func(int) {
		return func(part int) {
			first := part * stretchLength
			aggregate(column[first:min(first+stretchLength, len(column))], p.sums, f, &f.Inputs[k], first)
		}
	})
	return column
}

// Evaluate sets dst to the first output of a program, by position among the formulas' actions.
func (p *Point) Evaluate(dst []float64, formulas *Formulas, which Program) {
	if formulas.shared() {
		formulas.each(func(s stretch) { p.evaluate(dst, formulas, which, s) })
		return
	}
	// Small games come here very often, and the closure above is an allocation.
	for _, s := range formulas.stretches {
		p.evaluate(dst, formulas, which, s)
	}
}

func (p *Point) evaluate(dst []float64, formulas *Formulas, which Program, s stretch) {
	f := formulas.Families[s.family]
	p.runStretch(f, which, s, func(_, first int, machine *autodiff.Blocks) {
		output := machine.Output(0)
		if f.contiguous() {
			copy(dst[int(f.Actions[first])-formulas.First:], output)
			return
		}
		for k, action := range f.Actions[first:][:len(output)] {
			dst[int(action)-formulas.First] = output[k]
		}
	})
}

// A sink takes the results for a block of members, from first on.
type sink func(family, first int, machine *autodiff.Blocks)

// run runs a program on every member, and hands on each block of results, perhaps on several goroutines.
func (p *Point) run(formulas *Formulas, which Program, emit sink) {
	formulas.each(func(s stretch) { p.runStretch(formulas.Families[s.family], which, s, emit) })
}

func (p *Point) runStretch(f *Family, which Program, s stretch, emit sink) {
	r := f.runner(which)
	for first := s.from; first < s.to; first += r.size {
		emit(s.family, first, r.Run(p, p.profile, first, min(r.size, s.to-first)))
	}
	f.programs[which].runners.Put(r)
}

// column returns input k of n members, in the buffer unless it lies ready somewhere.
func (p *Point) column(buffer, own []float64, f *Family, k, first, n int) []float64 {
	switch input := &f.Inputs[k]; {
	case input.Kind == Column:
		return input.Values[first:]
	case input.Kind == Total && f.within(input.Feature):
		return p.sums[input.Feature.ID].others[int(f.Actions[first])-input.Feature.First:]
	case input.Kind != Own:
		aggregate(buffer[:n], p.sums, f, input, first)
	case f.contiguous():
		return own[f.Actions[first]:]
	default:
		for member, action := range f.Actions[first:][:n] {
			buffer[member] = own[action]
		}
	}
	return buffer
}

// Alone evaluates a program of a family of one member, and returns its machine.
func (p *Point) Alone(f *Family, which Program) *autodiff.Floats {
	tape := f.Program(which)
	inputs, machine := make([]float64, len(f.Inputs)), tape.Floats()
	p.Inputs(inputs, f, 0, tape.Inputs())
	machine.Run(inputs)
	return machine
}
