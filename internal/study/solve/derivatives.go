package solve

import (
	"context"

	"github.com/alphagame/alphagame/internal/study/sensitivity"
)

// Derivatives differentiates the best profile by the free parameters of the game.
func (s *Solution) Derivatives(ctx context.Context) []sensitivity.Derivatives {
	if !s.Best.Equilibrium {
		return sensitivity.Refuse(s.asked, "the answer is not an equilibrium within the tolerance")
	}
	return sensitivity.Of(ctx, s.asked, s.Best.Profile, s.Best.Multipliers)
}
