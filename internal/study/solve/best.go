package solve

import (
	"context"
	"math"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

// OfBest returns a proof that has a bracket as the proof of its best potential.
func OfBest(ctx context.Context, proof analysis.AlphaResult) analysis.AlphaResult {
	// Two potentials of finite α differ by a bounded amount, so they have a top together.
	if !text.Finite(proof.Alpha) && text.Finite(proof.Best.Upper) {
		const leastEffort = 1e-6
		proof.Unbounded = analysis.Alpha(ctx, proof.Best.Game(), analysis.AlphaOptions{SharpOnly: true, Effort: leastEffort}).Unbounded
	}
	proof.Alpha, proof.AlphaLower, proof.OwnPotential = proof.Best.Upper, proof.Best.Lower, proof.Best.Source != analysis.Integral
	return proof
}

// Play is a game with the potential that a solver uses, and the α of that potential.
type Play struct {
	Game  *interp.Game
	Alpha float64
}

// HasOwnPlay reports whether a solver may be unable to use a game's potential. A target of 2α rests on the
// potential's slopes, and only those of the integral come with its α.
func HasOwnPlay(game *interp.Game, solver solvers.Info) bool {
	return solver.Target == solvers.TargetTwiceAlpha && game.Compiled().Model.Potential != nil
}

// OwnPlay returns what such a solver uses. The bracket is nil unless the game has its best potential.
func OwnPlay(ctx context.Context, game *interp.Game, bracket *analysis.Best) (p Play) {
	p.Game, p.Alpha = analysis.ForGradientPlay(ctx, game, bracket, 1)
	return p
}

// settle chooses the potential and the α that the solver works with. The α is nil if solvers.Run is to prove it.
func (s *Solution) settle(ctx context.Context) *float64 {
	r := s.Request
	switch {
	case r.Options["step"] == "theorem": // whose step is for the integral
		s.Game = s.Game.WithPotential(s.Game.Compiled().Model.WithPotential(nil), math.NaN())
		return r.Alpha
	case r.Alpha != nil:
		return r.Alpha
	case HasOwnPlay(s.Game, s.Solver):
		play := OwnPlay(ctx, s.Game, r.Bracket)
		s.Game = play.Game
		return &play.Alpha
	case r.Proof != nil:
		return &r.Proof.Alpha
	}
	return nil
}
