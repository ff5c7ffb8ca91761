package claims

import (
	"fmt"
	"math"
	"slices"
)

// limitedShare is the share of the games that have constraints or unbounded intervals.
const limitedShare = 0.25

// limit is a constraint: its value is at most 0, or is 0.
type limit struct {
	value    *expr
	equality bool
	on       int     // the one player whom it binds, or everyone
	size     float64 // the factor that it is written with
	holds    []int   // actions
}

const everyone = -1

func (l limit) violation(value float64) float64 {
	if l.equality {
		return math.Abs(value)
	}
	return max(value, 0)
}

// restricts reports whether a move changes the value of a constraint that binds the mover.
func (l limit) restricts(m move) bool {
	return (l.on == everyone || l.on == m.player) && slices.ContainsFunc(l.holds, func(k int) bool { return m.from[k] != m.to[k] })
}

// limitShapes are the left sides of inequalities that are not linear: convex or not, steep, kinked, and undefined in part.
var limitShapes = []func(p pair) *expr{
	func(p pair) *expr { return sum(pow(p.past(p.x), 2), pow(p.past(p.y), 2)) },
	func(p pair) *expr { return neg(sum(pow(p.past(p.x), 2), pow(p.past(p.y), 2))) },
	func(p pair) *expr { return times(p.signed(), mul(p.x, p.y)) },
	func(p pair) *expr { return sin(times(p.between(1, 9), p.distance)) },
	func(p pair) *expr { return pow(p.past(p.x), 3) },
	func(p pair) *expr { return times(p.signed(), abs(p.distance)) },
	func(p pair) *expr { return ramp(p.past(sum(p.x, p.y))) },
	func(p pair) *expr { return sum(sqrt(p.x), p.y) },
	func(p pair) *expr { return sub(p.y, sqrt(p.past(p.x))) },
	func(p pair) *expr { return sum(times(1e12, p.x), p.y) },
	func(p pair) *expr { return sum(sigmoid(p.steeply(p.past(p.x))), p.y) },
}

// fillLimited builds single players, and constraints that mostly hold at one profile.
func (g generator) fillLimited() {
	g.unbounded = g.chance(0.4)
	g.fillSingles()
	anchor := make([]float64, len(g.actions))
	for k, a := range g.actions {
		anchor[k] = a.clamp(a.lower + a.unit*float64(g.IntN(9))/8)
	}
	for count := pick(g.dice, 1, 1, 2, 3); count > 0 && (!g.unbounded || g.chance(0.8)); count-- {
		g.addLimit(anchor)
	}
}

func (g generator) addLimit(anchor []float64) {
	k := g.IntN(len(g.actions))
	l := limit{on: everyone, size: pick(g.dice, 1, 1, g.stakes()), equality: g.chance(0.15)}
	left := pick(g.dice, limitShapes...)(g.randomPair(k))
	if g.chance(0.55) {
		var terms []*expr
		for other := range g.actions {
			if other == k || g.chance(0.7) {
				terms = append(terms, times(pick(g.dice, 1, 1, g.signed()), g.position(g.variable(other))))
			}
		}
		left = sum(terms...)
	}
	right := left.float(anchor)
	if math.IsNaN(right) {
		right = 1
	}
	if !l.equality {
		right += pick(g.dice, 0, 0.1, 0.1, 0.5, 0.5, -1)
	}
	l.value = times(l.size, sub(left, number(right)))
	for action := range g.actions {
		if left.uses([]int{action}) {
			l.holds = append(l.holds, action)
		}
	}
	if g.chance(0.2) {
		l.on = g.owner(k)
	}
	g.limits = append(g.limits, l)
}

func (g *game) limitLines() (lines []string) {
	for c, l := range g.limits {
		on, relation := "", "<="
		if l.on != everyone {
			on = " on " + g.players[l.on].name
		}
		if l.equality {
			relation = "=="
		}
		lines = append(lines, fmt.Sprintf("constraint c%d%s: %s %s 0", c, on, l.value.text(0), relation))
	}
	return lines
}

// clearance keeps what a search finds in float64 far enough inside a constraint for high precision to agree.
const clearance = 1e-9

// seemsAllowed reports whether, in float64, a move violates no constraint of the mover more than its start does.
func (g *game) seemsAllowed(m move) bool {
	return !slices.ContainsFunc(g.limits, func(l limit) bool {
		return l.restricts(m) && !(l.excess(l.value.float(m.to)) <= l.violation(l.value.float(m.from))-clearance*l.size)
	})
}

// excess is the violation, but negative inside an inequality.
func (l limit) excess(value float64) float64 {
	if l.equality {
		return math.Abs(value)
	}
	return value
}

// allowed confirms that.
func (g *game) allowed(m move) bool {
	return !slices.ContainsFunc(g.limits, func(l limit) bool {
		if !l.restricts(m) {
			return false
		}
		from, to := at(m.from).value(l.value), at(m.to).value(l.value)
		return !(l.excess(to.float())+to.slack() <= max(l.violation(from.float())-from.slack(), 0))
	})
}

// meets reports whether a profile is sure to meet some constraints. It never is, of an equality.
func meets(profile []float64, limits []limit) bool {
	return !slices.ContainsFunc(limits, func(l limit) bool {
		return l.equality || !(l.value.float(profile) <= 0 && at(profile).value(l.value).high() <= 0)
	})
}

// leastViolation returns what is left of a violation if the actions may shift by a share of their sizes, in the box.
func (o *oracle) leastViolation(l limit, profile []float64, share float64) float64 {
	value := at(profile).value(l.value)
	if !value.defined() {
		if math.IsNaN(l.value.float(profile)) {
			return math.Inf(1)
		}
		return 0 // on the edge of its domain
	}
	left := l.violation(value.float()) - value.rounding()
	for _, k := range l.holds {
		a, x, mended := o.actions[k], profile[k], 0.0
		step := max(share*min(a.width(), max(1, x-a.lower, a.unit)), share*(x-a.lower), 0x1p-46*math.Abs(x))
		for _, to := range []float64{max(x-step, a.lower), max(a.clamp(x+step), x)} {
			if change := at(with(profile, k, to)).value(l.value).minus(value).float(); change*value.float() < 0 {
				mended = max(mended, math.Abs(change))
			}
		}
		left -= mended
	}
	return left
}

// broken returns a constraint that such a shift cannot mend, or -1.
func (o *oracle) broken(profile []float64, share float64) int {
	return slices.IndexFunc(o.limits, func(l limit) bool { return o.leastViolation(l, profile, share) > 0 })
}

// witnessShare is the shift that a witness may need: the engine's rounding, and room for another measure of size.
const witnessShare = 1e-11

// worsened returns a constraint of the mover that a move is sure to violate more than its start does, or -1.
func (o *oracle) worsened(m move) int {
	return slices.IndexFunc(o.limits, func(l limit) bool {
		from := at(m.from).value(l.value)
		return l.restricts(m) && o.leastViolation(l, m.to, witnessShare) > l.violation(from.float())+from.rounding()
	})
}

// unlimited returns a searcher that ignores the constraints.
func (s searcher) unlimited() searcher {
	g, o := *s.game, *s.oracle
	g.limits, o.game = nil, &g
	return searcher{&o, s.dice}
}

// highestWithin returns a profile that meets some constraints, at which f is large, or nil.
func (s searcher) highestWithin(limits []limit, f func(profile []float64) float64) []float64 {
	const penalty = -1e200 // below any value of f, and then by the violation
	profile := s.climb(func(profile []float64) float64 {
		violation := 0.0
		for _, l := range limits {
			violation += l.violation(l.value.float(profile)/l.size + clearance)
		}
		if violation != 0 {
			return penalty * (1 + violation)
		}
		return f(profile)
	})
	if !meets(profile, limits) {
		return nil
	}
	return profile
}

// feasible returns any profile that meets the constraints, or nil.
func (s searcher) feasible() []float64 {
	return s.highestWithin(s.limits, func([]float64) float64 { return 0 })
}
