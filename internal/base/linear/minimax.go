package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// Minimax fits coefficients θ so as to minimise
//
//	maxₛ |bₛ − Aₛ·θ| + Σₖ chargeₖ |θₖ|,
//
// for samples that may be added between fits. It is the revised simplex method on the dual program, whose columns are
// the samples, so each fit starts from the last basis. gonum's simplex cannot, and refactors at every pivot.
//
// The dual maximises Σ yₛbₛ over signed weights with Σ|yₛ| + τ = 1 and Σ yₛAₛₖ = σₖ, where |σₖ| ≤ chargeₖ.
// Its multipliers are θ and the largest miss. Samples should be scaled to about 1.
type Minimax struct {
	charges []float64
	samples [][]float64 // A, and then b
	basis   []column
	values  []float64 // of the basic columns
	resting []float64 // each σₖ that is not basic, or NaN
	inverse *mat.Dense
	pivots  int
}

// column is a sample with a sign, or else σₖ, or τ for k = len(charges).
type column struct {
	sign  float64 // 0 unless it is a sample
	index int
}

const (
	optimal       = 1e-10 // the reduced cost below which a column does not enter
	leastPivot    = 1e-9
	refactorEvery = 200 // pivots, before the updated inverse has drifted
	pivotsPerTerm = 40  // in one fit, against cycling
)

// NewMinimax starts without samples. The charges must be positive.
func NewMinimax(charges []float64) *Minimax {
	n := len(charges)
	p := &Minimax{charges: charges, values: make([]float64, n+1), resting: slices.Repeat([]float64{math.NaN()}, n)}
	for k := range n + 1 {
		p.basis = append(p.basis, column{index: k})
	}
	p.values[n] = 1
	p.refactor()
	return p
}

// Add takes a sample.
func (p *Minimax) Add(a []float64, b float64) {
	p.samples = append(p.samples, append(slices.Clone(a), b))
}

// Fit returns θ and the largest miss.
func (p *Minimax) Fit() (theta []float64, miss float64) {
	n := len(p.charges)
	duals := p.duals()
	for range pivotsPerTerm * (n + 1) {
		entering, direction, found := p.price(duals)
		if !found || !p.pivot(entering, direction) {
			break
		}
		duals = p.duals()
	}
	for k, rest := range p.resting {
		if math.IsNaN(rest) {
			duals[k] = 0 // and not its rounding
		}
	}
	return duals[:n], duals[n]
}

func (p *Minimax) vector(c column) []float64 {
	n := len(p.charges)
	v := make([]float64, n+1)
	switch {
	case c.sign != 0:
		floats.ScaleTo(v[:n], c.sign, p.samples[c.index][:n])
		v[n] = 1
	case c.index < n:
		v[c.index] = -1
	default:
		v[n] = 1
	}
	return v
}

func (p *Minimax) duals() []float64 {
	duals := make([]float64, len(p.basis))
	for row, c := range p.basis {
		if c.sign != 0 {
			floats.AddScaled(duals, c.sign*p.samples[c.index][len(p.charges)], p.inverse.RawRowView(row))
		}
	}
	return duals
}

// price returns the column of the largest reduced cost, and whether it should rise or fall.
func (p *Minimax) price(duals []float64) (entering column, direction float64, found bool) {
	n, best := len(p.charges), optimal
	consider := func(c column, way, gain float64) {
		if gain > best {
			entering, direction, best, found = c, way, gain, true
		}
	}
	for k, rest := range p.resting {
		way := -math.Copysign(1, rest)
		if !math.IsNaN(rest) {
			consider(column{index: k}, way, way*duals[k])
		}
	}
	consider(column{index: n}, 1, -duals[n])
	for index, sample := range p.samples {
		miss := sample[n] - floats.Dot(sample[:n], duals[:n])
		consider(column{math.Copysign(1, miss), index}, 1, math.Abs(miss)-duals[n])
	}
	return entering, direction, found
}

func (p *Minimax) bounds(c column) (lower, upper float64) {
	if c.sign == 0 && c.index < len(p.charges) {
		return -p.charges[c.index], p.charges[c.index]
	}
	return 0, math.Inf(1)
}

// pivot moves a column as far as the bounds allow, and reports whether the basis is still of use.
func (p *Minimax) pivot(entering column, direction float64) bool {
	size := len(p.basis)
	through := make([]float64, size)
	mat.NewVecDense(size, through).MulVec(p.inverse, mat.NewVecDense(size, p.vector(entering)))
	lower, upper := p.bounds(entering)
	step, leaving, end := upper-lower, -1, 0.0
	for row, c := range p.basis {
		rate := -direction * through[row]
		bound, above := p.bounds(c)
		if rate > 0 {
			bound = above
		}
		if reach := max((bound-p.values[row])/rate, 0); math.Abs(rate) > leastPivot && reach < step {
			step, leaving, end = reach, row, bound
		}
	}
	if math.IsInf(step, 1) {
		return false
	}
	floats.AddScaled(p.values, -direction*step, through)
	value := step
	if lower < 0 {
		value = p.resting[entering.index] + direction*step
		p.resting[entering.index] = math.Copysign(upper, value)
	}
	if leaving < 0 {
		return true // σ has crossed to its other bound
	}
	if lower < 0 {
		p.resting[entering.index] = math.NaN()
	}
	if end != 0 {
		p.resting[p.basis[leaving].index] = end
	}
	p.basis[leaving], p.values[leaving] = entering, value
	pivotRow := p.inverse.RawRowView(leaving)
	floats.Scale(1/through[leaving], pivotRow)
	for row, factor := range through {
		if row != leaving {
			floats.AddScaled(p.inverse.RawRowView(row), -factor, pivotRow)
		}
	}
	p.pivots++
	return p.pivots%refactorEvery != 0 || p.refactor()
}

func (p *Minimax) refactor() bool {
	basis := mat.NewDense(len(p.basis), len(p.basis), nil)
	for k, c := range p.basis {
		basis.SetCol(k, p.vector(c))
	}
	var inverse mat.Dense
	if inverse.Inverse(basis) != nil {
		return false
	}
	p.inverse = &inverse
	return true
}
