package solvers

import "math"

// descentSize is the largest game whose gap a blind search can lower.
const descentSize = 16

// descend lowers the gap of the best profile by random steps, which lengthen after a success and shorten after a
// failure (Rechenberg's one-fifth rule). Where there is no equilibrium, the routes stop short of the least gap.
func (s *search) descend() {
	if len(s.best) > descentSize || !finite(s.leastGap) {
		return
	}
	s.budget = effort{gradients: math.MaxInt, responses: s.work.responses + s.budget.responses/8}
	for reach := 0.1; !s.solved && !s.halted(); {
		for i, value := range s.best {
			s.candidate[i] = s.clamp(i, value+reach*s.unit(i, value)*s.random.NormFloat64())
		}
		before := s.leastGap
		if s.judge(s.candidate); s.leastGap < before {
			s.advance(s.best)
			reach = min(2*reach, 1)
		} else {
			reach *= 0.9
		}
	}
}
