package cli

import (
	"math"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/report"
)

func (f *findings) welfareSection() *report.Section {
	w := f.welfare
	s := &report.Section{ID: "welfare", Title: "Welfare", Detail: "no equilibrium to compare"}
	if s.Answer = "Optimum " + text.Number(w.Optimum.Welfare); !w.Optimum.Proven {
		s.Answer = "Best found " + text.Number(w.Optimum.Welfare)
	}
	if w.verified() {
		s.Detail = "against " + text.Number(w.answerWelfare) + " at the " + w.answerName()
	}
	comparison := w.comparison()
	s.Add(report.Paragraph(w.headline()), report.TextTable(comparison[0], comparison[1:]...))
	if math.IsNaN(w.Ratio) || w.verified() && math.IsNaN(w.equilibriumRatio()) {
		s.Add(report.Paragraph("There is no ratio where welfare is not positive."))
	}
	if f.game.Size() <= mostReported {
		s.Add(f.welfareProfiles())
	}
	if w.LinearQuadratic {
		s.Add(report.Heading("The welfare theorem"))
		s.Add(f.welfareTheorem()...)
	}
	return s
}

func (f *findings) welfareProfiles() report.Table {
	w := f.welfare
	table := report.Table{Header: []string{"action", "highest welfare", "highest φ"}}
	if w.answer != nil {
		table.Header = append(table.Header, w.answerName())
	}
	for action := range f.game.Size() {
		row := report.Row(actionName(f.game, action), text.Number(w.Optimum.Profile[action]), text.Number(w.PotentialMaximum.Profile[action]))
		if w.answer != nil {
			row = append(row, report.Cell{Text: text.Number(w.answer.Profile[action])})
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (f *findings) welfareTheorem() []report.Block {
	const lead = "The game is linear-quadratic, so in this section φ is based at 0. "
	b, clauses := f.welfare.Bounds, f.verdictTable(f.welfare.Clauses)
	if b == nil {
		return []report.Block{report.Paragraph(lead + "The theorem gives no bound, since not all of its contraction assumption is proven."), clauses}
	}
	return []report.Block{
		report.Paragraph(lead + "The contraction assumption holds, and bounds the ratio at the maximiser of φ."),
		report.TextTable([]string{"bound from", "ratio at most"},
			[]string{"the eigenvalues", text.Upper(b.Eigenvalue)},
			[]string{"the network's weights", text.Upper(b.Network)},
			[]string{"γ alone", text.Upper(b.Gamma)},
		),
		clauses,
	}
}
