package feasible

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/model"
)

// No profile is feasible if some weighted sum of the constraints is positive on the whole box (Farkas). Where the
// constraints are convex, the violations at the profile of least squared violation are such weights. Where they are not,
// branch and bound tries to show that some constraint fails everywhere.

const (
	descentSteps = 3000
	minorWeight  = 1e-7 // the share of the largest violation below which a constraint is left out of the proof
	searchLimit  = 5000 // entries of the pattern, for which the constraints are written out
	searchWork   = 30_000_000
)

// Nearest moves a profile to the least sum of squared violations, each relative to its constraint's size.
// It returns the slope of that sum by each constraint.
func (s *Set) Nearest(ctx context.Context, profile []float64) (weights []float64) {
	point, sizes := s.model.NewPoint(), s.Sizes(profile)
	weights = make([]float64, s.Count())
	fit := func(gradient, x []float64) (sum float64) {
		point.Set(x)
		point.ConstraintValues(weights)
		for row, value := range weights {
			size := cmp.Or(sizes[row], 1)
			if !s.Equality[row] {
				value = max(value, 0)
			}
			sum, weights[row] = sum+value*value/size/size/2, value/size/size
		}
		s.Jacobian(x).MulTransposed(gradient, weights)
		floats.Scale(-1, gradient)
		if math.IsNaN(sum) {
			return math.Inf(-1)
		}
		return -sum
	}
	bnb.Ascend(ctx, fit, profile, s.model.Box(), descentSteps)
	fit(make([]float64, len(profile)), profile)
	return weights
}

// Conflict returns constraints that are proven not to hold together, or nil if it has no such proof.
func (s *Set) Conflict(ctx context.Context, from []float64) (rows []int) {
	if s.Count() == 0 {
		return nil
	}
	profile := slices.Clone(from)
	weights, sizes, largest := s.Nearest(ctx, profile), s.Sizes(profile), 0.0
	for row, weight := range weights {
		largest = max(largest, math.Abs(weight)*cmp.Or(sizes[row], 1))
	}
	for row, weight := range weights {
		if math.Abs(weight)*cmp.Or(sizes[row], 1) > minorWeight*largest {
			rows = append(rows, row)
		}
	}
	switch all := s.all(); {
	case rows == nil:
		return nil
	case s.linearProof(rows, weights, profile), s.searchedProof(ctx, rows, weights):
		return s.withBounds(rows)
	case s.searchedProof(ctx, all, nil):
		return all
	}
	return nil
}

func (s *Set) all() (rows []int) {
	for row := range s.Count() {
		rows = append(rows, row)
	}
	return rows
}

// withBounds adds the constraints that may have implied an end of an interval that the proof rests on.
func (s *Set) withBounds(rows []int) []int {
	m, listed := s.model, make([]bool, s.Count())
	for _, row := range rows {
		listed[row] = true
	}
	for k := 0; k < len(rows); k++ {
		columns, _ := s.Pattern.Row(rows[k])
		for _, action := range columns {
			if m.Lower[action] == m.Declared[0][action] && m.Upper[action] == m.Declared[1][action] {
				continue
			}
			for row := range s.Holding(int(action)) {
				if !listed[row] {
					listed[row], rows = true, append(rows, row)
				}
			}
		}
	}
	slices.Sort(rows)
	return rows
}

func (s *Set) linearProof(rows []int, weights, profile []float64) bool {
	m := s.model
	values, slopes := m.Enclose(profile, profile).ConstraintValues(s.Constraints), make([]interval.Interval, m.Size())
	var sum interval.Interval
	for _, row := range rows {
		if !s.Linear[row] {
			return false
		}
		sum = sum.Add(values[row].Scale(weights[row]))
		for entry := s.Pattern.Start[row]; entry < s.Pattern.Start[row+1]; entry++ {
			action := s.Pattern.Column[entry]
			slopes[action] = slopes[action].Add(s.Coefficients[entry].Scale(weights[row]))
		}
	}
	for action, slope := range slopes {
		sum = sum.Add(slope.Mul(m.Interval(action).Sub(interval.Point(profile[action]))))
	}
	return sum.Lo > 0
}

// searchedProof shows that everywhere one of some constraints fails, or their weighted sum is positive.
func (s *Set) searchedProof(ctx context.Context, rows []int, weights []float64) bool {
	if len(s.Pattern.Column) > searchLimit {
		return false
	}
	x := model.NewExpansion()
	var violations, terms []autodiff.Expr
	for _, row := range rows {
		f, member := s.Locate(row)
		value := x.Tape(f.Tape, f, member)[0]
		violations = append(violations, value)
		if s.Equality[row] {
			violations = append(violations, x.Neg(value))
		}
		if weights != nil {
			terms = append(terms, x.Scale(weights[row], value))
		}
	}
	if terms != nil {
		violations = append(violations, x.Sum(terms))
	}
	objective := bnb.Of(x.Graph, x.Neg(x.Fold(autodiff.Max, violations)))
	var box []interval.Interval
	for _, action := range x.Actions {
		box = append(box, s.model.Interval(action))
	}
	search := bnb.NewSearch(objective, box)
	for !search.Stuck() && search.Upper() >= 0 && search.Lower < 0 && search.Work < searchWork && ctx.Err() == nil {
		search.Split(-math.SmallestNonzeroFloat64)
	}
	return search.Upper() < 0
}
