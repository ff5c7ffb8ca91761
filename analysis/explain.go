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
	partners := p.worstPartners()
	for _, pair := range partners {
		k := slices.IndexFunc(p.result.Pairs, func(known Pair) bool { return known.Other == p.owner(pair.other) })
		if k < 0 {
			p.result.Pairs = append(p.result.Pairs, Pair{p.owner(pair.other), pair.mismatch, pair.part})
		} else {
			p.result.Pairs[k].Part += pair.part
		}
	}
	slices.SortStableFunc(p.result.Pairs, func(a, b Pair) int { return cmp.Compare(b.Part, a.Part) })
	p.result.Pairs = p.result.Pairs[:min(len(p.result.Pairs), listed)]
	candidates := p.floorCandidates(partners)
	steps := []func(){p.listRows, func() { p.findFloor(candidates) }, p.findLargestGain}
	parallel.For(len(steps), func() func(int) { return func(k int) { steps[k]() } })
}

func (p *proof) findFloor(candidates [][2]int) {
	m := p.witnesses()
	if m == nil {
		return
	}
	floor := alpha.Floor(p.ctx, m, candidates, within(m, p.result.Sharp.At))
	players := [2]int{p.owner(floor.Actions[0]), p.owner(floor.Actions[1])}
	p.result.Floor = Rectangle{Value: floor.Value, Players: players, Actions: floor.Actions, Corners: floor.Corners, At: floor.At}
}

func (p *proof) findLargestGain() {
	goal := p.goal(gainShare)
	goal.Tolerance = roughly
	search := alpha.LargestGain(p.ctx, p.model, goal)
	p.result.LargestGain, p.result.Stakes = p.enclosure(search, roughly), p.model.ByPlayer(search.Uppers)
	if m, gain := p.witnesses(), &p.result.LargestGain; m != p.model {
		seen := Enclosure{At: p.model.Centre()}
		if m != nil {
			seen = p.enclosure(alpha.LargestGain(p.ctx, m, goal), roughly)
		}
		gain.Lower, gain.Player, gain.At = seen.Lower, seen.Player, seen.At
		gain.Converged = gain.Upper <= rowsearch.Within(roughly, gain.Lower)
	}
}

func (p *proof) listRows() {
	for _, action := range p.sharp.Leaders(listed, roughly) {
		row := Enclosure{Lower: min(max(p.sharp.RowLower(action), 0), p.result.Sharp.Lower), Upper: p.sharp.Uppers[action], Player: p.owner(action)}
		row.Converged = row.Upper <= rowsearch.Within(roughly, row.Lower)
		if row.Upper > 0 {
			p.result.Rows = append(p.result.Rows, row)
		}
	}
	slices.SortStableFunc(p.result.Rows, func(a, b Enclosure) int { return cmp.Compare(b.Lower, a.Lower) })
}

// actionPair is a [Pair] of two actions.
type actionPair struct {
	action, other  int
	mismatch, part float64
}

// worstPartners returns the heaviest pairs of each row of the player who reaches Sharp.Lower, the heaviest first.
func (p *proof) worstPartners() (pairs []actionPair) {
	at := p.model.Enclose(p.result.Sharp.At, p.result.Sharp.At)
	for action := range p.model.Alongside(p.sharp.Action) {
		pairs = append(pairs, p.heaviest(action, p.study.RowOver(at, action), listed, func(e jacobian.Entry) float64 {
			if m := e.Mismatch(); m.Finite() && !m.Contains(0) {
				return m.Mid()
			}
			return 0
		})...)
	}
	slices.SortStableFunc(pairs, func(a, b actionPair) int { return cmp.Compare(b.part, a.part) })
	return pairs
}

// heaviest returns the pairs of a row that have the largest parts of it.
func (p *proof) heaviest(action int, entries []jacobian.Entry, count int, mismatch func(jacobian.Entry) float64) (pairs []actionPair) {
	for _, entry := range entries {
		m := mismatch(entry)
		pair := actionPair{action, entry.Other, m, math.Abs(m) * p.model.Width(action).Hi * p.model.Width(entry.Other).Hi / 4}
		place := len(pairs)
		for place > 0 && pair.part > pairs[place-1].part {
			place--
		}
		if pair.part > 0 && place < count {
			pairs = slices.Insert(pairs, place, pair)[:min(len(pairs)+1, count)]
		}
	}
	return pairs
}

const (
	fewActions   = 8       // up to this many, the floor tries every pair
	floorEntries = 200_000 // how many entries it may read to choose pairs, which takes milliseconds
)

func firstPairs(actions int) (pairs [][2]int) {
	for second := range min(actions, fewActions) {
		for first := range second {
			pairs = append(pairs, [2]int{first, second})
		}
	}
	return pairs
}

func (p *proof) floorCandidates(partners []actionPair) (pairs [][2]int) {
	if p.model.Size() <= fewActions {
		return firstPairs(p.model.Size())
	}
	// The heaviest pair need not be in the heaviest row.
	var best []actionPair
	for _, action := range p.sharp.Highest(max(listed, floorEntries/p.model.Size()), 0) {
		best = append(best, p.heaviest(action, p.study.Row(action), 1, func(e jacobian.Entry) float64 { return e.Mismatch().Magnitude() })...)
	}
	slices.SortStableFunc(best, func(a, b actionPair) int { return cmp.Compare(b.part, a.part) })
	for _, pair := range slices.Concat(partners[:min(len(partners), listed)], best[:min(len(best), 2*listed)]) {
		if actions := [2]int{min(pair.action, pair.other), max(pair.action, pair.other)}; !slices.Contains(pairs, actions) {
			pairs = append(pairs, actions)
		}
	}
	return pairs
}
