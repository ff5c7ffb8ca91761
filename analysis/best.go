package analysis

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/internal/certify/best"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// Source says where a potential comes from.
type Source string

// The sources.
const (
	Integral Source = "integral" // the paper's, whose α is the sharp bound
	Declared Source = "declared" // the game's own
	Fitted   Source = "fitted"
	Zero     Source = "zero" // φ = 0, whose α is the largest gain
)

// Best brackets the least α that any potential can have.
type Best struct {
	// Lower is the movers' mean gain round Cycle, rounded down.
	Lower float64
	Cycle Cycle
	// Upper is the least α that is proven for a potential, the one from Source. It is +Inf if there is none.
	Upper  float64
	Source Source
	// Converged says that Upper is within 5% of Lower.
	Converged bool

	game     *interp.Game
	with     func() *model.Model // the potential from Source
	written  func() *model.Model // one of the same α that has a formula, or nil
	bySlopes bool
}

// Cycle is a closed sequence of moves, each by one player. It has none if no cycle was found to gain anything.
type Cycle struct {
	Start []float64 // the last move leads back to it
	Moves []Move
}

// Move sets some actions of one player.
type Move = best.Move

// Profiles returns the profile before each move.
func (c Cycle) Profiles() (profiles [][]float64) {
	profile := c.Start
	for _, move := range c.Moves {
		profiles, profile = append(profiles, profile), slices.Clone(profile)
		for k, action := range move.Actions {
			profile[action] = move.Values[k]
		}
	}
	return profiles
}

// Game returns the game with the potential whose α is Upper, for every other function to use.
func (b *Best) Game() *interp.Game { return b.game.WithPotential(b.with(), b.Upper) }

// Written is Game with a potential that has a formula, and whose α is Upper but for rounding.
// It returns nil if only the integral is that good.
func (b *Best) Written() *interp.Game {
	if b.written == nil || b.written() == nil {
		return nil
	}
	return b.game.WithPotential(b.written(), b.Upper)
}

// ForGradientPlay returns the game with the potential that gradient play may use, and its α. Theorem 2 needs the
// potential's slopes to be near the players', so any other than the integral serves only where that is proven too.
// The game's own potential is tried, or the best one if bracket is not nil.
func ForGradientPlay(ctx context.Context, game *interp.Game, bracket *Best, effort float64) (*interp.Game, float64) {
	m, alpha := modelOf(game), math.Inf(1)
	if bracket != nil {
		m = bracket.with()
	}
	p := &proof{ctx: ctx, options: AlphaOptions{Effort: effort}}
	if bracket != nil && bracket.bySlopes {
		alpha = bracket.Upper
	} else if m.Potential != nil {
		alpha = best.ProveSlopes(ctx, m, p.goal(ownShare))
	}
	if bracket != nil || math.IsInf(alpha, 1) {
		integral := game.WithPotential(m.WithPotential(nil), math.NaN())
		if sharp := Alpha(ctx, integral, AlphaOptions{SharpOnly: true, Effort: effort}).Alpha; sharp <= alpha {
			return integral.WithPotential(modelOf(integral), sharp), sharp
		}
	}
	return game.WithPotential(m, alpha), alpha
}

const (
	ownShare      = 0.5  // of the budget, for the α of a declared potential
	bestTolerance = 0.05 // within which the bracket has converged
	alike         = 1e-6 // the share by which two α may differ through the padding of their proofs
)

// proveOwn sets Alpha, which is the sharp bound unless the game has a potential of its own.
func (p *proof) proveOwn(proven float64) {
	switch {
	case !math.IsNaN(proven):
		p.result.Alpha = proven
	case p.model.Potential == nil:
		p.result.Alpha = p.result.Sharp.Upper
	case p.model.Unbounded():
		p.result.Alpha = math.Inf(1)
	default:
		p.result.AlphaLower, p.result.Alpha = best.Prove(p.ctx, p.model, p.goal(ownShare))
		if !p.model.Plain() {
			p.result.AlphaLower = 0 // the move that it misses need not be feasible
		}
	}
	p.result.OwnPotential = p.model.Potential != nil
}

// findBest brackets the least α, starting from what the other bounds have found.
func (p *proof) findBest(game *interp.Game) {
	r, m := &p.result, p.model
	plain := m.WithPotential(nil)
	b := &Best{Upper: r.Sharp.Upper, Source: Integral, game: game, with: func() *model.Model { return plain }}
	r.Best = b
	if r.ExactPotential {
		b.Converged, b.written = true, sync.OnceValue(func() *model.Model { return best.Exact(p.ctx, plain) })
		return
	}
	found, known := best.Bracket{Upper: math.Inf(1)}, p.known(game)
	if !m.Unbounded() {
		found = best.Find(p.ctx, plain, known, p.goal(1).Work)
	}
	if inner := p.witnesses(); inner == nil {
		found.Cycle = best.Cycle{}
	} else if inner != m {
		known.At = within(inner, known.At)
		found.Cycle = best.FindCycle(p.ctx, inner, known)
	}
	b.Lower, b.Cycle = found.Cycle.Gain, Cycle{found.Cycle.Start, found.Cycle.Moves}
	zero := func() *model.Model {
		return plain.WithPotential(&model.Potential{Rows: model.NewFormulas(0, m.Size(), nil)})
	}
	candidates := []Best{
		{Upper: found.Upper, Source: Fitted, with: found.Fitted, bySlopes: found.BySlopes},
		{Upper: r.LargestGain.Upper, Source: Zero, with: zero},
	}
	if r.OwnPotential {
		candidates = slices.Insert(candidates, 0, Best{Upper: r.Alpha, Source: Declared, with: func() *model.Model { return m }})
	}
	c := slices.MinFunc(candidates, func(x, y Best) int { return cmp.Compare(x.Upper, y.Upper) })
	if c.Upper <= b.Upper*(1+alike) && !math.IsInf(c.Upper, 1) {
		b.written = c.with
	}
	if c.Upper < b.Upper {
		b.Upper, b.Source, b.with, b.bySlopes = c.Upper, c.Source, c.with, c.bySlopes
	}
	b.Converged = b.Upper <= b.Lower*(1+bestTolerance)
}

// known hands on the floor as a cycle, and the players who carry the mismatch.
func (p *proof) known(game *interp.Game) best.Known {
	r := &p.result
	known := best.Known{At: r.Sharp.At}
	var suspects []int
	if floor := r.Floor; floor.Value > 0 {
		known.At, known.Floor, suspects = floor.At, best.Rectangle(p.model, floor.At, floor.Actions, floor.Corners), floor.Players[:]
	}
	if o := game.Compiled().Smoothness.Obstacle; o != nil {
		suspects = append(suspects, p.owner(o.Holder), p.owner(max(o.Lacking, 0)))
	}
	suspects = append(suspects, r.Sharp.Player)
	for _, pair := range r.Pairs {
		suspects = append(suspects, pair.Other)
	}
	for player := range min(p.model.Players(), fewActions) {
		suspects = append(suspects, player)
	}
	for _, player := range suspects {
		known.Suspects = append(known.Suspects, model.Player(player))
	}
	return known
}
