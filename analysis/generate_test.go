package analysis_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"strings"

	"github.com/alphagame/alphagame/autodiff/interval"
)

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

// formula is the text of an expression, with a range that holds its values.
type formula struct {
	text string
	span interval.Interval
}

func write(span interval.Interval, format string, parts ...formula) formula {
	var texts []any
	for _, part := range parts {
		texts = append(texts, part.text)
	}
	return formula{fmt.Sprintf(format, texts...), span}
}

func between(lo, hi float64) interval.Interval { return interval.Interval{Lo: lo, Hi: hi} }

func number(c float64) formula { return formula{fmt.Sprintf("(%v)", c), interval.Point(c)} }

// positive shifts f to start a little above 0.
func (f formula) positive(r *rand.Rand) formula {
	shift := number(math.Ceil(-f.span.Lo*8)/8 + pick(r, 0.1, 0.5, 1))
	return write(f.span.Add(shift.span), "(%s + %s)", f, shift)
}

// within scales f down to a size.
func (f formula) within(size float64) formula {
	if f.span.Magnitude() <= size {
		return f
	}
	divisor := number(math.Ceil(f.span.Magnitude() / size))
	return write(f.span.Div(divisor.span), "(%s / %s)", f, divisor)
}

// smooth returns a random expression of some leaves, that is smooth wherever they are in their ranges.
func smooth(r *rand.Rand, depth int, leaves ...formula) formula {
	if depth == 0 {
		return pick(r, leaves...)
	}
	x, y := smooth(r, depth-1, leaves...).within(5), smooth(r, r.IntN(depth), leaves...).within(5)
	switch r.IntN(14) {
	case 0:
		return write(x.span.Add(y.span), "(%s + %s)", x, y)
	case 1, 2:
		c := number(pick(r, 1, 1, 0.3, 2, -0.7))
		return write(x.span.Sub(y.span.Mul(c.span)), "(%s - %s * %s)", x, c, y)
	case 3, 4, 5:
		return write(x.span.Mul(y.span), "(%s * %s)", x, y)
	case 6:
		y = y.positive(r)
		return write(x.span.Div(y.span), "(%s / %s)", x, y)
	case 7:
		return write(between(0, 1), "(%[1]s / (%[1]s + %[2]s))", x.positive(r), y.positive(r))
	case 8:
		// Intervals see these arguments leave the domain, though they never do.
		size := x.span.Abs().Add(y.span.Abs()).Square().Hi + 2
		return write(between(-1, size), pick(r, "log", "sqrt")+"(%[1]s^2 - %[1]s * %[2]s + %[2]s^2 + 0.5)", pick(r, leaves...).within(min(2, x.span.Magnitude()+0.01)), pick(r, leaves...).within(min(2, y.span.Magnitude()+0.01)))
	case 9:
		x, y = x.positive(r), y.within(1.5)
		return write(x.span.Log().Mul(y.span).Exp(), "(%s^%s)", x, y)
	}
	return compose(r, x)
}

func compose(r *rand.Rand, x formula) formula {
	p, small := x.positive(r), x.within(1.3)
	power := number(pick(r, 0.5, 1.5, -1, -0.4, 2.5))
	return pick(r,
		write(x.span.Square(), "(%s^2)", x), write(x.span.Pow(interval.Point(3)), "(%s^3)", x), write(p.span.Pow(power.span), "(%s^%s)", p, power),
		write(p.span.Log(), "log(%s)", p), write(p.span.Log1p(), "log1p(%s)", p), write(p.span.Sqrt(), "sqrt(%s)", p),
		write(small.span.Exp(), "exp(%s)", small), write(small.span.Tan(), "tan(%s)", small),
		write(small.span.Sinh(), "sinh(%s)", small), write(small.span.Cosh(), "cosh(%s)", small),
		write(between(-1, 1), "sin(3 * %s)", x), write(x.span.Cos(), "cos(%s)", x), write(x.span.Atan(), "atan(%s)", x),
		write(x.span.Tanh(), "tanh(%s)", x), write(x.span.Erf(), "erf(%s)", x), write(between(0, 1), "sigmoid(4 * %s)", x),
		write(x.span.Softplus(), "softplus(%s)", x), write(between(0, 1), "exp(-5 * %s^2)", x),
	)
}

// smallGame returns a smooth game of two to six players, with unequal widths and sometimes a fixed action.
// Its utilities may share a term, and may have a concave one of their own.
func smallGame(r *rand.Rand) string {
	var text strings.Builder
	var actions []formula
	n := 2 + r.IntN(1+r.IntN(5))
	for i := range n {
		lo := pick(r, -2, -1, -0.3, 0, 0, 0.5, 1)
		span := between(lo, lo+pick(r, 0.25, 1, 1, 1, 1.7, 2, 3, 0))
		fmt.Fprintf(&text, "player p%d: x%d in [%v, %v]\n", i, i, span.Lo, span.Hi)
		actions = append(actions, formula{fmt.Sprint("x", i), span})
	}
	shared, curvature := pick(r, number(0), smooth(r, 2, actions...)), pick(r, 0, 1, 10)
	for i, own := range actions {
		fmt.Fprintf(&text, "utility[p%d] = %s + %s * %s + %s - %d * %s^2\n", i, shared.text, smooth(r, r.IntN(2), own).text,
			smooth(r, 1+r.IntN(2), actions...).text, smooth(r, r.IntN(4), append(actions, own)...).text, curvature, own.text)
	}
	return text.String()
}

// largeGame returns a smooth game of one or two groups, whose utilities hold totals, networks or both.
func largeGame(r *rand.Rand, n int) string { return aggregative(r, n, false) }

func aggregative(r *rand.Rand, n int, onlyTotals bool) string {
	var text strings.Builder
	lo := pick(r, -1, 0, 0, 0.5)
	box := between(lo, lo+2)
	network := pick(r, "erdos_renyi(n, 3 / n)", "erdos_renyi(n, 6 / n)", "ring(n)", "star(n)", "erased_star(n, 0.5)", "signed_complete(n, 0.1, 0.1)",
		"erdos_renyi(n, 2 / n) + (-0.5) * erdos_renyi(n, 2 / n)")
	fmt.Fprintf(&text, "param n = %d\nnetwork G = row_normalize(%s)\nplayers P = nodes(G)\n", n, network)
	fmt.Fprintf(&text, "param c[P] = %s\nparam d[i in P] = %s\n", pick(r, "uniform(0.5, 1.5)", "uniform(-1, 1)"), pick(r, "1", "mod(i, 3) / 2", "i / n"))
	fmt.Fprintf(&text, "action a[i in P] in [%v, %[1]v + %s]\n", lo, pick(r, "1", "1", "2 * d[i]", "1 + d[i]"))
	of := func(index string) []formula {
		return []formula{{"a[" + index + "]", box}, {"a[" + index + "]", box}, {"c[" + index + "]", between(-1, 1.5)}, {"d[" + index + "]", between(0, 1)}}
	}
	aggregate := func(formats ...string) formula {
		own, other := of("i")[0], of("j")[0]
		f := pick(r, other, other, compose(r, other), write(box.Mul(between(-1, 1.5)), "c[j] * %s", other), smooth(r, 2, of("j")...).within(3))
		if r.IntN(8) == 0 && n < 100 {
			f = compose(r, write(box.Sub(box), "(%s - %s)", own, other)) // which cannot be taken apart
		}
		return write(f.span.Hull(f.span.Neg()), pick(r, formats...), f)
	}
	totals := []string{"(sum(%s for j in P) / n)", "(sum(%s for j in P if j != i) / n)", "(sum(%s for j in P if mod(j, 2) == 0) / n)"}
	networks := []string{"sum(G[i, j] * %s for j in P)"}
	kinds := pick(r, totals, totals, networks, append(networks, totals[0]))
	if onlyTotals {
		kinds = totals
	}
	aggregates := []formula{aggregate(kinds...), aggregate(kinds...)}[:1+r.IntN(2)]
	if r.IntN(3) == 0 {
		text.WriteString("players Q = 1..3\naction b[Q] in [0, 1.5]\n")
		aggregates = append(aggregates, formula{"mean(b[k] for k in Q)", between(0, 1.5)})
		fmt.Fprintf(&text, "utility[i in Q] = b[i] * %s\n", smooth(r, 2, formula{"b[i]", between(0, 1.5)}, aggregate(totals[0]).alone(), aggregates[len(aggregates)-1]).text)
	}
	leaves := append(append(of("i"), aggregates...), aggregates...)
	fmt.Fprintf(&text, "utility[i in P] = %s * %s + %s - %d * a[i]^2\n", smooth(r, r.IntN(2), of("i")[0]).text,
		smooth(r, 1, aggregates...).text, smooth(r, r.IntN(3), leaves...).text, pick(r, 0, 1, 10))
	return text.String()
}

// alone makes an aggregate fit for a player outside P.
func (f formula) alone() formula { return formula{strings.ReplaceAll(f.text, "a[i]", "a[1]"), f.span} }
