package jacobian

// This file writes the rows of a market as formulas in the attributes of two players, so that one search bounds them all.

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// maxSearchedClasses keeps the formulas few, since each two classes have one.
const maxSearchedClasses = 8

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

// multiple is a factor times an attribute, or the factor alone if the attribute is negative.
type multiple struct {
	factor    float64
	attribute int
}

// together returns a search for the rows of each class, if players meet only through a few totals.
func (s Sums) together() (groups []rowsearch.Group) {
	totals, members := s.soleTotals(), s.classes()
	if len(totals) == 0 || len(totals) > bnb.MaxTotals || len(members) > maxSearchedClasses {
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

// soleTotals returns the features whose totals the slopes hold, or none if they hold any other aggregate.
func (x *Matrix) soleTotals() (totals []*model.Feature) {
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
					c.columns[&f.Inputs[k]] = c.measure(func(action int) float64 {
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
	c.lower = c.measure(func(action int) float64 { return s.model.Lower[action] })
	c.width = c.measure(func(action int) float64 { return s.model.Width(action).Hi })
	c.scale = c.measure(func(action int) float64 { return s.Scale(action).Hi })
	c.v = c.measure(func(action int) float64 { return s.V(action).Hi })
	for _, action := range actions {
		c.span = c.span.Hull(s.model.Interval(int(action)))
	}
	c.relative = c.lower.attribute >= 0 || c.width.attribute >= 0
	infinite := func(m multiple) bool { return !interval.Point(m.factor).Finite() }
	if len(c.values) > bnb.MaxAttributes || slices.ContainsFunc([]multiple{c.width, c.scale, c.v}, infinite) {
		return nil
	}
	c.band = bnb.NewBand(len(actions), c.values)
	return c
}

// measure returns a number of each action as an exact multiple of an attribute, which it adds if none serves.
func (c *class) measure(of func(action int) float64) multiple {
	values := make([]float64, len(c.actions))
	for member, action := range c.actions {
		values[member] = of(int(action))
	}
	if least, most := slices.Min(values), slices.Max(values); least == most || !interval.Point(most).Finite() {
		return multiple{most, -1}
	}
	some := slices.IndexFunc(values, func(x float64) bool { return x != 0 })
	for attribute, known := range c.values {
		factor := values[some] / known[some]
		if slices.EqualFunc(known, values, func(x, y float64) bool { return interval.Point(x).Scale(factor) == interval.Point(y) }) {
			return multiple{factor, attribute}
		}
	}
	c.values = append(c.values, values)
	return multiple{1, len(c.values) - 1}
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
	if m.attribute < 0 {
		return r.graph.Constant(m.factor)
	}
	return r.graph.Scale(m.factor, r.graph.Parameter(r.Attributes[m.attribute]))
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
	*bnb.Separable
	*marketWriter
}

func (g *group) Tighten(tighten func(action int, upper float64)) {
	own := g.classes[g.Own]
	g.EachUpper(own.band, func(member int, upper float64) { tighten(int(own.actions[member]), upper) })
}

func (g *group) Suspect() (action int, profile []float64) {
	profile = g.model.Centre()
	set := func(class, member int, value float64) {
		action := int(g.classes[class].actions[member])
		span := g.model.Interval(action)
		if g.classes[class].relative {
			value = span.Lo*(1-value) + span.Hi*value
		}
		profile[action] = span.Clamp(value)
	}
	focus, value := g.GuessMarket(set)
	set(g.Own, focus, value)
	return int(g.classes[g.Own].actions[focus]), profile
}
