package best

import (
	"math"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// subgame is a few players written out in their own actions, with everyone else held at a profile.
type subgame struct {
	*model.Section
	movers []mover
}

type mover struct {
	variables []int
	utility   autodiff.Expr // less the terms that none of its variables changes
}

// newSubgame lets some players move.
func newSubgame(m *model.Model, players []model.Player, held []float64) *subgame {
	s := &subgame{Section: m.NewSection(players, held, sync.OnceValue(func() *model.Ranges { return m.Enclose(held, held) }))}
	for _, player := range players {
		var variables []int
		for variable, action := range s.Actions {
			if m.Owner(action) == player {
				variables = append(variables, variable)
			}
		}
		if variables != nil {
			s.movers = append(s.movers, mover{variables, s.Sum(s.changing(s.Utility(m, player), variables))})
		}
	}
	return s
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
	x := make([]float64, len(s.Box))
	for k, span := range s.Box {
		x[k] = span.Mid()
	}
	return x
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
