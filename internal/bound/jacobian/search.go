package jacobian

import (
	"context"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
)

// Sums is the quantity scaleᵢ Σⱼ |entryᵢⱼ| vⱼ.
type Sums struct {
	*Matrix
	Scale, V Measure
}

// probeRows is the number of rows on which to see whether sharpening helps.
const probeRows = 64

// Start bounds every row, by the cheapest ways that get it under the goal's bar or near it.
// The rest is for [rowsearch.Search.Run].
func (s Sums) Start(ctx context.Context, goal rowsearch.Goal) *rowsearch.Search {
	uppers := s.Bound(ctx, s.V)
	for action := range uppers {
		uppers[action] = interval.MulUp(uppers[action], s.Scale(action).Hi)
	}
	search := rowsearch.New(rowsearch.Quantity{Model: s.model, Write: s.write, At: s.at}, uppers)
	top := slices.Index(uppers, slices.Max(uppers))
	search.Offer(top, interval.MulDown(s.Least(top, s.V), s.Scale(top).Lo), nil)

	if s.sharpen(ctx, search, search.Highest(probeRows, goal.Bar(search.Lower))) {
		// One round usually finds a value that most rows are under already.
		search.Begin(ctx, goal)
		var actions []int
		for action, upper := range uppers {
			if upper > goal.Bar(search.Lower) {
				actions = append(actions, action)
			}
		}
		s.sharpen(ctx, search, actions)
	}
	return search
}

func (s Sums) sharpen(ctx context.Context, search *rowsearch.Search, actions []int) (helped bool) {
	if len(actions) == 0 {
		return false
	}
	for k, sum := range s.Sharpen(ctx, s.V, actions) {
		upper, sharper := &search.Uppers[actions[k]], interval.MulUp(sum, s.Scale(actions[k]).Hi)
		helped, *upper = helped || sharper < *upper*0.99, min(*upper, sharper)
	}
	return helped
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
