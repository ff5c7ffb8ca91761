package table

// A sheet stores a date as a count of days, and makes a date of 1.5 or 1/2 as it is typed. Such
// a count must not pass for a weight, so a cell with the format of a date is read as 2020-05-01.

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/xuri/excelize/v2"
)

var (
	// formatLiterals are the parts of a number format that stand for no digits.
	formatLiterals = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|\[[^\]]*\]|[\\_*].`) })

	// dateText matches what writeDate writes.
	dateText = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(\d{4}-\d\d-\d\d|\d\d:\d\d:\d\d)`) })
)

// dateStyles returns the styles of a workbook whose number format is that of a date or a time.
func dateStyles(book *excelize.File) map[string]bool {
	const mostStyles = 65_490 // in Excel
	dates := map[string]bool{}
	for id := range mostStyles {
		style, err := book.GetStyle(id)
		if err != nil {
			break // there are no more
		}
		if isDateStyle(style) {
			dates[strconv.Itoa(id)] = true
		}
	}
	return dates
}

func isDateStyle(style *excelize.Style) bool {
	if custom := style.CustomNumFmt; custom != nil {
		code := strings.ToLower(formatLiterals().ReplaceAllString(*custom, ""))
		isAmount := strings.ContainsAny(code, "#0") && !strings.Contains(code, "ss") // as in 0.00 USD
		return strings.ContainsAny(code, "dmyh") && !isAmount
	}
	// These are the built-in formats of dates and times in ECMA-376.
	n := style.NumFmt
	return 14 <= n && n <= 22 || 27 <= n && n <= 36 || 45 <= n && n <= 47 || 50 <= n && n <= 58
}

// writeDate writes a count of days in ISO 8601. Text stays as it is, whatever its cell's format.
func writeDate(stored string, from1904 bool) string {
	days, isNumber := ParseFloat([]byte(stored))
	date, err := excelize.ExcelDateToTime(days, from1904)
	switch {
	case !isNumber:
		return stored
	case err != nil:
		return "#VALUE!"
	case days < 1:
		return date.Format(time.TimeOnly)
	case days == math.Trunc(days):
		return date.Format(time.DateOnly)
	}
	return date.Format(time.DateTime)
}
