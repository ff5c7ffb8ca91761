package claims

import "slices"

// oracle knows the true values of a game.
type oracle struct {
	*game
	own      []*expr // each player's utility, without the terms that it cannot change
	slopes   []*expr // gₖ, for each action
	jacobian map[[2]int]*expr
}

func newOracle(g *game) *oracle {
	o := &oracle{game: g, slopes: make([]*expr, len(g.actions)), jacobian: map[[2]int]*expr{}}
	for _, p := range g.players {
		o.own = append(o.own, p.utility.part(p.actions))
		for _, k := range p.actions {
			o.slopes[k] = p.utility.derive(k)
		}
	}
	return o
}

// weighted returns the oracle of the game with each utility times a weight.
func (o *oracle) weighted(weights []float64) *oracle {
	g := *o.game
	g.players = slices.Clone(g.players)
	for i, p := range g.players {
		g.players[i].utility = times(weights[i], p.utility)
	}
	return newOracle(&g)
}

// cross is Jₖₗ = ∂gₖ/∂aₗ.
func (o *oracle) cross(k, l int) *expr {
	key := [2]int{k, l}
	if o.jacobian[key] == nil {
		o.jacobian[key] = o.slopes[k].derive(l)
	}
	return o.jacobian[key]
}

func (o *oracle) mismatch(k, l int) *expr { return sub(o.cross(k, l), o.cross(l, k)) }

// row is Σₖ Σₗ weight(k, l) |Mₖₗ|, over a player's actions k and the others' actions l.
func (o *oracle) row(player int, weight func(k, l int) float64) *expr {
	var terms []*expr
	own := o.players[player].actions
	for _, k := range own {
		for l := range o.actions {
			if !slices.Contains(own, l) {
				terms = append(terms, times(weight(k, l), abs(o.mismatch(k, l))))
			}
		}
	}
	return sum(terms...)
}

func (o *oracle) sharpRow(player int) *expr {
	return o.row(player, func(k, l int) float64 { return o.actions[k].width() * o.actions[l].width() / 4 })
}

func (o *oracle) generalRow(player int) *expr {
	widest := 0.0
	for _, a := range o.actions {
		widest = max(widest, a.width())
	}
	return o.row(player, func(int, int) float64 { return widest * widest / 2 })
}

// excess is Σₗ |Jₖₗ| + Jₖₖ over l ≠ k, which is negative if the diagonal dominates the row.
func (o *oracle) excess(k int) *expr {
	terms := []*expr{o.cross(k, k)}
	for l := range o.actions {
		if l != k {
			terms = append(terms, abs(o.cross(k, l)))
		}
	}
	return sum(terms...)
}

func (o *oracle) welfare() *expr {
	var terms []*expr
	for _, p := range o.players {
		terms = append(terms, p.utility)
	}
	return sum(terms...)
}

// move is a change of one player's actions.
type move struct {
	player   int
	from, to []float64
}

func (o *oracle) gain(m move) ball {
	if slices.Equal(m.from, m.to) {
		return point(0)
	}
	return at(m.to).value(o.own[m.player]).minus(at(m.from).value(o.own[m.player]))
}

// towards is the move that gives a player the actions that it has in the target.
func (o *oracle) towards(player int, from, target []float64) move {
	m := move{player, from, slices.Clone(from)}
	for _, k := range o.players[player].actions {
		m.to[k] = target[k]
	}
	return m
}

func (o *oracle) profile(value func(a action) float64) []float64 {
	profile := make([]float64, len(o.actions))
	for k, a := range o.actions {
		profile[k] = a.clamp(value(a))
	}
	return profile
}

func (o *oracle) centre() []float64 {
	return o.profile(func(a action) float64 { return a.lower/2 + a.upper/2 })
}

// with returns a copy of a profile in which one action differs.
func with(profile []float64, action int, x float64) []float64 {
	changed := slices.Clone(profile)
	changed[action] = x
	return changed
}
