package response

import (
	"iter"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// part is some of a player's actions that no term of its utility joins to the others. Its gains add up with theirs.
type part struct {
	slots []int         // the actions, counted from the player's first
	block *blockProgram // nil for a single action, whose row is then the whole part
}

// partition finds the connected components of a payoff's actions.
func partition(f *model.Family) (parts []part) {
	if f.Siblings == 0 {
		return []part{{slots: []int{0}}}
	}
	g, utility := OwnPart(f)
	terms, leaders := simplify.OwnTerms(g, utility, f.Siblings+1), make([]int, f.Siblings+1)
	for slot := range leaders {
		leaders[slot] = slot
	}
	leader := func(slot int) int {
		for leaders[slot] != slot {
			slot, leaders[slot] = leaders[slot], leaders[leaders[slot]]
		}
		return slot
	}
	for _, term := range terms {
		for _, slot := range term.Held {
			a, b := leader(slot), leader(term.Held[0])
			leaders[max(a, b)] = min(a, b)
		}
	}
	slots, held := make([][]int, len(leaders)), make([][]autodiff.Expr, len(leaders))
	for slot := range leaders {
		slots[leader(slot)] = append(slots[leader(slot)], slot)
	}
	for _, term := range terms {
		held[leader(term.Held[0])] = append(held[leader(term.Held[0])], term.Expr)
	}
	for k := range slots {
		if len(slots[k]) == 1 {
			parts = append(parts, part{slots: slots[k]})
		} else if len(slots[k]) > 1 {
			parts = append(parts, part{slots[k], newBlockProgram(f, g.Compile(held[k]...), slots[k])})
		}
	}
	return parts
}

// Mover finds the best responses of one player at a time, over all of its actions at once. It serves one goroutine.
type Mover struct {
	*Line
	blocks map[*blockProgram]*block
}

// NewMover returns a Mover.
func (p *Programs) NewMover() *Mover { return &Mover{p.NewLine(), map[*blockProgram]*block{}} }

// parts yields the first action of each part of a player, and its block if it has several.
func (v *Mover) parts(player model.Player) iter.Seq2[int, *block] {
	return func(yield func(int, *block) bool) {
		m := v.programs.model
		first, end := m.Span(player)
		if end-first == 1 {
			yield(first, nil)
			return
		}
		family, member := m.Joint.Index(first)
		for _, p := range v.programs.partitions[family]() {
			if p.block != nil && v.blocks[p.block] == nil {
				v.blocks[p.block] = newBlock(p.block)
			}
			b := v.blocks[p.block]
			if b != nil {
				b.turnTo(m, member, first)
			}
			if !yield(first+p.slots[0], b) {
				return
			}
		}
	}
}

// Best sets a player's entries of responses to its best response, and returns the gain, in floating point.
// The gain is +Inf if the utility is not finite at the profile.
func (v *Mover) Best(responses []float64, source Source, profile []float64, player model.Player) (gain float64) {
	for action, b := range v.parts(player) {
		var more float64
		if b == nil {
			responses[action], more = v.Line.Best(source, action, profile[action])
		} else {
			more = b.best(source)
			b.write(responses)
		}
		gain += more
	}
	return gain
}

// Gain encloses the most that a player can gain at the profile of at. Unless responses is nil, it sets the player's
// entries to a move that gains the lower end. It stops narrowing once the upper end is at most a threshold.
func (v *Mover) Gain(responses []float64, at *model.Ranges, player model.Player, threshold float64) (gain interval.Interval) {
	threshold /= float64(v.programs.model.Count(player))
	for action, b := range v.parts(player) {
		if b != nil {
			gain = gain.Add(b.gain(at, threshold*float64(len(b.slots))))
			b.write(responses)
			continue
		}
		more, response := v.Line.Gain(at, action, threshold)
		gain = gain.Add(more)
		if responses != nil {
			responses[action] = response
		}
	}
	return gain
}

// Concave reports whether a player's utility is proven concave in all its actions together, over some ranges,
// given that it is in each alone.
func (v *Mover) Concave(over *model.Ranges, player model.Player) bool {
	for _, b := range v.parts(player) {
		if b != nil {
			over.Inputs(b.enclosed, b.family, b.member, b.inputs)
			if bends, _ := b.curvature(b.box); bends == nil || slices.Max(bends) > 0 {
				return false
			}
		}
	}
	return true
}

// EachPlayer visits every player with a Mover that is the goroutine's own.
func (p *Programs) EachPlayer(visit func(*Mover, model.Player)) {
	players, run := p.model.Players(), parallel.Stretch
	if p.model.Joint != nil {
		run = jointRun
	}
	var movers []*Mover
	var lock sync.Mutex
	parallel.For((players+run-1)/run, func() func(int) {
		v, _ := p.idle.Get().(*Mover)
		if v == nil {
			v = p.NewMover()
		}
		lock.Lock()
		movers = append(movers, v)
		lock.Unlock()
		return func(k int) {
			end := min(players, (k+1)*run)
			v.task++
			_, v.taskEnd = p.model.Span(model.Player(end - 1))
			for player := k * run; player < end; player++ {
				visit(v, model.Player(player))
			}
		}
	})
	for _, v := range movers {
		p.idle.Put(v)
	}
}

// jointRun is how many players with several actions a worker takes at a time. Each costs as much as many with one.
const jointRun = 16
