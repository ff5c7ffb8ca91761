package cli

import (
	"context"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/interp"
)

// potentialFlag chooses the φ of a command, and with it the α.
type potentialFlag struct {
	Potential string `default:"own" enum:"own,best" placeholder:"WHICH" help:"own (the default) for the declared potential or else the integral, or best for the one of least α that is found."`
}

func (f potentialFlag) best() bool { return f.Potential == "best" }

// choose returns the game with the chosen potential. The proof is nil if none was needed for that.
func (f potentialFlag) choose(ctx context.Context, a *app, game *interp.Game) (*interp.Game, *analysis.AlphaResult) {
	if !f.best() {
		return game, nil
	}
	game, proof := f.prove(ctx, a, game)
	return game, &proof
}

// prove returns the game with the chosen potential, and the proof of its α.
func (f potentialFlag) prove(ctx context.Context, a *app, game *interp.Game) (*interp.Game, analysis.AlphaResult) {
	proof := a.proveAlpha(ctx, game, analysis.AlphaOptions{Best: f.best()})
	if !f.best() {
		return game, proof
	}
	return proof.Best.Game(), solve.OfBest(ctx, proof)
}

// inform gives a request the proof of the chosen potential, which may be nil.
func (f potentialFlag) inform(request *solve.Request, proof *analysis.AlphaResult) {
	request.Proof = proof
	if f.best() {
		request.Bracket = proof.Best
	}
}
