package best

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

// In a market, F is a sum of simple functions of each total. Its coefficients are the same for everyone, and are
// fitted to the errors in the slopes of sampled members. Nothing here has to be right but formula and whole, which
// must write the same F.

type market struct {
	totals []*model.Feature
	terms  []marketTerm
}

// marketTerm is a coefficient times a function of one total.
type marketTerm struct {
	total       *model.Feature
	function    func(g *autodiff.Graph, total autodiff.Expr) autodiff.Expr
	coefficient float64
}

const (
	mostTotals    = 4
	marketDegree  = 6
	marketSamples = 3000
	marketCharge  = 1e-3
)

// fitMarket returns a market with no terms if no total serves.
func fitMarket(m *model.Model, families []*residual) *market {
	k := &market{}
	for _, feature := range m.Features {
		if len(k.totals) < mostTotals && serves(m, feature, families) {
			k.totals = append(k.totals, feature)
			k.addTerms(feature, m.Ranges().Others(feature, model.Nobody))
		}
	}
	if len(k.terms) > 0 {
		k.fit(m, families)
	}
	k.terms = slices.DeleteFunc(k.terms, func(t marketTerm) bool { return t.coefficient == 0 || !finite(t.coefficient) })
	return k
}

// serves reports whether F can hold a total. Each family must have all of its actions in the total, by one formula,
// and hold that total itself, or else have none in it.
func serves(m *model.Model, feature *model.Feature, families []*residual) bool {
	if !feature.Totalled || !m.Ranges().Others(feature, model.Nobody).Finite() {
		return false
	}
	for _, r := range families {
		first, _ := feature.Locate(int(r.Actions[0]))
		inside := feature.Has(int(r.Actions[0]))
		for _, action := range r.Actions {
			if f, _ := feature.Locate(int(action)); f != first || feature.Has(int(action)) != inside {
				return false
			}
		}
		if inside && (r.total(feature) < 0 || first != nil && first.Singular) {
			return false
		}
	}
	return true
}

// total returns the input that is the total of a feature, or -1 if the error does not hold it.
func (r *residual) total(feature *model.Feature) int {
	for k, input := range r.Inputs {
		if _, held := r.centres[k]; held && input.Kind == model.Total && input.Feature == feature {
			return k
		}
	}
	return -1
}

func (k *market) addTerms(total *model.Feature, span interval.Interval) {
	add := func(function func(g *autodiff.Graph, total autodiff.Expr) autodiff.Expr) {
		k.terms = append(k.terms, marketTerm{total: total, function: function})
	}
	middle, radius := shortest(span.Mid(), span.Width()/100), shortest(span.Width()/2, span.Width()/100)
	for degree := 2.0; degree <= marketDegree && radius > 0; degree++ {
		add(func(g *autodiff.Graph, total autodiff.Expr) autodiff.Expr {
			return g.Pow(g.Div(g.Sub(total, g.Constant(middle)), g.Constant(radius)), g.Constant(degree))
		})
	}
	// Shares of a total, with and without an outside option, and prices that fall like a power of it.
	for _, shift := range []float64{0, 1} {
		if span.Lo+shift <= span.Magnitude()*0x1p-40 {
			continue
		}
		for _, power := range []float64{0, 0.5, -1} {
			add(func(g *autodiff.Graph, total autodiff.Expr) autodiff.Expr {
				if power == 0 {
					return g.Apply(autodiff.Log, g.Add(total, g.Constant(shift)))
				}
				return g.Pow(g.Add(total, g.Constant(shift)), g.Constant(power))
			})
		}
	}
}

// in writes a term's function in a family's inputs. It is Zero if no action of the family is in the total.
func (t marketTerm) in(r *residual) autodiff.Expr {
	if !t.total.Has(int(r.Actions[0])) {
		return autodiff.Zero
	}
	g, own := r.graph, r.graph.Variable(0)
	if f, _ := t.total.Locate(int(r.Actions[0])); f != nil {
		own = g.Inline(f.Tape, func(input int) autodiff.Expr {
			if input == 0 {
				return g.Variable(0)
			}
			values := make([]float64, len(r.Actions))
			for member, action := range r.Actions {
				_, place := t.total.Locate(int(action))
				values[member] = f.Inputs[input].Values[place]
			}
			return g.Parameter(r.addColumn(values))
		})[0]
	}
	return t.function(g, g.Add(g.Variable(r.total(t.total)), own))
}

// formula returns F in a family's inputs, but for the totals that its actions are not in.
func (k *market) formula(r *residual) autodiff.Expr {
	var terms []autodiff.Expr
	for _, t := range k.terms {
		terms = append(terms, r.graph.Scale(t.coefficient, t.in(r)))
	}
	return r.graph.Sum(terms)
}

// whole returns F as a formula of its own, or nil if it is 0.
func (k *market) whole() *model.Family {
	if len(k.terms) == 0 {
		return nil
	}
	f, g := &model.Family{Actions: []int32{model.Nobody}, Inputs: []model.Input{{Kind: model.Own}}}, autodiff.NewGraph()
	for _, total := range k.totals {
		f.Inputs = append(f.Inputs, model.Input{Kind: model.Total, Feature: total})
	}
	var terms []autodiff.Expr
	for _, t := range k.terms {
		terms = append(terms, g.Scale(t.coefficient, t.function(g, g.Variable(1+slices.Index(k.totals, t.total)))))
	}
	f.Tape = g.Compile(g.Sum(terms))
	return f
}

func (k *market) fit(m *model.Model, families []*residual) {
	var samples [][]float64 // each term's share of the error, then the utility's
	random := rand.New(rand.NewPCG(1, 1))
	for _, r := range families {
		var outputs []autodiff.Expr
		for _, t := range k.terms {
			outputs = append(outputs, t.in(r))
		}
		outputs = append(outputs, r.error)
		for n, e := range outputs {
			slope := r.graph.Derivative(e, 0)
			outputs[n] = r.graph.Sub(slope, r.atCentre(slope))
		}
		tape := r.graph.Compile(outputs...)
		machine, box, x := tape.Floats(), make([]interval.Interval, len(r.Inputs)), make([]float64, len(r.Inputs))
		for range marketSamples/len(families) + 1 {
			member := random.IntN(len(r.Actions))
			r.enclose(box, m, member, tape)
			for input, span := range box {
				x[input] = span.Clamp(span.Lo + (1.2*random.Float64()-0.1)*span.Width())
				if r.Inputs[input].Kind == model.Sum {
					x[input] = span.Mid() // the lines see to these
				}
			}
			machine.Run(x)
			sample := make([]float64, len(outputs))
			for n := range sample {
				sample[n] = machine.Output(n) * m.Width(int(r.Actions[member])).Hi
			}
			if finite(floats.Norm(sample, 1)) {
				samples = append(samples, sample)
			}
		}
	}
	theta, sizes := minimax(samples, len(k.terms), marketCharge)
	for n := range k.terms {
		k.terms[n].coefficient = shortest(theta[n], max(1e-9*sizes[len(k.terms)]/sizes[n], 1e-12*math.Abs(theta[n])))
	}
}

// minimax fits the last entry of each sample by the others, once, and returns the size of each entry too.
func minimax(samples [][]float64, terms int, charge float64) (theta, sizes []float64) {
	sizes = slices.Repeat([]float64{math.SmallestNonzeroFloat64}, terms+1)
	for _, sample := range samples {
		for n, value := range sample {
			sizes[n] = max(sizes[n], math.Abs(value))
		}
	}
	program := newProgram(terms, charge)
	for _, sample := range samples {
		floats.Div(sample, sizes)
		program.Add(sample[:terms], sample[terms])
	}
	theta, _ = program.Fit()
	for n := range theta {
		theta[n] *= sizes[terms] / sizes[n]
	}
	return theta, sizes
}
