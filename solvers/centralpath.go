package solvers

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/linear"
)

const (
	pathReach = 100 // how many units from its anchor a path may go
	pathStart = -3  // a t at which the barrier outweighs the field
	pathEnd   = 60  // and one at which it is lost in rounding
	pathStage = 3   // the rise in t between two offers of a point

	anchorMargin = 0.05 // from a bound, at most
	totalMargin  = 0.5  // the sum of all players' margins, at most
	anchorJitter = 0.02 // in y
)

// The predictor takes strides along the tangent, in y and t.
const (
	baseStrides      = 200 // a path may take this many,
	stridesPerAction = 40  // and more for each action, which may turn it
	shortestStride   = 1e-7
	longestStride    = 2
	strideGrowth     = 1.5  // after an easy correction
	leastCosine      = 0.7  // a turn of 45° is too sharp,
	cornerStride     = 1e-3 // unless the stride is as short as this
	tangentAccuracy  = 1e-4 // of its linear system
)

// The corrector returns to the path.
const (
	mostCorrections    = 8
	contraction        = 0.7  // each must be within this share of the last
	strideToError      = 200  // the ratio of a stride to the last correction
	settledError       = 1e-6 // the last correction, once a stride has failed
	correctionAccuracy = 1e-3 // of its linear system
)

// centralPath follows the solutions of
//
//	gᵢ(x)/sᵢ = exp(−t) sinh(yᵢ − cᵢ),   xᵢ = lowerᵢ + wᵢ/(1 + exp(−yᵢ))
//
// where s is the size of the field at an anchor c. The right side is a barrier that pulls toward the anchor and fades
// as t grows. For a smooth field and almost every anchor, the curve that starts there leads to a point where the
// field vanishes or is blocked, monotone or not (Chow, Mallet-Paret and Yorke, 1978). It may turn back in t on
// the way, so a predictor and a corrector follow it by arc length. It never touches the boundary.
type centralPath struct {
	*run
	system          *linearSystem
	within          box // the part of the box that the path may use
	anchor, size    []float64
	x, g, side      []float64
	correction      []float64
	drift           []float64 // ∂y/∂t
	point, trial    []float64 // y, then t
	tangent, turned []float64 // likewise, with a largest entry of 1
}

func newCentralPath(r *run, system *linearSystem) *centralPath {
	extended := func() []float64 { return make([]float64, len(r.lower)+1) }
	return &centralPath{
		run: r, system: system, within: box{r.vector(), r.vector()},
		anchor: r.vector(), size: r.vector(), x: r.vector(), g: r.vector(), side: r.vector(),
		correction: r.vector(), drift: r.vector(),
		point: extended(), trial: extended(), tangent: extended(), turned: extended(),
	}
}

// follow traces the path from an anchor, and offers points along it until one is accepted.
func (p *centralPath) follow(f field, anchor []float64, accept func(x []float64) bool) bool {
	if p.halted() || !p.start(f, anchor) {
		return false
	}
	t := len(anchor) // its index in a point
	offerAt := float64(pathStage)
	stride := 1.0
	settled := false
	for tries := baseStrides + stridesPerAction*len(anchor); tries > 0 && stride > shortestStride && !p.halted(); tries-- {
		corrections, ok := p.stride(f, stride)
		if !ok {
			stride /= 2
			if !settled {
				settled = true
				p.settle(f)
			}
			continue
		}
		settled = false
		if corrections <= mostCorrections/2 {
			stride = min(strideGrowth*stride, longestStride)
		}
		p.advance(p.x)
		switch {
		case p.point[t] > pathEnd || p.point[t] < 2*pathStart:
			return false
		case p.point[t] >= offerAt:
			if accept(p.rounded(f)) {
				return true
			}
			offerAt += max(pathStage, offerAt/2)
		}
	}
	return !p.halted() && accept(p.rounded(f))
}

// rounded returns the current point, with each action on the bound that it is heading for. Along the path,
// slope × distance to the bound fades, and whichever of the two is smaller is taken to be the one that vanishes.
func (p *centralPath) rounded(f field) []float64 {
	p.locate(p.point)
	f.at(p.g, p.x)
	for i, slope := range p.g {
		reach := slope / p.size[i] * p.unit(i, p.x[i])
		if ahead := p.x[i] + reach; ahead <= p.lower[i] || ahead >= p.upper[i] {
			p.x[i] = p.clamp(i, ahead)
		}
	}
	return p.x
}

// start sets the anchor, a little off the given one: a symmetric path can branch.
// The more players there are, the less each moves off a bound, so that totals stay near what they were.
func (p *centralPath) start(f field, anchor []float64) bool {
	for i, value := range anchor {
		p.within.lower[i], p.within.upper[i] = p.around(i, value, pathReach)
		value = p.within.away(i, value, min(anchorMargin, totalMargin/float64(len(anchor))))
		p.anchor[i] = math.Log((value-p.within.lower[i])/(p.within.upper[i]-value)) + anchorJitter*(p.random.Float64()-0.5)
		if !finite(p.anchor[i]) {
			p.anchor[i] = 0
		}
	}
	t := copy(p.point, p.anchor)
	clear(p.tangent)
	p.point[t], p.tangent[t] = pathStart-1, 1
	p.locate(p.point)
	f.at(p.g, p.x)
	p.linearise(p.size, f, p.g, p.x, stiffnessProbes)
	for i, value := range p.x {
		// The field must be weak against the barrier even where y moves x by many units.
		p.size[i] *= max(p.unit(i, value), p.speed(i))
	}
	return p.regular(p.g, p.x)
}

// locate sets x from a point of the path, measuring from the nearer bound to keep its digits.
func (p *centralPath) locate(point []float64) {
	for i := range p.x {
		offset := p.within.width(i) / (1 + math.Exp(math.Abs(point[i])))
		if point[i] < 0 {
			p.x[i] = p.within.lower[i] + offset
		} else {
			p.x[i] = p.within.upper[i] - offset
		}
	}
}

// speed returns ∂xᵢ/∂yᵢ.
func (p *centralPath) speed(i int) float64 {
	if p.within.width(i) == 0 {
		return 0
	}
	return (p.x[i] - p.within.lower[i]) / p.within.width(i) * (p.within.upper[i] - p.x[i])
}

// stride steps along the tangent, and returns to the path. It fails if the path turns sharply or the way back is
// long, since it might then land on another stretch of the curve. A very short stride may round a corner.
func (p *centralPath) stride(f field, length float64) (corrections int, ok bool) {
	floats.AddScaledTo(p.trial, p.point, length, p.tangent)
	if cosine, ok := p.turn(f); !ok || cosine < leastCosine && length > cornerStride {
		return 0, false
	}
	return p.correct(f, length/2, length/strideToError)
}

// settle sharpens the current point and its tangent, whose errors would defeat ever shorter strides.
func (p *centralPath) settle(f field) {
	copy(p.trial, p.point)
	if _, ok := p.turn(f); ok {
		p.correct(f, longestStride, settledError)
	}
}

// correct moves the trial point onto the path by the chord method, at right angles to the tangent,
// and makes it the current point. The first change must be within allowed, and the last within accuracy.
func (p *centralPath) correct(f field, allowed, accuracy float64) (corrections int, ok bool) {
	t := len(p.x)
	along := floats.Dot(p.tangent[:t], p.drift) + p.tangent[t]
	for ; corrections < mostCorrections; corrections++ {
		f.at(p.g, p.x)
		pull := math.Exp(-p.trial[t])
		for i, slope := range p.g {
			p.side[i] = 0
			if p.within.width(i) > 0 {
				p.side[i] = p.system.rows[i] * (slope - p.size[i]*pull*math.Sinh(p.trial[i]-p.anchor[i]))
			}
		}
		if !p.system.solve(p.correction, p.side, correctionAccuracy) {
			return 0, false
		}
		rise := -floats.Dot(p.tangent[:t], p.correction) / along
		floats.AddScaled(p.correction, rise, p.drift)
		change := max(floats.Norm(p.correction, math.Inf(1)), math.Abs(rise))
		if !(change <= allowed) {
			return 0, false
		}
		floats.Add(p.trial[:t], p.correction)
		p.trial[t] += rise
		p.locate(p.trial)
		if change <= accuracy {
			p.point, p.trial = p.trial, p.point
			p.tangent, p.turned = p.turned, p.tangent
			return corrections + 1, true
		}
		allowed = contraction * change
	}
	return 0, false
}

// turn linearises at the trial point and sets the tangent there. It returns the cosine of the angle turned.
func (p *centralPath) turn(f field) (cosine float64, ok bool) {
	p.locate(p.trial)
	t, a := len(p.x), p.system
	jacobian := f.derivative(p.x)
	pull := math.Exp(-p.trial[t])
	for i, own := range jacobian.Diagonal() {
		offset := p.trial[i] - p.anchor[i]
		barrier := p.size[i] * pull * math.Cosh(offset)
		a.columns[i] = p.speed(i)
		a.rows[i] = 1 / (barrier + magnitude(own)*a.columns[i])
		a.shift[i] = a.rows[i] * barrier
		p.side[i] = a.shift[i] * math.Tanh(offset)
	}
	a.prepare(jacobian)
	if !a.solve(p.drift, p.side, tangentAccuracy) {
		return 0, false
	}
	copy(p.turned, p.drift)
	p.turned[t] = 1
	// The determinant changes sign exactly where the path turns back in t.
	cosine = floats.Dot(p.turned, p.tangent) / (linear.Norm(p.turned) * linear.Norm(p.tangent))
	sign := a.orientation()
	if sign == 0 {
		sign = math.Copysign(1, cosine)
	}
	floats.Scale(sign/floats.Norm(p.turned, math.Inf(1)), p.turned)
	return sign * cosine, true
}
