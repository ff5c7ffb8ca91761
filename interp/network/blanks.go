package network

import (
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

// blankMarks are what programs write where a label is missing, or below a column that they add up.
var blankMarks = []string{"NA", "N/A", "#N/A", "#REF!", "<NA>", "NaN", "nan", "NULL", "null", "None", `\N`, "Total", "TOTAL", "Grand Total"}

// checkBlankMarks refuses a label such as NA, which may be Namibia or nobody, unless isConfirmed is true of it.
func checkBlankMarks(file *input.File, index *nodeIndex, isConfirmed func(label string) bool) error {
	for _, mark := range blankMarks {
		if i := index.find([]byte(mark)); i >= 0 && !isConfirmed(mark) {
			return file.Errorf(int(index.lines[i]), "%q could stand for no label, or be one; set the option blank to %[1]q to skip it, or to %q to keep it", mark, none)
		}
	}
	return nil
}

// checkBlanks applies checkBlankMarks to a list of arcs. Among integers, any mark of a missing value is nobody.
func (r *reader) checkBlanks(nodes fileNodes) error {
	if r.options.Blank == none || r.weights.edges > 0 { // NetworkX's lists have attributes, and no missing labels
		return nil
	}
	isConfirmed := func(label string) bool { return r.options.Nodes != nil && r.fitsOption([]string{label}) }
	marks := 0
	for _, label := range nodes.labels {
		if _, isInteger := wholeNumber(label); isInteger {
			continue
		}
		if !table.IsMissing(label) || isConfirmed(label) {
			return checkBlankMarks(r.File, &r.index, isConfirmed)
		}
		marks++
	}
	if 0 < marks && marks < nodes.count {
		r.known.integerLabels = true
		return errReadAgain
	}
	return checkBlankMarks(r.File, &r.index, isConfirmed)
}

func warnOfEmptyLabels(file *input.File, rows input.Tally) {
	if rows.Count > 0 {
		file.Warnf(rows.FirstLine, "skipped %s with an empty label, the first here", text.Count(rows.Count, "row"))
	}
}
