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

// sampleInRun turns l to an action, and samples it at its value in a profile, with the others' aggregates from a point.
// Throughout one EachPlayer, a standpoint must stand for one point and profile. Unless the sample is that of a finite
// parabola, l is left with the point's inputs.
func (l *Line) sampleInRun(standpoint int, point *model.Point, profile []float64, action int) sample {
	f, member := l.turnTo(action)
	if a := &l.ahead[standpoint]; l.quadratic && (a.holds(l, member) || a.take(l, point, profile, f, member)) {
		if here := a.samples[member-a.from]; finite(here.slope) && finite(here.curvature) {
			return here
		}
	}
	point.Inputs(l.values, f, member, l.floats.Inputs())
	return l.sample(profile[action])
}

// BestInRun is [Mover.Best] for the players that [Programs.EachPlayer] visits, all at the same point.
func (v *Mover) BestInRun(responses []float64, point *model.Point, profile []float64, player model.Player) (gain float64) {
	m := v.programs.model
	action, end := m.Span(player)
	if end-action > 1 || m.Lower[action] == m.Upper[action] {
		return v.Best(responses, point, profile, player)
	}
	responses[action], gain = v.bestFrom(v.sampleInRun(atProfile, point, profile, action))
	return gain
}

func (a *ahead) holds(l *Line, member int) bool {
	return a.task == l.task && member >= a.from && member < a.to
}

// take samples the members from one on, as far as the line's task goes.
func (a *ahead) take(l *Line, point *model.Point, profile []float64, f *model.Family, member int) (taken bool) {
	actions := f.Actions[member:min(member+aheadSize, len(f.Actions))]
	count, _ := slices.BinarySearch(actions, int32(l.taskEnd))
	if count < aheadMin {
		return false
	}
	if a.runner == nil {
		a.runner = f.NewRunner(l.floats, aheadSize)
	}
	count = min(count, a.runner.Size())
	machine := a.runner.Run(point, profile, member, count)
	values, slopes, curvatures := machine.Output(value), machine.Output(slope), machine.Output(curvature)
	a.task, a.from, a.to, a.samples = l.task, member, member+count, slices.Grow(a.samples[:0], count)
	for k, action := range actions[:count] {
		a.samples = append(a.samples, sample{profile[action], values[k], slopes[k], curvatures[k]})
	}
	return true
}
