// Package claims builds random games, and holds all that the public API says of them against an oracle.
//
// The oracle shares no code with the engine. It differentiates the generator's own expression trees, looks for
// counterexamples in float64, and confirms them in high precision. So it can miss a false claim, but what it
// reports is false by more than the rounding that the manual allows.
//
//	expr, derive               expression trees, their text and their derivatives
//	game, generate, terms,
//	group, firms, limits       random games
//	float, ball, elementary    evaluation in float64 and in high precision
//	oracle, search             the quantities that claims are about, and where they are largest
//	trial                      one game's run through the list of claims
//	values, alpha, potential,
//	best, gap, assumptions,
//	optima, invariance,
//	limited                    the claims, a function each
//
// To add a claim, write a method of trial and list it in [claims] or [limitedClaims].
package claims
