package present

import (
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/interp"
)

func constraintName(game *interp.Game, constraint int) string {
	return text.Label(game.Constraint(constraint))
}

// constraintList names at most so many constraints, as in "the constraints a, b and 4 more".
func constraintList(game *interp.Game, constraints []int, most int) string {
	names := firstOf(constraints, most, func(constraint int) string { return constraintName(game, constraint) })
	if len(constraints) == 1 {
		return "the constraint " + names
	}
	return "the constraints " + names
}

// breach says what an infeasible profile does, without a subject.
func breach(game *interp.Game, f analysis.Feasibility) string {
	words := "breaks " + constraintList(game, f.Broken, mostNamed)
	if !text.Finite(f.Violation) {
		return words + ", where a value is not finite"
	}
	return words + ", with a largest violation of " + text.Number(f.Violation)
}

// writeConflict is the answer for a game that is proven infeasible.
func writeConflict(page *document.Page, game *interp.Game, conflict []int) {
	page.Headline("The game is infeasible, proven: no profile meets all of its constraints.")
	page.Say("Within the actions' intervals, %s.", conflictText(game, conflict))
	if len(conflict) > mostListed {
		page.Say("--json lists them.")
	}
}

func conflictText(game *interp.Game, conflict []int) string {
	words := constraintList(game, conflict, mostListed) + " cannot hold"
	if len(conflict) > 1 {
		words += " together"
	}
	return words
}

// alone is how a player may move.
func alone(game *interp.Game) string {
	if game.ConstraintCount() > 0 {
		return "by moving alone within the constraints"
	}
	return "by moving alone"
}

// writeBinding shows the constraints that bind at a feasible profile. The multipliers may be nil.
func writeBinding(page *document.Page, game *interp.Game, f analysis.Feasibility, multipliers []float64) {
	if game.ConstraintCount() == 0 || f.Broken != nil {
		return
	}
	page.Break()
	switch {
	case f.Binding == nil:
		page.Say("No constraint binds.")
		return
	case multipliers == nil:
		page.Say("Binding here: %s.", constraintList(game, f.Binding, mostListed))
		return
	case len(f.Binding) > mostListed:
		title := text.Integer(len(f.Binding)) + " of " + text.Integer(game.ConstraintCount()) + " constraints bind"
		writeSpread(page, title, multiplierGroups(game, f.Binding, multipliers))
	default:
		var rows [][]string
		for _, constraint := range f.Binding {
			rows = append(rows, []string{constraintName(game, constraint), text.Number(multipliers[constraint])})
		}
		page.Table([]string{"binding constraint", "multiplier"}, rows...)
	}
	page.Break()
	page.Say("A multiplier is the utility that a player gains for each unit by which the constraint is loosened%s.", equalityGloss(game, f.Binding))
}

func equalityGloss(game *interp.Game, binding []int) string {
	equality := game.Compiled().Model.Constraints.Equality
	if slices.ContainsFunc(binding, func(constraint int) bool { return equality[constraint] }) {
		return ", or the right side of an equality is raised"
	}
	return ""
}

// multiplierGroups splits the multipliers of some constraints, which are in order, by their declarations.
func multiplierGroups(game *interp.Game, constraints []int, multipliers []float64) (groups []column) {
	for _, constraint := range constraints {
		name := text.Label(game.ConstraintGroup(constraint))
		if len(groups) == 0 || groups[len(groups)-1].title != name {
			groups = append(groups, column{title: name})
		}
		last := &groups[len(groups)-1]
		last.values = append(last.values, multipliers[constraint])
	}
	for k, group := range groups {
		groups[k].title = text.Count(len(group.values), "multiplier") + " of " + group.title
	}
	return groups
}

// feasibilityJSON has the keys that every judged profile has. The multipliers may be nil.
func feasibilityJSON(game *interp.Game, f analysis.Feasibility, multipliers []float64) document.Object {
	var byName document.Object
	for constraint, multiplier := range multipliers {
		byName = append(byName, document.Object{{game.Constraint(constraint), multiplier}}...)
	}
	return document.Object{
		{"feasible", f.Broken == nil}, {"violation", f.Violation},
		{"broken", constraintsJSON(game, f.Broken)}, {"binding", constraintsJSON(game, f.Binding)}, {"multipliers", byName},
	}
}

func constraintsJSON(game *interp.Game, constraints []int) document.Names {
	return document.Names{Count: len(constraints), Name: func(k int) string { return game.Constraint(constraints[k]) }}
}
