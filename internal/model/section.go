package model

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
)

// Section writes formulas in the actions of a few players, with everyone else held at a profile.
// Its Variable k is Actions[k]. The Parameters after those are what the held players add to long aggregates.
type Section struct {
	Writer
	Actions []int
	Box     []interval.Interval // by input
	Held    []float64           // the whole profile

	at        func() *Ranges
	owned     []int // all the actions of those players, fixed ones too
	variables map[int]int
}

// NewSection lets some players move. at encloses the aggregates at the held profile, and is called only if needed.
func (m *Model) NewSection(players []Player, held []float64, at func() *Ranges) *Section {
	s := &Section{Held: held, at: at, variables: map[int]int{}}
	for _, player := range players {
		for action := range m.ActionsOf(player) {
			s.owned = append(s.owned, action)
			if m.Lower[action] < m.Upper[action] {
				s.variables[action] = len(s.Actions)
				s.Actions, s.Box = append(s.Actions, action), append(s.Box, m.Interval(action))
			}
		}
	}
	s.Writer = NewWriter(s.action, s.aggregate)
	return s
}

// Everyone lists the players.
func (m *Model) Everyone() []Player {
	players := make([]Player, m.Players())
	for player := range players {
		players[player] = Player(player)
	}
	return players
}

func (s *Section) action(action int) autodiff.Expr {
	if k, moves := s.variables[action]; moves {
		return s.Variable(k)
	}
	return s.Constant(s.Held[action])
}

// ShortSum is the most terms of an aggregate that a Section writes out whoever they belong to.
const ShortSum = 64

func (s *Section) aggregate(f *Family, member, k int) autodiff.Expr {
	if f.TermCount(member, k) <= ShortSum || len(s.owned) == len(s.Held) {
		return s.Sum(s.Terms(f, member, k, Nobody))
	}
	feature, rest := f.Inputs[k].Feature, s.at().Input(f, member, k)
	terms := []autodiff.Expr{s.Parameter(len(s.Box))}
	for _, action := range s.owned {
		if weight := f.Weight(member, k, action); weight != 0 && action != int(f.Actions[member]) {
			rest = rest.Sub(s.at().Feature(feature, action).Scale(weight))
			terms = append(terms, s.Scale(weight, s.Feature(feature, Value, action)))
		}
	}
	s.Box = append(s.Box, rest)
	return s.Sum(terms)
}

// Point returns the inputs at a profile.
func (s *Section) Point(profile []float64) []float64 {
	x := make([]float64, len(s.Box))
	for k, span := range s.Box {
		x[k] = span.Mid()
	}
	for k, action := range s.Actions {
		x[k] = profile[action]
	}
	return x
}

// Profile returns the whole profile at some inputs.
func (s *Section) Profile(x []float64) []float64 {
	profile := slices.Clone(s.Held)
	for k, action := range s.Actions {
		profile[action] = x[k]
	}
	return profile
}
