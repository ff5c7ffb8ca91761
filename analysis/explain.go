package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/alpha"
	"github.com/alphagame/alphagame/internal/cross"
	"github.com/alphagame/alphagame/internal/worst"
)

// listed is the most rows or pairs in a result, and roughly is the tolerance of what only explains.
const (
	listed  = 10
	roughly = 0.01
)

// explain finds who carries the mismatch, and what to compare α with.
func (p *proof) explain() {
	var candidates [][2]int
	if !p.result.ExactPotential {
		p.listRows()
		p.listPairs()
		candidates = p.floorCandidates()
	}
	p.compare(candidates)
}

func (p *proof) compare(candidates [][2]int) {
	floor := alpha.Floor(p.ctx, p.model, candidates, p.result.Sharp.At)
	p.result.Floor = Rectangle{Value: floor.Value, Players: floor.Actions, Corners: floor.Corners, At: floor.At}
	goal := p.goal(0.005)
	goal.Bar = worst.Within(roughly)
	p.result.LargestGain = p.enclosure(alpha.LargestGain(p.ctx, p.model, goal), roughly)
}

func (p *proof) listRows() {
	actions := p.sharp.Highest(listed, 0)
	if len(actions) > 0 && !slices.Contains(actions, p.sharp.Action) {
		actions[len(actions)-1] = p.sharp.Action
	}
	if p.ctx.Err() == nil && p.result.Obstacle == nil {
		// The row of the maximum is as narrow as it need be.
		p.sharp.Narrow(slices.DeleteFunc(slices.Clone(actions), func(action int) bool { return action == p.result.Sharp.Player }), roughly)
	}
	for _, action := range actions {
		row := Enclosure{Lower: max(p.sharp.RowLower(action), 0), Upper: p.sharp.Uppers[action], Player: action}
		row.Lower = min(row.Lower, p.result.Sharp.Lower)
		if row.Converged = row.Upper <= worst.Within(roughly)(row.Lower); row.Upper > 0 {
			p.result.Rows = append(p.result.Rows, row)
		}
	}
	slices.SortStableFunc(p.result.Rows, func(a, b Enclosure) int { return cmp.Compare(b.Lower, a.Lower) })
}

func (p *proof) listPairs() {
	sharp := p.result.Sharp
	p.result.Pairs = p.heaviest(sharp.Player, p.study.RowAt(sharp.At, sharp.Player), listed, func(e cross.Entry) float64 {
		if m := e.Mismatch(); m.Finite() && !m.Contains(0) {
			return m.Mid()
		}
		return 0
	})
}

// heaviest returns the pairs of a row that have the largest parts of it.
func (p *proof) heaviest(action int, entries []cross.Entry, count int, mismatch func(cross.Entry) float64) (pairs []Pair) {
	for _, entry := range entries {
		m := mismatch(entry)
		pair := Pair{entry.Other, m, math.Abs(m) * p.model.Width(action).Hi * p.model.Width(entry.Other).Hi / 4}
		place := len(pairs)
		for place > 0 && pair.Part > pairs[place-1].Part {
			place--
		}
		if pair.Part > 0 && place < count {
			pairs = slices.Insert(pairs, place, pair)[:min(len(pairs)+1, count)]
		}
	}
	return pairs
}

// fewActions is the number up to which the floor tries every pair.
const fewActions = 8

func firstPairs(actions int) (pairs [][2]int) {
	for second := range min(actions, fewActions) {
		for first := range second {
			pairs = append(pairs, [2]int{first, second})
		}
	}
	return pairs
}

func (p *proof) floorCandidates() (pairs [][2]int) {
	if p.model.Size() <= fewActions {
		return firstPairs(p.model.Size())
	}
	add := func(action int, found []Pair) {
		for _, pair := range found {
			if actions := [2]int{min(action, pair.Other), max(action, pair.Other)}; !slices.Contains(pairs, actions) {
				pairs = append(pairs, actions)
			}
		}
	}
	add(p.result.Sharp.Player, p.result.Pairs)
	// The heaviest pair need not be in the heaviest row.
	rows := p.sharp.Highest(max(listed, 200_000/p.model.Size()), 0)
	var best []Pair
	for _, action := range rows {
		best = append(best, append(p.heaviest(action, p.study.Row(action), 1, func(e cross.Entry) float64 { return e.Mismatch().Magnitude() }), Pair{})[0])
	}
	order := make([]int, len(rows))
	for k := range order {
		order[k] = k
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(best[b].Part, best[a].Part) })
	for _, k := range order[:min(len(order), 2*listed)] {
		if best[k].Part > 0 {
			add(rows[k], best[k:k+1])
		}
	}
	return pairs
}
