package welfare

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/certify/response"
)

// startTolerance is how nearly a start must meet the constraints to count itself.
const startTolerance = 1e-12

// ascendWithin is ascend under constraints. The start and the stationary point from it each count if they are feasible.
func (s search) ascendWithin(best *Peak, start []float64) (work int) {
	set, x, gradient := feasible.Of(s.model), slices.Clone(start), make([]float64, len(start))
	keep := func(x []float64) {
		if value := s.f(gradient, x); value > best.value && !math.IsInf(value, 1) && set.Within(x, startTolerance) {
			best.Profile, best.value, best.Infeasible = slices.Clone(x), value, false
		}
	}
	if best.Profile == nil {
		best.Profile, best.value, best.Infeasible = s.model.Centre(), math.Inf(-1), true
	}
	for action, value := range x {
		if math.IsInf(value, 0) {
			x[action] = s.model.Window(action).Clamp(value)
		}
	}
	keep(x)
	set.Maximise(s.ctx, func(dst, x []float64) {
		// An iterate that has no slope ends the method, which is how it is held to the budget.
		if work += s.cost + callWork; work > searchWork && work > longestClimb*(s.cost+callWork) || math.IsInf(s.f(dst, x), -1) {
			copy(dst, slices.Repeat([]float64{math.NaN()}, len(dst)))
		}
	}, nil, x)
	keep(x)
	return work
}

// proveWithin is prove under constraints: the planner is one player who has every action, and whom everything binds.
func (s search) proveWithin(best Peak) Peak {
	m, set := s.model, feasible.Of(s.model)
	rows := make([]int, set.Count())
	for row := range rows {
		rows[row] = row
	}
	for range improvements {
		section := m.NewSection(m.Everyone(), best.Profile, nil)
		welfare, families := written(section.Writer, m)
		margin := s.margin(best)
		gain, response := response.NewTask(set, section, welfare, rows, slices.Clone(families)).Gain(margin, proofWork/improvements)
		if best.Proven = gain.Hi <= margin; best.Proven {
			best.Method = "Lagrangian bound"
		}
		before := best.value
		if !best.Proven {
			s.ascend(&best, section.Profile(response))
		}
		if best.value == before {
			break
		}
	}
	return best
}

// improvements is how many better profiles a proof may find and start again from.
const improvements = 3
