package table

// A sheet stores a date as a count of days, and makes a date of 1.5 or 1/2 as it is typed.
// Such a count must not pass for a weight, so dates are read as the sheet shows them.

import (
	"regexp"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"
)

var (
	// formatLiterals are the parts of a number format that stand for no digits.
	formatLiterals = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`) })

	shownDate = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)\d[-/:年月]\d|\d\.\d\d?\.|jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec`)
	})
)

// hasDateStyle reports whether any cell of the workbook could be shown as a date.
func hasDateStyle(book *excelize.File) bool {
	const mostStyles = 65_490 // in Excel
	for id := range mostStyles {
		style, err := book.GetStyle(id)
		if err != nil {
			return false // there are no more
		}
		if custom := style.CustomNumFmt; custom != nil && strings.ContainsAny(formatLiterals().ReplaceAllString(*custom, ""), "dDyY") {
			return true
		}
		// These are the built-in date formats of ECMA-376.
		if n := style.NumFmt; 14 <= n && n <= 17 || n == 22 || 27 <= n && n <= 36 || 50 <= n && n <= 58 {
			return true
		}
	}
	return false
}

// showDates replaces the stored values of a row's dates by the shown ones.
func showDates(stored, shown []string) {
	for k := range min(len(stored), len(shown)) {
		if shown[k] != stored[k] && shownDate().MatchString(shown[k]) {
			stored[k] = shown[k]
		}
	}
}
