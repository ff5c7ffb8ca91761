package claims

import (
	"fmt"
	"slices"
	"strings"
)

type action struct {
	name         string
	lower, upper float64
	unit         float64 // the distance over which utilities vary: the width, unless the upper end means "no limit"
}

func (a action) width() float64          { return a.upper - a.lower }
func (a action) clamp(x float64) float64 { return min(max(x, a.lower), a.upper) }

// reach is the distance that counts as large at x. It grows neither with a limit of 1e9 nor with a box far from 0.
func (a action) reach(x float64) float64 { return min(a.width(), max(a.unit, x-a.lower)) }

// position is a value of the action on a scale from 0 to 1, or to 1e9 if it has no limit.
func (a action) position(x *expr) *expr {
	if a.lower != 0 {
		return a.inUnits(sub(x, number(a.lower)))
	}
	return a.inUnits(x)
}

func (a action) inUnits(e *expr) *expr {
	if a.unit != 1 {
		return div(e, number(a.unit))
	}
	return e
}

type player struct {
	name    string
	actions []int
	utility *expr
}

// regularity is what the generator knows of a term, or of the worst term in a game.
type regularity int

const (
	gentle regularity = iota // smooth, and so slow that a fixed quadrature rule integrates it
	smooth                   // twice continuously differentiable on the box
	unsure
	rough // not twice continuously differentiable
)

// table is a parameter with an entry for each member of a group.
type table struct {
	name    string
	entries []float64
}

// game is either single players, or one group whose utilities all have the same text.
type game struct {
	actions    []action
	players    []player
	regularity regularity
	potential  bool // whether it is an exact potential game by construction
	costs      bool // whether the text gives each utility's negative, as a cost

	limits    []limit
	unbounded bool // whether the text says inf for noLimit

	group    bool
	tables   []table
	network  string
	industry *industry // nil if each member has one action
}

// anyFixed reports whether an interval is a point. Such an action may or may not count in a sum of cross partials.
func (g *game) anyFixed() bool {
	return slices.ContainsFunc(g.actions, func(a action) bool { return a.width() == 0 })
}

func (g *game) owner(action int) int {
	return slices.IndexFunc(g.players, func(p player) bool { return slices.Contains(p.actions, action) })
}

func (g *game) inBox(profile []float64) bool {
	return slices.EqualFunc(g.actions, profile, func(a action, x float64) bool {
		return a.clamp(x) == x || g.unbounded && a.upper == noLimit && x > a.upper
	})
}

// objective writes the statement of a utility.
func (g *game) objective(whose, utility string) string {
	if g.costs {
		return fmt.Sprintf("cost[%s] = -(%s)", whose, utility)
	}
	return fmt.Sprintf("utility[%s] = %s", whose, utility)
}

// variant is a way to write a game that keeps its equilibria. The zero value is the game itself.
type variant struct {
	factor   float64 // multiplies the first utility, unless it is 0
	constant float64 // is added to the first utility, or to those of a group
	shift    float64 // moves every interval
	reversed bool    // declares the players last to first
	stranger float64 // the stakes of one more player, who has nothing to do with the rest, unless it is 0
}

// The stranger's action, and its best value.
const (
	strangerAction = "z"
	strangerBest   = 0.5
)

// text writes the .game file.
func (g *game) text(v variant) string {
	var lines []string
	if g.group {
		lines = g.groupLines(v)
	} else {
		lines = g.singleLines(v)
	}
	if v.stranger != 0 {
		lines = append(lines,
			fmt.Sprintf("player stranger: %s in [0, 1]", strangerAction),
			fmt.Sprintf("utility[stranger] = -%s * (%s - %v)^2", literal(v.stranger), strangerAction, strangerBest))
	}
	return strings.Join(lines, "\n") + "\n"
}

func (g *game) singleLines(v variant) []string {
	var declarations, utilities []string
	for i, p := range g.players {
		var intervals []string
		for _, k := range p.actions {
			interval := v.interval(g.actions[k])
			if g.unbounded {
				interval = strings.Replace(interval, literal(noLimit), "inf", 1)
			}
			intervals = append(intervals, g.actions[k].name+" in "+interval)
		}
		declarations = append(declarations, fmt.Sprintf("player %s: %s", p.name, strings.Join(intervals, ", ")))
		utility := p.utility.text(v.shift)
		if i == 0 {
			utility = v.utility(utility, literal(v.factor))
		}
		utilities = append(utilities, g.objective(p.name, utility))
	}
	return slices.Concat(v.ordered(declarations), utilities, g.limitLines())
}

func (g *game) groupLines(v variant) []string {
	var labels []string
	for _, p := range g.players {
		labels = append(labels, p.name)
	}
	lines := []string{"players P = {" + strings.Join(v.ordered(labels), ", ") + "}"}
	utility := g.players[0].utility.text(v.shift)
	if strings.Contains(utility, "G") {
		lines = append(lines, "network G = "+g.network)
	}
	for _, t := range g.tables {
		lines = append(lines, fmt.Sprintf("param %s[P] = %s", t.name, list(v.ordered(literals(t.entries)))))
	}
	if g.industry != nil {
		lines = append(lines, g.industry.declarations(v)...)
	} else {
		lines = append(lines, "action a[P] in "+v.interval(g.actions[0]))
	}
	return append(lines, g.objective("i in P", v.utility(utility, fmt.Sprintf("(if i == 1 then %s else 1)", literal(v.factor)))))
}

func (v variant) interval(a action) string {
	return list(literals([]float64{a.lower + v.shift, a.upper + v.shift}))
}

func (v variant) utility(text, factor string) string {
	if v.factor != 0 {
		text = factor + " * " + text
	}
	if v.constant != 0 {
		text += " + " + literal(v.constant)
	}
	return text
}

func (v variant) ordered(items []string) []string {
	if v.reversed {
		slices.Reverse(items)
	}
	return items
}

func list(items []string) string { return "[" + strings.Join(items, ", ") + "]" }

func literals(values []float64) []string {
	texts := make([]string, len(values))
	for k, x := range values {
		texts[k] = literal(x)
	}
	return texts
}
