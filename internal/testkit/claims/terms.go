package claims

// pair is what a term of a single player is made of.
type pair struct {
	dice
	x, y     *expr // the positions of its own action and of another
	distance *expr // x − y, written without the lower ends if they are the same
	bounded  bool  // whether both positions end at 1
}

// past returns a position less a point inside its range.
func (p pair) past(x *expr) *expr { return sub(x, number(p.between(0.1, 0.9))) }

func (p pair) steeply(x *expr) *expr { return times(pick(p.dice, 30, 1e3, 4e5), x) }

type term struct {
	regularity regularity
	build      func(p pair) *expr
}

var gentleTerms = []term{
	{gentle, func(p pair) *expr { return mul(p.x, p.y) }},
	{gentle, func(p pair) *expr { return mul(p.x, p.y) }},
	{gentle, func(p pair) *expr { return pow(p.distance, 2) }},
	{gentle, func(p pair) *expr { return pow(p.distance, pick(p.dice, 2.0, 3, 4)) }},
	{gentle, func(p pair) *expr { return mul(pow(p.x, 2), p.y) }},
	{gentle, func(p pair) *expr { return pick(p.dice, sin, cos)(times(p.between(1, 9), p.distance)) }},
	{gentle, func(p pair) *expr { return mul(p.x, tanh(p.y)) }},
	{gentle, func(p pair) *expr { return log1p(sum(p.x, p.y)) }},
	{gentle, func(p pair) *expr { return div(p.x, sum(number(p.between(0.5, 2)), p.x, p.y)) }},
	{gentle, func(p pair) *expr { return exp(neg(pow(p.distance, 2))) }},
}

var hardTerms = []term{
	// Steep steps, and peaks that are narrow or whose tails underflow.
	{smooth, func(p pair) *expr { return sigmoid(p.steeply(p.distance)) }},
	{smooth, func(p pair) *expr { return mul(p.y, tanh(p.steeply(p.past(p.x)))) }},
	{smooth, func(p pair) *expr { return exp(times(-1e4, sum(pow(p.past(p.x), 2), pow(p.past(p.y), 2)))) }},
	{smooth, func(p pair) *expr { return exp(times(-1600, pow(p.past(p.distance), 2))) }},
	// Penalties.
	{rough, func(p pair) *expr { return times(pick(p.dice, 1e4, 1e9), pow(ramp(p.past(p.x)), 2)) }},
	{rough, func(p pair) *expr { return times(1e6, pow(ramp(p.past(sum(p.x, p.y))), 2)) }},
	{smooth, func(p pair) *expr { return times(1e6, softplus(times(200, p.past(p.x)))) }},
	// Kinks, and what only looks like one.
	{rough, func(p pair) *expr { return abs(p.distance) }},
	{rough, func(p pair) *expr { return least(p.x, p.y) }},
	{rough, func(p pair) *expr { return mul(p.x, ramp(neg(p.past(sum(p.x, p.y))))) }},
	{smooth, func(p pair) *expr { return pow(pick(p.dice, abs, ramp)(p.past(p.x)), 3) }},
	{smooth, func(p pair) *expr { return mul(p.y, abs(sum(p.x, one))) }},
	// A jump, at y = 0.
	{rough, func(p pair) *expr {
		x := p.past(p.x)
		return div(x, sqrt(sum(pow(x, 2), pow(p.y, 2))))
	}},
	// Singular edges.
	{rough, func(p pair) *expr { return pick(p.dice, sqrt, log)(p.x) }},
	{rough, func(p pair) *expr { return mul(pow(p.x, pick(p.dice, 0.05, 0.5, 1.5)), sqrt(sum(one, p.y))) }},
	{rough, func(p pair) *expr { return sqrt(mul(p.x, p.y)) }},
	{rough, func(p pair) *expr { return div(p.x, sum(p.x, p.y)) }},
	// Finite on paper, though exp overflows.
	{smooth, func(p pair) *expr {
		z := times(pick(p.dice, 5.0, 1000), p.past(sum(p.x, p.y)))
		return spelt(softplus(z), "log(1 + exp(%s))", z)
	}},
	{smooth, func(p pair) *expr {
		slope := pick(p.dice, -5.0, -2000)
		u, v := times(slope, p.past(p.x)), times(slope, p.past(p.y))
		return mul(p.x, spelt(sigmoid(sub(u, softplus(v))), "(exp(%[1]s) / (1 + exp(%[1]s) + exp(%[2]s)))", u, v))
	}},
}
