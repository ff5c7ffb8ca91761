package interp

import (
	"fmt"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/dsl"
)

// recurrence is a let family that uses its own entries. Its body is expanded once, with its indices at the first
// levels, and each entry is worked out when it is first needed.
type recurrence struct {
	*dsl.Definition
	body   *node
	varies bool
	values map[string]*value // of constant entries; nil while one is being worked out
}

// recurrenceOf expands a family on its first use.
func (c *compiler) recurrenceOf(let *dsl.Definition) *recurrence {
	if r := c.recurrences[let]; r != nil {
		return r
	}
	r := &recurrence{Definition: let, values: map[string]*value{}}
	c.recurrences[let] = r
	defer func() {
		if r.body == nil {
			delete(c.recurrences, let) // so that the next use reports the fault too
		}
	}()
	expand := func() *node {
		for level, binder := range let.Domain {
			c.bind(binder, level)
		}
		return c.expand(let.Value, len(let.Domain))
	}
	body := expand()
	if body.varies { // and so do its uses of itself
		r.varies = true
		body = expand()
	}
	r.body = body
	return r
}

func (c *compiler) failCircular(n *node) {
	c.fail(n, "an entry may use only entries that do not lead back to it, as in s[t - 1]", "%s is needed to work out itself", c.text(n))
}

// recur evaluates a constant entry.
func (c *compiler) recur(n *node) value {
	r, labels := n.recurrence, make([]value, len(n.args))
	for k, arg := range n.args {
		labels[k] = c.evaluate(arg)
	}
	key := fmt.Sprintf("%q", names(len(labels), func(k int) string { return labels[k].String() }))
	if known, seen := r.values[key]; seen && known == nil {
		c.failCircular(n)
	} else if seen {
		return *known
	}
	r.values[key] = nil
	defer c.descend(n)()
	defer func(outer [maxLevels]binding, active uint64) {
		c.bindings, c.active = outer, active
		if r.values[key] == nil {
			delete(r.values, key)
		}
	}(c.bindings, c.active)
	c.active = 0
	for level, label := range labels {
		c.assign(level, indexName(r.Domain[level]), label)
	}
	r.values[key] = new(c.evaluate(r.body))
	return *r.values[key]
}

// descend counts one more entry in a chain, until the function that it returns is called.
func (c *compiler) descend(n *node) (ascend func()) {
	if c.used.chain >= maxChain {
		c.fail(n, "write the sum that it comes to", "%s rests on a chain of more than %d entries, which is the limit", c.text(n), maxChain)
	}
	c.used.chain++
	return func() { c.used.chain-- }
}

type loweredEntry struct {
	*recurrence
	labels string // of every member
}

// lowerRecurrence lowers an entry that holds actions.
func (b *batch) lowerRecurrence(n *node, s *scope) autodiff.Expr {
	b.reserve(n, b.size())
	labels, key := make([][]value, len(n.args)), []byte(nil)
	for member := range b.size() {
		b.enter(s, member)
		for k, arg := range n.args {
			labels[k] = append(labels[k], b.evaluate(arg))
			key = append(append(key, labels[k][member].String()...), 0)
		}
	}
	const pending = -1
	entry := loweredEntry{n.recurrence, string(key)}
	if e, known := b.entries[entry]; known && e == pending {
		b.failCircular(n)
	} else if known {
		return e
	}
	defer b.descend(n)()
	b.entries[entry] = pending
	var inner *scope
	for level := range labels {
		inner = inner.nested(level, indexName(n.recurrence.Domain[level]), func(member int) value { return labels[level][member] })
	}
	b.entries[entry] = b.lower(n.recurrence.body, inner)
	return b.entries[entry]
}
