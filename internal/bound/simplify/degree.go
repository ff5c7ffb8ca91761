package simplify

import "github.com/alphagame/alphagame/autodiff"

// NotPolynomial is the Degree of anything that is not plainly a polynomial of lower degree.
const NotPolynomial = 1 << 10

// Degree bounds the degree of e as a polynomial, given the degree of each Variable.
func Degree(g *autodiff.Graph, e autodiff.Expr, ofInput func(k int) int) int {
	degrees := map[autodiff.Expr]int{} // a missing one is 0
	for _, part := range g.Reachable(e) {
		if !g.Varies(part) {
			continue
		}
		op, x, y := g.Node(part)
		degree := NotPolynomial
		power, _ := g.Value(y)
		switch {
		case op == autodiff.Variable:
			degree = ofInput(int(x))
		case degrees[x] == 0 && degrees[y] == 0:
			degree = 0
		case op == autodiff.Add, op == autodiff.Sub, op == autodiff.Neg, op == autodiff.Div && degrees[y] == 0:
			degree = max(degrees[x], degrees[y])
		case op == autodiff.Mul:
			degree = degrees[x] + degrees[y]
		case op == autodiff.Square:
			degree = 2 * degrees[x]
		case op == autodiff.Pow && power > 0 && power <= maxPower && power == float64(int(power)):
			degree = int(power) * degrees[x]
		}
		degrees[part] = min(degree, NotPolynomial)
	}
	return degrees[e]
}
