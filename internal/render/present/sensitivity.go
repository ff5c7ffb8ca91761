package present

import (
	"cmp"
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/study/sensitivity"
	"github.com/alphagame/alphagame/interp"
)

// Sensitivity is a solution with its derivatives.
type Sensitivity struct {
	Solution
	By []sensitivity.Derivatives
}

// Data implements document.Document.
func (p Sensitivity) Data() document.Object {
	all := make(document.Object, len(p.By))
	for k, d := range p.By {
		var welfare, reason any = d.Welfare, nil
		var shown document.Object
		if d.Reason != "" {
			reason = d.Reason
		} else {
			shown = quantitiesJSON(d.Shown)
		}
		if d.Reason == "" && !d.IsTable() {
			welfare = d.Welfare[0]
		}
		all[k].Key, all[k].Value = d.Parameter.Name, document.Object{{"profile", d.Profile}, {"welfare", welfare}, {"shown", shown}, {"reason", reason}}
	}
	return append(p.Solution.Data(), document.Object{{"sensitivity", all}}...)
}

// Caveats adds the derivatives that do not exist, which plain output gives in their place.
func (p Sensitivity) Caveats() Caveats {
	c := p.Solution.Caveats()
	for _, d := range p.By {
		if d.Reason != "" {
			c.Notes = append(c.Notes, noDerivative(d))
		}
	}
	return c
}

func noDerivative(d sensitivity.Derivatives) string {
	return "No derivative by " + d.Parameter.Name + " is given: " + d.Reason + "."
}

// Compose implements document.Document.
func (p Sensitivity) Compose(page *document.Page) {
	p.Solution.Compose(page)
	for _, d := range p.By {
		page.Break()
		switch {
		case d.Reason != "":
			page.Say("%s", noDerivative(d))
		case d.IsTable():
			writeByTable(page, d)
		default:
			page.Say("The change at equilibrium for each unit of %s, at %[1]s = %s:", d.Parameter.Name, text.Number(d.Parameter.Values[0]))
			actions := interp.Quantity{Name: "actions", Values: d.Profile, Entry: p.Game.Action}
			page.Table(nil, quantityRows(slices.Concat([]interp.Quantity{actions}, d.Shown, []interp.Quantity{{Name: "welfare", Values: d.Welfare}}))...)
		}
	}
}

func writeByTable(page *document.Page, d sensitivity.Derivatives) {
	page.Say("The change at equilibrium for each unit of an entry of %s:", d.Parameter.Name)
	header, columns := []string{"entry", "welfare"}, [][]float64{d.Welfare}
	var families []string
	for _, q := range d.Shown {
		if q.Values == nil {
			families = append(families, q.Name)
		} else {
			header, columns = append(header, q.Name), append(columns, q.Values)
		}
	}
	entries := make([]int, len(d.Welfare))
	for k := range entries {
		entries[k] = k
	}
	if len(entries) > mostListed {
		slices.SortStableFunc(entries, func(a, b int) int { return cmp.Compare(math.Abs(d.Welfare[b]), math.Abs(d.Welfare[a])) })
	}
	var rows [][]string
	for _, entry := range entries[:min(len(entries), mostListed)] {
		row := []string{text.Label(d.Parameter.Entry(entry))}
		for _, column := range columns {
			row = append(row, text.Number(column[entry]))
		}
		rows = append(rows, row)
	}
	page.Table(header, rows...)
	if len(entries) > mostListed {
		page.Say("These change welfare most. --json lists all %s.", text.Integer(len(entries)))
	}
	if families != nil {
		page.Say("Only single numbers have derivatives by a table, so %s has none; give an entry a let of its own.", text.List(families))
	}
}
