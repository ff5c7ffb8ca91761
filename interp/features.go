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
	used  []bool // by position
	count int    // of those that are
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
	found.First, found.Count = f.group.first, len(found.used)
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

// totalled returns the feature that is zero outside the terms of a loop.
func (c *compiler) totalled(l *loop, f formula) *feature {
	key := featureKey{f.group, f.body, fmt.Sprint(l.args[0].id)}
	for _, guard := range l.guards {
		key.terms += fmt.Sprint(" ", guard.id)
	}
	if found := c.features.byKey[key]; found != nil {
		return found
	}
	var positions []int32
	c.visit(l, func(label value, _ float64) { positions = append(positions, int32(c.actionAt(f.body, f.group, label))) })
	if f.body.kind == action && len(positions) == f.group.labels.Len() {
		c.remember(key, c.identity(f.group))
	}
	found, _ := c.featureOf(key, f)
	found.use(positions)
	return found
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
	for _, family := range families {
		for _, input := range family.Inputs {
			if needed[input.Feature] = true; input.Kind == model.Total {
				input.Feature.Totalled = true
			}
		}
	}
	for _, f := range c.features.all {
		if !needed[f.Feature] {
			continue
		}
		f.ID, c.model.Features = len(c.model.Features), append(c.model.Features, f.Feature)
		if f.body != nil {
			positions := slices.DeleteFunc(f.group.everyone(), func(position int32) bool { return !f.used[position] })
			f.Families = c.families(f.formula, positions, 0)
		}
	}
}
