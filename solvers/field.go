package solvers

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/parallel"
)

// field gives each action a direction to move in. At an equilibrium each is zero or points out of the box.
type field interface {
	at(dst, x []float64)
	// derivative returns the field's Jacobian, which holds until the next call of derivative.
	derivative(x []float64) linearMap
}

// linearMap is the part of a Jacobian that Newton's method needs.
type linearMap interface {
	Diagonal() []float64
	Mul(dst, v []float64)
}

// slopeField is the field of own slopes gᵢ = ∂uᵢ/∂aᵢ.
type slopeField struct {
	run *run
	Jacobian
}

func (f *slopeField) at(dst, x []float64) {
	f.run.work.gradients++
	f.run.Game.Gradient(dst, x)
}

func (f *slopeField) derivative(x []float64) linearMap {
	f.run.work.gradients += 3
	f.Jacobian = f.run.Game.Jacobian(x)
	return f
}

func (f *slopeField) Mul(dst, v []float64) {
	f.run.work.gradients++
	f.Jacobian.Mul(dst, v)
}

// tangentField is the linear field that touches the slopes at one profile.
type tangentField struct {
	slopeField
	base, slopes []float64
}

func newTangentField(r *run, x []float64) *tangentField {
	f := &tangentField{slopeField{run: r}, slices.Clone(x), r.vector()}
	f.slopeField.at(f.slopes, x)
	f.slopeField.derivative(x)
	return f
}

func (f *tangentField) at(dst, x []float64) {
	step, _ := f.run.scratch()
	f.Mul(dst, floats.SubTo(step, x, f.base))
	floats.Add(dst, f.slopes)
}

func (f *tangentField) derivative([]float64) linearMap { return f }

// evaluateInside sets g to a field at x, first moving x off the boundary if the field is singular there.
// It reports whether every value is of use.
func (r *run) evaluateInside(at func(dst, x []float64), g, x []float64) bool {
	at(g, x)
	if r.regular(g, x) {
		return true
	}
	if r.inset(x, x, edgeMargin) {
		at(g, x)
	}
	return r.regular(g, x)
}

func (b *box) regular(g, x []float64) bool {
	for i, slope := range g {
		if b.singular(i, x[i], slope) {
			return false
		}
	}
	return true
}

const (
	stiffnessProbes = 2     // where the stiffness is kept for many steps, and one probe might cancel
	jacobianMargin  = 1e-10 // just inside the box
	leastProbe      = 0.75  // added to a draw of up to ½, so that the mean size is one unit
)

// linearise returns the Jacobian J of a field whose value at x is g, and sets each action's stiffness: how fast
// its slope changes, roughly max(|Jᵢᵢ|, |gᵢ|/rᵢ, |Σⱼ ±Jᵢⱼ rⱼ|/rᵢ) for units r. Dividing by it frees a method from the
// scale of each utility. The sum is the largest of some probes with random signs.
//
// Where J is not finite on the boundary, as that of a^1.5 at 0, it is taken just inside.
func (r *run) linearise(stiffness []float64, f field, g, x []float64, probes int) linearMap {
	jacobian := f.derivative(x)
	if !r.probe(stiffness, jacobian, x, probes) {
		if inside, _ := r.scratch(); r.inset(inside, x, jacobianMargin) {
			jacobian = f.derivative(inside)
			r.probe(stiffness, jacobian, x, probes)
		}
	}
	diagonal := jacobian.Diagonal()
	parallel.Strips(len(diagonal), func(from, to int) {
		for i := from; i < to; i++ {
			own := diagonal[i]
			stiffness[i] = max(max(stiffness[i], magnitude(g[i]))/r.unit(i, x[i]), magnitude(own))
			if !finite(1 / stiffness[i]) {
				stiffness[i] = 1
			}
		}
	})
	return jacobian
}

// probe sets dst to the largest |J v| over random v of about one unit, and reports whether all were finite.
func (r *run) probe(dst []float64, jacobian linearMap, x []float64, probes int) (allFinite bool) {
	v, product := r.scratch()
	clear(dst)
	allFinite = true
	for range probes {
		for i := range v {
			v[i] = 0
			if r.width(i) > 0 {
				draw := r.random.Float64() - 0.5 // sizes vary, so that equal entries do not cancel
				v[i] = (draw + math.Copysign(leastProbe, draw)) * r.unit(i, x[i])
			}
		}
		jacobian.Mul(product, v)
		for i, value := range product {
			dst[i] = max(dst[i], magnitude(value))
			allFinite = allFinite && (finite(value) || v[i] == 0)
		}
	}
	return allFinite
}

// magnitude returns |x|, or 0 if x is not finite.
func magnitude(x float64) float64 {
	if !finite(x) {
		return 0
	}
	return math.Abs(x)
}
