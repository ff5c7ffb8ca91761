package cli

import (
	"context"
	"fmt"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/internal/render/report"
)

func (f *findings) alpha(ctx context.Context) *report.Section {
	s, proof := &report.Section{ID: "alpha", Title: "α-potential"}, f.proof
	if !text.Finite(proof.Sharp.Upper) {
		s.Answer, s.Detail, s.Mood = "No bound on α", "none was proven", report.Bad
		s.Add(prose(func(page *display.Page) { alphaPage{page, f.game, proof}.noBound() })...)
		if proof.Obstacle != nil {
			s.Add(report.Code(f.withoutFolder(proof.Obstacle.Error())))
		}
		return s
	}
	s.Answer = "α = " + text.Upper(proof.Sharp.Upper)
	s.Detail, s.Mood = f.alphaVerdict()
	s.Add(prose(func(page *display.Page) { alphaPage{page, f.game, proof}.answer() })...)
	if proof.ExactPotential {
		return s
	}
	s.Add(f.alphaBounds())
	if !proof.Sharp.Converged {
		s.Add(report.Paragraph("The enclosure did not close. α is valid, and more work may lower it."))
	}
	s.Add(report.Heading("Who causes it"),
		report.Paragraph("α comes from the mismatch between how two players affect each other's marginal utility. "+
			"Each player has a term that adds up its mismatches, and α is the largest term."),
		f.alphaTerms())
	if pairs := f.alphaPairs(); pairs.Rows != nil {
		s.Add(report.Paragraph(fmt.Sprintf("At the worst profile found (%s), the term of player %s is %s. Its largest parts are:",
			pointText(f.game, proof.Sharp.At, proof.Sharp.Player), playerName(f.game, proof.Sharp.Player), text.Lower(proof.Sharp.Lower))), pairs)
	}
	if f.game.Size() > 2 { // or it would show one number twice
		s.Add(drawWorstMismatch(ctx, f.game, proof).block())
	}
	return s
}

func (f *findings) alphaVerdict() (string, report.Mood) {
	switch {
	case f.proof.ExactPotential:
		return "an exact potential game", report.Good
	case emptyGuarantee(f.proof):
		return "proven, but its guarantee is empty", report.Doubtful
	case 2*f.proof.Sharp.Upper >= f.proof.LargestGain.Lower:
		return "proven, but its guarantee may be empty", report.Doubtful
	}
	return "proven, where a move can gain " + text.Lower(f.proof.LargestGain.Lower), report.Good
}

func (f *findings) alphaBounds() report.Table {
	p := alphaPage{game: f.game, AlphaResult: f.proof}
	rows := [][]string{
		{"sharp", text.Range(p.Sharp.Lower, p.Sharp.Upper), "α is the upper end"},
		{"general", text.Range(p.General.Lower, p.General.Upper), "the looser bound of Corollary 1"},
	}
	if text.Finite(p.LQ) {
		rows = append(rows, []string{"lq", text.Upper(p.LQ), "the bound of Proposition 1"})
	}
	return report.TextTable([]string{"figure", "value", "meaning"}, append(rows,
		[]string{"floor", text.Lower(p.Floor.Value), p.rectangle()},
		[]string{unbroken("largest", "gain"), text.Range(p.LargestGain.Lower, p.LargestGain.Upper), "the most that one move can gain, at any profile"},
	)...)
}

func (f *findings) alphaTerms() report.Table {
	table := report.Table{Header: []string{"player", "term of α", ""}}
	for _, term := range f.proof.Rows {
		row := report.Row(playerName(f.game, term.Player), text.Range(term.Lower, term.Upper))
		table.Rows = append(table.Rows, append(row, report.Cell{Bar: term.Upper / f.proof.Sharp.Upper}))
	}
	return table
}

func (f *findings) alphaPairs() report.Table {
	table := report.Table{Header: []string{"with player", "mismatch", "share", ""}}
	for _, pair := range f.proof.Pairs {
		if share := pair.Part / f.proof.Sharp.Lower; share > 0 && text.Finite(share) {
			row := report.Row(playerName(f.game, pair.Other), text.Number(pair.Mismatch), text.Percent(share))
			table.Rows = append(table.Rows, append(row, report.Cell{Bar: share}))
		}
	}
	return table
}
