package interp

import (
	"context"
	"errors"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/model"
)

// Lifted is a game in which the entries of one table are fixed actions, so that every derivative by an action is also
// one by an entry. It is for the packages of this module.
type Lifted struct {
	Model *model.Model
	// Formulas has those of Compiled.Shown, and then one for each of Ends.
	Formulas *model.Model
	Actions  []int // where each action of the game is
	Entries  []int // and each entry of the table
	Ends     []End
}

// End is an end of an action's interval that moves with the table.
type End struct {
	Action int // in the lifted game
	Upper  bool
}

// lifting is the state for compiling a Lifted.
type lifting struct {
	table   *dsl.Definition
	derived map[*dsl.Symbol]bool // these become lets
	array   *array
	values  []float64
	ends    []movingEnd
}

type movingEnd struct {
	array *array
	node  *node
	upper bool
}

// Lift compiles the game with one of its Free tables left as a symbol.
func (g *Game) Lift(ctx context.Context, name string) (*Lifted, error) {
	c := g.compilerWith(ctx, nil)
	d := definitionOf(c.statements, name)
	c.drafts, c.lifting = true, &lifting{table: d, derived: dependents(c.statements, []*dsl.Definition{d}, c.values)}
	delete(c.lifting.derived, d.Symbol) // its own entries may use it
	for _, statement := range c.statements {
		if d, defines := statement.(*dsl.Definition); defines && c.lifting.derived[d.Symbol] && !isFormula(d) {
			return nil, errors.New(d.Symbol.Name + " is made from it, and is no plain formula")
		}
	}
	game, err := c.run(c.statements)
	if faults, ok := errors.AsType[dsl.Diagnostics](err); ok {
		return nil, errors.New(faults[slices.IndexFunc(faults, func(d dsl.Diagnostic) bool { return d.Severity == dsl.SeverityError })].Message)
	}
	if err != nil {
		return nil, err
	}
	return game.lifted, nil
}

// isFormula reports whether a definition means the same as a let.
func isFormula(d *dsl.Definition) bool {
	opaque := func(e dsl.Expr) bool {
		_, isList := e.(*dsl.List)
		call, isCall := e.(*dsl.Call)
		return isList || isCall && call.Function.Symbol.Kind == dsl.KindBuiltin && functions()[call.Function.Name].Random
	}
	return d.Symbol.Kind == dsl.KindLet || d.Symbol.Kind == dsl.KindParam && d.Entries == nil && !d.Holds(opaque)
}

// liftTable declares the entries as actions. They go to the players who index the table, if any do, since a sum such
// as that of w[j] * x[j] then keeps its structure.
func (c *compiler) liftTable(d *dsl.Definition, t *table) {
	owners := t.axes[0].labels
	var g *group
	if k := slices.IndexFunc(c.roster.groups, func(g *group) bool { return !g.single && g.labels.Equal(owners) }); k >= 0 {
		g = c.roster.groups[k]
	} else {
		g = c.declareGroup(d.Symbol, owners)
		g.passive = true
	}
	a := c.declareArray(d.Symbol, g)
	a.lower, a.upper, a.span = t.values, t.values, interval.Interval{Lo: floats.Min(t.values), Hi: floats.Max(t.values)}
	if len(t.axes) > 1 {
		each := len(t.values) / owners.Len()
		a.axes, a.loose = t.axes[1:], make([]bool, len(t.axes)-1)
		for position := range owners.Len() + 1 {
			a.starts = append(a.starts, int32(position*each))
		}
		for entry := range t.values {
			a.keys = append(a.keys, int64(entry%each))
		}
	}
	c.lifting.array, c.lifting.values = a, t.values
}

// noteEnds keeps the ends of an array's intervals that hold the table.
func (l *lifting) noteEnds(a *array, lower, upper *node) {
	for _, end := range []movingEnd{{a, lower, false}, {a, upper, true}} {
		if end.node.varies {
			l.ends = append(l.ends, end)
		}
	}
}

// addEnds adds a formula for each end that moves.
func (c *compiler) addEnds() (ends []End) {
	for _, end := range c.lifting.ends {
		a := end.array
		own := &constraints{indices: make([]string, len(a.axes)+1), members: make([][]value, len(a.axes)+1)}
		for entry := range a.size() {
			own.members[0] = append(own.members[0], value{position: a.owner(entry), object: a.group.labels})
			for along := range a.axes {
				own.members[along+1] = append(own.members[along+1], a.label(entry, along))
			}
			ends = append(ends, End{a.action(entry), end.upper})
		}
		c.addFormulas(own, a.size(), end.node)
	}
	return ends
}

func (c *compiler) finishLifting(game *Game, ends []End) {
	l := &Lifted{Model: game.compiled.Model, Formulas: game.compiled.Shown, Ends: ends}
	isEntry := make([]bool, l.Model.Size())
	for entry := range c.lifting.values {
		action := c.lifting.array.action(entry)
		l.Entries, isEntry[action] = append(l.Entries, action), true
	}
	for action, taken := range isEntry {
		if !taken {
			l.Actions = append(l.Actions, action)
		}
	}
	game.lifted = l
}
