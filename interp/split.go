package interp

import (
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// splitRows gives each action of a player with several a row of its own, and likewise in joint features.
func splitRows(m *model.Model) {
	if m.Players() == m.Size() {
		return
	}
	m.Joint = &model.Formulas{Families: m.Utilities.Families}
	m.Utilities = &model.Formulas{Families: rowsOf(m.Joint.Families, true)}
	for _, feature := range m.Features {
		if slices.ContainsFunc(feature.Families, func(f *model.Family) bool { return f.Siblings > 0 }) {
			feature.Joint = &model.Formulas{Families: feature.Families}
			feature.Families = rowsOf(feature.Families, false)
		}
	}
}

// rowsOf returns for each action the terms that hold it. A row without any is kept only if all are wanted.
func rowsOf(families []*model.Family, all bool) (rows []*model.Family) {
	for _, f := range families {
		if f.Siblings == 0 {
			rows = append(rows, f)
			continue
		}
		g, formula := f.Graph()
		terms := make([][]autodiff.Expr, f.Siblings+1)
		for _, term := range simplify.OwnTerms(g, formula, len(terms)) {
			for _, slot := range term.Held {
				terms[slot] = append(terms[slot], term.Expr)
			}
		}
		first := f.Inputs[1]
		first.Matrix.Column = make([]int32, len(f.Actions))
		for member, column := range f.Inputs[1].Matrix.Column {
			first.Matrix.Column[member] = column - 1
		}
		for slot := range terms {
			if all || terms[slot] != nil {
				rows = append(rows, rowOf(f, g.Compile(g.Sum(terms[slot])), slot, first))
			}
		}
	}
	return rows
}

// rowOf makes one action of a payoff the own one. The first action becomes an input like its siblings.
func rowOf(f *model.Family, terms *autodiff.Tape, slot int, first model.Input) *model.Family {
	row, g := &model.Family{Actions: slices.Clone(f.Actions), Inputs: []model.Input{{Kind: model.Own}}}, autodiff.NewGraph()
	for member := range row.Actions {
		row.Actions[member] += int32(slot)
	}
	row.Tape = g.Compile(g.Inline(terms, func(k int) autodiff.Expr {
		switch k {
		case slot:
			return g.Variable(0)
		case 0:
			row.Inputs = append(row.Inputs, first)
		default:
			row.Inputs = append(row.Inputs, f.Inputs[k])
		}
		if f.Inputs[k].Kind == model.Column {
			return g.Parameter(len(row.Inputs) - 1)
		}
		return g.Variable(len(row.Inputs) - 1)
	})...)
	return row
}
