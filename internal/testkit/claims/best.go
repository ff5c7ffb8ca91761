package claims

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

// bracket returns the best α of a share of the games, since it costs more than all their other claims, or nil.
func (t *trial) bracket(d dice) *analysis.Best {
	const share = 0.3
	if !d.chance(share) {
		return nil
	}
	return analysis.Alpha(patient(), t.compiled, analysis.AlphaOptions{Effort: effort, Best: true}).Best
}

// bestCycle replays the cycle.
func (t *trial) bestCycle() error {
	b := t.best()
	switch {
	case b == nil:
		return nil
	case !(0 <= b.Lower && b.Lower <= b.Upper):
		return fmt.Errorf("the bracket is [%v, %v], from the %s potential", b.Lower, b.Upper, b.Source)
	case b.Lower == 0:
		return nil
	}
	profiles, gains := b.Cycle.Profiles(), point(0)
	for n, from := range profiles {
		to := profiles[(n+1)%len(profiles)]
		m := t.towards(t.owner(b.Cycle.Moves[n].Actions[0]), from, to)
		if !slices.Equal(m.to, to) || !t.inBox(to) {
			return fmt.Errorf("move %d of %+v is not one player's, or leaves the box", n, b.Cycle)
		}
		gains = gains.plus(t.gain(m))
	}
	if moves := float64(len(profiles)); t.exceeds(moves*b.Lower, gains.high()) || moves == 0 {
		return fmt.Errorf("the lower end is %v, but %+v gains %v a move", b.Lower, b.Cycle, gains.float()/moves)
	}
	return nil
}

func (t *trial) bestPotential() error {
	b := t.best()
	if b == nil || b.Source == analysis.Integral {
		return nil // alphaPotential holds the integral
	}
	return t.missesNoMove(b.Game(), b.Upper)
}

func (t *trial) bestWritten() error {
	const padding = 1e-5 // ten times the share by which Written's α may pass Upper
	b := t.best()
	if b == nil || b.Written() == nil {
		return nil
	}
	return t.missesNoMove(b.Written(), b.Upper*(1+padding))
}

// worstMiss returns the move on which a potential is furthest from the mover's gain, as far as it finds.
func (s searcher) worstMiss(player int, phi func(profile []float64) float64) move {
	miss := func(m move) float64 {
		return math.Abs(s.own[player].float(m.to) - s.own[player].float(m.from) - (phi(m.to) - phi(m.from)))
	}
	target := pick(s.dice, s.corner, s.sample)()
	from := s.climb(func(from []float64) float64 { return miss(s.towards(player, from, target)) })
	return s.towards(player, from, s.climb(func(to []float64) float64 { return miss(s.towards(player, from, to)) }))
}

// formulaRounding is the share of a potential's value that may be lost where the oracle cannot see its formula.
const formulaRounding = 1e-11

// missesNoMove holds the definition of α for a potential that only the engine can evaluate.
func (t *trial) missesNoMove(game *interp.Game, alpha float64) error {
	phi := analysis.NewEvaluator(context.Background(), game).Potential
	for _, i := range t.some(len(t.players)) {
		m := t.worstMiss(i, phi)
		gain, before, after := t.gain(m), phi(m.from), phi(m.to)
		excess := math.Abs(gain.float()-(after-before)) - alpha - gain.slack() - formulaRounding*(math.Abs(before)+math.Abs(after)+alpha)
		if t.exceeds(excess, 0) && excess > t.potentialRounding(m.from)+t.potentialRounding(m.to) {
			return fmt.Errorf("α is %v, but %+v gains %v while φ goes from %v to %v", alpha, m, gain.float(), before, after)
		}
	}
	return nil
}

func (t *trial) bestSlopes() error {
	if t.best() == nil {
		return nil
	}
	game, alpha := analysis.ForGradientPlay(patient(), t.compiled, t.best(), effort)
	if game.Compiled().Model.Potential == nil {
		return nil // sharp holds the integral's slopes
	}
	evaluator, slopes := analysis.NewEvaluator(context.Background(), game), make([]float64, len(t.actions))
	for _, i := range t.some(len(t.players)) {
		errorAt := func(profile []float64) *expr {
			evaluator.PotentialGradient(slopes, profile)
			return t.slopeError(i, func(k int) *expr { return number(slopes[k]) })
		}
		profile := t.climb(func(profile []float64) float64 { return errorAt(profile).float(profile) })
		if e := errorAt(profile); !math.IsInf(e.float(profile), 0) && !math.IsNaN(e.float(profile)) {
			value := at(profile).value(e)
			if t.exceeds(value.float()-value.rounding(), alpha*(1+formulaRounding)) {
				return fmt.Errorf("α is %v, but the slopes of player %d at %v are off by %v", alpha, i, profile, value.float())
			}
		}
	}
	return nil
}

// slopeError is Σₖ wₖ |gₖ − ∂φ/∂aₖ|, over a player's actions.
func (o *oracle) slopeError(player int, slope func(action int) *expr) *expr {
	var terms []*expr
	for _, k := range o.players[player].actions {
		terms = append(terms, times(o.actions[k].width(), abs(sub(o.slopes[k], slope(k)))))
	}
	return sum(terms...)
}

// declared gives the game a share of its welfare as a potential, which the oracle can evaluate too.
func (t *trial) declared() error {
	if !t.chance(0.2) {
		return nil // it costs two proofs
	}
	phi := t.welfare()
	if t.group {
		phi = spelt(phi, "sum(%s for i in P)", t.players[0].utility)
	}
	phi = times(pick(t.dice, 1, 0.5, 1/float64(len(t.players))), phi)
	line := "potential = " + phi.text(0)
	s, refusal := compile(t.text(variant{}) + line)
	if refusal != nil {
		return nil //nolint:nilerr // a potential must be defined on the whole box, which a utility need not be
	}
	result := analysis.Alpha(patient(), s.compiled, analysis.AlphaOptions{Effort: effort, SharpOnly: true})
	if !result.OwnPotential || !(result.AlphaLower <= result.Alpha) {
		return fmt.Errorf("α is in [%v, %v], and OwnPotential is %v, for\n%s", result.AlphaLower, result.Alpha, result.OwnPotential, line)
	}
	game, bySlopes := analysis.ForGradientPlay(patient(), s.compiled, nil, effort)
	for _, i := range t.some(len(t.players)) {
		m := t.worstMiss(i, phi.part(t.players[i].actions).float)
		miss := t.gain(m).minus(at(m.to).value(phi).minus(at(m.from).value(phi))).abs()
		if t.exceeds(miss.low(), result.Alpha) {
			return fmt.Errorf("α is %v, but %+v is missed by %v, by\n%s", result.Alpha, m, miss.float(), line)
		}
		if game.Compiled().Model.Potential == nil {
			continue
		}
		if value, profile := t.highest(t.slopeError(i, phi.derive)); t.exceeds(value.low(), bySlopes) {
			return fmt.Errorf("gradient play's α is %v, but the slopes of player %d at %v are off by %v, in\n%s", bySlopes, i, profile, value.float(), line)
		}
	}
	return nil
}
