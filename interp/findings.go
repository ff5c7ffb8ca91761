package interp

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/bound/smoothness"
	"github.com/alphagame/alphagame/internal/model"
)

// Compiled is the model of a game, and words what is found in it in the game's own names.
type Compiled struct {
	// Model is the game as examined on its box. Written is the game before that, which holds on any box.
	Model, Written *model.Model
	// Shown has the box of the game, and for its constraints the formulas of [Game.Shown]. It is nil if there are none.
	Shown *model.Model
	// Alpha is the proven α of a potential that was put in the game's place, or NaN.
	Alpha float64
	// Smoothness is where the model is rough on its box.
	Smoothness *smoothness.Report

	game    *Game
	origins []dsl.Span // by the Origin of an instruction
}

func (c *compiler) examine(game *Game) {
	examined, report, err := smoothness.Examine(c.ctx, c.model)
	if err != nil {
		panic(fault{})
	}
	n := &Compiled{Model: examined, Written: c.model, Alpha: math.NaN(), Smoothness: report, game: game, origins: c.origins}
	if f := report.Undefined; f != nil {
		panic(fault{n.describe(f, dsl.SeverityError, n.at(f.Point()), "narrow the intervals, or shift the expression so that it stays in range")})
	}
	for _, f := range report.Tolerated {
		c.diagnostics = append(c.diagnostics, n.describe(f, dsl.SeverityWarning, "",
			"this is no obstacle to α: the term stands alike in the utility of everyone whose action it holds, so it goes into φ as it is"))
	}
	game.compiled = n
}

func (n *Compiled) describe(f *smoothness.Finding, severity dsl.Severity, detail, hint string) dsl.Diagnostic {
	d := n.Term(f.Origin, f.Fault()+detail, hint)
	d.Severity = severity
	return d
}

// Owner returns the label of the player who chooses an action.
func (n *Compiled) Owner(action int) string { return n.game.Player(int(n.Model.Owner(action))) }

// at words a point, with only its first few actions if it has many.
func (n *Compiled) at(actions []int, values []float64) string {
	if len(values) == 0 {
		return ""
	}
	order := make([]int, len(actions))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int { return actions[a] - actions[b] })
	shown := names(min(len(order), 6), func(k int) string {
		return fmt.Sprintf("%s = %.6g", n.game.Action(actions[order[k]]), values[order[k]]+0)
	})
	return ", at " + strings.Join(shown, ", ") + andOthers(len(order)-len(shown))
}

// Rough says what is wrong with a term, and where.
func (n *Compiled) Rough(f *smoothness.Finding) string {
	return n.describe(f, dsl.SeverityWarning, n.at(f.Point()), "").Message
}

// Term returns a warning that points at the source of an instruction. Its message is that text, then the fault.
func (n *Compiled) Term(origin int32, fault, hint string) dsl.Diagnostic {
	span := n.origins[origin]
	return dsl.Diagnostic{
		Severity: dsl.SeverityWarning, Source: n.game.source, Span: span, Hint: hint,
		Message: n.game.source.Excerpt(span) + " " + fault,
	}
}

// Obstacle says why Corollary 1 gives no bound. Smoothness must have one.
func (n *Compiled) Obstacle() dsl.Diagnostic {
	o := n.Smoothness.Obstacle
	who := fmt.Sprintf("player %s has this term, and player %s, whose action it holds, does not", n.Owner(o.Holder), n.Owner(max(o.Lacking, 0)))
	if o.Lacking == model.Nobody {
		who = fmt.Sprintf("player %s has this term, and the game is too large to see whether all the players in it do", n.Owner(o.Holder))
	}
	hint := who + "\n" + remedy(o.Finding)
	if o.Doubtful() {
		hint = "spell it so that its sign is plain, as (x - y)^2 is and x^2 - 2*x*y + y^2 is not, or narrow the intervals"
	}
	return n.describe(o.Finding, dsl.SeverityError, n.at(o.Point())+", so Corollary 1 gives no bound on α", hint)
}

func remedy(f *smoothness.Finding) string {
	switch {
	case !f.Kinked():
		return "start the intervals a little inside, as in [0.001, 1], or add a small constant inside the expression"
	case f.Op == autodiff.Min || f.Op == autodiff.Max:
		return "narrow the intervals to one side of the kink, or smooth it: max(0, x) is close to softplus(100 * x) / 100"
	}
	return "narrow the intervals to one side of the kink, or smooth it: abs(x) is close to sqrt(x^2 + 0.0001)"
}

// Unbounded explains a mismatch of two actions that has no bound near a point.
func (n *Compiled) Unbounded(first, second int, actions []int, values []float64) dsl.Diagnostic {
	mismatch := fmt.Sprintf("the mismatch of players %s and %s has no finite bound%s", n.Owner(first), n.Owner(second), n.at(actions, values))
	steep := n.Smoothness.Steep
	if len(steep) == 0 {
		return dsl.Diagnostic{Source: n.game.source, Message: mismatch, Hint: "a derivative may overflow there; narrow the intervals, or rescale the utilities"}
	}
	f := steep[max(0, slices.IndexFunc(steep, func(f *smoothness.Finding) bool { return f.Action == first || f.Action == second }))]
	return n.describe(f, dsl.SeverityError, ", so Corollary 1 gives no bound on α", mismatch+"\n"+remedy(f))
}
