package network

// This file tells from the name of a column or attribute what its numbers are.

import (
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/alphagame/alphagame/internal/table"
)

var (
	// amountNames mark the weight among three columns whose ends have unusual names.
	amountNames = []string{"weight", "value", "w", "weights", "amount", "count", "strength", "rating", "score", "flow", "sign", "n", "freq", "x"}

	identifierNames = []string{"id", "edgeid", "suid", "fid", "objectid", "key", "networkxkey", "index", "idx", "rootindex", "row", "rowid", "rowname", "rownames", "rownumber", "label", "edgelabel", "name"}

	// stampNames say when an arc was seen.
	stampNames = []string{"year", "yr", "date", "datetime", "timestamp", "ts", "quarter", "month", "week", "day", "period", "wave"}

	// madeUpName matches what R, readr and pandas call a column of row numbers that they read back.
	madeUpName = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(|X(\.\d+)?|\.\.\.\d+|Unnamed: \d+(\.\d+)?)$`) })
)

// wordsOf splits a name such as "edge_id" or "startTime", in lower case.
func wordsOf(name string) []string {
	var spaced []rune
	previous := ' '
	for _, r := range name {
		if unicode.IsUpper(r) && unicode.IsLower(previous) {
			spaced = append(spaced, ' ')
		}
		spaced, previous = append(spaced, unicode.ToLower(r)), r
	}
	return strings.FieldsFunc(string(spaced), func(r rune) bool { return !unicode.IsLetter(r) })
}

// isIdentifier reports whether a name is that of numbers which only tell rows or edges apart.
func isIdentifier(name string) bool {
	words := wordsOf(name)
	return slices.Contains(identifierNames, table.Fold(name)) || len(words) > 0 && words[len(words)-1] == "id"
}

func isStamp(name string) bool { return slices.Contains(stampNames, table.Fold(name)) }

// mayBeNoAmount reports whether a name, such as "time" or "trips per year", may or may not be that of an amount.
func mayBeNoAmount(name string) bool {
	others := []string{"time", "t", "years", "id", "index", "code", "no", "nr", "number", "type"}
	return slices.ContainsFunc(wordsOf(name), func(word string) bool { return slices.Contains(stampNames, word) || slices.Contains(others, word) })
}

// isUnnamedIndex reports whether a column is the index that pandas or R writes before a table's own columns.
func isUnnamedIndex(f *table.Frame, column int) bool {
	isUnnamed := func(k int) bool {
		name := f.Header.Cell(k)
		return madeUpName().MatchString(name) && (name == "" || f.Mostly(k, table.IsNumber) && !f.Header.Has("y") && !f.Header.Has("x2"))
	}
	return f.Header.Cells != nil && !slices.ContainsFunc(f.Columns, func(k int) bool { return k <= column && !isUnnamed(k) })
}

// isRowNumbers reports whether a column only numbers the rows, by its name and by its cells.
func isRowNumbers(f *table.Frame, column int) bool {
	name := table.Fold(f.Header.Cell(column))
	values, areIntegers := integers(f.Cells(column))
	isNamedSo := isUnnamedIndex(f, column) || slices.Contains([]string{"index", "row", "rowid", "rownumber"}, name)
	return isNamedSo && areIntegers && strictlyAscending(values)
}
