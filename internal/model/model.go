// Package model is a compiled game: numbers and tapes, with no names or syntax.
//
// A utility is a small function of its player's own action and a few aggregates of the others. An
// aggregate is a weighted sum of features, and a feature is a function of one action. An aggregate never
// holds the own action: that term of a sum is written out in the tape. So with F the tape and x the own
// action, the own slope is ∂F/∂x, a best response is a search in x alone, and every cross partial is
//
//	∂gᵢ/∂aⱼ = Σₖ ∂²F/∂x∂zₖ · weightₖ[i, j] · featureₖ′(aⱼ),
//
// which costs time in proportion to the arcs.
//
// A player with several actions has a payoff, which is its whole utility, and a row for each action, which holds the
// terms that depend on that action. In both, its other actions are sums of one term, and no other aggregate holds any
// of them. So slopes and cross partials come from the rows as before, and utilities and joint moves from the payoffs.
package model

import (
	"cmp"
	"math"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
)

// Model is a game. Once [Model.Finish] has run it never changes, and goroutines may share it.
type Model struct {
	Lower, Upper []float64
	// Declared is the box as the modeller wrote it. Lower and Upper have, for an infinite end, any that the constraints imply.
	Declared    [2][]float64
	Constraints *Constraints // nil if there are none
	Owners      []Player     // by action
	Features    []*Feature
	Utilities   *Formulas // the rows
	// Joint holds the payoffs, each at its player's first action. It is nil if everyone has one action.
	Joint   *Formulas
	Welfare *Family // of one member, whose action is Nobody; nil for the sum of utilities

	// Potential is the game's φ, or nil for the integral.
	Potential *Potential

	// The terms that are their own potential are kept out of the integral φ and out of the mismatch.
	Coupled  *Formulas      // the utilities without them
	Solitary *Formulas      // those that hold only the own action
	Shared   *autodiff.Tape // the sum of the rest, with the profile as its inputs; may be nil

	// OwnerIndices is Owners as the public packages give it.
	OwnerIndices func() []int
	Links        func() *Links
	// Ranges encloses every input over the whole box.
	Ranges func() *Ranges

	unbounded bool
	derived   *sync.Map // by derivation
}

// Player is a player's number. Every plain int that indexes a profile is an action, and [Model.Owner] leads from one
// to the other.
type Player int32

// Owner returns the player who chooses an action.
func (m *Model) Owner(action int) Player { return m.Owners[action] }

// Players returns the number of players.
func (m *Model) Players() int { return int(m.Owners[len(m.Owners)-1]) + 1 }

// Payoffs returns the players' utilities, each at its first action.
func (m *Model) Payoffs() *Formulas { return cmp.Or(m.Joint, m.Utilities) }

// ByPlayer returns the figure at each player's first action.
func (m *Model) ByPlayer(figures []float64) []float64 {
	filed := make([]float64, m.Players())
	for action, figure := range slices.Backward(figures) {
		filed[m.Owner(action)] = figure
	}
	return filed
}

// Nobody stands in for the own action of a formula that has none.
const Nobody = -1

// Family is a batch of formulas that one tape computes.
type Family struct {
	Actions []int32 // each member's own action, ascending
	Inputs  []Input // the first is the own action
	Tape    *autodiff.Tape
	// Siblings is the number of a payoff's further actions. They follow the first, both as actions and as inputs.
	Siblings int
	// Coupled and Solitary are the family's parts of the Model's formulas of those names.
	// If Coupled is nil, it is all of Tape.
	Coupled, Solitary *autodiff.Tape
	// Rough says that somewhere in the box Tape has a kink, or a value or derivative that is not finite.
	Rough bool
	// Singular says that somewhere in the box it may even be infinite or undefined.
	Singular bool
	// Doubtful says that this could not be ruled out even inside the box.
	Doubtful bool

	programs [programCount]program
}

// Input is one input of a family's tape.
type Input struct {
	Kind    Kind
	Values  []float64 // of a Column, by member
	Feature *Feature  // of an aggregate
	Matrix  Matrix    // of a Sum: a row for each member, a column for each position of Feature
	Cuts    []int32   // of a Pool: for each member, the first cell that it leaves out and the one after the last
}

// Kind says where an Input's value comes from.
type Kind uint8

// The kinds of input.
const (
	Own    Kind = iota // the member's action
	Column             // a constant
	Sum                // a weighted sum of a feature of other actions
	Total              // the sum of a feature over all the other actions
	Pool               // and over those in one pool that other players own
)

// Feature is a function of each single action in a range. Its tapes read only Own and Column inputs.
// It is zero on actions that no family has, but with no families at all it is the action itself.
type Feature struct {
	Formulas
	ID       int    // its place in Model.Features
	Totalled bool   // some input is its Total
	Pools    *Pools // nil unless some input is a Pool of it
	// Joint is nil unless the feature is a function of all of a player's actions. It then holds the values, each at
	// the player's first action, and Formulas holds rows, which serve only for slopes.
	Joint *Formulas
}

// For returns the formulas that give a program of the feature.
func (f *Feature) For(which Program) *Formulas {
	if which == Value && f.Joint != nil {
		return f.Joint
	}
	return &f.Formulas
}

// Identity reports whether the feature is the action itself.
func (f *Feature) Identity() bool { return len(f.Families) == 0 && f.Joint == nil }

// Has reports whether the feature can be other than zero on an action.
func (f *Feature) Has(action int) bool {
	if f.Identity() {
		return f.covers(action)
	}
	family, _ := f.Locate(action)
	if family == nil {
		family, _ = f.For(Value).Locate(action)
	}
	return family != nil
}

// Finish derives the rest of m from the box, Features, the families of Utilities, Welfare and Shared.
func (m *Model) Finish() {
	for _, feature := range m.Features {
		feature.Formulas = *NewFormulas(feature.First, feature.Count, feature.Families)
		if feature.Joint != nil {
			feature.Joint = NewFormulas(feature.First, feature.Count, feature.Joint.Families)
		}
		if feature.Pools != nil && feature.Pools.places == nil {
			feature.Pools.index(feature)
		}
	}
	if m.Constraints != nil {
		m.Constraints.finish()
	}
	m.finishUtilities()
}

// On returns the same game on another box, to be examined afresh. It shares the tapes and the data of m, so m must be
// as it was compiled: an examined model has dropped the branches that its own box never takes. It is not finished.
func (m *Model) On(lower, upper []float64) *Model {
	view := &Model{Lower: lower, Upper: upper, Declared: m.Declared, Owners: m.Owners}
	for _, feature := range m.Features {
		view.Features = append(view.Features, &Feature{ID: feature.ID, Totalled: feature.Totalled, Pools: feature.Pools})
	}
	copies := func(families ...*Family) (copied []*Family) {
		for _, f := range families {
			inputs := slices.Clone(f.Inputs)
			for k, input := range inputs {
				if input.Feature != nil {
					inputs[k].Feature = view.Features[input.Feature.ID]
				}
			}
			copied = append(copied, &Family{Actions: f.Actions, Inputs: inputs, Tape: f.Tape, Siblings: f.Siblings})
		}
		return copied
	}
	for id, feature := range m.Features {
		view.Features[id].Formulas = Formulas{First: feature.First, Count: feature.Count, Families: copies(feature.Families...)}
		if feature.Joint != nil {
			view.Features[id].Joint = &Formulas{Families: copies(feature.Joint.Families...)}
		}
	}
	if m.Joint != nil {
		view.Joint = &Formulas{Families: copies(m.Joint.Families...)}
	}
	view.Utilities = &Formulas{Families: copies(m.Utilities.Families...)}
	if c := m.Constraints; c != nil {
		view.Constraints = &Constraints{Families: copies(c.Families...), Equality: c.Equality, On: c.On}
	}
	view.Welfare = m.Welfare
	if m.Potential != nil {
		view.Potential = &Potential{NewFormulas(0, m.Size(), copies(m.Potential.Rows.Families...)), m.Potential.Whole}
	}
	for _, single := range view.Singles() {
		*single = copies(*single)[0]
	}
	return view
}

func (m *Model) finishUtilities() {
	var coupled, solitary []*Family
	for _, f := range m.Utilities.Families {
		if f.Coupled == nil {
			coupled = append(coupled, f)
			continue
		}
		coupled = append(coupled, f.WithTape(f.Coupled))
		solitary = append(solitary, f.WithTape(f.Solitary))
	}
	m.Utilities = NewFormulas(0, m.Size(), m.Utilities.Families)
	if m.Joint != nil {
		m.Joint = NewFormulas(0, m.Size(), m.Joint.Families)
	}
	if m.Declared[0] == nil {
		m.Declared = [2][]float64{m.Lower, m.Upper}
	}
	m.unbounded = math.IsInf(slices.Min(m.Lower), -1) || math.IsInf(slices.Max(m.Upper), 1)
	m.Coupled = NewFormulas(0, m.Size(), coupled)
	m.Solitary = NewFormulas(0, m.Size(), solitary)
	m.OwnerIndices = sync.OnceValue(func() []int {
		indices := make([]int, len(m.Owners))
		for action, owner := range m.Owners {
			indices[action] = int(owner)
		}
		return indices
	})
	m.derived = new(sync.Map)
	m.Links = sync.OnceValue(func() *Links { return newLinks(m) })
	m.Ranges = sync.OnceValue(func() *Ranges { return m.Enclose(m.Lower, m.Upper) })
}

// With returns the game on the same box and features that has these rows, and these payoffs if any.
func (m *Model) With(utilities, joint []*Family) *Model {
	game := &Model{Lower: m.Lower, Upper: m.Upper, Declared: m.Declared, Constraints: m.Constraints, Owners: m.Owners, Features: m.Features, Utilities: &Formulas{Families: utilities}}
	if joint != nil {
		game.Joint = &Formulas{Families: joint}
	}
	game.finishUtilities()
	return game
}

// WithTape returns a family with the members and inputs of f.
func (f *Family) WithTape(tape *autodiff.Tape) *Family {
	return &Family{Actions: f.Actions, Inputs: f.Inputs, Tape: tape, Siblings: f.Siblings, Rough: f.Rough, Singular: f.Singular, Doubtful: f.Doubtful}
}

// Trimmed returns the family without the inputs that its tape does not read.
func (f *Family) Trimmed() *Family {
	trimmed, g := f.WithTape(nil), autodiff.NewGraph()
	trimmed.Inputs, trimmed.Siblings = f.Inputs[:1:1], 0
	trimmed.Tape = g.Compile(g.Inline(f.Tape, func(k int) autodiff.Expr {
		if k == 0 {
			return g.Variable(0)
		}
		trimmed.Inputs = append(trimmed.Inputs, f.Inputs[k])
		if f.Inputs[k].Kind == Column {
			return g.Parameter(len(trimmed.Inputs) - 1)
		}
		return g.Variable(len(trimmed.Inputs) - 1)
	})...)
	return trimmed
}

// Subset returns the family of some of the members of f, given in ascending order.
func (f *Family) Subset(members []int32) *Family {
	if len(members) == len(f.Actions) {
		return f.WithTape(f.Tape)
	}
	subset := &Family{Actions: Pick(f.Actions, members), Tape: f.Tape, Siblings: f.Siblings, Rough: f.Rough, Singular: f.Singular, Doubtful: f.Doubtful}
	for _, input := range f.Inputs {
		switch input.Kind {
		case Column:
			input.Values = Pick(input.Values, members)
		case Sum:
			input.Matrix = input.Matrix.PickRows(members)
		case Pool:
			var cuts []int32
			for _, member := range members {
				cuts = append(cuts, input.Cuts[2*member:][:2]...)
			}
			input.Cuts = cuts
		}
		subset.Inputs = append(subset.Inputs, input)
	}
	return subset
}

// Pick returns the items at some positions.
func Pick[T any](all []T, positions []int32) []T {
	picked := make([]T, len(positions))
	for k, position := range positions {
		picked[k] = all[position]
	}
	return picked
}
