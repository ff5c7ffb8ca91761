package interp

import (
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/bound/smoothness"
	"github.com/alphagame/alphagame/internal/model"
)

// narrator words what package hazard finds in the model's own names. It outlives the compiler.
type narrator struct {
	*Game
	origins []dsl.Span
	report  *smoothness.Report
}

func (c *compiler) examine(game *Game) {
	report, err := smoothness.Examine(c.ctx, c.model)
	if err != nil {
		panic(fault{})
	}
	n := narrator{game, c.origins, report}
	if f := report.Undefined; f != nil {
		panic(fault{n.describe(f, dsl.SeverityError, n.at(f.Point()), "narrow the intervals, or shift the expression so that it stays in range")})
	}
	for _, f := range report.Tolerated {
		c.diagnostics = append(c.diagnostics, n.describe(f, dsl.SeverityWarning, "",
			"this is no obstacle to α: the term stands alike in the utility of everyone whose action it holds, so it goes into φ as it is"))
	}
	game.inside.Model, game.inside.Rough, game.inside.Unbounded = c.model, n.rough, n.unbounded
	if report.Obstacle != nil {
		game.inside.Obstacle, game.inside.Doubtful = sync.OnceValue(n.obstacle), report.Obstacle.Doubtful()
	} else if len(report.Tolerated) > 0 {
		game.inside.Doubtful = report.Tolerated[0].Doubtful()
	}
}

func (n narrator) describe(f *smoothness.Finding, severity dsl.Severity, detail, hint string) dsl.Diagnostic {
	span := n.origins[f.Origin]
	return dsl.Diagnostic{
		Severity: severity, Source: n.source, Span: span, Hint: hint,
		Message: n.source.Excerpt(span) + " " + f.Fault() + detail,
	}
}

// at words a point, with only its first few actions if it has many.
func (n narrator) at(actions []int, values []float64) string {
	if len(values) == 0 {
		return ""
	}
	order := make([]int, len(actions))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(a, b int) int { return actions[a] - actions[b] })
	shown := names(min(len(order), 6), func(k int) string { return fmt.Sprintf("%s = %.6g", n.Action(actions[order[k]]), values[order[k]]+0) })
	return ", at " + strings.Join(shown, ", ") + andOthers(len(order)-len(shown))
}

func (n narrator) rough() (all []dsl.Diagnostic) {
	for _, f := range slices.Concat(n.report.Tolerated, n.report.Steep) {
		if !slices.ContainsFunc(all, func(d dsl.Diagnostic) bool { return d.Span == n.origins[f.Origin] }) {
			all = append(all, n.describe(f, dsl.SeverityWarning, n.at(f.Point()), ""))
		}
	}
	return all
}

func (n narrator) obstacle() dsl.Diagnostic {
	o := n.report.Obstacle
	who := fmt.Sprintf("player %s has this term, and player %s, whose action it holds, does not", n.Player(o.Holder), n.Player(max(o.Lacking, 0)))
	if o.Lacking == model.Nobody {
		who = fmt.Sprintf("player %s has this term, and the game is too large to see whether all the players in it do", n.Player(o.Holder))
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

func (n narrator) unbounded(first, second int, actions []int, values []float64) dsl.Diagnostic {
	mismatch := fmt.Sprintf("the mismatch of players %s and %s has no finite bound%s", n.Player(first), n.Player(second), n.at(actions, values))
	steep := n.report.Steep
	if len(steep) == 0 {
		return dsl.Diagnostic{Source: n.source, Message: mismatch, Hint: "a derivative may overflow there; narrow the intervals, or rescale the utilities"}
	}
	f := steep[max(0, slices.IndexFunc(steep, func(f *smoothness.Finding) bool { return f.Action == first || f.Action == second }))]
	return n.describe(f, dsl.SeverityError, ", so Corollary 1 gives no bound on α", mismatch+"\n"+remedy(f))
}
