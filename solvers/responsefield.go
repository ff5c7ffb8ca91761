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
	h := 1e-6 / size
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
