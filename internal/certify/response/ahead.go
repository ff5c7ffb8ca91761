package response

import (
	"slices"

	"github.com/alphagame/alphagame/internal/model"
)

// A Scaler samples each action three times: with the others at the profile, and shifted to either side.
const (
	atProfile = iota
	shiftedDown
	shiftedUp
	standpoints
)

const (
	aheadSize = 128 // members sampled at once, so that three machines stay in the cache
	aheadMin  = 8   // fewer are quicker one by one
)

// ahead holds the samples of a run of a quadratic family's members. One sample is all there is to know of such a line,
// and a run of them is several times quicker to take than one at a time.
type ahead struct {
	task     int // of the line, for which they hold
	from, to int
	runner   *model.Runner
	samples  []sample
}

// sample turns l to an action, and samples it from a standpoint, within EachPlayer. Unless the sample is that of a
// finite parabola, l is left with that standpoint's inputs.
func (s *Scaler) sample(l *Line, action, standpoint int) sample {
	f, member := l.turnTo(action)
	if a := &l.ahead[standpoint]; l.quadratic && (a.holds(l, member) || a.take(s, l, f, member, standpoint)) {
		if here := a.samples[member-a.from]; finite(here.slope) && finite(here.curvature) {
			return here
		}
	}
	s.points[standpoint].Inputs(l.values, f, member, l.floats.Inputs())
	return l.sample(s.profile[action])
}

func (a *ahead) holds(l *Line, member int) bool {
	return a.task == l.task && member >= a.from && member < a.to
}

// take samples the members from one on, as far as the line's task goes.
func (a *ahead) take(s *Scaler, l *Line, f *model.Family, member, standpoint int) (taken bool) {
	actions := f.Actions[member:min(member+aheadSize, len(f.Actions))]
	count, _ := slices.BinarySearch(actions, int32(l.taskEnd))
	if count < aheadMin {
		return false
	}
	if a.runner == nil {
		a.runner = f.NewRunner(l.floats, aheadSize)
	}
	count = min(count, a.runner.Size())
	machine := a.runner.Run(s.points[standpoint], s.profile, member, count)
	values, slopes, curvatures := machine.Output(value), machine.Output(slope), machine.Output(curvature)
	a.task, a.from, a.to, a.samples = l.task, member, member+count, slices.Grow(a.samples[:0], count)
	for k, action := range actions[:count] {
		a.samples = append(a.samples, sample{s.profile[action], values[k], slopes[k], curvatures[k]})
	}
	return true
}
