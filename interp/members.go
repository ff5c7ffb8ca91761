package interp

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp/network"
)

// definitionOf returns the statement that declares a name, or nil.
func definitionOf(statements []dsl.Statement, name string) *dsl.Definition {
	for _, statement := range statements {
		if d, defines := statement.(*dsl.Definition); defines && d.Symbol.Name == name {
			return d
		}
	}
	return nil
}

// Members returns the members of a set, such as nodes(G), as values for a parameter in Options.Set.
// It returns nil if the text is no set, or if the name is that of a set itself.
func Members(ctx context.Context, path string, options Options, parameter, set string) ([]string, error) {
	source, err := readGame(path, options)
	if err != nil {
		return nil, unreadable(path, err)
	}
	file, err := dsl.Parse(path, source)
	if err != nil {
		return nil, err
	}
	name, _, _ := strings.Cut(parameter, "[")
	d := definitionOf(file.Statements, name)
	if d == nil || d.Symbol.Kind != dsl.KindParam || d.Domain != nil && name == parameter {
		return nil, nil
	}
	c := newCompiler(ctx, options.Seed)
	if file, err = c.admit(file, options.Set, options.Data); err != nil {
		return nil, err
	}
	extended, err := dsl.Parse(path, fmt.Appendf(nil, "%s\nset values_of_%s = %s\n", file.Source.Text, name, set))
	if isSet := err == nil && dsl.Check(extended, signatures()).Err() == nil; !isSet {
		return nil, nil
	}
	c.source, c.open = extended.Source, options.Open
	var labels *network.Labels
	c.attempt(func() {
		var last *dsl.Symbol
		for _, statement := range extended.Statements {
			if d, defines := statement.(*dsl.Definition); defines {
				c.define(d)
				last = d.Symbol
			}
		}
		labels = c.labels(c.meanings[last])
	})
	if labels == nil {
		return nil, cmp.Or(ctx.Err(), c.diagnostics.Err())
	}
	_, isText := d.Value.(*dsl.Text)
	return names(labels.Len(), func(k int) string {
		if label := labels.Text(k); isText && d.Domain == nil && !strings.Contains(label, `\`) {
			return label // override puts it in quotes
		}
		return writtenLabel(labels.Text(k))
	}), nil
}

// changedParameters lists the scalar parameters that are set to something else than the file says.
func changedParameters(file *dsl.File, values map[string]string) (changed []string) {
	for _, statement := range file.Statements {
		d, defines := statement.(*dsl.Definition)
		if !defines || d.Symbol.Kind != dsl.KindParam || d.Domain != nil {
			continue
		}
		written := file.Source.Text[d.Value.Where().Start:d.Value.Where().End]
		if value, given := values[d.Symbol.Name]; given && strings.Trim(value, `"`) != strings.Trim(written, `"`) {
			changed = append(changed, d.Symbol.Name)
		}
	}
	return changed
}

// requireMembers finds a parameter that was set to a label which equals nothing that it is compared with. The game
// would run as if it named nobody. A number may be meant that way, as a date past the horizon is, so it only warns.
func (c *compiler) requireMembers() {
	for _, name := range c.given {
		d := definitionOf(c.statements, name)
		own := c.meanings[d.Symbol]
		compared := c.comparedWith(own)
		if len(compared) == 0 || slices.ContainsFunc(compared, func(labels *network.Labels) bool {
			_, found := own.value.positionIn(labels)
			return found
		}) {
			continue
		}
		labels := compared[0]
		hint := fmt.Sprintf("it is compared with {%s}; to name nobody, leave %s as the file has it", sample(labels), name)
		message := fmt.Sprintf("%s is set to %v, which matches no member", name, own.value)
		if own.value.object == nil {
			c.warn(d.Value, hint, message)
			continue
		}
		if c.isMember(own.value) {
			continue // of a larger set, as in a sweep over all the players
		}
		if near, found := nearestLabel(own.value, labels); found {
			hint = "did you mean " + near + "?"
		}
		c.fail(d.Value, hint, "%s", message)
	}
}

// isMember reports whether a label is in any declared set.
func (c *compiler) isMember(label value) bool {
	for symbol, n := range c.meanings {
		if symbol == nil || symbol.Kind != dsl.KindSet && symbol.Kind != dsl.KindPlayers {
			continue
		}
		if _, found := c.set(n).find(label); found {
			return true
		}
	}
	return false
}

func nearestLabel(v value, labels *network.Labels) (string, bool) {
	const mostCompared = 100_000 // for a hint that is still quick
	return text.Nearest(v.String(), names(min(labels.Len(), mostCompared), labels.Text))
}

// comparedWith returns the labels of all that a constant is tested for equality with, in the order of the file.
func (c *compiler) comparedWith(constant *node) (all []*network.Labels) {
	var others []*node
	for _, n := range c.nodes {
		switch {
		case n.isOperator("in") && n.args[1].kind == braces && slices.Contains(n.args[1].args, constant):
			others = append(others, n.args[0])
		case (n.isOperator("==") || n.isOperator("!=")) && slices.Contains(n.args, constant):
			others = append(others, n.args[1-slices.Index(n.args, constant)])
		}
	}
	slices.SortFunc(others, func(a, b *node) int { return int(a.id) - int(b.id) })
	for _, other := range others {
		if other.kind == literal && other.value.equals(constant.value) && other != constant {
			return nil
		}
		c.succeeds(func() {
			if labels := c.rangeOf(other); labels != nil {
				all = append(all, labels)
			}
		})
	}
	return all
}

// rangeOf returns the labels that an index or an entry of a table can be, or nil for anything else.
func (c *compiler) rangeOf(n *node) *network.Labels {
	switch n.kind {
	case index, member:
		if len(n.args) == 0 {
			return nil // a free index
		}
		members := n.args[0]
		if members.free == 0 {
			return c.labels(members)
		}
		if members.kind == call && members.function.Name == neighbors && members.args[0].free == 0 {
			return c.network(members.args[0]).Nodes
		}
	case lookup:
		if t, isTable := n.args[0].value.object.(*table); isTable {
			return t.labels
		}
	}
	return nil
}
