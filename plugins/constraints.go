package plugins

import (
	"errors"
	"fmt"
	"slices"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

func encodeConstraints(c solvers.Constraints) (list []*wire.Constraint) {
	for k := range constraintCount(c) {
		list = append(list, &wire.Constraint{Equality: c.Equality(k), Player: int32(c.On(k))})
	}
	return list
}

func constraintCount(c solvers.Constraints) int {
	if c == nil {
		return 0
	}
	return c.Count()
}

// aboutConstraints answers one of the questions about constraints.
func (o *oracle) aboutConstraints(question *wire.Question) ([]float64, error) {
	if o.constraints == nil {
		return nil, errors.New("asked about the constraints of a game that has none")
	}
	byAction, byConstraint := slices.Clone(o.profile), make([]float64, o.constraints.Count())
	switch question.Kind {
	case wire.Question_KIND_CONSTRAINTS:
		o.constraints.Values(byConstraint, o.profile)
		return byConstraint, nil
	case wire.Question_KIND_PROJECTION:
		if players := playerCount(o.game.Owners()); int64(question.Player) >= int64(players) {
			return nil, fmt.Errorf("asked to project player %d, but the last is %d", question.Player, players-1)
		}
		o.constraints.Project(byAction, o.profile, int(question.Player))
		return byAction, nil
	}
	if o.constraintJacobian == nil {
		o.constraintJacobian = o.constraints.Jacobian(o.profile)
	}
	multiply, product, direction := o.constraintJacobian.Mul, byConstraint, byAction
	if question.Kind == wire.Question_KIND_CONSTRAINT_TRANSPOSED_PRODUCT {
		multiply, product, direction = o.constraintJacobian.MulTransposed, byAction, byConstraint
	}
	if err := wire.Unpack(direction, question.Direction); err != nil {
		return nil, fmt.Errorf("asked to multiply the constraints' Jacobian by %w", err)
	}
	multiply(product, direction)
	return product, nil
}

// remoteConstraints is the solvers.Constraints of a remoteGame.
type remoteConstraints struct {
	game *remoteGame
	list []*wire.Constraint
}

func (c remoteConstraints) Count() int          { return len(c.list) }
func (c remoteConstraints) Equality(k int) bool { return c.list[k].Equality }
func (c remoteConstraints) On(k int) int        { return int(c.list[k].Player) }

func (c remoteConstraints) Values(dst, profile []float64) {
	c.game.vector(dst, wire.Question_KIND_CONSTRAINTS, profile, nil)
}

func (c remoteConstraints) Jacobian(profile []float64) solvers.Matrix {
	return remoteConstraintJacobian{c.game, slices.Clone(profile)}
}

func (c remoteConstraints) Project(dst, profile []float64, player int) {
	projected := make([]float64, len(profile))
	answer := c.game.askAt(profile, &wire.Question{Kind: wire.Question_KIND_PROJECTION, Player: uint32(player)})
	unpackOrNaN(projected, answer.GetValues())
	for action, owner := range c.game.owners {
		if owner == player {
			dst[action] = projected[action]
		}
	}
}

type remoteConstraintJacobian struct {
	game    *remoteGame
	profile []float64
}

func (j remoteConstraintJacobian) Mul(dst, v []float64) {
	j.game.vector(dst, wire.Question_KIND_CONSTRAINT_PRODUCT, j.profile, v)
}

func (j remoteConstraintJacobian) MulTransposed(dst, v []float64) {
	j.game.vector(dst, wire.Question_KIND_CONSTRAINT_TRANSPOSED_PRODUCT, j.profile, v)
}
