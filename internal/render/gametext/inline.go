// Package gametext writes a game's potential in the .game language: term by term where that is short, and else as
// formulas over data files.
package gametext

import (
	"errors"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// A potential is written term by term up to about a hundred kilobytes, past which nobody would read it.
const (
	mostInlineActions = 500
	mostInlineWork    = 10_000 // in arcs and instructions
)

var errLong = errors.New("it is too long to write out")

// Appendix returns the statements that declare the best potential when they are appended to the game's file.
// There are none if it needs data files or has no formula, or if the file declares a potential already.
func Appendix(game *interp.Game, best *analysis.Best) (statements string, found bool) {
	if game.Size() > mostInlineActions {
		return "", false
	}
	fitted, source := best.Written(), game.Source().Text
	if fitted == nil || own(game.Source()) != nil {
		return "", false
	}
	statements, err := inline(newScript(fitted, source))
	return statements, err == nil
}

// inline writes the potential term by term.
func inline(s *script) (string, error) {
	phi := s.game.Compiled().Model.Potential
	if s.game.Size() > mostInlineActions || phi.Rows.Work() > mostInlineWork {
		return "", errLong
	}
	x := model.NewExpansion()
	for action := range s.game.Size() {
		x.Action(action) // so that products list their actions in order
	}
	var parts []autodiff.Expr
	for _, f := range phi.Families() {
		for member := range f.Actions {
			parts = append(parts, x.Tape(f.Tape, f, member)[0])
		}
	}
	action := func(k int) piece { return piece{s.action(x.Actions[k], ""), atom} }
	return s.finish(formula{script: s, graph: x.Graph, input: action}.spell(x.Sum(parts)))
}

// firstMessage leaves out the place of a fault, which is in text that the user has not seen.
func firstMessage(err error) error {
	if faults, ok := errors.AsType[dsl.Diagnostics](err); ok && len(faults) > 0 {
		return errors.New(faults[0].Message)
	}
	return err
}
