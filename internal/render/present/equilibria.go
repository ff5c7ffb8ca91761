package present

import (
	"math"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/internal/study/solve"
)

// Equilibria is the list of a game's equilibria.
type Equilibria struct{ solve.Census }

// Compose implements document.Document.
func (p Equilibria) Compose(page *document.Page) {
	switch n := len(p.Equilibria); {
	case p.Complete && n == 0:
		page.Headline("The game has no equilibrium in pure strategies, proven.")
	case p.Complete:
		page.Headline("%s, and it is proven that there is no other.", text.CountOf(n, "equilibrium", "equilibria"))
	case n == 0:
		page.Headline("No equilibrium was found, but it is not proven that there is none.")
	default:
		page.Headline("%s found, and there may be others.", text.CountOf(n, "equilibrium", "equilibria"))
	}
	writeNotes(page, p.Caveats().Notes)
	if p.Equilibria != nil {
		page.Break()
		p.list(page)
		page.Break()
		p.prices(page)
	}
	if !p.Complete {
		page.Break()
		p.undecided(page)
	}
}

// Caveats says where the box may have shaped the list.
func (p Equilibria) Caveats() Caveats {
	c := Caveats{Faults: warnings(p.Doubt)}
	if len(p.Equilibria) == 1 {
		c.Notes = limitNotes(p.Game, "The equilibrium", profile.AtUpperLimit(p.Game, p.Equilibria[0].Profile))
	}
	return c
}

// list shows the best equilibria and the worst, on which the prices rest.
func (p Equilibria) list(page *document.Page) {
	const mostShown = 20
	var rows [][]string
	for k, e := range p.Equilibria {
		if n := len(p.Equilibria); k < mostShown-1 || k == n-1 {
			rows = append(rows, []string{text.Number(e.Welfare), stableText[e.Stable], pointText(p.Game, e.Profile)})
		} else if k == n-2 {
			rows = append(rows, []string{"…", "", text.Integer(n-mostShown) + " more"})
		}
	}
	page.Table([]string{"welfare", "stable", "profile"}, rows...)
	if inexact := slices.DeleteFunc(slices.Clone(p.Equilibria), func(e analysis.Equilibrium) bool { return e.Exact }); len(inexact) > 0 {
		page.Say("%s verified within the tolerance, but not proven exact.", text.CountOf(len(inexact), "profile is", "profiles are"))
	}
	if len(p.Equilibria) > mostShown || p.Game.Size() > mostInline {
		page.Say("--json lists every profile in full.")
	}
}

func (p Equilibria) prices(page *document.Page) {
	page.Table(nil,
		[]string{"optimal welfare", text.Number(p.Optimum.Welfare), standing(*p.Optimum)},
		[]string{"price of anarchy", ratioText(p.PriceOfAnarchy), "at the worst equilibrium listed"},
		[]string{"price of stability", ratioText(p.PriceOfStability), "at the best"})
	if math.IsNaN(p.PriceOfAnarchy) {
		page.Say("A ratio means nothing unless both of its welfares are above 0, or both below.")
	}
	if math.IsNaN(p.PriceOfAnarchy) && math.IsNaN(p.PriceOfStability) {
		return
	}
	if p.Optimum.Welfare < 0 {
		page.Say("Welfare is negative, so the prices are ratios of social cost: the equilibrium's over the optimum's.")
	}
	if !p.Optimum.Proven {
		page.Say("The optimum is not proven, and a better one would raise the prices.")
	}
	if !p.Complete {
		page.Say("An equilibrium that is not listed could raise the price of anarchy, or lower that of stability.")
	}
}

func (p Equilibria) undecided(page *document.Page) {
	const mostShown = 5
	page.Say("Any other equilibrium is in %s left undecided:", text.Count(len(p.Undecided), "region"))
	var rows [][]string
	for _, region := range p.Undecided[:min(len(p.Undecided), mostShown)] {
		rows = append(rows, []string{p.regionText(region)})
	}
	if rest := len(p.Undecided) - mostShown; rest > 0 {
		rows = append(rows, []string{"and " + text.Integer(rest) + " more, which --json lists"})
	}
	page.Table(nil, rows...)
	switch {
	case p.TooLarge:
		page.Say("The whole box is searched only up to %d actions. solve --starts looks for more equilibria.", analysis.SearchLimit)
	case p.Exhausted:
		page.Say("The search stopped early. More --effort may decide more, unless the equilibria form a continuum.")
	default:
		page.Say("More work would not decide more. That happens at a kink, and where equilibria merge.")
	}
}

func (p Equilibria) regionText(region analysis.Region) string {
	var spans []string
	for action := range min(p.Game.Size(), mostInline) {
		lower, upper := text.Number(region.Lower[action]), text.Number(region.Upper[action])
		if lower == upper {
			spans = append(spans, unbroken(actionName(p.Game, action), "=", lower))
		} else {
			spans = append(spans, unbroken(actionName(p.Game, action), "in", "["+text.Lower(region.Lower[action])+",", text.Upper(region.Upper[action])+"]"))
		}
	}
	if p.Game.Size() > mostInline {
		spans = append(spans, "…")
	}
	return strings.Join(spans, ", ")
}

// Data implements document.Document.
func (p Equilibria) Data() document.Object {
	var equilibria, undecided []document.Object
	for _, e := range p.Equilibria {
		equilibria = append(equilibria, document.Object{{"profile", e.Profile}, {"welfare", e.Welfare}, {"stable", stableJSON[e.Stable]}, {"exact", e.Exact}})
	}
	for _, region := range p.Undecided {
		undecided = append(undecided, document.Object{{"lower", region.Lower}, {"upper", region.Upper}})
	}
	var optimum document.Object
	if p.Optimum != nil {
		optimum = maximumJSON(*p.Optimum)
	}
	return document.Object{
		{"complete", p.Complete}, {"equilibria", equilibria}, {"undecided", undecided}, {"exhausted", p.Exhausted},
		{"optimum", optimum}, {"price_of_anarchy", p.PriceOfAnarchy}, {"price_of_stability", p.PriceOfStability},
	}
}

// The forms of a verdict on stability.
var (
	stableJSON = map[analysis.Verdict]any{analysis.Proven: true, analysis.Refuted: false}
	stableText = map[analysis.Verdict]string{analysis.Proven: "yes", analysis.Refuted: "no", analysis.Unknown: "unknown"}
)

// stability is the row of a solution's table that says it, if it is known.
func (p Solution) stability() [][]string {
	switch p.Stability() {
	case analysis.Proven:
		return [][]string{{"stable", "yes: gradient dynamics return to it from nearby"}}
	case analysis.Refuted:
		return [][]string{{"stable", "no: gradient dynamics lead away from it"}}
	}
	return nil
}
