package present

import (
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/study/optimize"
)

// Optimum is the best parameters that a search found, with the equilibrium there.
type Optimum struct{ *optimize.Result }

// Caveats returns those of the equilibrium.
func (p Optimum) Caveats() Caveats { return Solution{p.Solution}.Caveats() }

// Data implements document.Document.
func (p Optimum) Data() document.Object {
	var limits []document.Object
	for k, limit := range p.Plan.Limits {
		limits = append(limits, document.Object{{"text", limit.Text}, {"left", p.Sides[k][0]}, {"right", p.Sides[k][1]}})
	}
	return append(document.Object{
		{"parameters", quantitiesJSON(p.Parameters)},
		{"objective", p.Objective},
		{"subject_to", limits},
		{"search", document.Object{{"feasible", p.Feasible}, {"converged", p.Converged}, {"starts", p.Tried}, {"hits", p.Hits}, {"solves", p.Solves}}},
	}, Solution{p.Solution}.Data()...)
}

// Compose implements document.Document.
func (p Optimum) Compose(page *document.Page) {
	extreme := "greatest"
	if p.Plan.Minimize {
		extreme = "least"
	}
	if p.Feasible {
		page.Headline("The %s %s found at equilibrium is %s.", extreme, p.Plan.Objective, text.Number(p.Objective))
		page.Say("%s of %s led to it. The search is local, so there may be better.", text.Integer(p.Hits), text.Count(p.Tried, "start"))
	} else {
		page.Headline("No parameters were found that meet --subject-to. These come nearest.")
		page.Say("The search is local, from %s, so that does not show that there are none.", text.Count(p.Tried, "start"))
	}
	if p.Feasible && !p.Converged {
		page.Say("It stopped before it had settled, so even nearby values may do better.")
	}
	for k, r := range p.Plan.Over {
		if values := p.Parameters[k].Values; slices.Contains(values, r.Lower) || slices.Contains(values, r.Upper) {
			page.Say("%s reaches an end of its range.", r.Name)
		}
	}
	page.Break()
	rows := quantityRows(p.Parameters)
	for k, limit := range p.Plan.Limits {
		rows = append(rows, []string{text.Safe(limit.Text), text.Number(p.Sides[k][0]) + " against " + text.Number(p.Sides[k][1])})
	}
	page.Table(nil, rows...)
	page.Break()
	Solution{p.Solution}.Compose(page)
}
