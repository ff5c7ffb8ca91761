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
package model

import (
	"slices"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
)

// Model is a game. Once [Model.Finish] has run it never changes, and goroutines may share it.
type Model struct {
	Lower, Upper []float64
	Owners       []Player // by action
	Features     []*Feature
	Utilities    *Formulas
	Welfare      *Family // of one member, whose action is Nobody; nil for the sum of utilities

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
}

// Player is a player's number. Every plain int that indexes a profile is an action, and [Model.Owner] leads from one
// to the other.
type Player int32

// Owner returns the player who chooses an action.
func (m *Model) Owner(action int) Player { return m.Owners[action] }

// Players returns the number of players.
func (m *Model) Players() int { return int(m.Owners[len(m.Owners)-1]) + 1 }

// ByPlayer files a figure of each action under its owner, who must have no other action.
func (m *Model) ByPlayer(figures []float64) []float64 {
	filed := make([]float64, m.Players())
	for action, figure := range figures {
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
	Feature *Feature  // of a Sum or a Total
	Matrix  Matrix    // of a Sum: a row for each member, a column for each position of Feature
}

// Kind says where an Input's value comes from.
type Kind uint8

// The kinds of input.
const (
	Own    Kind = iota // the member's action
	Column             // a constant
	Sum                // a weighted sum of a feature of other actions
	Total              // the sum of a feature over all the other actions
)

// Feature is a function of each single action in a range. Its tapes read only Own and Column inputs.
// It is zero on actions that no family has, but with no families at all it is the action itself.
type Feature struct {
	Formulas
	ID       int  // its place in Model.Features
	Totalled bool // some input is its Total
}

// Identity reports whether the feature is the action itself.
func (f *Feature) Identity() bool { return len(f.Families) == 0 }

// Has reports whether the feature can be other than zero on an action.
func (f *Feature) Has(action int) bool {
	if f.Identity() {
		return f.covers(action)
	}
	family, _ := f.Locate(action)
	return family != nil
}

// Finish derives the rest of m from the box, Features, the families of Utilities, Welfare and Shared.
func (m *Model) Finish() {
	for _, feature := range m.Features {
		feature.Formulas = *NewFormulas(feature.First, feature.Count, feature.Families)
	}
	m.finishUtilities()
}

// On returns the same game on another box, to be examined afresh. It shares the tapes and the data of m, so m must be
// as it was compiled: an examined model has dropped the branches that its own box never takes. It is not finished.
func (m *Model) On(lower, upper []float64) *Model {
	view := &Model{Lower: lower, Upper: upper, Owners: m.Owners}
	for _, feature := range m.Features {
		view.Features = append(view.Features, &Feature{ID: feature.ID, Totalled: feature.Totalled})
	}
	copies := func(families ...*Family) (copied []*Family) {
		for _, f := range families {
			inputs := slices.Clone(f.Inputs)
			for k, input := range inputs {
				if input.Feature != nil {
					inputs[k].Feature = view.Features[input.Feature.ID]
				}
			}
			copied = append(copied, &Family{Actions: f.Actions, Inputs: inputs, Tape: f.Tape})
		}
		return copied
	}
	for id, feature := range m.Features {
		view.Features[id].Formulas = Formulas{First: feature.First, Count: feature.Count, Families: copies(feature.Families...)}
	}
	view.Utilities = &Formulas{Families: copies(m.Utilities.Families...)}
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
	m.Coupled = NewFormulas(0, m.Size(), coupled)
	m.Solitary = NewFormulas(0, m.Size(), solitary)
	m.OwnerIndices = sync.OnceValue(func() []int {
		indices := make([]int, len(m.Owners))
		for action, owner := range m.Owners {
			indices[action] = int(owner)
		}
		return indices
	})
	m.Links = sync.OnceValue(func() *Links { return newLinks(m) })
	m.Ranges = sync.OnceValue(func() *Ranges { return m.Enclose(m.Lower, m.Upper) })
}

// With returns the game on the same box and features whose utilities are these families.
func (m *Model) With(utilities []*Family) *Model {
	game := &Model{Lower: m.Lower, Upper: m.Upper, Owners: m.Owners, Features: m.Features, Utilities: &Formulas{Families: utilities}}
	game.finishUtilities()
	return game
}

// WithTape returns a family with the members and inputs of f.
func (f *Family) WithTape(tape *autodiff.Tape) *Family {
	return &Family{Actions: f.Actions, Inputs: f.Inputs, Tape: tape, Rough: f.Rough, Singular: f.Singular, Doubtful: f.Doubtful}
}

// Trimmed returns the family without the inputs that its tape does not read.
func (f *Family) Trimmed() *Family {
	trimmed, g := f.WithTape(nil), autodiff.NewGraph()
	trimmed.Inputs = f.Inputs[:1:1]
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
	subset := &Family{Actions: Pick(f.Actions, members), Tape: f.Tape, Rough: f.Rough, Singular: f.Singular, Doubtful: f.Doubtful}
	for _, input := range f.Inputs {
		switch input.Kind {
		case Column:
			input.Values = Pick(input.Values, members)
		case Sum:
			input.Matrix = input.Matrix.PickRows(members)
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
