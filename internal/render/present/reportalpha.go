package present

import (
	"context"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
)

func (f *findings) alpha(ctx context.Context) *document.Section {
	s, proof := &document.Section{ID: "alpha", Title: "α-potential"}, f.proof
	if !text.Finite(proof.Least.Alpha) {
		s.Answer, s.Detail, s.Mood = "No bound on α", "none was proven", document.Bad
		proof.noBound(&s.Page)
		f.obstacle(s)
		return s
	}
	s.Answer = "α = " + text.Upper(proof.Least.Alpha)
	s.Detail, s.Mood = f.alphaVerdict()
	proof.answer(&s.Page)
	if proof.ExactPotential {
		return s
	}
	if proof.bracketed() {
		s.Answer = "Best α " + text.Range(proof.Best.Lower, proof.Best.Upper)
		s.Add(proof.picture())
		proof.ends(&s.Page)
	}
	if proof.bracketed() || proof.declared {
		s.Add(document.Heading("The paper's integral"))
		proof.introduceIntegral(&s.Page)
	}
	if !text.Finite(proof.Sharp.Upper) {
		f.obstacle(s)
		return s
	}
	f.alphaBounds(&s.Page)
	if !proof.Sharp.Converged {
		s.Say("The enclosure did not close. sharp is valid, and more work may lower it.")
	}
	s.Add(document.Heading("Who causes it"))
	s.Say("The integral's α comes from the mismatch between how two players affect each other's marginal utility. " +
		"Each player has a term that adds up its mismatches, and α is the largest term.")
	s.Add(f.alphaTerms())
	if pairs := f.alphaPairs(); pairs.Rows != nil {
		s.Say("At the worst profile found (%s), the term of player %s is %s. Its largest parts are:",
			pointText(f.game, proof.Sharp.At, proof.Sharp.Player), playerName(f.game, proof.Sharp.Player), text.Lower(proof.Sharp.Lower))
		s.Add(pairs)
	}
	if f.game.Size() > 2 { // or it would show one number twice
		if drawing, err := DrawWorstMismatch(ctx, f.game, proof.AlphaResult); err == nil { // or else time ran out
			s.Add(drawing.block())
		}
	}
	return s
}

func (f *findings) obstacle(s *document.Section) {
	if f.proof.Obstacle != nil {
		s.Add(document.Code(f.withoutFolder(f.proof.Obstacle.Error())))
	}
}

func (f *findings) alphaVerdict() (string, document.Mood) {
	proof := f.proof.Least
	switch {
	case proof.Unbounded != nil:
		return "proven, but φ has no proven upper bound, so nothing is promised", document.Doubtful
	case f.game.OneSided():
		return "proven, but a constraint binds only one player, so nothing is promised", document.Doubtful
	case proof.ExactPotential && !proof.OwnPotential:
		return "an exact potential game", document.Good
	case emptyGuarantee(proof):
		return "proven, but its guarantee is empty", document.Doubtful
	case 2*proof.Alpha >= proof.LargestGain.Lower:
		return "proven, but its guarantee may be empty", document.Doubtful
	case emptyFor(proof) > 0:
		return "proven, but its guarantee is empty for " + atLeast(f.game, emptyFor(proof)), document.Doubtful
	}
	return "proven, where a move can gain " + text.Lower(proof.LargestGain.Lower), document.Good
}

func (f *findings) alphaBounds(page *document.Page) {
	p := f.proof
	rows := [][]string{
		{"sharp", text.Range(p.Sharp.Lower, p.Sharp.Upper), "the integral's α is the upper end"},
		{"general", text.Range(p.General.Lower, p.General.Upper), "the looser bound of Corollary 1"},
	}
	if text.Finite(p.LQ) {
		rows = append(rows, []string{"lq", text.Upper(p.LQ), "the bound of Proposition 1"})
	}
	page.Table([]string{"figure", "value", "meaning"}, append(rows,
		[]string{"floor", text.Lower(p.Floor.Value), p.rectangle()},
		[]string{unbroken("largest", "gain"), text.Range(p.LargestGain.Lower, p.LargestGain.Upper), "the most that one move can gain, at any profile"},
	)...)
}

func (f *findings) alphaTerms() document.Table {
	table := document.Table{Header: []string{"player", "term of α", ""}}
	for _, term := range f.proof.Rows {
		row := document.Row(playerName(f.game, term.Player), text.Range(term.Lower, term.Upper))
		table.Rows = append(table.Rows, append(row, document.Cell{Bar: term.Upper / f.proof.Sharp.Upper}))
	}
	return table
}

func (f *findings) alphaPairs() document.Table {
	table := document.Table{Header: []string{"with player", "mismatch", "share", ""}}
	for _, pair := range f.proof.Pairs {
		if share := pair.Part / f.proof.Sharp.Lower; share > 0 && text.Finite(share) {
			row := document.Row(playerName(f.game, pair.Other), text.Number(pair.Mismatch), text.Percent(share))
			table.Rows = append(table.Rows, append(row, document.Cell{Bar: share}))
		}
	}
	return table
}
