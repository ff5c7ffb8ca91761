package interp

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
)

// recipe is how to compile a game again with other values of its free parameters.
type recipe struct {
	free   []*dsl.Definition
	moving map[*dsl.Symbol]bool  // the definitions that use a free parameter
	kept   map[*dsl.Symbol]value // the values of the others, so that no file is read again
	values map[string][]float64  // that replace those of free parameters
}

// newRecipe refuses a parameter that cannot change smoothly.
func newRecipe(file *dsl.File, free, show []string) (recipe, error) {
	if len(free) == 0 {
		return recipe{}, nil
	}
	r := recipe{kept: map[*dsl.Symbol]value{}}
	var lets []*dsl.Definition
	for _, name := range show {
		lets = append(lets, definitionOf(file.Statements, name))
	}
	for _, name := range free {
		d := definitionOf(file.Statements, name)
		if d == nil || d.Symbol.Kind != dsl.KindParam {
			return r, dsl.Diagnostics{{
				Source: file.Source, Message: "the game has no param named " + text.Label(name),
				Hint: nameHint(file.Statements, dsl.KindParam, name, "give the number a name in the file, as in param tax = 1"),
			}}
		}
		if place, what := dsl.Shaped(file, signatures(), d.Symbol, lets); place != nil {
			return r, dsl.Diagnostics{{
				Source: file.Source, Span: place.Where(), Message: fmt.Sprintf("%s decides %s here, so nothing has a derivative by it", name, what),
				Hint: "compare its values with alphagame sweep --vary",
			}}
		}
		if !slices.Contains(r.free, d) {
			r.free = append(r.free, d)
		}
	}
	r.moving = dependents(file.Statements, r.free, nil)
	return r, nil
}

// dependents returns the definitions that use some others, directly or not. Those with given values use nothing.
func dependents(statements []dsl.Statement, roots []*dsl.Definition, given map[string][]float64) map[*dsl.Symbol]bool {
	found := map[*dsl.Symbol]bool{}
	moves := func(e dsl.Expr) bool {
		name, isName := e.(*dsl.Name)
		return isName && (found[name.Symbol] || slices.ContainsFunc(roots, func(root *dsl.Definition) bool { return root.Symbol == name.Symbol }))
	}
	for _, statement := range statements {
		if d, defines := statement.(*dsl.Definition); defines && !d.IsEntry && given[d.Symbol.Name] == nil && d.Holds(moves) {
			found[d.Symbol] = true
		}
	}
	return found
}

// settled returns the value of a definition, with any numbers that replace its own.
func (c *compiler) settled(d *dsl.Definition) value {
	v, known := c.kept[d.Symbol]
	if !known {
		v = c.valueOf(d)
	}
	if !known && c.kept != nil && !c.moving[d.Symbol] {
		c.kept[d.Symbol] = v
	}
	values := c.values[d.Symbol.Name]
	if values == nil {
		return v
	}
	if t, isTable := v.object.(*table); isTable {
		return value{object: &table{name: t.name, axes: t.axes, values: values}}
	}
	return numeric(values[0])
}

// listFree gives a game its free parameters, and the means to change them.
func (c *compiler) listFree(game *Game) {
	for _, d := range c.free {
		v, q := c.meanings[d.Symbol].value, Quantity{Name: d.Symbol.Name}
		if t, isTable := v.object.(*table); isTable {
			q.Values, q.Entry = t.values, t.entry
		} else if v.object == nil {
			q.Values = []float64{v.number}
		}
		if len(q.Values) == 0 {
			c.fail(d.Symbol, "compare its values with alphagame sweep --vary", "%s holds no numbers, so nothing has a derivative by it", q.Name)
		}
		game.free = append(game.free, q)
	}
	if c.free != nil {
		game.template = c.again()
	}
}

func (t *table) entry(place int) string {
	labels := make([]string, len(t.axes))
	for k, along := range slices.Backward(t.axes) {
		labels[k], place = along.labels.Text(place%along.labels.Len()), place/along.labels.Len()
	}
	return t.name + "[" + strings.Join(labels, ",") + "]"
}

// Free returns the parameters of Options.Free. The caller must not change their values.
func (g *Game) Free() []Quantity { return slices.Clone(g.free) }

// With compiles the game again with other numbers for some of its Free parameters. Its Source stays as it was.
func (g *Game) With(ctx context.Context, values map[string][]float64) (*Game, error) {
	c := g.compilerWith(ctx, values)
	return c.run(c.statements)
}

// Draft is With for a game that is only evaluated, and so is not examined. It is for the packages of this module.
func (g *Game) Draft(ctx context.Context, values map[string][]float64) (*Game, error) {
	c := g.compilerWith(ctx, values)
	c.drafts = true
	return c.run(c.statements)
}

func (g *Game) compilerWith(ctx context.Context, values map[string][]float64) *compiler {
	c := g.template.again()
	c.ctx, c.given, c.files, c.values = ctx, nil, slices.Clone(g.files), map[string][]float64{}
	maps.Copy(c.values, g.template.values)
	maps.Copy(c.values, values)
	return c
}
