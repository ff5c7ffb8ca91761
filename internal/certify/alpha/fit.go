package alpha

import (
	"context"
	"math"

	"gonum.org/v1/gonum/optimize"
)

// sampledRow is one row of the sharp bound at one profile.
type sampledRow struct {
	action int
	terms  []sampledTerm
}

// sampledTerm is Jᵢⱼ and Jⱼᵢ, each times ¼ wᵢ wⱼ.
type sampledTerm struct {
	other             int
	forward, backward float64
}

// fitTerms is the most terms for which weights are fitted.
const fitTerms = 400_000

// fit lowers the largest row at some profiles, which is convex in the weights. It follows ever sharper
// smoothings of that maximum, with each weight written as 1 + t². It returns nil if the game is too large.
func (s *Study) fit(ctx context.Context, profiles [][]float64, from []float64) []float64 {
	rows := s.sampleRows(profiles)
	if rows == nil {
		return nil
	}
	t, weights := make([]float64, len(from)), make([]float64, len(from))
	for action, weight := range from {
		t[action] = math.Sqrt(weight - 0.99)
	}
	weigh := func(t []float64) []float64 {
		for action := range t {
			weights[action] = 1 + t[action]*t[action]
		}
		return weights
	}
	for sharpness := 8.0; sharpness < 1e5 && ctx.Err() == nil; sharpness *= 6 {
		scratch := make([]float64, len(t))
		scale := softMaximum(scratch, rows, weigh(t), 0)
		if !(scale > 0) {
			break
		}
		result, _ := optimize.Minimize(optimize.Problem{
			Func: func(t []float64) float64 { return softMaximum(scratch, rows, weigh(t), scale/sharpness) / scale },
			Grad: func(gradient, t []float64) {
				softMaximum(gradient, rows, weigh(t), scale/sharpness)
				for action := range gradient {
					gradient[action] *= 2 * t[action] / scale
				}
			},
		}, t, &optimize.Settings{FuncEvaluations: 150}, &optimize.LBFGS{})
		// A failed line search still leaves the best point so far, and the proof is the judge.
		if result != nil && !math.IsNaN(result.F-result.F) {
			t = result.X
		}
	}
	for action, weight := range weigh(t) {
		unit := math.Pow(10, 5-math.Floor(math.Log10(weight)))
		weights[action] = math.Round(weight*unit) / unit
	}
	return tidy(weights)
}

func (s *Study) sampleRows(profiles [][]float64) (rows []sampledRow) {
	size := 0
	for _, profile := range profiles {
		at := s.At(profile)
		for action, width := range s.widths {
			row := sampledRow{action: action}
			for _, entry := range at(action) {
				if scale := width.Hi * s.widths[entry.Other].Hi / 4; entry.Mismatch().Finite() {
					row.terms = append(row.terms, sampledTerm{entry.Other, scale * entry.Forward.Mid(), scale * entry.Backward.Mid()})
				}
			}
			if rows, size = append(rows, row), size+len(row.terms)+1; size > fitTerms {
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
		m, edge := weights[row.action]*term.forward-weights[term.other]*term.backward, blur/float64(len(row.terms))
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
	if clear(gradient); blur == 0 {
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
			gradient[row.action] += sums[k] / total * m / size * term.forward
			gradient[term.other] -= sums[k] / total * m / size * term.backward
		}
	}
	return largest + blur*math.Log(total)
}
