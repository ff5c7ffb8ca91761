package present

import (
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/interp"
)

// quantitiesJSON gives a number for each quantity, or an array for a family.
func quantitiesJSON(quantities []interp.Quantity) document.Object {
	result := make(document.Object, len(quantities))
	for k, q := range quantities {
		result[k].Key, result[k].Value = q.Name, q.Values
		if q.Entry == nil {
			result[k].Value = q.Values[0]
		}
	}
	return result
}

// shownJSON is empty if nothing is shown.
func shownJSON(shown []interp.Quantity) document.Object {
	if shown == nil {
		return nil
	}
	return document.Object{{"shown", quantitiesJSON(shown)}}
}

// quantityRows gives a row for each number, and one for all of a long family.
func quantityRows(quantities []interp.Quantity) (rows [][]string) {
	for _, q := range quantities {
		if len(q.Values) > mostListed {
			figures := spread(q.Values)
			rows = append(rows, []string{q.Name, figures[0] + " to " + figures[3] + ", with the mean " + figures[2] + "; --json lists all " + text.Integer(len(q.Values))})
			continue
		}
		for k, value := range q.Values {
			rows = append(rows, []string{text.Label(q.EntryName(k)), text.Number(value)})
		}
	}
	return rows
}

func writeQuantities(page *document.Page, quantities []interp.Quantity) {
	if rows := quantityRows(quantities); rows != nil {
		page.Table(nil, rows...)
		page.Break()
	}
}
