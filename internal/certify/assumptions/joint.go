package assumptions

import (
	"context"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/jacobian"
	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/internal/model"
)

// JointConcavity tries to prove each utility concave in its player's actions together, given that it is in each alone.
// It returns the first player for whom that fails, and a profile at which that utility is seen to curve upwards, if any.
func JointConcavity(ctx context.Context, m *model.Model) (player model.Player, refutedAt []float64, proven bool) {
	mover := response.Of(m).NewMover()
	for player := range model.Player(m.Players()) {
		if ctx.Err() != nil || !mover.Concave(m.Ranges(), player) {
			return player, curvesUpwards(m, player), false
		}
	}
	return 0, nil, true
}

// curvesUpwards looks at a few profiles for a direction of positive curvature, which it then encloses.
func curvesUpwards(m *model.Model, player model.Player) []float64 {
	first, end := m.Span(player)
	if end-first > denseLimit {
		return nil
	}
	matrix, n := jacobian.New(m, m.Utilities, 0), end-first
	for _, profile := range [][]float64{m.Centre(), m.Scattered(0), m.Scattered(1), m.Lower, m.Upper} {
		at := m.Enclose(profile, profile)
		row, diagonal, hessian := matrix.Over(at), at.Evaluate(m.Utilities, model.SlopeGradient), make(dense, n)
		for k := range hessian {
			hessian[k] = make([]interval.Interval, n)
			if m.Width(first+k).Hi == 0 {
				continue
			}
			hessian[k][k] = diagonal[first+k]
			for _, entry := range row(first + k) {
				if m.Owner(entry.Other) == player && m.Width(entry.Other).Hi > 0 {
					hessian[k][entry.Other-first] = entry.Forward
				}
			}
		}
		if _, greatest := hessian.extremes(); greatest.Lo > 0 {
			return slices.Clone(profile)
		}
	}
	return nil
}
