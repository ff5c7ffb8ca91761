// Package potential computes the α-potential of Corollary 1,
//
//	φ(a) = ∫₀¹ Σⱼ gⱼ(z + r(a − z)) (aⱼ − zⱼ) dr.
//
// Terms that are their own potential are not integrated, but taken at the two ends.
package potential

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// Function is φ for one base z. It serves one goroutine at a time.
type Function struct {
	// Nodes counts the points of the path at which the game has been evaluated.
	Nodes int

	own     *model.Summed // in place of all the rest, if the game has a potential of its own
	ctx     context.Context
	model   *model.Model
	base    []float64
	point   *model.Point
	degree  int  // of the integrand in r
	steep   bool // whether the integrand may be singular at an end of the path
	profile []float64

	step, at, slopes, pulled []float64
	linear                   *model.Linear
	sharedGradient           *autodiff.Floats
	sharedInputs             []int
}

// New returns φ for a base, which must not change. A game's own potential has no base.
func New(ctx context.Context, m *model.Model, base []float64) *Function {
	if own := m.Potential; own != nil {
		return &Function{own: m.NewSummed(own.Rows, own.Whole)}
	}
	n := m.Size()
	return &Function{
		ctx: ctx, model: m, base: base, point: m.NewPoint(), degree: SlopeDegree(m.Coupled),
		steep: slices.ContainsFunc(m.Coupled.Families, func(f *model.Family) bool { return f.Rough }),
		step:  make([]float64, n), at: make([]float64, n), slopes: make([]float64, n),
	}
}

// SlopeDegree bounds the degree of the own slopes of some formulas, as polynomials in the actions.
func SlopeDegree(formulas *model.Formulas) (most int) {
	for _, f := range formulas.Families {
		most = max(most, simplify.FamilyDegree(f, model.Slope))
	}
	return most
}

// Value returns φ and an estimate of its error. If wary, it also looks with intervals for spikes
// that the quadrature's nodes would miss, when the game is small enough.
func (p *Function) Value(profile []float64, wary bool) (value, uncertainty float64) {
	if p.own != nil {
		return p.own.Value(nil, profile), 0
	}
	p.aim(profile)
	for _, panel := range p.panels(wary) {
		value, uncertainty = value+panel.value, uncertainty+panel.error+panel.hidden
	}
	p.point.Set(p.base)
	p.point.Evaluate(p.at, p.model.Solitary, model.Value)
	p.point.Set(profile)
	p.point.Evaluate(p.slopes, p.model.Solitary, model.Value)
	for action, step := range p.step {
		if step != 0 {
			value += p.slopes[action] - p.at[action]
		}
	}
	if p.model.Shared != nil {
		machine := p.model.Shared.Floats()
		machine.Run(profile)
		value += machine.Output(0)
		machine.Run(p.base)
		value -= machine.Output(0)
	}
	return value, uncertainty
}

// InTime is a wary Value. In a large game, where even one panel takes long, it gives NaN soon after ctx ends.
func InTime(ctx context.Context, m *model.Model, base, profile []float64) (value, uncertainty float64) {
	if m.Size() <= parallel.Stretch {
		return New(ctx, m, base).Value(profile, true)
	}
	overtime, stop := parallel.Extend(ctx, parallel.Overtime)
	defer stop()
	found, err := parallel.Until(overtime, func() (found [2]float64) {
		found[0], found[1] = New(ctx, m, base).Value(profile, true)
		return found
	})
	if err != nil {
		return math.NaN(), math.NaN()
	}
	return found[0], found[1]
}

// aim makes the path lead to a profile.
func (p *Function) aim(profile []float64) {
	p.profile = profile
	floats.SubTo(p.step, profile, p.base)
}

// origin returns the end of the path that r is measured from. A negative r, and -0, count back from the profile,
// so that floats resolve both ends of the path equally well.
func (p *Function) origin(r float64) []float64 {
	if math.Signbit(r) {
		return p.profile
	}
	return p.base
}

// slopesAt sets p.slopes to g at a point of the path.
func (p *Function) slopesAt(r float64) {
	p.Nodes++
	floats.AddScaledTo(p.at, p.origin(r), r, p.step)
	for action, x := range p.at {
		p.at[action] = p.model.Interval(action).Clamp(x)
	}
	p.point.Set(p.at)
	p.point.Evaluate(p.slopes, p.model.Coupled, model.Slope)
}

// Gradient sets dst to ∇φ, whose integrated part is ∫₀¹ [g + r Jᵀ(a − z)] dr.
func (p *Function) Gradient(dst, profile []float64) {
	if p.own != nil {
		p.own.Value(dst, profile)
		return
	}
	if p.pulled == nil {
		p.pulled = make([]float64, len(dst))
	}
	p.aim(profile)
	p.point.Set(profile)
	p.point.Evaluate(dst, p.model.Solitary, model.Slope)
	panels := []panel{{to: 1}}
	if !p.polynomial() {
		panels = p.panels(false)
	}
	for _, panel := range panels {
		for r, weight := range nodes(p.order(), panel.from, panel.to) {
			p.slopesAt(r)
			p.linear = p.point.Linearize(p.linear, p.model.Coupled, model.SlopeGradient)
			p.linear.MulTransposed(p.pulled, p.step)
			floats.AddScaled(dst, weight, p.slopes)
			floats.AddScaled(dst, weight*(r-math.Floor(r)), p.pulled)
		}
	}
	p.addSharedGradient(dst, profile)
}

func (p *Function) addSharedGradient(dst, profile []float64) {
	if p.model.Shared == nil {
		return
	}
	if p.sharedGradient == nil {
		g := autodiff.NewGraph()
		var outputs []autodiff.Expr
		for _, partial := range g.Gradient(g.Inline(p.model.Shared, nil)[0]) {
			p.sharedInputs, outputs = append(p.sharedInputs, partial.Input), append(outputs, partial.Expr)
		}
		p.sharedGradient = g.Compile(outputs...).Floats()
	}
	p.sharedGradient.Run(profile)
	for k, action := range p.sharedInputs {
		dst[action] += p.sharedGradient.Output(k)
	}
}
