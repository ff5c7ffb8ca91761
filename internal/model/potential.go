package model

import (
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// Potential is a φ given by formulas, in place of the integral: the sum of its Rows, plus Whole.
type Potential struct {
	Rows  *Formulas // at most one for each action; it may have no families
	Whole *Family   // of one member, whose action is Nobody; may be nil
}

// Families lists the families of Rows, and Whole.
func (p *Potential) Families() []*Family {
	if p.Whole == nil {
		return p.Rows.Families
	}
	return append(slices.Clone(p.Rows.Families), p.Whole)
}

// Singles returns the places of the formulas that belong to no action: the game's own welfare and potential.
func (m *Model) Singles() (places []**Family) {
	if m.Welfare != nil {
		places = append(places, &m.Welfare)
	}
	if m.Potential != nil && m.Potential.Whole != nil {
		places = append(places, &m.Potential.Whole)
	}
	return places
}

// WithPotential returns the same game with another φ, or with the integral if that is nil.
// The potential may use more features, which this numbers.
func (m *Model) WithPotential(p *Potential, features ...*Feature) *Model {
	game := *m
	game.Potential, game.Features = p, slices.Clone(m.Features)
	for _, feature := range features {
		feature.ID, game.Features = len(game.Features), append(game.Features, feature)
	}
	if len(features) > 0 {
		game.Ranges = sync.OnceValue(func() *Ranges { return game.Enclose(game.Lower, game.Upper) })
	}
	return &game
}

// WithFormula is WithPotential for a tape whose input k is actions[k].
func (m *Model) WithFormula(tape *autodiff.Tape, actions []int) *Model {
	identity := &Feature{Formulas: *NewFormulas(0, m.Size(), nil)}
	whole := &Family{Actions: []int32{Nobody}, Inputs: []Input{{Kind: Own}}}
	for _, action := range actions {
		pick := Matrix{Start: []int32{0, 1}, Column: []int32{int32(action)}, Weight: []float64{1}}
		whole.Inputs = append(whole.Inputs, Input{Kind: Sum, Feature: identity, Matrix: pick})
	}
	g := autodiff.NewGraph()
	whole.Tape = g.Compile(g.Inline(tape, func(k int) autodiff.Expr { return g.Variable(k + 1) })...)
	return m.WithPotential(&Potential{Rows: NewFormulas(0, m.Size(), nil), Whole: whole}, identity)
}

// Summed is a function of the profile that adds up some formulas. It serves one goroutine at a time.
type Summed struct {
	point    *Point
	parts    []*Formulas
	linears  []*Linear
	ones, in []float64
}

// NewSummed adds the formulas of some actions and a single one. Either may be nil.
func (m *Model) NewSummed(rows *Formulas, single *Family) *Summed {
	s := &Summed{point: m.NewPoint(), ones: slices.Repeat([]float64{1}, m.Size()), in: make([]float64, m.Size())}
	if rows != nil && len(rows.Families) > 0 {
		s.parts = append(s.parts, rows)
	}
	if single != nil {
		s.parts = append(s.parts, NewFormulas(Nobody, 1, []*Family{single}))
	}
	s.linears = make([]*Linear, len(s.parts))
	return s
}

// Value returns the sum at a profile, and sets its gradient unless that is nil.
func (s *Summed) Value(gradient, profile []float64) (sum float64) {
	s.point.Set(profile)
	clear(gradient)
	for k, part := range s.parts {
		values := s.in[:part.Count]
		clear(values)
		s.point.Evaluate(values, part, Value)
		sum += floats.Sum(values)
		if gradient != nil {
			s.linears[k] = s.point.Linearize(s.linears[k], part, ValueGradient)
			s.linears[k].MulTransposed(s.in, s.ones)
			floats.Add(gradient, s.in)
		}
	}
	return sum
}

// EnclosePotential encloses the game's own φ over the box.
func (m *Model) EnclosePotential() (sum interval.Interval) {
	for _, value := range m.Ranges().Evaluate(m.Potential.Rows, Value) {
		sum = sum.Add(value)
	}
	if whole := m.Potential.Whole; whole != nil {
		sum = sum.Add(m.Ranges().run(whole, 0).Output(0))
	}
	return sum
}
