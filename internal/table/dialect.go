package table

import (
	"bytes"
	"slices"
	"strings"
)

// separators are tried in this order. Commas come late because they also occur in numbers.
var separators = []separator{'\t', ';', '|', ','}

func (s separator) String() string {
	return map[separator]string{'\t': "tabs", ';': "semicolons", '|': "bars", ',': "commas", spaces: "white space", unseparated: "line ends"}[s]
}

// sampleLines returns the first lines of text that are neither blank nor comments.
func sampleLines(text []byte, comments bool) [][]byte {
	var lines [][]byte
	for line := range bytes.Lines(text) {
		if line = bytes.TrimSuffix(line, []byte("\n")); len(trim(line)) > 0 && (!comments || !isComment(line)) {
			if lines = append(lines, line); len(lines) == headRows {
				break
			}
		}
	}
	return lines
}

// declaredSeparator understands the line "sep=;" that Excel accepts at the top of a file.
func declaredSeparator(line []byte) (separator, bool) {
	text := strings.ToLower(strings.Trim(string(line[:min(len(line), 10)]), `" `))
	if rest, ok := strings.CutPrefix(text, "sep="); ok && len(rest) == 1 && slices.Contains(separators, separator(rest[0])) {
		return separator(rest[0]), true
	}
	return 0, false
}

// chooseSeparator returns the separator that splits most of the lines.
func chooseSeparator(lines [][]byte) separator {
	best, most := spaces, 0
	for _, s := range separators {
		if n := s.linesSplit(lines); n > most {
			best, most = s, n
		}
	}
	if 2*most < len(lines) && spaces.linesSplit(lines) > most || spacesFitBetter(lines, best) {
		return spaces
	}
	return best
}

// headerSeparator returns the separator that makes the most cells of a header, whatever the rows may hold. That is the
// first line with the heading as a cell, or else the first of all.
func headerSeparator(lines [][]byte, heading string) separator {
	for _, line := range lines {
		width := func(s separator) int {
			cells, _ := s.split(nil, line) // a line that fails has no cells
			return len(cells)
		}
		best := slices.MaxFunc(separators, func(a, b separator) int { return width(a) - width(b) })
		cells, _ := best.split(nil, line)
		if heading == "" || (&rawRow{cells: cells}).keep().Has(heading) {
			return best
		}
	}
	return headerSeparator(lines, "")
}

func (s separator) linesSplit(lines [][]byte) int {
	count := 0
	var cells [][]byte
	for _, line := range lines {
		cells, _ = s.split(cells[:0], trim(line)) // a line that fails does not count
		// A tab after a comma or semicolon only pads.
		if len(cells) > 1 && (s != '\t' || !bytes.ContainsAny(cells[0][max(len(cells[0])-1, 0):], ",;")) {
			count++
		}
	}
	return count
}

// spacesFitBetter spots tables set out with white space in which the rival also occurs:
// as a decimal comma, inside a dictionary, or as a tab among spaces.
func spacesFitBetter(lines [][]byte, rival separator) bool {
	width, uneven := 0, false
	for _, line := range slices.Backward(lines[min(len(lines)/2, maxTitleRows):]) {
		cells, _ := spaces.split(nil, line) // a line that fails has no cells
		if len(cells) < 2 || width > 0 && len(cells) != width {
			return false
		}
		width = len(cells)
		numbers := 0
		for _, cell := range cells {
			if IsNumber(string(cell)) && bytes.Count(cell, []byte(",")) <= 1 {
				numbers++
			} else if !IsDictionary(cell) && bytes.IndexByte(cell, byte(rival)) >= 0 {
				return false
			}
		}
		if rival == '\t' {
			tabbed, _ := rival.split(nil, trim(line))
			uneven = uneven || len(tabbed) < width
		}
		if numbers < width && (rival == '\t' || width < 3) {
			return false
		}
	}
	return rival != '\t' || uneven
}

func isComment(line []byte) bool {
	line = trim(line)
	return len(line) > 0 && (line[0] == '#' && !isErrorValue(line) || line[0] == '%' || bytes.HasPrefix(line, []byte("//")))
}

// isErrorValue reports whether text starts with a spreadsheet's error, which is no comment.
func isErrorValue(text []byte) bool {
	return slices.ContainsFunc(errorValues, func(value string) bool { return bytes.HasPrefix(text, []byte(value)) })
}

var errorValues = []string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"}
