package assumptions

import (
	"math"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

// Lipschitz bounds the spectral norm of the Hessian of φ, which with d = a − z is
//
//	∫₀¹ r (J + Jᵀ) dr + ∫₀¹ r² Σₖ dₖ ∇²gₖ dr.
//
// If the mismatch is zero it is simply J. Terms in the own action alone add their curvature as it is.
func (j *Jacobian) Lipschitz(noMismatch bool) float64 {
	m := j.model
	if len(j.movable) == 0 {
		return 0
	}
	if m.Shared != nil {
		return math.Inf(1)
	}
	diagonal := m.Ranges().Evaluate(m.Coupled, model.SlopeGradient)
	for action, curvature := range m.Ranges().Evaluate(m.Solitary, model.SlopeGradient) {
		diagonal[action] = diagonal[action].Add(curvature)
	}
	bound := j.most(func(action int) float64 {
		return interval.AddUp(diagonal[action].Magnitude(), interval.MulUp(j.symmetric[action], 0.5))
	})
	if len(j.movable) <= denseLimit {
		matrix := j.dense(m.Ranges())
		for k, action := range j.movable {
			matrix[k][k] = diagonal[action]
		}
		bound = min(bound, matrix.eigenvalues().Magnitude())
	}
	if noMismatch {
		return bound
	}
	rows := newHessians(m).rows()
	return interval.AddUp(bound, interval.MulUp(j.most(func(action int) float64 { return rows[action] }), math.Nextafter(1.0/3, 1)))
}

// hessians bounds the row sums of Σₖ |dₖ| |∇²gₖ|, by the chain rule through the aggregates.
type hessians struct {
	model    *model.Model
	own      []float64
	features []featureFactors
}

// featureFactors holds what multiplies a feature's first and second derivative, in the row of each action.
type featureFactors struct {
	derivatives [2][]float64 // bounds, by position
	factors     [2][]float64
	everywhere  [2]float64 // to add to every factor
	total       float64    // of the first derivatives
}

func newHessians(m *model.Model) *hessians {
	h := &hessians{model: m, own: make([]float64, m.Size()), features: make([]featureFactors, len(m.Features))}
	for id, feature := range m.Features {
		chain := &h.features[id]
		for order, which := range []model.Program{model.Slope, model.SlopeGradient} {
			chain.factors[order] = make([]float64, feature.Count)
			for _, x := range m.Ranges().Evaluate(&feature.Formulas, which) {
				if feature.Identity() && order == 0 {
					x = interval.Point(1)
				}
				chain.derivatives[order] = append(chain.derivatives[order], x.Magnitude())
			}
		}
		for _, slope := range chain.derivatives[0] {
			chain.total = interval.AddUp(chain.total, slope)
		}
	}
	return h
}

func addProduct(sum *float64, x, y float64) { *sum = interval.AddUp(*sum, interval.MulUp(x, y)) }

func (h *hessians) rows() []float64 {
	for _, f := range h.model.Coupled.Families {
		h.addFamily(f)
	}
	for id, feature := range h.model.Features {
		chain := &h.features[id]
		for order, factors := range chain.factors {
			for position, factor := range factors {
				addProduct(&h.own[feature.First+position], interval.AddUp(factor, chain.everywhere[order]), chain.derivatives[order][position])
			}
		}
	}
	return h.own
}

func (h *hessians) addFamily(f *model.Family) {
	const none = -1
	g, utility := f.Graph()
	var outputs []autodiff.Expr
	var orders [][2]int // the inputs that each output is the derivative of the slope by
	for _, first := range g.Gradient(g.Derivative(utility, 0)) {
		outputs, orders = append(outputs, first.Expr), append(orders, [2]int{first.Input, none})
		for _, second := range g.Gradient(first.Expr) {
			outputs, orders = append(outputs, second.Expr), append(orders, [2]int{first.Input, second.Input})
		}
	}
	tape := g.Compile(outputs...)
	machine, inputs := tape.Intervals(), make([]interval.Interval, len(f.Inputs))
	reaches, factors := make([]float64, len(f.Inputs)), make([][2]float64, len(f.Inputs))
	for member, action := range f.Actions {
		h.model.Ranges().Inputs(inputs, f, member, tape.Inputs())
		machine.Run(inputs)
		for k := range f.Inputs {
			reaches[k], factors[k] = h.reach(f, member, k), [2]float64{}
		}
		distance := h.model.Width(int(action)).Scale(0.5).Hi
		for n, order := range orders {
			if size := interval.MulUp(distance, machine.Output(n).Magnitude()); order[1] == none {
				factors[order[0]][1] = size
			} else {
				addProduct(&factors[order[0]][0], size, reaches[order[1]])
			}
		}
		h.own[action] = factors[0][0]
		for k := range f.Inputs {
			h.spread(f, member, k, factors[k])
		}
	}
}

// reach bounds the sum of the sizes of an input's derivatives by the actions.
func (h *hessians) reach(f *model.Family, member, k int) (sum float64) {
	switch input := &f.Inputs[k]; input.Kind {
	case model.Own:
		return 1
	case model.Total, model.Pool: // a pool is a part of the total
		return h.features[input.Feature.ID].total
	case model.Sum:
		columns, weights := input.Matrix.Row(member)
		for entry, column := range columns {
			addProduct(&sum, math.Abs(weights[entry]), h.features[input.Feature.ID].derivatives[0][column])
		}
	}
	return sum
}

// spread hands an aggregate's factors on to the actions in it.
func (h *hessians) spread(f *model.Family, member, k int, factors [2]float64) {
	for order, factor := range factors {
		switch input := &f.Inputs[k]; input.Kind {
		case model.Total, model.Pool:
			addProduct(&h.features[input.Feature.ID].everywhere[order], 1, factor)
		case model.Sum:
			columns, weights := input.Matrix.Row(member)
			for entry, column := range columns {
				addProduct(&h.features[input.Feature.ID].factors[order][column], math.Abs(weights[entry]), factor)
			}
		}
	}
}
