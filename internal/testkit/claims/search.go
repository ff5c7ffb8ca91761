package claims

import (
	"math"
	"slices"
)

// searcher looks in float64 for the profiles and moves that are likeliest to refute a claim.
type searcher struct {
	*oracle
	dice
}

// small is the most players of which each gets a search.
const small = 7

// value draws an action: on a bound, just inside one, or anywhere.
func (s searcher) value(a action) float64 {
	switch s.IntN(8) {
	case 0:
		return a.lower
	case 1:
		return a.upper
	case 2:
		return a.lower + a.unit*math.Pow10(-s.IntN(9))
	case 3:
		return a.lower + a.width()*s.Float64()
	}
	return a.lower + a.unit*s.Float64()
}

func (s searcher) sample() []float64 { return s.profile(s.value) }

func (s searcher) corner() []float64 {
	return s.profile(func(a action) float64 { return pick(s.dice, a.lower, a.upper) })
}

// some returns the numbers below n, or in a large game a few of them.
func (s searcher) some(n int) []int {
	if n <= small {
		return s.Perm(n)
	}
	return s.Perm(n)[:2]
}

// nudge returns x moved by a random fraction of its reach, of any order of magnitude.
func (s searcher) nudge(a action, x float64) float64 {
	return a.clamp(x + a.reach(x)*s.NormFloat64()*math.Pow10(-s.IntN(7)))
}

// climb returns a profile at which f is large: the best of some samples, improved by random steps.
func (s searcher) climb(f func(profile []float64) float64) []float64 {
	const samples, steps = 40, 80
	best, height := s.centre(), math.Inf(-1)
	try := func(profile []float64) {
		if value := f(profile); value > height {
			best, height = profile, value
		}
	}
	for range samples {
		try(s.sample())
	}
	for range steps {
		k := s.IntN(len(best))
		a := s.actions[k]
		try(with(best, k, pick(s.dice, s.nudge(a, best[k]), a.clamp(s.value(a)))))
	}
	return best
}

// highest returns the largest value of e that it finds, and where.
func (s searcher) highest(e *expr) (ball, []float64) {
	profile := s.climb(e.float)
	return at(profile).value(e), profile
}

// bestMove returns a player's best move, among those that change an action by at least a fraction of its reach.
// It stays put if it finds none.
func (s searcher) bestMove(player int, from []float64, fraction float64) move {
	own := s.players[player].actions
	best, height := from, math.Inf(-1)
	offer := func(to []float64) {
		long := func(k int) bool { return math.Abs(to[k]-from[k]) >= fraction*s.actions[k].reach(from[k]) }
		if !slices.ContainsFunc(own, long) {
			return
		}
		value := s.own[player].float(to)
		if value > height && !math.IsInf(value, 1) && s.seemsAllowed(move{player, from, to}) {
			best, height = slices.Clone(to), value
		}
	}
	if len(own) > 1 {
		// A joint move may gain where no single one does, from afar or along a ridge.
		const jumps = 100
		for range jumps {
			offer(s.towards(player, from, s.sample()).to)
			offer(s.partWay(player, from, s.sample(), math.Pow10(-s.IntN(5))))
		}
		own = slices.Concat(own, own)
	}
	for _, k := range own {
		a, trial := s.actions[k], slices.Clone(best)
		try := func(x float64) {
			trial[k] = a.clamp(x)
			offer(trial)
		}
		const cells, halvings = 48, 40
		for cell := range cells + 1 {
			try(a.lower + a.unit*float64(cell)/cells)
		}
		for step := a.width(); step > a.unit*0x1p-30; step /= 4 {
			try(a.lower + step)
			try(from[k] + step)
			try(from[k] - step)
		}
		step := a.reach(best[k]) / cells
		for range halvings {
			x := best[k]
			try(x + step)
			try(x - step)
			step /= 2
		}
	}
	return move{player, from, best}
}

// partWay returns the profile in which a player has gone a share of the way to its actions in the target.
func (o *oracle) partWay(player int, from, target []float64, share float64) []float64 {
	to := slices.Clone(from)
	for _, k := range o.players[player].actions {
		to[k] = o.actions[k].clamp(from[k] + share*(target[k]-from[k]))
	}
	return to
}

// largestMove returns the move of a player that gains most anywhere in the box, as far as it finds.
func (s searcher) largestMove(player int) move {
	var best move
	height := math.Inf(-1)
	from := s.climb(func(profile []float64) float64 {
		m := s.towards(player, profile, s.sample())
		gain := s.own[player].float(m.to) - s.own[player].float(m.from)
		if gain < 0 {
			m.from, m.to, gain = m.to, m.from, -gain
		}
		if gain > height && !math.IsInf(gain, 1) {
			best, height = m, gain
		}
		return gain
	})
	if best.from != nil {
		from = best.from
	}
	return s.bestMove(player, from, 0)
}
