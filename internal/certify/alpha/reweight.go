package alpha

import (
	"context"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/model"
)

// Reweight returns weights, of which the least is 1, and the model with its utilities multiplied by them.
// They are all 1 unless others give a lower proven α within the goal.
func Reweight(ctx context.Context, m *model.Model, goal rowsearch.Goal) (weights []float64, weighted *model.Model) {
	weights, weighted = slices.Repeat([]float64{1}, m.Size()), m
	if m.Shared != nil {
		return weights, m // a rough term is its own potential only while its holders weigh it alike
	}
	s := New(m)
	plain := s.Sharp(ctx, goal)
	least, profiles := plain.Upper(), [][]float64{m.Scattered(0), m.Scattered(1), plain.Profile()}
	try := func(candidate []float64) {
		if least == 0 || candidate == nil || slices.Equal(candidate, weights) || ctx.Err() != nil {
			return
		}
		tried := withWeights(m, candidate)
		search := New(tried).Sharp(ctx, goal)
		if profiles = append(profiles, search.Profile()); search.Upper() < least*(1-1e-9) {
			least, weights, weighted = search.Upper(), candidate, tried
		}
	}
	try(s.balance())
	// Each proof shows a profile that the fit had overlooked.
	for range 3 {
		if least > 1e-12*plain.Lower {
			try(s.fit(ctx, profiles, weights))
		}
	}
	return weights, weighted
}

// balanceWork bounds the entries that balance looks at.
const balanceWork = 100_000_000

// balance solves dᵢ Jᵢⱼ = dⱼ Jⱼᵢ along a spanning forest, which finds a weighted potential if there is one.
func (s *Study) balance() []float64 {
	row, weights := s.At(s.model.Scattered(0)), make([]float64, s.model.Size())
	left, work := len(weights), 0
	for root := range weights {
		if weights[root] != 0 {
			continue
		}
		tree := []int{root}
		weights[root], left = 1, left-1
		for k := 0; k < len(tree) && left > 0 && work < balanceWork && s.widths[root].Hi > 0; k++ {
			for _, entry := range row(tree[k]) {
				weight := weights[tree[k]] * (entry.Forward.Mid() / entry.Backward.Mid())
				if work++; weights[entry.Other] == 0 && s.widths[entry.Other].Hi > 0 && weight > 1/heaviest && weight < heaviest {
					weights[entry.Other], tree, left = weight, append(tree, entry.Other), left-1
				}
			}
		}
		least := 1.0
		for _, action := range tree {
			least = min(least, weights[action])
		}
		for _, action := range tree {
			weights[action] /= least
		}
	}
	return tidy(weights)
}

const heaviest = 1e50

// tidy scales weights so that the least is 1, and rounds those that are a short decimal but for rounding.
func tidy(weights []float64) []float64 {
	least := floats.Min(weights)
	for action := range weights {
		weights[action] /= least
		short, err := strconv.ParseFloat(strconv.FormatFloat(weights[action], 'e', 7, 64), 64)
		if err == nil && math.Abs(short-weights[action]) <= 1e-14*short {
			weights[action] = short
		}
	}
	return weights
}

func withWeights(m *model.Model, weights []float64) *model.Model {
	var weighted []*model.Family
	for _, f := range m.Utilities.Families {
		column := model.Input{Kind: model.Column}
		for _, action := range f.Actions {
			column.Values = append(column.Values, weights[action])
		}
		times := func(tape *autodiff.Tape) *autodiff.Tape {
			if tape == nil {
				return nil
			}
			g := autodiff.NewGraph()
			return g.Compile(g.Mul(g.Inline(tape, nil)[0], g.Parameter(len(f.Inputs))))
		}
		weighted = append(weighted, &model.Family{
			Actions: f.Actions, Inputs: append(slices.Clone(f.Inputs), column), Rough: f.Rough, Singular: f.Singular,
			Tape: times(f.Tape), Coupled: times(f.Coupled), Solitary: times(f.Solitary),
		})
	}
	return m.With(weighted)
}
