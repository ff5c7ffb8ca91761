package solvers

import "math"

// responseField points from each action to its best response: B(x) − x. Unlike the slopes, it vanishes only at
// true equilibria, and is continuous across a kink of a concave utility. But it costs far more,
// and its Jacobian is a finite difference.
type responseField struct {
	*run
	respond             func(x []float64) (responses []float64) // which hold until the next call
	base, baseResponses []float64                               // where the derivative is taken
	shifted             []float64
	diagonal            []float64
}

func newResponseField(r *run) *responseField {
	f := &responseField{run: r, base: r.vector(), baseResponses: r.vector(), shifted: r.vector(), diagonal: r.vector()}
	for i := range f.diagonal {
		f.diagonal[i] = -1 // a best response does not depend on the action that it replaces
	}
	f.respond = func(x []float64) []float64 {
		r.gap(x)
		return r.responses
	}
	return f
}

func (f *responseField) at(dst, x []float64) {
	for i, response := range f.respond(x) {
		dst[i] = response - x[i]
	}
}

func (f *responseField) derivative(x []float64) linearMap {
	copy(f.base, x)
	copy(f.baseResponses, f.respond(x))
	return f
}

func (f *responseField) Diagonal() []float64 { return f.diagonal }

// Mul differences forward in the actions that have room for it, and backward in the others.
func (f *responseField) Mul(dst, v []float64) {
	size := 0.0
	for i, value := range v {
		size = max(size, math.Abs(value)/f.unit(i, f.base[i]))
		dst[i] = -value
	}
	if size == 0 {
		return
	}
	const difference = 1e-6 // in units: well above the error of a best response
	h := difference / size
	for _, step := range [...]float64{h, -h} {
		moved := false
		for i, value := range f.base {
			f.shifted[i] = value
			if ahead := value + h*v[i]; (f.clamp(i, ahead) == ahead) == (step > 0) {
				f.shifted[i] = f.clamp(i, value+step*v[i])
				moved = moved || f.shifted[i] != value
			}
		}
		if !moved || f.cancelled() {
			continue
		}
		for i, response := range f.respond(f.shifted) {
			dst[i] += (response - f.baseResponses[i]) / step
		}
	}
}

// proximalSize is the largest game for proximal responses, each of which costs some dozens of gradients.
const proximalSize = 16

// proximal finds each action's best response when moving by d costs stiffness × d²/2. Where a utility is linear
// between its kinks the plain best response jumps. This one is continuous, and has the same fixed points.
type proximal struct {
	*run
	stiffness, responses, trial, g []float64
}

// newProximalField returns the field of proximal responses, with the stiffness that the game has near a profile.
func newProximalField(r *run, near []float64) *responseField {
	p := &proximal{run: r, stiffness: r.vector(), responses: r.vector(), trial: r.vector(), g: r.vector()}
	for i, value := range near {
		// On a kink itself the slope may be 0.
		p.trial[i] = r.away(i, value+edgeMargin*(r.random.Float64()-0.5)*r.unit(i, value), edgeMargin)
	}
	r.Game.Gradient(p.g, p.trial)
	r.linearise(p.stiffness, &slopeField{run: r}, p.g, p.trial, stiffnessProbes)
	f := newResponseField(r)
	f.respond = p.respond
	return f
}

func (p *proximal) respond(x []float64) []float64 {
	p.work.responses += len(x)
	copy(p.trial, x)
	for i, value := range x {
		p.responses[i] = p.response(i, value)
		p.trial[i] = value
	}
	return p.responses
}

// excess returns action i's slope at y, less the cost of having moved there from x. It falls as y rises.
func (p *proximal) excess(i int, x, y float64) float64 {
	p.trial[i] = y
	p.Game.Gradient(p.g, p.trial)
	return p.g[i] - p.stiffness[i]*(y-x)
}

// response finds where the excess changes sign, by false position and bisection in turn.
func (p *proximal) response(i int, x float64) float64 {
	near, nearExcess := x, p.excess(i, x, x)
	if nearExcess == 0 || math.IsNaN(nearExcess) {
		return x
	}
	far := p.clamp(i, x+nearExcess/p.stiffness[i])
	farExcess := p.excess(i, x, far)
	if farExcess*nearExcess >= 0 {
		return far
	}
	accuracy := fullPrecision * p.unit(i, x)
	const mostSteps = 200 // half of them bisect, which is ample for the digits of a float
	for step := 0; step < mostSteps && math.Abs(far-near) > accuracy; step++ {
		y := near + (far-near)*nearExcess/(nearExcess-farExcess)
		if step%2 == 1 || !finite(nearExcess-farExcess) {
			y = (near + far) / 2
		}
		switch excess := p.excess(i, x, p.clamp(i, y)); {
		case math.Abs(excess) <= accuracy*p.stiffness[i]:
			return p.clamp(i, y)
		case excess*nearExcess > 0:
			near, nearExcess = y, excess
		default:
			far, farExcess = y, excess
		}
	}
	return p.clamp(i, near)
}
