package jacobian

import (
	"context"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
)

// Sums is the quantity scaleᵢ Σⱼ |entryᵢⱼ| vⱼ.
type Sums struct {
	*Matrix
	Scale, V Measure
}

// Quantity bounds every row cheaply, and returns the sums for a search.
func (s Sums) Quantity(ctx context.Context) rowsearch.Quantity {
	uppers := s.Bound(ctx, s.V)
	for action := range uppers {
		uppers[action] = interval.MulUp(uppers[action], s.Scale(action).Hi)
	}
	return rowsearch.Quantity{Model: s.model, Uppers: uppers, Least: s.least, Sharpen: s.sharpen, Write: s.write, At: s.at}
}

func (s Sums) least(action int) float64 {
	return interval.MulDown(s.Least(action, s.V), s.Scale(action).Lo)
}

func (s Sums) sharpen(ctx context.Context, actions []int) []float64 {
	uppers := s.Sharpen(ctx, s.V, actions)
	for k, action := range actions {
		uppers[k] = interval.MulUp(uppers[k], s.Scale(action).Hi)
	}
	return uppers
}

func (s Sums) write(frame *rowsearch.Frame, action int) *bnb.Objective {
	others, entries, fits := s.Write(frame, action, func(other int) bool { return s.V(other).Hi == 0 })
	if !fits {
		return nil
	}
	weights := make([]interval.Interval, len(others))
	for k, other := range others {
		weights[k] = s.Scale(action).Mul(s.V(other))
	}
	return bnb.SumOfMagnitudes(frame.Graph, entries, weights)
}

func (s Sums) at(profile []float64, action int) (sum interval.Interval) {
	for _, entry := range s.RowAt(profile, action) {
		sum = sum.Add(entry.Forward.Add(entry.Backward.Scale(float64(s.mirror))).Abs().Mul(s.V(entry.Other)))
	}
	return sum.Mul(s.Scale(action))
}
