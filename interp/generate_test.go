package interp_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

// author writes random games from templates, in which
//
//	E is an expression, K a constant and C a condition
//	# is an index in force, over P or a part of it, and @ is the innermost one
//	$ is the index that the template's own reduction binds, and D is a set for it
type author struct {
	*rand.Rand
	indices []string
	lets    []string // templates that use the lets so far
	sums    int      // those open here
}

var (
	leafTemplates = []string{"a[#]", "a[@]", "a[@]", "a[@]", "K", "a[1]", "x", "b[1]", "a[mod(#, n) + 1]"}
	exprTemplates = []string{
		"(E + E)", "(E - E)", "E * E", "E * E", "K * E", "K * E", "-E", "E / (2 + cos(E))", "E / (w[#] * w[#])",
		"(E)^2", "(E)^3", "(E)^p[#]", "tanh(E)", "sin(E)", "log(1 + (E)^2)", "sqrt(2 + sin(E))", "2^sin(E)",
		"(if C then E else E)", "(if C then E else 0)", "(if C then 0 else E)", "(if # == # then K else E)",
		"G[#, @] * E", "G[@, #] * E", "(a[#] - a[@])^2", "log(3 + a[@])", "abs(2 + a[#])", "max(-2, a[#])",
		"(if @ in B then b[@] else K)", "(if @ in S then part[@] else E)", "tanh(if @ in B then b[@] else K)",
		"(if @ < n then a[@ + 1] else E)", "(if c[@] != 0 then E / c[@] else 0)",
	}
	sumTemplates = []string{
		"sum(E for $ in D)", "sum(E for $ in D if C)", "sum(E for $ in P if $ != #)", "sum(K * E for $ in D if C)",
		"sum(G[#, $] * E for $ in P)", "sum(H[#, $] * a[$] for $ in D)", "sum(E * H[$, #] for $ in P if # != $)",
		"sum(K * a[$] for $ in D if C)", "sum(w[$] * E + K * E for $ in D)", "sum(K * b[$] * E for $ in B)",
		"sum(F[#, $] * E for $ in P if # in B and $ in B)", "sum(E / G[#, $] for $ in neighbors(G, #))",
		"sum(part[$] * K for $ in P if $ in S)", "sum(E / size(neighbors(G, @)) for $ in neighbors(G, @))",
		"sum(y[$] * E for $ in T)", "mean(E for $ in P)", "mean(E for $ in D if C)", "prod(sin(E) for $ in D if C)",
		"min(a[$] + $ / 7 for $ in P)", "max(a[$] * w[$] + $ / 9 for $ in P if $ != #)",
		"sum(a[$] * w[$] for $ in P if C)", "mean(a[$]^2 for $ in P if C and C)", "sum((K - w[$]) * (a[#] - a[$])^2 for $ in P)",
		"sum(E for $ in D, $2 in P if $ != $2)", "sum(G[$, $2] * a[$] * a[$2] * K for $ in D, $2 in P)",
		"sum(a[mod($ + #, n) + 1] * K for $ in D)", "sum(w[n + 1 - $] * sin(a[n + 1 - $]) for $ in D if C)",
		"sum(a[($ + mod($, 2)) / 2]^2 * w[$] for $ in P)", "sum(c[$] * a[p[$] * 0 + 2] for $ in P)", "mean(a[2 * $ - mod(#, 2)] * E for $ in 1..(n - mod(n, 2)) / 2)",
		"sum(w[$ + 1] * a[$ + 1] for $ in P if $ < n and $ != #)", "sum((if $ > 1 then a[$ - 1] else K) * E for $ in P)",
		"sum(b[mod($ * #, 2) + 1] * K for $ in D if C)", "sum((a[#] - a[mod($, n) + 1])^2 for $ in D)",
		"prod(2 + a[$] * c[$] for $ in D if C)", "prod(1 + a[$]^2 for $ in P if $ != #)", "prod(1 - a[$] for $ in P)", "prod(exp(a[$]) / w[$] for $ in S)",
		"mean(a[$2] * K for $ in P, $2 in neighbors(H, $))", "max(a[$2] + w[$] for $ in P, $2 in neighbors(G, $))",
	}
	constantTemplates = []string{
		"0.5", "2", "0", "-1.25", "w[#]", "w[@]", "c[#]", "c[@]", "G[#, @]", "G[@, #]", "H[#, #]", "M[#, @]", "(@ / n)",
		"(K + K)", "(K - K)", "K * K", "(K / w[#])", "abs(K)", "(K)^2", "max(K, K)", "min(K, K)", "tanh(K)", "cos(K)",
		"(if C then K else K)", "(if C then 1 else 0)", "(G[#, @] + G[@, #])", "(1 - H[#, @])", "size(neighbors(G, #))",
	}
	constantSums = []string{
		"sum(K for $ in D if C)", "sum(G[#, $] * K for $ in P)", "sum(K for $ in P if $ != #)", "max(K for $ in P)",
		"sum(w[$] for $ in P if C and C)", "sum(c[$] for $ in P if $ != # and C)", "prod(w[$] for $ in P if C)",
	}
	conditionTemplates = []string{
		"# != @", "@ != #", "@ == #", "@ < #", "@ >= 2", "@ != 1", "c[#] > 0", "c[@] != 0", "G[#, @] != 0", "G[#, @] > 0", "0 > H[@, #]",
		"G[#, @] == 0", "G[#, @] >= 0", "H[#, @] == 1", "G[#, @] < 0.5", "0.5 <= G[#, @]", "@ in S", "# not in S", "@ in neighbors(G, #)",
		"@ == mod(#, n) + 1", "abs(# - @) == 1", "abs(@ - #) <= 1.5", "2 > abs(# - @)", "(C and C)", "(C or C)", "not (C)", "not @ == #",
		"c[@] == c[#]", "w[#] != w[@]", "p[@] > p[#]", "(p[#] == p[@] and @ != #)", "(@ != # and w[@] > 1)",
	}
	setTemplates = []string{"P", "P", "P", "S", "B", "nodes(G)", "neighbors(G, #)", "neighbors(H, #)", "1..#", "2..n", "{3, 1}"}
)

func (a *author) pick(choices ...string) string { return choices[a.IntN(len(choices))] }

func (a *author) fill(template string, depth int) string {
	outer, bound := a.indices, fmt.Sprint("j", len(a.indices))
	if strings.Contains(template, "$") {
		a.sums++
		defer func() { a.indices, a.sums = outer, a.sums-1 }()
	}
	// Sets, and the indices that a template names, are outside its reduction.
	inner := outer
	if strings.Contains(template, "$") && !strings.Contains(template, " in T") {
		inner = slices.Concat(outer, []string{bound})
	}
	var text strings.Builder
	anyIndex := a.pick(outer...)
	for _, r := range template {
		a.indices = inner
		switch r {
		case 'E':
			text.WriteString(a.expression(depth - 1))
		case 'K':
			text.WriteString(a.constant(depth - 1))
		case 'C':
			text.WriteString(a.fill(a.pick(conditionTemplates...), 0))
		case 'D':
			a.indices = outer
			text.WriteString(a.fill(a.pick(setTemplates...), 0))
		case '#':
			text.WriteString(anyIndex)
		case '@':
			text.WriteString(outer[len(outer)-1])
		case '$':
			text.WriteString(bound)
		default:
			text.WriteRune(r)
		}
	}
	a.indices = outer
	return text.String()
}

func (a *author) maySum() bool { return a.sums < 2 }

func (a *author) expression(depth int) string {
	switch choice := a.IntN(10); {
	case choice == 0 && len(a.lets) > 0 && a.maySum():
		return a.fill(a.pick(a.lets...), min(depth, 1))
	case depth <= 0 || choice == 1:
		return a.fill(a.pick(leafTemplates...), 0)
	case a.maySum() && choice < 7-4*a.sums:
		return a.fill(a.pick(sumTemplates...), depth)
	}
	return a.fill(a.pick(exprTemplates...), depth)
}

func (a *author) constant(depth int) string {
	switch {
	case depth <= -2:
		return a.fill(a.pick(constantTemplates[:13]...), 0)
	case a.maySum() && a.IntN(12) == 0:
		return a.fill(a.pick(constantSums...), min(depth, 0))
	}
	return a.fill(a.pick(constantTemplates...), min(depth, 0))
}

func (a *author) list(n int, item func(k int) string) string {
	items := make([]string, n)
	for k := range items {
		items[k] = item(k)
	}
	return "[" + strings.Join(items, ", ") + "]"
}

func (a *author) numbers(n int, choices ...string) string {
	return a.list(n, func(int) string { return a.pick(choices...) })
}

func (a *author) matrix(n int, loops bool) string {
	return a.list(n, func(i int) string {
		return a.list(n, func(j int) string {
			if i == j && !loops || a.IntN(n) > 1 {
				return "0"
			}
			return a.pick("1", "1", "0.5", "-0.75", "0.1")
		})
	})
}

// randomGame writes a game in which the group B shares its labels with P.
func randomGame(seed uint64) string {
	a := &author{Rand: rand.New(rand.NewPCG(seed, 1))}
	n := 3 + a.IntN(4)
	var text strings.Builder
	line := func(format string, args ...any) { fmt.Fprintf(&text, format+"\n", args...) }
	over := func(depth int, indices ...string) string { a.indices = indices; return a.expression(depth) }

	line("param n = %d\nnetwork G = %s\nnetwork H = %s\nnetwork F = %s", n, a.matrix(n, true), a.matrix(n, false), a.matrix(2, true))
	line("player boss: x in [0, 1]\nplayers P = %s", a.pick("1..n", "nodes(G)", "nodes(H)"))
	line("param w[P] = %s\nparam c[P] = %s", a.numbers(n, "0.5", "1", "1.5", "2"), a.numbers(n, "0", "1", "-0.5", "0.3"))
	line("param p[P] = %s\nparam M[i in P, j in P] = mod(i * j + i, 3) - 1", a.numbers(n, "0", "1", "2", "3"))
	line("action a[i in P] in [%s, 1]", a.pick("-1", "0", "if i == 2 then 1 else -w[i] / 2"))
	line("players B = {2, 1}\naction b[B] in [0, 1]\nplayers T = {north, south}\naction y[T] in [-1, 0.5]")
	line("set S = %s\nlet part[k in S] = w[k] * a[k]^2", a.pick("{1, 3}", "2..n", "neighbors(G, 1)"))

	a.sums = 1
	line("let total = %s\nlet z[i in P] = %s", over(2, "1"), over(2, "i"))
	line("let pair[i in P, k in P] = %s\nlet f(v, k) = v * %s", over(2, "i", "k"), over(2, "k"))
	a.sums, a.lets = 0, []string{"total", "z[#]", "z[@]", "pair[#, @]", "pair[@, #]", "f(E, #)"}
	line("utility[i in P] = a[i] * %s + %s", over(3, "i"), over(3, "i"))
	line("utility[i in B] = b[i] * %s\nutility[boss] = x * %s", over(2, "i"), over(2, "2"))
	line("utility[i in {north}] = y[i] * %s\nutility[south] = %s", over(2, "3"), over(1, "1"))
	line("welfare = %s", over(3, "1"))
	return text.String()
}
