package dsl

import (
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
)

// entry checks a statement such as param b[3] = 0.5, which replaces an entry of the table just before it.
// It reports false for any other definition.
func (c *checker) entry(d *Definition) bool {
	e := c.names[d.Symbol.Name]
	bound := func(b Binder) bool { return b.Index != nil }
	if e == nil || e.symbol.Kind != KindParam || e.indices == 0 || d.Symbol.Kind != KindParam || d.Domain == nil || slices.ContainsFunc(d.Domain, bound) {
		return false
	}
	if name, isName := d.Domain[0].Set.(*Name); isName && c.names[name.Name] != nil && c.names[name.Name].typ == TypeSet {
		return false // it is declared twice
	}
	d.IsEntry = true
	table := c.lastTable
	switch {
	case table == nil || table.Symbol != e.symbol:
		c.report(problem(d.Symbol, "an entry of %s can be replaced only straight after its table", d.Symbol.Name).
			withHint("move this statement below that on line %d", c.line(e.symbol)))
	case len(d.Domain) != e.indices:
		c.report(problem(d.Symbol, "%s takes %s, not %d", d.Symbol.Name, text.CountOf(e.indices, "index", "indices"), len(d.Domain)))
	default:
		for _, binder := range d.Domain {
			c.inLabel = binder.Set
			c.constant(binder.Set, TypeLabel, "an index")
		}
		c.constant(d.Value, TypeLabel, roleParameter)
		table.Entries = append(table.Entries, d)
	}
	return true
}

// refersToUtility reports whether an index is utility[…], in a place where that means a player's utility.
func (c *checker) refersToUtility(index *Index) bool {
	if index.Base.Name != "utility" || c.names["utility"] != nil || c.family != nil && c.family.symbol.Name == "utility" {
		return false
	}
	switch s := c.statement.(type) {
	case *Welfare:
		return true
	case *Definition:
		return s.Symbol.Kind == KindLet && c.hasUtility
	}
	return false
}

func (c *checker) utilityOf(index *Index) value {
	if len(index.Indices) != 1 {
		c.report(problem(index, "utility takes 1 index, not %d", len(index.Indices)).withHint("write utility[i]"))
		return value{}
	}
	index.Base.Symbol = &Symbol{index.Base.Span, index.Base.Name, KindUtility}
	c.inLabel = index.Indices[0]
	c.constant(index.Indices[0], TypeLabel, roleOwner)
	return value{TypeNumber, dependence{action: index.Base.Symbol, through: index.Base}}
}
