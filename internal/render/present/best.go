package present

import (
	"fmt"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/render/gametext"
	"github.com/alphagame/alphagame/internal/render/plot"
)

// tryBest follows the news that a target or a guarantee is empty.
const tryBest = "--potential" + document.Tie + "best may give a smaller α."

var sourceNames = map[analysis.Source]string{
	analysis.Integral: "the paper's integral",
	analysis.Declared: "the declared potential",
	analysis.Fitted:   "a fitted potential",
	analysis.Zero:     "the potential φ = 0",
}

// bracketed reports whether the answer is the bracket. That of an exact potential game would say nothing more.
func (p Alpha) bracketed() bool { return p.Best != nil && !p.ExactPotential }

// leastText is the answer in a few words.
func (p Alpha) leastText() string {
	lower, upper := text.Lower(p.Best.Lower), text.Upper(p.Best.Upper)
	if lower == upper {
		return upper
	}
	return "between " + lower + " and " + upper
}

// ends says what each end of the bracket rests on.
func (p Alpha) ends(page *document.Page) {
	upper := "the α of " + sourceNames[p.Best.Source]
	if p.Best.Source == analysis.Fitted && p.Weights == nil {
		upper += ", which alpha" + document.Tie + "--out writes and --potential" + document.Tie + "best uses"
	}
	rows := [][]string{{"upper", text.Upper(p.Best.Upper), upper}, {"lower", text.Lower(p.Best.Lower), p.cycleText()}}
	if p.declared && p.Best.Source != analysis.Declared {
		rows = append(rows, []string{"declared", text.Upper(p.declaredAlpha), "the α of the declared potential"})
	}
	page.Table(nil, rows...)
}

func (p Alpha) cycleText() string {
	moves := p.Best.Cycle.Moves
	if len(moves) == 0 {
		return noCycle
	}
	var movers []int
	for _, move := range moves {
		movers = append(movers, p.Game.Owners()[move.Actions[0]])
	}
	slices.Sort(movers)
	names := someOf(slices.Compact(movers), func(player int) string { return playerName(p.Game, player) })
	return fmt.Sprintf("no potential has a smaller α: players %s gain this much on average round a cycle of %d moves", names, len(moves))
}

const noCycle = "no cycle of moves was found that rules out a smaller α"

// picture sets the guarantees beside what a move can gain.
func (p Alpha) picture() document.Block {
	spans := []plot.Span{{Label: "best α", Lower: p.Best.Lower, Upper: p.Best.Upper}, {Label: "its guarantee, 2α", Lower: 2 * p.Best.Lower, Upper: 2 * p.Best.Upper}}
	gain := plot.Span{Label: "largest gain", Lower: p.LargestGain.Lower, Upper: p.LargestGain.Upper}
	return document.Figure{
		Plot:    plot.Spans("utility", append(spans, gain)...),
		Caption: "Each quantity lies in the dark end of its bar. The guarantee says something as far as it falls short of the largest gain.",
	}
}

// mostListedInCycle is the number of actions up to which JSON gives every profile of a cycle.
const mostListedInCycle = 1000

func (p Alpha) bestJSON() document.Object {
	best := p.Best
	if best == nil {
		return nil
	}
	var profiles [][]float64
	var moves document.Object
	if p.Game.Size() <= mostListedInCycle {
		profiles = append([][]float64{}, best.Cycle.Profiles()...)
	} else {
		moves = p.movesJSON()
	}
	var potential any
	if p.Weights == nil {
		if statements, found := gametext.Appendix(p.Game, best); found {
			potential = statements
		}
	}
	return document.Object{
		{"lower", best.Lower}, {"upper", best.Upper}, {"converged", best.Converged}, {"empty_guarantee", emptyGuarantee(p.Least)},
		{"source", string(best.Source)}, {"cycle", profiles}, {"cycle_moves", moves}, {"potential", potential},
	}
}

func (p Alpha) movesJSON() document.Object {
	var moves []document.Object
	for _, move := range p.Best.Cycle.Moves {
		moves = append(moves, document.Object{{"actions", move.Actions}, {"values", move.Values}})
	}
	return document.Object{{"start", p.Best.Cycle.Start}, {"moves", moves}}
}
