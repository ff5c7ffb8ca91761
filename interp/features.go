package interp

import (
	"fmt"
	"slices"

	"github.com/alphagame/alphagame/internal/model"
)

// feature is a model.Feature that is compiled last, for just the actions that some sum turned out to use.
type feature struct {
	*model.Feature
	formula
	used  []bool // by position, or by entry if it is a function of one
	count int    // of those that are

	pools      map[value]*pool // by key
	pooled     []bool          // like used: whether each is in some pool
	incomplete bool            // some pool lacks the term of an entry that does not exist
}

type featureTable struct {
	all   []*feature
	byKey map[featureKey]*feature
}

type featureKey struct {
	group *group
	body  *node  // nil for the action itself
	terms string // of a total that leaves some actions out: which loop it is
}

func (c *compiler) featureOf(key featureKey, f formula) (found *feature, isNew bool) {
	if found = c.features.byKey[key]; found != nil {
		return found, false
	}
	found = &feature{Feature: &model.Feature{}, formula: f, used: make([]bool, f.group.labels.Len())}
	if f.entry != nil {
		found.used = make([]bool, f.entry.array.size())
	}
	found.First, found.Count = f.group.firstAction, f.group.actionCount
	c.remember(key, found)
	c.features.all = append(c.features.all, found)
	return found, true
}

func (c *compiler) remember(key featureKey, f *feature) {
	if c.features.byKey == nil {
		c.features.byKey = map[featureKey]*feature{}
	}
	c.features.byKey[key] = f
}

func (c *compiler) identity(g *group) *feature {
	f, isNew := c.featureOf(featureKey{group: g}, formula{group: g})
	if isNew {
		f.use(g.everyone())
	}
	return f
}

// feature returns the feature of a weighted sum.
func (c *compiler) feature(f formula) *feature {
	if f.body.kind == action {
		return c.identity(f.group)
	}
	found, _ := c.featureOf(featureKey{group: f.group, body: f.body}, f)
	return found
}

// totalled returns the feature that is zero outside the terms of a loop, or nil if some action has several terms.
func (c *compiler) totalled(l *loop, t separated) *feature {
	f := c.featureFormula(l.node, t, c.multiplied(l.args[2], t.feature))
	key := featureKey{f.group, f.body, t.signature(l)}
	if found := c.features.byKey[key]; found != nil {
		return found
	}
	var positions []int32
	c.visit(l, func(label value, _ float64) { positions = append(positions, int32(c.holderOf(t, label))) })
	if t.computed != nil && len(slices.Compact(slices.Sorted(slices.Values(positions)))) < len(positions) {
		return nil
	}
	if f.body.kind == action && len(positions) == f.group.labels.Len() {
		c.remember(key, c.identity(f.group))
	}
	found, _ := c.featureOf(key, f)
	found.use(positions)
	return found
}

// signature tells apart the sums of one feature that hold other actions.
func (t separated) signature(l *loop) string {
	if t.computed != nil {
		return fmt.Sprint(l.signature(), " at ", t.computed.id)
	}
	return l.signature()
}

func (f *feature) use(positions []int32) {
	if f.count == len(f.used) {
		return
	}
	for _, position := range positions {
		if !f.used[position] {
			f.used[position], f.count = true, f.count+1
		}
	}
}

// buildFeatures compiles the features that the finished families use.
func (c *compiler) buildFeatures() {
	needed := map[*model.Feature]bool{}
	families := slices.Clone(c.model.Utilities.Families)
	for _, single := range c.model.Singles() {
		families = append(families, *single)
	}
	if c.model.Constraints != nil {
		families = append(families, c.model.Constraints.Families...)
	}
	for _, family := range families {
		for _, input := range family.Inputs {
			if needed[input.Feature] = true; input.Kind == model.Total {
				input.Feature.Totalled = true
			}
		}
	}
	if c.roster.actions > c.roster.size {
		// Joint features read the actions through these, so they are needed, and come first.
		for _, g := range c.roster.groups {
			needed[c.identity(g).Feature] = g.several() || needed[c.identity(g).Feature]
		}
		slices.SortStableFunc(c.features.all, func(a, b *feature) int { return int(truth(a.body != nil).number - truth(b.body != nil).number) })
	}
	for _, f := range c.features.all {
		if !needed[f.Feature] {
			continue
		}
		f.ID, c.model.Features = len(c.model.Features), append(c.model.Features, f.Feature)
		if f.body != nil && (f.Pools == nil || f.body.kind != action) {
			positions := slices.DeleteFunc(upTo(len(f.used)), func(position int32) bool { return !f.used[position] })
			f.Families = c.families(f.formula, positions, 0)
		}
	}
}
