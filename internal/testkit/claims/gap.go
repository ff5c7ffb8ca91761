package claims

import (
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/solvers"
)

// tolerance is the default, which every verdict here is given under.
const tolerance = solvers.DefaultTolerance

// verify returns the engine's verdict on whether a profile is an equilibrium.
func (s *subject) verify(profile []float64) solvers.Outcome {
	lower, upper := s.compiled.Bounds()
	profile = slices.Clone(profile)
	for k, x := range profile {
		profile[k] = min(max(x, lower[k]), upper[k]) // constraints may have closed an interval
	}
	outcome, err := solvers.Verify(impatient(), s.compiled, solvers.Info{}, solvers.Result{Profile: profile}, solvers.Settings{})
	if err != nil {
		panic(err) // the profile is in the box
	}
	return outcome
}

// judge returns verdicts on the default solver's answer, on profiles that differ from it in one action,
// which is where a loose tolerance shows, and on others.
func (t *trial) judge(d dice) []solvers.Outcome {
	s := searcher{t.oracle, d}
	settings := solvers.Settings{Options: map[string]string{"effort": literal(solverEffort)}}
	answer, err := solvers.Run(impatient(), t.compiled, solvers.Builtin()[0], settings)
	if err != nil {
		panic(err) // the settings are valid
	}
	k, l := s.IntN(len(s.actions)), s.IntN(len(s.actions))
	near := with(answer.Profile, k, s.nudge(s.actions[k], answer.Profile[k]))
	far := with(answer.Profile, l, s.sample()[l])
	return []solvers.Outcome{answer, t.verify(near), t.verify(far), t.verify(pick(d, s.centre, s.corner)())}
}

// solverEffort is enough for most of these games to end verified.
const solverEffort = 0.01

// inBounds reports whether a profile is within the bounds that the constraints imply, which impliedBounds holds.
func (s *subject) inBounds(profile []float64) bool {
	return analysis.CheckProfile(s.compiled, profile) == nil
}

// noGainAbove holds that no player gains more than a bound at a profile.
func (t *trial) noGainAbove(bound float64, profile []float64) error {
	for _, i := range t.some(len(t.players)) {
		m := t.bestMove(i, profile, 0)
		if gain := t.gain(m); t.allowed(m) && t.inBounds(m.to) && t.exceeds(gain.low(), bound) {
			return fmt.Errorf("the gap is said to be at most %v, but %+v gains %v", bound, m, gain.float())
		}
	}
	return nil
}

func (t *trial) gapUpper() error {
	for _, outcome := range t.judged() {
		if err := t.noGainAbove(outcome.Gap.Upper, outcome.Profile); err != nil {
			return err
		}
	}
	return nil
}

func (t *trial) gapLower() error {
	for _, outcome := range t.judged() {
		gap := outcome.Gap
		if !(gap.Lower <= gap.Upper) {
			return fmt.Errorf("the gap at %v is [%v, %v]", outcome.Profile, gap.Lower, gap.Upper)
		}
		m, own := move{gap.Player, outcome.Profile, slices.Clone(outcome.Profile)}, t.players[gap.Player].actions
		copy(m.to[own[0]:], gap.Responses)
		if len(gap.Responses) != len(own) || gap.Response != gap.Responses[0] || !t.inBox(m.to) {
			return fmt.Errorf("player %d cannot respond with %v, from %v on", gap.Player, gap.Responses, gap.Response)
		}
		if c := t.worsened(m); c >= 0 && gap.Lower > 0 {
			return fmt.Errorf("the lower end is %v, but %+v breaks c%d", gap.Lower, m, c)
		}
		if gain := t.gain(m); gap.Lower > 0 && t.exceeds(gap.Lower, gain.high()) {
			return fmt.Errorf("the lower end is %v, but %+v gains %v", gap.Lower, m, gain.float())
		}
	}
	return nil
}

// verifiedMoves holds each player's best move, of at least a fraction of its reach, at each verified profile.
func (t *trial) verifiedMoves(fraction float64, hold func(m move, gain ball) error) error {
	for _, outcome := range t.judged() {
		if !outcome.Verified {
			continue
		}
		for _, i := range t.some(len(t.players)) {
			m := t.bestMove(i, outcome.Profile, fraction)
			if gain := t.gain(m); t.allowed(m) && t.exceeds(gain.low(), 0) {
				if err := hold(m, gain); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

// verifiedStakes holds that no player gains more than the tolerance times the most that it could gain anywhere.
func (t *trial) verifiedStakes() error {
	const missed = 10 // how far the search may fall short of the stakes
	return t.verifiedMoves(0, func(m move, gain ball) error {
		stakes := t.gain(t.unlimited().largestMove(m.player))
		if gain.low() > missed*tolerance*stakes.high() {
			return fmt.Errorf("verified, but %+v gains %v of stakes of %v", m, gain.float(), stakes.float())
		}
		return nil
	})
}

// verifiedLongMove holds that a long move gains only what rounding, or a shift of the profile by the tolerance, explains.
func (t *trial) verifiedLongMove() error {
	const long = 0.1 // of the reach
	return t.verifiedMoves(long, func(m move, gain ball) error {
		if gain.float() <= gain.rounding() {
			return nil
		}
		if explained := gain.rounding() + t.sensitivity(m, gain); gain.low() > explained {
			return fmt.Errorf("verified, but %+v gains %v, of which %v is explained", m, gain.float(), explained)
		}
		return nil
	})
}

// sensitivity is how much the gain of a move changes, if each action is shifted by the tolerance.
func (o *oracle) sensitivity(m move, gain ball) float64 {
	const leeway = 100 // the engine may measure a shift by another length than the reach
	total := 0.0
	for k, a := range o.actions {
		change := 0.0
		for _, sign := range []float64{-1, 1} {
			from := with(m.from, k, a.clamp(m.from[k]+sign*leeway*tolerance*a.reach(m.from[k])))
			change = max(change, o.gain(o.towards(m.player, from, m.to)).minus(gain).abs().high())
		}
		total += change
	}
	return total
}

// target holds any built-in solver to the target that it is said to have met.
func (t *trial) target() error {
	solver := pick(t.dice, solvers.Builtin()[1:]...)
	settings := solvers.Settings{Options: map[string]string{"max-iterations": "10"}, Start: t.sample(), Alpha: new(t.alpha().Sharp.Upper)}
	outcome, err := solvers.Run(impatient(), t.compiled, solver, settings)
	if err == nil && outcome.Verified && !math.IsInf(outcome.Target, 1) {
		err = t.noGainAbove(outcome.Target, outcome.Profile)
	}
	if err != nil {
		return fmt.Errorf("%s from %v: %w", solver.Describe().Name, settings.Start, err)
	}
	return nil
}
