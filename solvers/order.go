package solvers

import (
	"math/bits"
	"math/rand/v2"
)

// order decides who moves next in best-response dynamics. A player that has answered sleeps,
// and is not asked again until a move that affects it wakes it.
type order interface {
	// next returns a player that gains by moving, if there is one.
	next(ask question) (player int, found bool)
	wake(player int)
	wakeAll()
}

// question returns a player's gain from its best response, which is 0 unless it would move.
type question func(player int) (gain float64)

func newOrder(name string, players int, random *rand.Rand) order {
	switch name {
	case "random":
		return &randomOrder{awake: newSubset(players), random: random}
	case "greedy":
		return newGreedyOrder(players)
	default:
		return &scanOrder{players: players, cyclic: name != "first", asleep: make([]uint64, (players+63)/64)}
	}
}

// scanOrder takes the first player that gains, counting from 0 or, if cyclic, from the last mover.
type scanOrder struct {
	players int
	cyclic  bool
	cursor  int      // unless cyclic, every player before it is asleep
	asleep  []uint64 // one bit a player
	// Only the words from usedFrom up to usedTo hold a bit, which keeps wakeAll cheap when every move calls it.
	usedFrom, usedTo int
}

func (o *scanOrder) next(ask question) (int, bool) {
	for player := o.cursor; ; {
		if player = o.awakeFrom(player); player >= o.players {
			if player = o.awakeFrom(0); player >= o.players {
				return 0, false
			}
		}
		word := player / 64
		o.asleep[word] |= 1 << (player % 64)
		o.usedFrom, o.usedTo = min(o.usedFrom, word), max(o.usedTo, word+1)
		if ask(player) > 0 {
			o.cursor = player + 1
			return player, true
		}
	}
}

// awakeFrom returns the first player from start on that is awake, or a number past the last player.
func (o *scanOrder) awakeFrom(start int) int {
	for start < o.players {
		if awake := ^o.asleep[start/64] >> (start % 64); awake != 0 {
			return start + bits.TrailingZeros64(awake)
		}
		start += 64 - start%64
	}
	return start
}

func (o *scanOrder) wake(player int) {
	o.asleep[player/64] &^= 1 << (player % 64)
	if !o.cyclic {
		o.cursor = min(o.cursor, player)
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

// randomOrder draws uniformly from the players that gain, by drawing from those awake until one does.
type randomOrder struct {
	awake  subset
	random *rand.Rand
}

func (o *randomOrder) next(ask question) (int, bool) {
	for o.awake.size > 0 {
		player := o.awake.take(o.random.IntN(o.awake.size))
		if ask(player) > 0 {
			return player, true
		}
	}
	return 0, false
}

func (o *randomOrder) wake(player int) { o.awake.add(player) }
func (o *randomOrder) wakeAll()        { o.awake.fill() }

// greedyOrder takes the player that gains most, and keeps the gains in a tournament tree.
type greedyOrder struct {
	awake   subset
	gains   []float64
	winners []int // node k has the children 2k and 2k+1, and the second half are the leaves
}

func newGreedyOrder(players int) *greedyOrder {
	o := &greedyOrder{
		awake:   newSubset(players),
		gains:   make([]float64, players),
		winners: make([]int, 2*players),
	}
	for player := range players {
		o.winners[players+player] = player
	}
	for node := players - 1; node > 0; node-- {
		o.play(node)
	}
	return o
}

func (o *greedyOrder) next(ask question) (int, bool) {
	for o.awake.size > 0 {
		player := o.awake.take(o.awake.size - 1)
		o.setGain(player, ask(player))
	}
	player := o.winners[1]
	found := o.gains[player] > 0
	o.setGain(player, 0)
	return player, found
}

func (o *greedyOrder) setGain(player int, gain float64) {
	if o.gains[player] == gain {
		return
	}
	o.gains[player] = gain
	for node := (len(o.gains) + player) / 2; node > 0; node /= 2 {
		o.play(node)
	}
}

// play decides one match. A tie goes to the lower-numbered player.
func (o *greedyOrder) play(node int) {
	a, b := o.winners[2*node], o.winners[2*node+1]
	if o.gains[b] > o.gains[a] || o.gains[b] == o.gains[a] && b < a {
		a = b
	}
	o.winners[node] = a
}

func (o *greedyOrder) wake(player int) { o.awake.add(player) }
func (o *greedyOrder) wakeAll()        { o.awake.fill() }

// subset is a set of players whose every operation takes constant time.
type subset struct {
	players []int // a permutation, with the members first
	places  []int // its inverse
	size    int
}

func newSubset(players int) subset {
	s := subset{players: make([]int, players), places: make([]int, players)}
	for i := range players {
		s.players[i], s.places[i] = i, i
	}
	return s
}

func (s *subset) fill() { s.size = len(s.players) }

func (s *subset) add(player int) {
	if place := s.places[player]; place >= s.size {
		s.swap(place, s.size)
		s.size++
	}
}

// take removes and returns the member at a place below size.
func (s *subset) take(place int) int {
	s.size--
	s.swap(place, s.size)
	return s.players[s.size]
}

func (s *subset) swap(p, q int) {
	s.players[p], s.players[q] = s.players[q], s.players[p]
	s.places[s.players[p]], s.places[s.players[q]] = p, q
}
