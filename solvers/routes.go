package solvers

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// The routes of auto.

// refine runs Newton's method on a field from x, which it leaves alone.
func (s *search) refine(f field, x []float64) bool {
	copy(s.candidate, x)
	return s.ration(1, func() bool { return s.newton.solve(f, s.candidate) }) && s.judge(s.candidate)
}

// refineTangent solves the game as linearised at x, and refines that answer (a step of Josephy's method).
// It finds which of many actions are on a bound, where the search for them would cross a kink of the true slopes.
func (s *search) refineTangent(x []float64) bool {
	if len(x) <= cheapSweeps || s.halted() {
		return false
	}
	copy(s.candidate, x)
	return s.ration(1, func() bool { return s.newton.solve(newTangentField(s.run, x), s.candidate) }) && s.refine(s.slopes, s.candidate)
}

// polish tries to finish from x.
func (s *search) polish(x []float64) bool {
	rationed := s.rationed
	s.rationed = false
	defer func() { s.rationed = s.rationed || rationed }()
	if s.refine(s.slopes, x) {
		return true
	}
	if !s.judge(x) {
		return false
	}
	s.sharpen(x)
	return true
}

// sharpen seeks the last digits of an equilibrium on which Newton's method has just failed.
// Either the method needs longer, or a player is on a kink, or the Jacobian is singular.
func (s *search) sharpen(x []float64) {
	if s.rationed && s.ration(30, func() bool { return s.newton.solve(s.slopes, s.candidate) }) && s.judge(s.candidate) {
		return
	}
	if s.leastGap == 0 || s.refine(s.responseField(), x) || s.halted() {
		return
	}
	if s.burst(x, 64, 1e-18*s.leastGap); s.gap(x) < s.leastGap {
		s.judge(x)
	}
}

// sweep runs cyclic best responses from a profile, in ever longer bursts, for as long as the gains fall.
func (s *search) sweep(from []float64) bool {
	x := s.walkFrom(from)
	least, threshold := math.Inf(1), 0.0
	for sweeps := 2; !s.halted(); sweeps *= 2 {
		if s.burst(x, sweeps, threshold); s.polish(x) || sweeps == 2 && s.refineTangent(x) {
			return true
		}
		if s.cancelled() {
			break
		}
		// In a game with a potential the gains can rise for a while, the longer the more players there are.
		total := floats.Sum(s.gains)
		if !(total < least/2) && sweeps >= min(max(4, len(x)/2), 16) {
			break
		}
		least = min(least, total)
		if len(x) > cheapSweeps && finite(s.lastGap) {
			threshold = 1e-4 * s.lastGap // so that the work goes to those who lag
		}
	}
	return false
}

// burst lets players best-respond in turn, for the work of some sweeps. As many turns as players are one iteration.
func (s *search) burst(x []float64, sweeps int, threshold float64) {
	reportAt, unreported := s.work.responses+len(x), false
	s.within(effort{gradients: 1, responses: sweeps * len(x)}, func() {
		s.respondInTurn(x, newOrder("cyclic", s.players(), nil), func(int) float64 { return threshold }, func(bool) bool {
			if unreported = s.work.responses < reportAt; !unreported {
				reportAt += len(x)
				s.advance(x)
			}
			return true
		})
	})
	if unreported && !s.cancelled() {
		s.advance(x)
	}
}

func (s *search) followPath(f field, anchor []float64) bool {
	if s.halted() {
		return false
	}
	if s.path == nil {
		s.path = newCentralPath(s.run, s.newton.system)
	}
	found := false
	accept := func(x []float64) bool {
		copy(s.candidate, x)
		if !s.newton.solve(f, s.candidate) {
			return false
		}
		found = s.judge(s.candidate)
		return true
	}
	s.ration(3, func() bool { return s.path.follow(f, anchor, accept) })
	return found
}

// roughRoutes are those that need no smooth slopes.
func (s *search) roughRoutes(from []float64) bool {
	if s.halted() {
		return false
	}
	replies := s.responseField()
	return s.refine(replies, from) || s.average(from) ||
		len(from) <= proximalSize && s.followPath(newProximalField(s.run, s.best), s.best)
}

// average moves everyone part of the way to a best response, by ever smaller shares, which damps a cycle.
func (s *search) average(from []float64) bool {
	x := s.walkFrom(from)
	for round := 0; round < 60 && !s.halted(); round++ {
		if s.judge(x) || s.cancelled() {
			break
		}
		share := 2 / float64(round+4)
		for i, response := range s.responses {
			x[i] = s.clamp(i, x[i]+share*(response-x[i]))
		}
		s.advance(x)
	}
	return s.polish(x) || s.refine(s.responseField(), x)
}

func (s *search) lookAhead(from []float64) bool {
	if s.lookahead == nil {
		s.lookahead = newLookahead(s.run)
	}
	x := s.walkFrom(from)
	for taken := 0; taken < min(s.allowance, 500+s.allowance/20) && !s.halted(); taken++ {
		if _, atRest := s.lookahead.step(x, taken); atRest {
			break
		}
	}
	return s.polish(x)
}

func (s *search) walkFrom(x []float64) []float64 {
	s.walker = append(s.walker[:0], x...)
	return s.walker
}

func (s *search) responseField() *responseField {
	if s.replies == nil {
		s.replies = newResponseField(s.run)
	}
	return s.replies
}
