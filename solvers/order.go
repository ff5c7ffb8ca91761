package solvers

import (
	"math/bits"
	"math/rand/v2"
)

// order decides who moves next in best-response dynamics. An action that has answered sleeps,
// and is not asked again until a move that affects it wakes it.
type order interface {
	// next returns an action that gains by moving, and where to, if there is one.
	next(ask question) (action int, response float64, found bool)
	wake(action int)
	wakeAll()
}

// question returns an action's best response and its gain, which is 0 unless the action would move.
type question func(action int) (response, gain float64)

func newOrder(name string, actions int, random *rand.Rand) order {
	switch name {
	case "random":
		return &randomOrder{awake: newSubset(actions), random: random}
	case "greedy":
		return newGreedyOrder(actions)
	default:
		return &scanOrder{actions: actions, cyclic: name != "first", asleep: make([]uint64, (actions+63)/64)}
	}
}

// scanOrder takes the first action that gains, counting from 0 or, if cyclic, from the last mover.
type scanOrder struct {
	actions int
	cyclic  bool
	cursor  int      // unless cyclic, every action before it is asleep
	asleep  []uint64 // one bit an action
	// Only the words from usedFrom up to usedTo hold a bit, which keeps wakeAll cheap when every move calls it.
	usedFrom, usedTo int
}

func (o *scanOrder) next(ask question) (int, float64, bool) {
	for action := o.cursor; ; {
		if action = o.awakeFrom(action); action >= o.actions {
			if action = o.awakeFrom(0); action >= o.actions {
				return 0, 0, false
			}
		}
		word := action / 64
		o.asleep[word] |= 1 << (action % 64)
		o.usedFrom, o.usedTo = min(o.usedFrom, word), max(o.usedTo, word+1)
		if response, gain := ask(action); gain > 0 {
			o.cursor = action + 1
			return action, response, true
		}
	}
}

// awakeFrom returns the first action from start on that is awake, or a number past the last action.
func (o *scanOrder) awakeFrom(start int) int {
	for start < o.actions {
		if awake := ^o.asleep[start/64] >> (start % 64); awake != 0 {
			return start + bits.TrailingZeros64(awake)
		}
		start += 64 - start%64
	}
	return start
}

func (o *scanOrder) wake(action int) {
	o.asleep[action/64] &^= 1 << (action % 64)
	if !o.cyclic {
		o.cursor = min(o.cursor, action)
	}
}

func (o *scanOrder) wakeAll() {
	if o.usedFrom < o.usedTo {
		clear(o.asleep[o.usedFrom:o.usedTo])
	}
	o.usedFrom, o.usedTo = len(o.asleep), 0
	if !o.cyclic {
		o.cursor = 0
	}
}

// randomOrder draws uniformly from the actions that gain, by drawing from those awake until one does.
type randomOrder struct {
	awake  subset
	random *rand.Rand
}

func (o *randomOrder) next(ask question) (int, float64, bool) {
	for o.awake.size > 0 {
		action := o.awake.take(o.random.IntN(o.awake.size))
		if response, gain := ask(action); gain > 0 {
			return action, response, true
		}
	}
	return 0, 0, false
}

func (o *randomOrder) wake(action int) { o.awake.add(action) }
func (o *randomOrder) wakeAll()        { o.awake.fill() }

// greedyOrder takes the action that gains most, and keeps the gains in a tournament tree.
type greedyOrder struct {
	awake            subset
	responses, gains []float64
	winners          []int // node k has the children 2k and 2k+1, and the second half are the leaves
}

func newGreedyOrder(actions int) *greedyOrder {
	o := &greedyOrder{
		awake:     newSubset(actions),
		responses: make([]float64, actions),
		gains:     make([]float64, actions),
		winners:   make([]int, 2*actions),
	}
	for action := range actions {
		o.winners[actions+action] = action
	}
	for node := actions - 1; node > 0; node-- {
		o.play(node)
	}
	return o
}

func (o *greedyOrder) next(ask question) (int, float64, bool) {
	for o.awake.size > 0 {
		action := o.awake.take(o.awake.size - 1)
		response, gain := ask(action)
		o.responses[action] = response
		o.setGain(action, gain)
	}
	action := o.winners[1]
	found := o.gains[action] > 0
	o.setGain(action, 0)
	return action, o.responses[action], found
}

func (o *greedyOrder) setGain(action int, gain float64) {
	if o.gains[action] == gain {
		return
	}
	o.gains[action] = gain
	for node := (len(o.gains) + action) / 2; node > 0; node /= 2 {
		o.play(node)
	}
}

// play decides one match. A tie goes to the lower-numbered action.
func (o *greedyOrder) play(node int) {
	a, b := o.winners[2*node], o.winners[2*node+1]
	if o.gains[b] > o.gains[a] || o.gains[b] == o.gains[a] && b < a {
		a = b
	}
	o.winners[node] = a
}

func (o *greedyOrder) wake(action int) { o.awake.add(action) }
func (o *greedyOrder) wakeAll()        { o.awake.fill() }

// subset is a set of actions whose every operation takes constant time.
type subset struct {
	actions []int // a permutation, with the members first
	places  []int // its inverse
	size    int
}

func newSubset(actions int) subset {
	s := subset{actions: make([]int, actions), places: make([]int, actions)}
	for i := range actions {
		s.actions[i], s.places[i] = i, i
	}
	return s
}

func (s *subset) fill() { s.size = len(s.actions) }

func (s *subset) add(action int) {
	if place := s.places[action]; place >= s.size {
		s.swap(place, s.size)
		s.size++
	}
}

// take removes and returns the member at a place below size.
func (s *subset) take(place int) int {
	s.size--
	s.swap(place, s.size)
	return s.actions[s.size]
}

func (s *subset) swap(p, q int) {
	s.actions[p], s.actions[q] = s.actions[q], s.actions[p]
	s.places[s.actions[p]], s.places[s.actions[q]] = p, q
}
