package alpha

import (
	"context"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/optimize"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/model"
)

const (
	leastSaving   = 1e-9  // weights that lower α by a smaller share have only moved its rounding
	cancelled     = 1e-12 // a share of the plain α that is only rounding, so no fit can do better
	fitRounds     = 3     // each costs a proof
	heaviest      = 1e50  // keeps weighted utilities and their squares far from overflow
	shortDigits   = 8     // the most in a weight that a modeller is likely to have typed
	ratioRounding = 1e-14 // what a chain of ratios may lose of such a weight
)

// Reweight returns the players' weights, of which the least is 1, and the model with its utilities multiplied by them.
// They are all 1 unless others give a lower proven α within the goal.
func Reweight(ctx context.Context, m *model.Model, goal rowsearch.Goal) (weights []float64, weighted *model.Model) {
	weights, weighted = slices.Repeat([]float64{1}, m.Players()), m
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
		profiles = append(profiles, search.Profile())
		if search.Upper() < least*(1-leastSaving) {
			least, weights, weighted = search.Upper(), candidate, tried
		}
	}
	try(s.balance())
	// Each proof shows a profile that the fit had overlooked.
	for range fitRounds {
		if least > cancelled*plain.Lower {
			try(s.fit(ctx, profiles, weights))
		}
	}
	return weights, weighted
}

// balanceWork bounds the entries that balance looks at.
const balanceWork = 100_000_000

// balance solves dᵢ Jᵢⱼ = dⱼ Jⱼᵢ along a spanning forest, which finds a weighted potential if there is one.
func (s *Study) balance() []float64 {
	m := s.model
	row, weights := s.At(m.Scattered(0)), make([]float64, m.Players())
	left, work := len(weights), 0
	for root := range model.Player(len(weights)) {
		if weights[root] != 0 {
			continue
		}
		tree := []model.Player{root}
		weights[root], left = 1, left-1
		for k := 0; k < len(tree) && left > 0 && work < balanceWork; k++ {
			for action := range m.ActionsOf(tree[k]) {
				for _, entry := range row(action) {
					other, weight := m.Owner(entry.Other), weights[tree[k]]*(entry.Forward.Mid()/entry.Backward.Mid())
					movable := s.widths[action].Hi > 0 && s.widths[entry.Other].Hi > 0
					work++
					if weights[other] == 0 && movable && weight > 1/heaviest && weight < heaviest {
						weights[other], tree, left = weight, append(tree, other), left-1
					}
				}
			}
		}
		least := 1.0
		for _, player := range tree {
			least = min(least, weights[player])
		}
		for _, player := range tree {
			weights[player] /= least
		}
	}
	return tidy(weights)
}

// tidy scales weights so that the least is 1, and rounds those that are a short decimal but for rounding.
func tidy(weights []float64) []float64 {
	least := floats.Min(weights)
	for player := range weights {
		weights[player] /= least
		short, err := strconv.ParseFloat(strconv.FormatFloat(weights[player], 'e', shortDigits-1, 64), 64)
		if err == nil && math.Abs(short-weights[player]) <= ratioRounding*short {
			weights[player] = short
		}
	}
	return weights
}

func withWeights(m *model.Model, weights []float64) *model.Model {
	if m.Joint == nil {
		return m.With(weigh(m, m.Utilities, weights), nil)
	}
	return m.With(weigh(m, m.Utilities, weights), weigh(m, m.Joint, weights))
}

func weigh(m *model.Model, formulas *model.Formulas, weights []float64) (weighted []*model.Family) {
	for _, f := range formulas.Families {
		column := model.Input{Kind: model.Column}
		for _, action := range f.Actions {
			column.Values = append(column.Values, weights[m.Owners[action]])
		}
		times := func(tape *autodiff.Tape) *autodiff.Tape {
			if tape == nil {
				return nil
			}
			g := autodiff.NewGraph()
			return g.Compile(g.Mul(g.Inline(tape, nil)[0], g.Parameter(len(f.Inputs))))
		}
		heavier := f.WithTape(times(f.Tape))
		heavier.Inputs, heavier.Coupled, heavier.Solitary = append(slices.Clone(f.Inputs), column), times(f.Coupled), times(f.Solitary)
		weighted = append(weighted, heavier)
	}
	return weighted
}

// sampledRow is one row of the sharp bound at one profile.
type sampledRow struct {
	player model.Player
	terms  []sampledTerm
}

// sampledTerm is Jᵢⱼ and Jⱼᵢ, each times ¼ wᵢ wⱼ.
type sampledTerm struct {
	other             model.Player
	forward, backward float64
}

const (
	fitTerms    = 400_000 // the most terms for which weights are fitted
	fitDigits   = 6       // as many as are shown, so that the weights shown are those proven
	nearlyOne   = 0.99    // keeps the start off t = 0, where the gradient vanishes
	stageLength = 150     // evaluations for each smoothing, which only has to start the next

	// The maximum is blurred by 1/sharpness of itself: at first widely, and at last well within the tolerance of α.
	firstSharpness, sharpening, lastSharpness = 8.0, 6, 1e5
)

// fit lowers the largest row at some profiles, which is convex in the weights. It follows ever sharper
// smoothings of that maximum, with each weight written as 1 + t². It returns nil if the game is too large.
func (s *Study) fit(ctx context.Context, profiles [][]float64, from []float64) []float64 {
	rows := s.sampleRows(profiles)
	if rows == nil {
		return nil
	}
	t, weights := make([]float64, len(from)), make([]float64, len(from))
	for player, weight := range from {
		t[player] = math.Sqrt(weight - nearlyOne)
	}
	weigh := func(t []float64) []float64 {
		for player := range t {
			weights[player] = 1 + t[player]*t[player]
		}
		return weights
	}
	for sharpness := firstSharpness; sharpness < lastSharpness && ctx.Err() == nil; sharpness *= sharpening {
		scratch := make([]float64, len(t))
		scale := softMaximum(scratch, rows, weigh(t), 0)
		if !(scale > 0) {
			break
		}
		result, _ := optimize.Minimize(optimize.Problem{
			Func: func(t []float64) float64 { return softMaximum(scratch, rows, weigh(t), scale/sharpness) / scale },
			Grad: func(gradient, t []float64) {
				softMaximum(gradient, rows, weigh(t), scale/sharpness)
				for player := range gradient {
					gradient[player] *= 2 * t[player] / scale
				}
			},
		}, t, &optimize.Settings{FuncEvaluations: stageLength}, &optimize.LBFGS{})
		// A failed line search still leaves the best point so far, and the proof is the judge.
		if result != nil && !math.IsNaN(result.F-result.F) {
			t = result.X
		}
	}
	for player, weight := range weigh(t) {
		unit := math.Pow(10, fitDigits-1-math.Floor(math.Log10(weight)))
		weights[player] = math.Round(weight*unit) / unit
	}
	return tidy(weights)
}

func (s *Study) sampleRows(profiles [][]float64) (rows []sampledRow) {
	size := 0
	for _, profile := range profiles {
		at := s.At(profile)
		for player := range model.Player(s.model.Players()) {
			row := sampledRow{player: player}
			for action := range s.model.ActionsOf(player) {
				for _, entry := range at(action) {
					if scale := s.widths[action].Hi * s.widths[entry.Other].Hi / 4; entry.Mismatch().Finite() {
						row.terms = append(row.terms, sampledTerm{s.model.Owner(entry.Other), scale * entry.Forward.Mid(), scale * entry.Backward.Mid()})
					}
				}
			}
			rows, size = append(rows, row), size+len(row.terms)+1
			if size > fitTerms {
				return nil
			}
		}
	}
	return rows
}

// softMaximum returns the largest row, smoothed over a distance blur, and sets its gradient by the weights.
// With no blur it is the plain maximum.
func softMaximum(gradient []float64, rows []sampledRow, weights []float64, blur float64) float64 {
	mismatch := func(row sampledRow, term sampledTerm) (m, size float64) {
		m, edge := weights[row.player]*term.forward-weights[term.other]*term.backward, blur/float64(len(row.terms))
		return m, math.Sqrt(m*m + edge*edge)
	}
	sums, largest := make([]float64, len(rows)), 0.0
	for k, row := range rows {
		for _, term := range row.terms {
			_, size := mismatch(row, term)
			sums[k] += size
		}
		largest = max(largest, sums[k])
	}
	clear(gradient)
	if blur == 0 {
		return largest
	}
	total := 0.0
	for k := range sums {
		sums[k] = math.Exp((sums[k] - largest) / blur)
		total += sums[k]
	}
	for k, row := range rows {
		for _, term := range row.terms {
			m, size := mismatch(row, term)
			gradient[row.player] += sums[k] / total * m / size * term.forward
			gradient[term.other] -= sums[k] / total * m / size * term.backward
		}
	}
	return largest + blur*math.Log(total)
}
