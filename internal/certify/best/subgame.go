package best

import (
	"math"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// subgame is a few players written out in their own actions, with everyone else held at a profile.
// Input k of its graph is the action actions[k]. The inputs after those are what the held players add to aggregates.
type subgame struct {
	model.Writer
	actions []int
	box     []interval.Interval // by input
	movers  []mover
	held    []float64 // the whole profile
	owned   []int     // all the actions of the players who move, fixed ones too
}

type mover struct {
	variables []int
	utility   autodiff.Expr // less the terms that none of its variables changes
}

// newSubgame lets some players move.
func newSubgame(m *model.Model, players []model.Player, held []float64) *subgame {
	s := &subgame{held: held}
	var owners []model.Player
	for _, player := range players {
		var variables []int
		for action := range m.ActionsOf(player) {
			s.owned = append(s.owned, action)
			if m.Lower[action] < m.Upper[action] {
				variables = append(variables, len(s.actions))
				s.actions, s.box = append(s.actions, action), append(s.box, m.Interval(action))
			}
		}
		if variables != nil {
			s.movers, owners = append(s.movers, mover{variables: variables}), append(owners, player)
		}
	}
	at := sync.OnceValue(func() *model.Ranges { return m.Enclose(held, held) })
	s.Writer = model.NewWriter(s.action, func(f *model.Family, member, k int) autodiff.Expr { return s.aggregate(at, f, member, k) })
	for k, player := range owners {
		s.movers[k].utility = s.Sum(s.changing(s.Utility(m, player), s.movers[k].variables))
	}
	return s
}

func (s *subgame) action(action int) autodiff.Expr {
	if k := slices.Index(s.actions, action); k >= 0 {
		return s.Variable(k)
	}
	return s.Constant(s.held[action])
}

// shortSum is the most terms of an aggregate that are written out whoever they belong to.
const shortSum = 64

func (s *subgame) aggregate(at func() *model.Ranges, f *model.Family, member, k int) autodiff.Expr {
	if f.TermCount(member, k) <= shortSum {
		return s.Sum(s.Terms(f, member, k, model.Nobody))
	}
	feature, rest := f.Inputs[k].Feature, at().Input(f, member, k)
	terms := []autodiff.Expr{s.Parameter(len(s.box))}
	for _, action := range s.owned {
		if weight := f.Weight(member, k, action); weight != 0 && action != int(f.Actions[member]) {
			rest = rest.Sub(at().Feature(feature, action).Scale(weight))
			terms = append(terms, s.Scale(weight, s.Feature(feature, model.Value, action)))
		}
	}
	s.box = append(s.box, rest)
	return s.Sum(terms)
}

// changing returns the terms of e that hold one of some variables.
func (s *subgame) changing(e autodiff.Expr, variables []int) []autodiff.Expr {
	holds := simplify.Marks(s.Graph, func(part autodiff.Expr) bool {
		k, isInput := s.Input(part)
		return isInput && slices.Contains(variables, k)
	})
	return slices.DeleteFunc(simplify.Addends(s.Graph, e, s.scaled), func(term autodiff.Expr) bool { return !holds(term) })
}

// scaled reports whether a product or quotient has a constant for one factor, and so is worth multiplying out.
func (s *subgame) scaled(e autodiff.Expr) bool {
	op, x, y := s.Node(e)
	return !s.Varies(y) || op == autodiff.Mul && !s.Varies(x)
}

// centre returns the middle of the box, as inputs.
func (s *subgame) centre() []float64 {
	x := make([]float64, len(s.box))
	for k, span := range s.box {
		x[k] = span.Mid()
	}
	return x
}

// profile returns the whole profile at some inputs.
func (s *subgame) profile(x []float64) []float64 {
	profile := slices.Clone(s.held)
	for k, action := range s.actions {
		profile[action] = x[k]
	}
	return profile
}

// inputs is the reverse of profile.
func (s *subgame) inputs(profile []float64) []float64 {
	x := s.centre()
	for k, action := range s.actions {
		x[k] = profile[action]
	}
	return x
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
