package interp

import (
	"fmt"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/bound/logdomain"
	"github.com/alphagame/alphagame/internal/model"
)

// Quantity is a let or a parameter, with its numbers. A family has them in the order of its sets, the last varying
// fastest. What has no value is NaN.
type Quantity struct {
	Name   string
	Values []float64
	// Entry returns the name of one number, such as price[north]. It is nil if the quantity has no indices.
	Entry func(k int) string
}

// EntryName is Entry, or else the Name.
func (q Quantity) EntryName(k int) string {
	if q.Entry == nil {
		return q.Name
	}
	return q.Entry(k)
}

// Shown evaluates the lets of Options.Show at a profile.
func (g *Game) Shown(profile []float64) []Quantity {
	m := g.compiled.Shown
	if m == nil {
		return nil
	}
	values, point := make([]float64, m.Constraints.Count()), m.NewPoint()
	point.Set(profile)
	point.ConstraintValues(values)
	return g.AsShown(values)
}

// AsShown divides a number for each formula of Compiled.Shown among the lets. It is for the packages of this module.
func (g *Game) AsShown(values []float64) []Quantity {
	shown := slices.Clone(g.shown)
	for k := range shown {
		count := len(shown[k].Values)
		shown[k].Values, values = values[:count:count], values[count:]
	}
	return shown
}

// checkShown refuses a name that is not a let with a value.
func checkShown(file *dsl.File, show []string) error {
	for _, name := range show {
		d := definitionOf(file.Statements, name)
		fault := dsl.Diagnostic{Source: file.Source, Message: fmt.Sprintf("the game has no let named %s", text.Label(name))}
		switch {
		case d != nil && d.Symbol.Kind == dsl.KindLet && d.Arguments == nil:
			continue
		case d != nil && d.Symbol.Kind == dsl.KindLet:
			fault.Span, fault.Message = d.Symbol.Span, name+" is a function, so it has no one value"
			fault.Hint = "give the value that you want a let of its own"
		default:
			fault.Hint = nameHint(file.Statements, dsl.KindLet, name, "name the quantity in the file, as in let total = x + y")
		}
		return dsl.Diagnostics{fault}
	}
	return nil
}

// nameHint offers the names of one kind in place of an unknown one.
func nameHint(statements []dsl.Statement, kind dsl.Kind, name, ifNone string) string {
	var known []string
	for _, statement := range statements {
		if d, defines := statement.(*dsl.Definition); defines && d.Symbol.Kind == kind && d.Arguments == nil && !d.IsEntry {
			known = append(known, d.Symbol.Name)
		}
	}
	if near, found := text.Nearest(name, known); found {
		return "did you mean " + near + "?"
	}
	if known == nil {
		return ifNone
	}
	return "it has " + strings.Join(known, ", ")
}

// compileShown gives the shown lets a model of their own, so that they change nothing that is proven of the game.
func (c *compiler) compileShown(game *Game) {
	if len(c.show) == 0 && c.lifting == nil {
		return
	}
	played := c.model
	c.model = &model.Model{Lower: played.Lower, Upper: played.Upper, Owners: played.Owners, Utilities: &model.Formulas{}, Constraints: &model.Constraints{}}
	c.features, game.shown = featureTable{}, nil
	for k, name := range c.show {
		if slices.Index(c.show, name) == k {
			game.shown = append(game.shown, c.showLet(definitionOf(c.statements, name)))
		}
	}
	var ends []End
	if c.lifting != nil {
		ends = c.addEnds()
	}
	c.buildFeatures()
	if inAggregate := logdomain.Stabilise(c.model); inAggregate && !c.unrollsExponentials {
		c.unrollsExponentials = true
		c.compileShown(game)
		return
	}
	splitRows(c.model)
	c.model.Finish()
	game.compiled.Shown = c.model
	if c.lifting != nil {
		c.finishLifting(game, ends)
	}
}

func (c *compiler) showLet(d *dsl.Definition) Quantity {
	own, count := &constraints{name: d.Symbol.Name}, 1
	var indices []*node
	for level, binder := range d.Domain {
		indices, own.indices = append(indices, c.bind(binder, level)), append(own.indices, indexName(binder))
	}
	q := Quantity{Name: own.name}
	if indices != nil {
		own.members = c.listTuples(d, d.Domain, nil, indices, 1, func(count int) {
			if count > maxLabels {
				c.active = 0
				c.fail(d.Symbol, "", "%s has more than %d entries, which is the most that can be shown", own.name, maxLabels)
			}
		})
		count, q.Entry = len(own.members[0]), own.entry
	}
	c.addFormulas(own, count, c.expandLet(d.Symbol, d, indices))
	q.Values = make([]float64, count)
	return q
}

// addFormulas adds a formula for each of some tuples to the model's constraints.
func (c *compiler) addFormulas(own *constraints, count int, body *node) {
	all := c.model.Constraints
	own.first = all.Count()
	all.Equality = append(all.Equality, make([]bool, count)...)
	all.On = append(all.On, slices.Repeat([]model.Player{model.Nobody}, count)...)
	if count > 0 {
		all.Families = append(all.Families, c.families(formula{body: body, constraints: own}, upTo(count), 0)...)
	}
}
