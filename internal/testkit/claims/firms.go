package claims

import (
	"fmt"
	"slices"
)

// absent stands for an action that a firm does not have.
const absent = -1

// industry is a group whose members have several actions: an output q in each market that they sell in, and perhaps
// an effort v.
type industry struct {
	markets        int
	outputs        [][]int // by firm and market
	efforts        []int   // by firm, or nil
	output, effort action
	sparse         bool // some outputs are absent
	effortFirst    bool // in the order of the statements
}

func (g generator) fillIndustry() {
	n := 2 + g.IntN(3)
	if g.chance(0.1) {
		n = pick(g.dice, 9, 14, 20) // enough for the engine to pool the sums, and to bound a potential by its slopes
	}
	d := &industry{markets: 1 + g.IntN(3), output: pick(g.dice, intervals...), effort: pick(g.dice, intervals...)}
	d.sparse, d.effortFirst = d.output.lower == 0 && g.chance(0.5), g.chance(0.5)
	hasEffort := d.markets == 1 || g.chance(0.4)
	g.industry = d
	for i := range n {
		g.players = append(g.players, player{name: fmt.Sprint(i + 1)})
		if hasEffort && d.effortFirst {
			d.efforts = append(d.efforts, g.addAction(d.effort, fmt.Sprintf("v[%d]", i+1)))
		}
		outputs, home := slices.Repeat([]int{absent}, d.markets), g.IntN(d.markets)
		for m := range outputs {
			if !d.sparse || g.chance(0.5) || m == home && (!hasEffort || i == 0) {
				outputs[m] = g.addAction(d.output, fmt.Sprintf("q[%d,%d]", i+1, m+1))
			}
		}
		d.outputs = append(d.outputs, outputs)
		if hasEffort && !d.effortFirst {
			d.efforts = append(d.efforts, g.addAction(d.effort, fmt.Sprintf("v[%d]", i+1)))
		}
	}
	g.fillMembers(func(m member) *expr { return firm{m}.utility() })
}

// declarations writes the markets, the actions and the families that the terms may use.
func (d *industry) declarations(v variant) []string {
	var rows []string
	for _, outputs := range d.outputs {
		row := make([]float64, d.markets)
		for m, k := range outputs {
			if k != absent {
				row[m] = 1
			}
		}
		rows = append(rows, list(literals(row)))
	}
	actions := []string{"action q[P, M] in " + v.interval(d.output)}
	if d.sparse {
		actions[0] = "action q[i in P, m in M if sells[i, m] != 0] in " + v.interval(d.output)
	}
	if d.efforts != nil {
		actions = append(actions, "action v[P] in "+v.interval(d.effort))
	}
	if d.effortFirst {
		slices.Reverse(actions)
	}
	output := d.output.position(variable(0, "q[i, m]")).text(v.shift)
	return slices.Concat(
		[]string{fmt.Sprint("set M = 1..", d.markets), "param sells[P, M] = " + list(v.ordered(rows))},
		actions,
		[]string{
			fmt.Sprintf("let supply[m in M] = sum(%s for i in P)", output),
			fmt.Sprintf("let stock[i in P, m in M] = (if m == 1 then 0 else stock[i, m - 1] / 2) + %s", output),
			"let glut[m in M] = if m == 1 then supply[m] else glut[m - 1] / 2 + supply[m]",
		})
}

// firm builds the utility of one member of an industry.
type firm struct{ member }

func (f firm) utility() *expr {
	curvature := -pick(f.dice, 0.5, 0.5, 3)
	terms := []*expr{f.markets(func(m int) *expr {
		return sum(mul(f.entry(tasteTable, f.i, "i"), f.own(m)), times(curvature, pow(f.own(m), 2)))
	})}
	if f.industry.efforts != nil {
		terms = append(terms, times(f.signed(), f.v(f.i, "i")), times(curvature, pow(f.v(f.i, "i"), 2)))
	}
	for range 1 + f.IntN(3) {
		kind := pick(f.dice, firmTerms...)
		f.note(kind.regularity)
		terms = append(terms, times(f.signed(), kind.build(f)))
	}
	return mul(f.entry(stakesTable, f.i, "i"), sum(terms...))
}

// q is the position of an output, whose indices are written as given.
func (f firm) q(j, m int, indices string) *expr {
	name := "q[" + indices + "]"
	if k := f.industry.outputs[j][m]; k != absent {
		return f.position(variable(k, name))
	}
	return f.industry.output.position(spelt(zero, name))
}

func (f firm) own(m int) *expr { return f.q(f.i, m, "i, m") }

func (f firm) rival(m int) func(j int) *expr {
	return func(j int) *expr { return f.q(j, m, "j, m") }
}

// v is the position of an effort, or of the first output where there are none.
func (f firm) v(j int, index string) *expr {
	if f.industry.efforts == nil {
		return f.q(j, 0, index+", 1")
	}
	return f.position(variable(f.industry.efforts[j], "v["+index+"]"))
}

func (f firm) markets(term func(m int) *expr) *expr {
	return comprehension("m in M", f.industry.markets, func(int) bool { return true }, term)
}

// served is markets, for those in which the firm sells.
func (f firm) served(term func(m int) *expr) *expr {
	return comprehension("m in M if sells[i, m] != 0", f.industry.markets, func(m int) bool { return f.industry.outputs[f.i][m] != absent }, term)
}

func (f firm) made(j int, index string) *expr {
	return f.markets(func(m int) *expr { return f.q(j, m, index+", m") })
}

func (f firm) supply(m int) *expr { return spelt(f.everyone(f.rival(m)), "supply[m]") }

// carried is a family of which each entry adds half of the one before.
func carried(m int, name string, added func(m int) *expr) *expr {
	if m == 0 {
		return spelt(added(m), name)
	}
	return spelt(sum(div(carried(m-1, name, added), number(2)), added(m)), name)
}

func (f firm) stock(j, m int, index string) *expr {
	return carried(m, "stock["+index+", m]", func(m int) *expr { return f.q(j, m, "") })
}

// joint returns a function of several actions of firm j.
func (f firm) joint() func(j int) *expr {
	return pick(f.dice,
		func(j int) *expr { return mul(f.v(j, "j"), f.q(j, 0, "j, 1")) },
		func(j int) *expr { return mul(f.weight(j), log1p(f.made(j, "j"))) },
		func(j int) *expr { return f.markets(func(m int) *expr { return mul(f.v(j, "j"), f.q(j, m, "j, m")) }) },
		func(j int) *expr { return f.made(j, "j") },
		func(j int) *expr { return f.v(j, "j") })
}

// single returns a function of one output of firm j. Not all are 0 where it is absent.
func (f firm) single() func(m int) func(j int) *expr {
	shape := pick(f.dice,
		func(_ int, q *expr) *expr { return q },
		func(j int, q *expr) *expr { return mul(f.weight(j), q) },
		func(_ int, q *expr) *expr { return pow(q, 2) },
		func(_ int, q *expr) *expr { return exp(neg(q)) })
	return func(m int) func(int) *expr { return func(j int) *expr { return shape(j, f.rival(m)(j)) } }
}

// crowd returns a way to sum over firms.
func (f firm) crowd() func(term func(j int) *expr) *expr {
	return pick(f.dice, f.everyone, f.others, func(term func(int) *expr) *expr { return f.linked("P", term) })
}

var firmTerms = []struct {
	regularity regularity
	build      func(f firm) *expr
}{
	{gentle, func(f firm) *expr { return f.markets(func(m int) *expr { return mul(f.own(m), f.supply(m)) }) }},
	{gentle, func(f firm) *expr {
		return f.served(func(m int) *expr { return div(f.own(m), sum(one, f.supply(m))) })
	}},
	{gentle, func(f firm) *expr {
		crowd, single := f.crowd(), f.single()
		return pick(f.dice, f.markets, f.served)(func(m int) *expr { return mul(f.own(m), crowd(single(m))) })
	}},
	{gentle, func(f firm) *expr {
		crowd, single := f.crowd(), f.single()
		return f.markets(func(m int) *expr { return mul(f.v(f.i, "i"), tanh(crowd(single(m)))) })
	}},
	{gentle, func(f firm) *expr { return mul(f.v(f.i, "i"), f.crowd()(f.joint())) }},
	{gentle, func(f firm) *expr { return mul(f.made(f.i, "i"), tanh(f.crowd()(f.joint()))) }},
	{gentle, func(f firm) *expr { return log1p(f.everyone(f.joint())) }},
	{gentle, func(f firm) *expr { return pow(f.made(f.i, "i"), 2) }},
	{gentle, func(f firm) *expr { return mul(f.v(f.i, "i"), f.made(f.i, "i")) }},
	{gentle, func(f firm) *expr { return sin(times(3, sub(f.made(f.i, "i"), f.v(f.i, "i")))) }},
	{gentle, func(f firm) *expr { return f.markets(func(m int) *expr { return pow(f.stock(f.i, m, "i"), 2) }) }},
	{gentle, func(f firm) *expr {
		return f.markets(func(m int) *expr { return mul(f.own(m), carried(m, "glut[m]", f.supply)) })
	}},
	{gentle, func(f firm) *expr {
		crowd := f.crowd()
		return f.markets(func(m int) *expr {
			return mul(f.own(m), crowd(func(j int) *expr { return mul(f.rival(m)(j), f.stock(j, m, "j")) }))
		})
	}},
	{smooth, func(f firm) *expr {
		slope := pick(f.dice, -3.0, -2000)
		appeal := func(q *expr) *expr { return exp(times(slope, sub(q, number(0.45)))) }
		all := f.everyone(func(j int) *expr { return f.markets(func(m int) *expr { return appeal(f.rival(m)(j)) }) })
		return div(f.markets(func(m int) *expr { return mul(f.own(m), appeal(f.own(m))) }), sum(one, all))
	}},
	{unsure, func(f firm) *expr { return least(f.v(f.i, "i"), f.made(f.i, "i")) }},
	{unsure, func(f firm) *expr { return times(1e4, pow(ramp(sub(f.made(f.i, "i"), number(0.7))), 2)) }},
	{unsure, func(f firm) *expr { return sqrt(f.made(f.i, "i")) }},
	{unsure, func(f firm) *expr { return f.served(func(m int) *expr { return div(f.own(m), f.supply(m)) }) }},
	{unsure, func(f firm) *expr {
		return mul(f.v(f.i, "i"), f.crowd()(func(j int) *expr { return abs(sub(f.made(j, "j"), number(0.5))) }))
	}},
}
