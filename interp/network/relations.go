package network

import (
	"cmp"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

// A relationChoice picks one of the relations that a file of Pajek or UCINET holds on the same nodes.
type relationChoice struct {
	matches func([]byte) bool // nil if none is asked for
	names   map[string]string // by number
	kept    map[string]bool   // by number, for those that have been met
	met     []string
}

func (c *relationChoice) ask(r *reader) error {
	c.names, c.kept = map[string]string{}, map[string]bool{}
	for _, condition := range r.options.Where {
		if table.Fold(condition.Column) != "relation" {
			return r.Errorf(0, "in the format %s, the only key of the option where is relation", r.format)
		}
		c.matches = condition.Matcher()
	}
	return nil
}

func (c *relationChoice) name(number, name string) { c.names[number] = cmp.Or(name, c.names[number]) }

// keeps reports whether the arcs of a relation are wanted. Those of no relation have the number "".
func (c *relationChoice) keeps(number string) bool {
	kept, met := c.kept[number]
	if !met {
		kept = c.matches == nil || c.matches([]byte(number)) || c.matches([]byte(c.names[number]))
		c.kept[number], c.met = kept, append(c.met, number)
	}
	return kept
}

// confirm refuses a file in which several relations, or none, were kept.
func (c *relationChoice) confirm(r *reader) error {
	var names []string
	kept := 0
	for _, number := range c.met {
		names = append(names, cmp.Or(c.names[number], number))
		if c.kept[number] {
			kept++
		}
	}
	switch {
	case kept > 1:
		return r.Errorf(0, "the file has the relations %s; choose one by its name or number, as the key relation of the option where", text.QuoteAll(names))
	case kept == 0 && c.matches != nil:
		return r.Errorf(0, "no arc is in the relation that the option where asks for; the relations are %s", cmp.Or(text.QuoteAll(names), "none"))
	}
	return nil
}
