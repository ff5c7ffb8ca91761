package model

import "github.com/alphagame/alphagame/internal/base/parallel"

// Formulas holds at most one formula for each of Count actions from First on.
type Formulas struct {
	First, Count int
	Families     []*Family

	places    []place // by action; nil if one family has them all
	stretches []stretch
	work      int
}

// place is a member of a family, which is counted from 1 so that the zero place is none.
type place struct{ family, member int32 }

// stretch is a run of members that makes one task.
type stretch struct{ family, from, to int }

const (
	stretchUnit   = 16 // a multiple of what the kernels take at once
	stretchLength = 4096
	stretchWork   = 1 << 17 // in arcs and instructions: enough to be worth a goroutine
)

// NewFormulas indexes families whose actions lie in a range.
func NewFormulas(first, count int, families []*Family) *Formulas {
	f := &Formulas{First: first, Count: count, Families: families}
	if len(families) > 1 || len(families) == 1 && len(families[0].Actions) < count {
		f.places = make([]place, count)
	}
	for k, family := range families {
		if f.places != nil {
			for member, action := range family.Actions {
				f.places[int(action)-first] = place{int32(k + 1), int32(member)}
			}
		}
		f.addStretches(k)
	}
	return f
}

func (f *Family) offerDense() {
	for k := range f.Inputs {
		if input := &f.Inputs[k]; input.Kind == Sum {
			input.Matrix.offerDense(input.Feature.Count)
		}
	}
}

func (f *Family) work() int {
	work := f.Tape.Len() * len(f.Actions)
	for k := range f.Inputs {
		work += len(f.Inputs[k].Matrix.Column)
	}
	return work
}

// Work measures one pass over all the formulas, in arcs and instructions.
func (f *Formulas) Work() int { return f.work }

// shared reports whether a pass is worth more than one goroutine.
func (f *Formulas) shared() bool { return f.work >= 2*stretchWork }

func (f *Formulas) each(do func(stretch)) {
	if !f.shared() {
		for _, s := range f.stretches {
			do(s)
		}
		return
	}
	parallel.For(len(f.stretches), func() func(int) {
		return func(k int) { do(f.stretches[k]) }
	})
}

func (f *Formulas) covers(action int) bool { return action >= f.First && action < f.First+f.Count }

// Locate returns the family and member that hold an action's formula. The family is nil if none does.
func (f *Formulas) Locate(action int) (family *Family, member int) {
	k, member := f.Index(action)
	if k < 0 {
		return nil, 0
	}
	return f.Families[k], member
}

// Index is Locate with the family's place in Families, or -1.
func (f *Formulas) Index(action int) (family, member int) {
	switch {
	case !f.covers(action) || len(f.Families) == 0:
		return -1, 0
	case f.places == nil:
		return 0, action - f.First
	}
	p := f.places[action-f.First]
	return int(p.family) - 1, int(p.member)
}

// contiguous reports whether the actions of f follow one another.
func (f *Family) contiguous() bool {
	last := len(f.Actions) - 1
	return f.Actions[0] != Nobody && int(f.Actions[last]-f.Actions[0]) == last
}

// within reports whether the actions of f are a run of a feature's positions.
func (f *Family) within(feature *Feature) bool {
	return f.contiguous() && feature.covers(int(f.Actions[0])) && feature.covers(int(f.Actions[len(f.Actions)-1]))
}

func (f *Formulas) addStretches(k int) {
	family := f.Families[k]
	family.offerDense()
	members, work := len(family.Actions), family.work()
	length := min((stretchWork*members/work/stretchUnit+1)*stretchUnit, stretchLength)
	for from := 0; from < members; from += length {
		f.stretches = append(f.stretches, stretch{k, from, min(from+length, members)})
	}
	f.work += work
}
