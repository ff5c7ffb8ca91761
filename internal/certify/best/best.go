// Package best brackets the least α that any potential of a game can have.
//
// From below it finds a cycle of moves (cycle.go). From above it fits a potential and proves its α: term by term in a
// small game (fit.go, prove.go), and by the structure of a network or a market in a game of any size (structure.go).
package best

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/model"
)

// Known is what the other bounds have found already.
type Known struct {

	// Suspects lists the players who carry most of the mismatch, the likeliest first. It is largest near At.
	Suspects []model.Player
	At       []float64
	// Floor is a cycle to start from. It may be empty.
	Floor Cycle
}

// Bracket holds the least α.
type Bracket struct {
	Cycle Cycle
	// Upper is the proven α of the game that Fitted returns. Both are zero values, and Upper +Inf, if no fit was proven.
	Upper  float64
	Fitted func() *model.Model
	// BySlopes says that Upper also bounds the error in the potential's slopes, as ProveSlopes does.
	BySlopes bool
}

const (
	fitted    = 8    // the most actions for which a potential is fitted term by term
	cycling   = 6    // the most actions that move in the cycle of a larger game
	gridded   = 14   // and in any cycle, since a grid has at least two values for each
	proofWork = 0.35 // of the budget, for one proof
	// proofTolerance is loose, since a fit is itself a few percent above the least α.
	proofTolerance = 0.02
	asGood         = 0.05 // the share by which an α may be worse and count as the same
	proofs         = 2
)

// charges on the size of a fit's terms. A high one gives a short formula, whose proof is cheap.
var charges = [...]float64{0.03, 0.001}

// Find brackets the least α. If ctx ends, the bracket is wider but still true.
func Find(ctx context.Context, m *model.Model, known Known, work int) Bracket {
	b := Bracket{Upper: math.Inf(1)}
	var cycle Cycle
	steps := []func(){
		func() { cycle = FindCycle(ctx, m, known) },
		func() {
			if s := newStructure(ctx, m, work); s != nil {
				b.Upper, b.Fitted, b.BySlopes = s.alpha, sync.OnceValue(s.model), true
			}
		},
	}
	parallel.For(len(steps), func() func(int) { return func(k int) { steps[k]() } })
	b.Cycle = cycle
	if small(m) {
		b.fit(ctx, m, work)
	}
	return b
}

// small reports whether a game is written out whole.
func small(m *model.Model) bool {
	movable := 0
	for action := range min(m.Size(), model.ShortSum) {
		if m.Lower[action] < m.Upper[action] {
			movable++
		}
	}
	return movable <= fitted && m.Size() <= model.ShortSum
}

// Exact returns an exact potential game with a formula for its potential, or nil if that would be too long.
// In such a game the movers' gains along any path from the centre add up to φ.
func Exact(ctx context.Context, m *model.Model) *model.Model {
	if m.Size() > writtenOut {
		if s := newStructure(ctx, m, 0); s != nil && s.exact() {
			return s.model()
		}
		return nil
	}
	f := &fitter{subgame: whole(m)}
	f.separate()
	terms := f.fixed
	for k, rest := range f.rests {
		terms = append(terms, f.Sub(f.pinned(rest, func(other int) bool { return other <= k }), f.pinned(rest, func(other int) bool { return other < k })))
	}
	return m.WithFormula(f.Compile(f.Sum(terms)), f.Actions)
}

// Rectangle returns the cycle of four moves in which two actions go between two values each, the way that gains.
func Rectangle(m *model.Model, at []float64, actions [2]int, corners [2][2]float64) (best Cycle) {
	s := newSubgame(m, []model.Player{m.Owner(actions[0]), m.Owner(actions[1])}, at)
	for _, order := range [][2]int{{0, 1}, {1, 0}} {
		c := Cycle{Start: slices.Clone(at)}
		for _, end := range []int{1, 0} {
			for _, side := range order {
				c.Start[actions[side]] = corners[side][0]
				c.Moves = append(c.Moves, Move{actions[side : side+1], []float64{corners[side][end]}})
			}
		}
		if c.Gain = s.tour(c).prove(s.objectives(), s); c.Gain > best.Gain {
			best = c
		}
	}
	return best
}

// fit lowers Upper. It proves the shortest formula that is about as good as any. If that proof finds a worse move, the
// fit learns it and is done again; if it stays open, a shorter formula may be the easier to prove.
func (b *Bracket) fit(ctx context.Context, m *model.Model, work int) {
	s := whole(m)
	f := newFitter(s)
	seed := s.tour(b.Cycle)
	for k, mover := range seed.movers {
		f.sample(mover, seed.points[k], seed.next(k))
	}
	ladder := charges[:]
	for range proofs {
		if len(ladder) == 0 || b.Upper <= rowsearch.Within(proofTolerance, b.Cycle.Gain) || ctx.Err() != nil {
			return
		}
		chosen, phi, miss := f.choose(ctx, ladder)
		if rowsearch.Within(proofTolerance, miss) > b.Upper {
			return
		}
		proof := s.proveMoves(ctx, m, phi, rowsearch.Goal{Tolerance: proofTolerance, Work: int(proofWork * float64(work))})
		if proof.Upper() < b.Upper {
			b.Upper, b.BySlopes = proof.Upper(), false
			b.Fitted = sync.OnceValue(func() *model.Model { return m.WithFormula(s.Compile(phi), s.Actions) })
		}
		f.sample(s.moverOf(proof.Action), s.Point(proof.Profile()), s.Point(proof.Alternative()))
		if proof.Upper() <= rowsearch.Within(asGood, miss) {
			return
		}
		if proof.Lower <= rowsearch.Within(asGood, miss) {
			ladder = ladder[:chosen]
		}
	}
}

// choose fits for each charge, and returns the first fit that is as good as the best.
func (f *fitter) choose(ctx context.Context, charges []float64) (chosen int, phi autodiff.Expr, miss float64) {
	formulas, misses := make([]autodiff.Expr, len(charges)), make([]float64, len(charges))
	for k, charge := range charges {
		formulas[k], misses[k] = f.fit(ctx, charge)
	}
	chosen = slices.IndexFunc(misses, func(miss float64) bool { return miss <= rowsearch.Within(asGood/2, slices.Min(misses)) })
	return chosen, formulas[chosen], misses[chosen]
}

// FindCycle is the lower half of Find.
func FindCycle(ctx context.Context, m *model.Model, known Known) Cycle {
	var s *subgame
	if small(m) {
		s = whole(m)
	} else {
		var players []model.Player
		actions := 0
		for _, player := range known.Suspects {
			limit := cycling
			if len(players) < 2 {
				limit = gridded
			}
			if !slices.Contains(players, player) && actions+m.Count(player) <= limit {
				players, actions = append(players, player), actions+m.Count(player)
			}
		}
		s = newSubgame(m, players, known.At)
	}
	var seeds []tour
	var hints [][]float64
	if seed := s.tour(known.Floor); len(seed.points) > 0 {
		seeds, hints = []tour{seed}, seed.points
	}
	if t, gain := s.bestTour(ctx, append(hints, s.Point(known.At)), seeds...); gain > known.Floor.Gain {
		return s.cycle(t, gain)
	}
	return known.Floor
}

// tour returns a cycle in the subgame's terms, or none if somebody else moves in it.
func (s *subgame) tour(c Cycle) (t tour) {
	profile := slices.Clone(c.Start)
	for _, move := range c.Moves {
		if !slices.Contains(s.Actions, move.Actions[0]) {
			return tour{}
		}
		t.points, t.movers = append(t.points, s.Point(profile)), append(t.movers, s.moverOf(move.Actions[0]))
		for k, action := range move.Actions {
			profile[action] = move.Values[k]
		}
	}
	return t
}

func (s *subgame) moverOf(action int) int {
	variable := slices.Index(s.Actions, action)
	return max(0, slices.IndexFunc(s.movers, func(m mover) bool { return slices.Contains(m.variables, variable) }))
}
