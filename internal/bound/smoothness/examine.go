// Package smoothness finds where a game is not smooth on its box, and what that means for α.
//
// Corollary 1 needs utilities with continuous second derivatives. Two relaxations keep it true:
//
//   - A term that stands alike in the utility of everyone whose action it holds is its own exact potential,
//     however rough. It is taken out of the utilities and added to φ.
//   - A term that is continuous on the box and smooth inside it obeys the corollary on every smaller box,
//     and so in the limit. It stays in, and α is finite if the mismatch is.
//
// Any other rough term is an obstacle. Doubt always counts against smoothness.
package smoothness

import (
	"context"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

// Report is what Examine found.
type Report struct {
	Undefined *Finding   // inside the box; if there is one, the model is unfit for use
	Obstacle  *Obstacle  // to any bound on α
	Tolerated []*Finding // in terms that are their own potential
	Steep     []*Finding // in terms that can make the mismatch unbounded
}

// Finding is one rough operation.
type Finding struct {
	Op     autodiff.Op
	Origin int32 // of the operation in its tape
	Action int   // one whose formula has it

	state state
	mild  bool // its slope is finite
	point func() ([]int, []float64)
}

// Obstacle is a rough term that is not shared.
type Obstacle struct {
	*Finding
	// The utility of Holder has the term, and that of Lacking does not, though the term holds its action.
	// Lacking is model.Nobody if the terms were too many to compare.
	Holder, Lacking int
}

// Point returns values of the actions that the operation holds, at which it is rough. They may be nil.
func (f *Finding) Point() (actions []int, values []float64) { return f.point() }

// Fault completes the sentence "the expression …".
func (f *Finding) Fault() string {
	switch f.state {
	case steep:
		return "has an infinite derivative on the boundary of the box"
	case kinked:
		return "has a kink"
	case singular:
		return "is infinite or undefined on the boundary of the box"
	case doubtful:
		return "could not be proven defined on the whole box"
	}
	return "is undefined inside the box"
}

// Kinked reports whether the operation is continuous but has a kink.
func (f *Finding) Kinked() bool { return f.state == kinked }

// Doubtful reports whether the operation was neither proven to be defined nor seen not to be.
func (f *Finding) Doubtful() bool { return f.state == doubtful }

type examiner struct {
	ctx    context.Context
	model  *model.Model
	ranges *model.Ranges
	report Report

	work, hullWork int // spent on single members, and on whole families

	open          map[*model.Feature]bool
	roughFeatures map[*model.Feature]*Finding
}

// Examine finds the rough parts of a game on its box. It returns the game with them marked and set apart, and with each
// corner that never switches written as its branch. The game that it is given stays as it is.
func Examine(ctx context.Context, game *model.Model) (*model.Model, *Report, error) {
	m := game.On(game.Lower, game.Upper)
	m.Finish()
	e := &examiner{ctx: ctx, model: m, ranges: m.Ranges(), open: map[*model.Feature]bool{}, roughFeatures: map[*model.Feature]*Finding{}}
	for _, feature := range m.Features {
		classes := e.classifyAll(&feature.Formulas)
		if feature.Joint != nil {
			classes = e.classifyAll(feature.Joint)
		}
		e.roughFeatures[feature], e.open[feature] = worstOf(classes), !slices.ContainsFunc(classes, e.reachesItsEnds)
	}
	var separations []*separation
	contested := false
	for _, c := range e.classifyAll(m.Utilities) {
		s := e.separate(c)
		separations, contested = append(separations, s), contested || len(s.contested) > 0
	}
	if m.Joint != nil {
		e.classifyAll(m.Joint)
	}
	if c := m.Constraints; c != nil {
		var families []*model.Family
		for _, f := range c.Families {
			for _, part := range e.classify(f) {
				families = append(families, part.family)
			}
		}
		c.Families = families
	}
	for _, single := range m.Singles() {
		if e.report.Undefined != nil {
			break
		}
		for _, c := range e.classify(*single) {
			*single = c.family
		}
	}
	if e.report.Undefined != nil || ctx.Err() != nil {
		return m, &e.report, ctx.Err()
	}
	if contested {
		m.Shared = e.share(separations)
	}
	for _, s := range separations {
		if m.Shared == nil {
			s.coupled = append(s.coupled, s.contested...)
		}
		s.family.Coupled, s.family.Solitary = s.graph.Compile(s.graph.Sum(s.coupled)), s.graph.Compile(s.graph.Sum(s.solitary))
	}
	m.Finish()
	return m, &e.report, ctx.Err()
}

// classifyAll replaces the families of some formulas by their classes.
func (e *examiner) classifyAll(formulas *model.Formulas) (classes []*class) {
	var families []*model.Family
	for _, f := range formulas.Families {
		if e.report.Undefined != nil {
			return nil
		}
		for _, c := range e.classify(f) {
			classes, families = append(classes, c), append(families, c.family)
		}
	}
	if e.report.Undefined == nil && e.ctx.Err() == nil {
		*formulas = *model.NewFormulas(formulas.First, formulas.Count, families)
	}
	return classes
}

// reachesItsEnds reports whether a feature may take its least or greatest value inside an action's interval.
func (e *examiner) reachesItsEnds(c *class) bool {
	s, inputs := newSurvey(c.graph, c.value), make([]interval.Interval, len(c.family.Inputs))
	place, always := s.places[c.value], func(int) bool { return true }
	for member := range c.family.Actions {
		e.ranges.Inputs(inputs, c.family, member, s.tape.Inputs())
		s.run(inputs, always)
		if r, open := s.of(place); !open && r.Lo < r.Hi {
			return true
		}
	}
	return false
}
