package jacobian

import (
	"context"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
)

// Sums is the quantity Σₖ scaleₖ Σⱼ |entryₖⱼ| vⱼ, over the actions k of one player. Its first action stands for it.
type Sums struct {
	*Matrix
	Scale, V Measure
}

// Quantity bounds every player's sum cheaply, and returns the sums for a search.
func (s Sums) Quantity(ctx context.Context) rowsearch.Quantity {
	how := thorough
	if s.searchedTotals() != nil {
		how = glance // since the search of all rows together does better
	}
	uppers := s.bound(ctx, s.V, how)
	for action := range uppers {
		uppers[action] = interval.MulUp(uppers[action], s.Scale(action).Hi)
	}
	uppers, least := s.model.Fold(uppers), s.least
	if slices.Max(uppers) == 0 {
		least = func(int) float64 { return 0 } // which spares a pass over a row
	}
	return rowsearch.Quantity{Model: s.model, Uppers: uppers, Least: least, Sharpen: s.sharpen, Groups: s.together, Write: s.write, At: s.at}
}

func (s Sums) least(first int) (sum float64) {
	for action := range s.model.Alongside(first) {
		sum = interval.AddDown(sum, interval.MulDown(s.Least(action, s.V), s.Scale(action).Lo))
	}
	return sum
}

func (s Sums) sharpen(ctx context.Context, firsts []int) []float64 {
	var actions, places []int
	for place, first := range firsts {
		for action := range s.model.Alongside(first) {
			actions, places = append(actions, action), append(places, place)
		}
	}
	uppers := make([]float64, len(firsts))
	for k, upper := range s.Sharpen(ctx, s.V, actions) {
		uppers[places[k]] = interval.AddUp(uppers[places[k]], interval.MulUp(upper, s.Scale(actions[k]).Hi))
	}
	return uppers
}

func (s Sums) write(frame *rowsearch.Frame, first int) *bnb.Objective {
	var terms []autodiff.Expr
	var weights []interval.Interval
	places := map[autodiff.Expr]int{} // equal entries are one term, as those of a hub often are
	for action := range s.model.Alongside(first) {
		others, entries, fits := s.Write(frame, action, func(other int) bool { return s.V(other).Hi == 0 })
		if !fits {
			return nil
		}
		for k, other := range others {
			if _, known := places[entries[k]]; !known {
				places[entries[k]], terms, weights = len(terms), append(terms, entries[k]), append(weights, interval.Interval{})
			}
			weight := &weights[places[entries[k]]]
			*weight = weight.Add(s.Scale(action).Mul(s.V(other)))
		}
	}
	return frame.SumOfMagnitudes(terms, weights)
}

func (s Sums) at(profile []float64, first int) (total interval.Interval) {
	at := s.newEncloser(s.model.Enclose(profile, profile))
	for action := range s.model.Alongside(first) {
		var sum interval.Interval
		for _, entry := range at.row(action) {
			sum = sum.Add(entry.Forward.Add(entry.Backward.Scale(float64(s.mirror))).Abs().Mul(s.V(entry.Other)))
		}
		total = total.Add(sum.Mul(s.Scale(action)))
	}
	return total
}
