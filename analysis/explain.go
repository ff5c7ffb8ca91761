package analysis

import (
	"cmp"
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/jacobian"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/certify/alpha"
)

// listed is the most rows or pairs in a result, and roughly is the tolerance of what only explains.
const (
	listed  = 10
	roughly = 0.01
)

// explain finds who carries the mismatch, and what to compare α with.
func (p *proof) explain() {
	if p.result.ExactPotential {
		p.findLargestGain()
		return
	}
	p.listPairs()
	candidates := p.floorCandidates()
	steps := []func(){p.listRows, func() { p.findFloor(candidates) }, p.findLargestGain}
	parallel.For(len(steps), func() func(int) { return func(k int) { steps[k]() } })
}

func (p *proof) findFloor(candidates [][2]int) {
	floor := alpha.Floor(p.ctx, p.model, candidates, p.result.Sharp.At)
	p.result.Floor = Rectangle{Value: floor.Value, Players: floor.Actions, Corners: floor.Corners, At: floor.At}
}

func (p *proof) findLargestGain() {
	goal := p.goal(0.005)
	goal.Tolerance = roughly
	search := alpha.LargestGain(p.ctx, p.model, goal)
	p.result.LargestGain, p.result.Stakes = p.enclosure(search, roughly), search.Uppers
}

func (p *proof) listRows() {
	for _, action := range p.sharp.Leaders(listed, roughly) {
		row := Enclosure{Lower: min(max(p.sharp.RowLower(action), 0), p.result.Sharp.Lower), Upper: p.sharp.Uppers[action], Player: action}
		row.Converged = row.Upper <= rowsearch.Within(roughly, row.Lower)
		if row.Upper > 0 {
			p.result.Rows = append(p.result.Rows, row)
		}
	}
	slices.SortStableFunc(p.result.Rows, func(a, b Enclosure) int { return cmp.Compare(b.Lower, a.Lower) })
}

func (p *proof) listPairs() {
	sharp := p.result.Sharp
	p.result.Pairs = p.heaviest(sharp.Player, p.study.RowAt(sharp.At, sharp.Player), listed, func(e jacobian.Entry) float64 {
		if m := e.Mismatch(); m.Finite() && !m.Contains(0) {
			return m.Mid()
		}
		return 0
	})
}

// heaviest returns the pairs of a row that have the largest parts of it.
func (p *proof) heaviest(action int, entries []jacobian.Entry, count int, mismatch func(jacobian.Entry) float64) (pairs []Pair) {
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
		best = append(best, append(p.heaviest(action, p.study.Row(action), 1, func(e jacobian.Entry) float64 { return e.Mismatch().Magnitude() }), Pair{})[0])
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
