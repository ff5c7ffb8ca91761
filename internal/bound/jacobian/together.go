package jacobian

// This file writes the rows of a market as formulas in the attributes of two players, so that one search bounds them all.

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// maxSearchedClasses keeps the formulas few, since each two classes have one.
const maxSearchedClasses = 8

// weightSlack is the share by which a width or a weight may be overstated, so that it needs no attribute of its own.
const weightSlack = 1e-12

// class is actions with the same formulas. Whatever differs between them is an attribute.
type class struct {
	actions []int32
	band    *bnb.Band
	values  [][]float64 // by attribute and member
	columns map[*model.Input]multiple
	// An action is lower + t × width for some t in [0, 1]. If all have one interval, the action itself is the variable.
	lower, width, scale, v multiple
	span                   interval.Interval
	relative               bool
}

// multiple is an offset plus a factor times an attribute.
type multiple struct {
	offset, factor float64
	attribute      int
}

// together returns a search for the rows of each class, if players meet only through a few totals.
func (s Sums) together() (groups []rowsearch.Group) {
	totals := s.searchedTotals()
	if totals == nil {
		return nil
	}
	members := s.classes()
	if len(members) > maxSearchedClasses {
		return nil
	}
	var classes []*class
	for _, actions := range members {
		c := s.newClass(actions, totals)
		if c == nil {
			return nil
		}
		classes = append(classes, c)
	}
	for own := range classes {
		w := &marketWriter{Sums: s, totals: totals, classes: classes}
		if w.writeMarket(own); !slices.ContainsFunc(w.Box, func(r interval.Interval) bool { return !r.Finite() }) {
			groups = append(groups, &group{w.Search(), w})
		}
	}
	return groups
}

// searchedTotals returns the features whose totals the slopes hold, or nil if they hold too many, or any other aggregate.
func (x *Matrix) searchedTotals() (totals []*model.Feature) {
	for family, f := range x.formulas.Families {
		for k, kernel := range x.kernels[family] {
			switch input := &f.Inputs[k]; {
			case kernel == nil:
			case input.Kind != model.Total || x.model.Joint != nil:
				return nil
			case !slices.Contains(totals, input.Feature):
				totals = append(totals, input.Feature)
			}
		}
	}
	if len(totals) > bnb.MaxTotals {
		return nil
	}
	return totals
}

// newClass returns nil if the actions differ in too many ways.
func (s Sums) newClass(actions []int32, totals []*model.Feature) *class {
	c := &class{actions: actions, columns: map[*model.Input]multiple{}, span: s.model.Interval(int(actions[0]))}
	addColumns := func(formulas *model.Formulas, kernels []*kernel) {
		f, _ := formulas.Locate(int(actions[0]))
		for _, kernel := range slices.DeleteFunc(slices.Clone(kernels), func(k *kernel) bool { return k == nil }) {
			for _, k := range kernel.inputs {
				if _, known := c.columns[&f.Inputs[k]]; !known && f.Inputs[k].Kind == model.Column {
					c.columns[&f.Inputs[k]] = c.measure(0, func(action int) float64 {
						_, member := formulas.Index(action)
						return f.Inputs[k].Values[member]
					})
				}
			}
		}
	}
	family, _ := s.formulas.Index(int(actions[0]))
	addColumns(s.formulas, s.kernels[family])
	for _, feature := range totals {
		holder, _ := feature.Locate(int(actions[0]))
		kernels := s.features[holder]
		addColumns(&feature.Formulas, kernels[:])
	}
	c.lower = c.measure(0, func(action int) float64 { return s.model.Lower[action] })
	c.width = c.measure(weightSlack, func(action int) float64 { return s.model.Width(action).Hi })
	c.scale = c.measure(weightSlack, func(action int) float64 { return s.Scale(action).Hi })
	c.v = c.measure(weightSlack, func(action int) float64 { return s.V(action).Hi })
	for _, action := range actions {
		c.span = c.span.Hull(s.model.Interval(int(action)))
	}
	c.relative = c.lower.factor != 0 || c.width.factor != 0
	infinite := func(m multiple) bool { return math.IsInf(m.offset, 0) }
	if len(c.values) > bnb.MaxAttributes || slices.ContainsFunc([]multiple{c.width, c.scale, c.v}, infinite) {
		return nil
	}
	c.band = bnb.NewBand(len(actions), c.values)
	return c
}

// measure returns a number of each action as a multiple of an attribute, which it adds if none serves.
// The multiple may be too high by a share of the number, its slack.
func (c *class) measure(slack float64, of func(action int) float64) multiple {
	values := make([]float64, len(c.actions))
	for member, action := range c.actions {
		values[member] = of(int(action))
	}
	least, most := floats.MinIdx(values), floats.MaxIdx(values)
	if values[least] == values[most] || math.IsInf(values[most], 1) {
		return multiple{offset: values[most]}
	}
	for attribute, known := range c.values {
		factor := (values[most] - values[least]) / (known[most] - known[least])
		rest := func(member int) interval.Interval {
			return interval.Point(values[member]).Sub(interval.Point(known[member]).Scale(factor))
		}
		fits, offset := interval.Point(factor).Finite(), rest(least)
		for member := 0; member < len(values) && fits; member++ {
			offset = offset.Hull(rest(member))
			fits = offset.Finite() && offset.Width() <= slack*math.Abs(values[least])
		}
		if fits {
			return multiple{offset.Hi, factor, attribute}
		}
	}
	c.values = append(c.values, values)
	return multiple{factor: 1, attribute: len(c.values) - 1}
}

// marketWriter writes the rows of one class.
type marketWriter struct {
	Sums
	bnb.Market
	totals  []*model.Feature
	classes []*class
}

// role is the inputs that stand for one action of a class.
type role struct {
	*class
	bnb.Inputs
	graph *autodiff.Graph
}

func (w *marketWriter) input(span interval.Interval) int {
	w.Box = append(w.Box, span)
	return len(w.Box) - 1
}

func (w *marketWriter) newRole(c *class) role {
	r := role{c, bnb.Inputs{Action: w.input(c.span)}, w.Graph}
	for attribute := range c.values {
		r.Attributes = append(r.Attributes, w.input(c.band.Range(attribute)))
	}
	return r
}

func (w *marketWriter) writeMarket(own int) {
	g := autodiff.NewGraph()
	w.Graph, w.Own = g, own
	for _, feature := range w.totals {
		span := w.model.Ranges().Others(feature, int(w.classes[own].actions[0]))
		for _, action := range w.classes[own].actions {
			span = span.Hull(w.model.Ranges().Others(feature, int(action)))
		}
		w.Totals = append(w.Totals, w.input(span))
	}
	focus := w.newRole(w.classes[own])
	roles := []role{focus}
	for _, c := range w.classes {
		other := w.newRole(c)
		entry := w.partial(focus, other, func(k int) autodiff.Expr { return g.Variable(w.Totals[k]) })
		entry = g.Add(entry, g.Scale(float64(w.mirror), w.partial(other, focus, func(k int) autodiff.Expr {
			return g.Add(g.Variable(w.Totals[k]), g.Sub(w.feature(focus, k, model.Value), w.feature(other, k, model.Value)))
		})))
		entry = simplify.New(g, func(k int) interval.Interval { return w.Box[k] }).Simplify(entry)
		entry = other.inShares(focus.inShares(entry))
		written := bnb.Class{Inputs: other.Inputs, Band: c.band, Term: g.Mul(g.Mul(focus.number(focus.scale), other.number(c.v)), entry)}
		for k := range w.totals {
			written.Parts = append(written.Parts, other.inShares(w.feature(other, k, model.Value)))
		}
		w.Classes, roles = append(w.Classes, written), append(roles, other)
	}
	w.Focus = focus.Inputs
	for _, r := range roles {
		if r.relative {
			w.Box[r.Action] = interval.Interval{Hi: 1}
		}
	}
}

// partial writes the derivative of one action's own slope by another action, given the totals that the first sees.
func (w *marketWriter) partial(of, by role, total func(k int) autodiff.Expr) (sum autodiff.Expr) {
	family, _ := w.formulas.Index(int(of.actions[0]))
	f := w.formulas.Families[family]
	for _, k := range w.Matrix.totals[family] {
		outer := of.inline(w.kernels[family][k], f, func(feature *model.Feature) autodiff.Expr { return total(slices.Index(w.totals, feature)) })
		sum = w.Graph.Add(sum, w.Graph.Mul(outer, w.feature(by, slices.Index(w.totals, f.Inputs[k].Feature), model.Slope)))
	}
	return sum
}

// feature writes the Value or Slope of the feature of total k.
func (w *marketWriter) feature(r role, k int, which model.Program) autodiff.Expr {
	switch holder, _ := w.totals[k].Locate(int(r.actions[0])); {
	case holder != nil:
		return r.inline(w.features[holder][which], holder, nil)
	case !w.totals[k].Has(int(r.actions[0])):
		return autodiff.Zero
	case which == model.Slope:
		return autodiff.One
	}
	return w.Graph.Variable(r.Action)
}

func (r role) inline(k *kernel, f *model.Family, total func(*model.Feature) autodiff.Expr) autodiff.Expr {
	return r.graph.Inline(k.tape, func(k int) autodiff.Expr {
		switch input := &f.Inputs[k]; input.Kind {
		case model.Own:
			return r.graph.Variable(r.Action)
		case model.Column:
			return r.number(r.columns[input])
		default:
			return total(input.Feature)
		}
	})[0]
}

func (r role) number(m multiple) autodiff.Expr {
	e := r.graph.Constant(m.offset)
	if m.factor != 0 {
		e = r.graph.Add(e, r.graph.Scale(m.factor, r.graph.Parameter(r.Attributes[m.attribute])))
	}
	return e
}

// inShares makes the role's variable the share of its interval, if the intervals differ.
func (r role) inShares(e autodiff.Expr) autodiff.Expr {
	if !r.relative {
		return e
	}
	g, variable := r.graph, r.graph.Variable(r.Action)
	action := g.Add(r.number(r.lower), g.Mul(variable, r.number(r.width)))
	return g.Rewrite(e, func(part autodiff.Expr) (autodiff.Expr, bool) { return action, part == variable })
}

// group is the search of one class's rows.
type group struct {
	*bnb.MarketSearch
	*marketWriter
}

func (g *group) Tighten(tighten func(action int, upper float64)) {
	g.EachUpper(func(member int, upper float64) { tighten(int(g.classes[g.Own].actions[member]), upper) })
}

func (g *group) Guess(above float64) *rowsearch.Guess {
	peak := g.Peak()
	if peak == nil || !(peak.Value > above) {
		return nil
	}
	own := g.classes[g.Own].actions
	guess := &rowsearch.Guess{Action: int(own[peak.Focus]), Profile: g.model.Centre(), Value: peak.Value}
	set := func(class, member int, value float64) {
		action := int(g.classes[class].actions[member])
		span := g.model.Interval(action)
		if g.classes[class].relative {
			value = span.Lo*(1-value) + span.Hi*value
		}
		guess.Profile[action] = span.Clamp(value)
	}
	peak.Each(set)
	set(g.Own, peak.Focus, peak.Action)
	guess.Rivals = func(count int) (actions []int) {
		for _, member := range peak.Rivals(count) {
			actions = append(actions, int(own[member]))
		}
		return actions
	}
	return guess
}
