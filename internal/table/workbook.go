package table

import (
	"archive/zip"
	"bytes"
	"io"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table/input"
)

// maxSheetCells counts the blank cells before the last of each row too.
const maxSheetCells = 50_000_000

type workbook struct {
	*excelize.File
	workbookPart
	file       *input.File
	parts      map[string]*zip.File // by the name of their sheet
	dateStyles map[string]bool
}

// sheet yields the rows of a worksheet.
type sheet struct {
	survey
	book        *workbook
	rows        *excelize.Rows
	open        []mergedCell // those that reach the current line
	line, cells int
}

type mergedCell struct {
	area
	value        string
	uncalculated bool
}

func openSheet(file *input.File, name string) (s *sheet, err error) {
	defer contain(file, &err)
	book, err := openWorkbook(file)
	if err != nil {
		return nil, file.Errorf(0, "%w", err)
	}
	name, err = chooseSheet(file, book, name)
	if err != nil {
		return nil, err
	}
	file.Notef("the sheet is %s", text.Quote(name))
	return book.sheet(name)
}

// contain turns a panic of excelize on a malformed workbook into an error.
func contain(file *input.File, err *error) {
	if recover() != nil {
		*err = file.Errorf(0, "the workbook is damaged")
	}
}

func openWorkbook(file *input.File) (*workbook, error) {
	packed, err := io.ReadAll(io.LimitReader(file.Bytes(), maxWorkbook+1))
	if err != nil {
		return nil, err
	}
	if len(packed) > maxWorkbook {
		return nil, errLargeWorkbook
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	if err != nil {
		return nil, damaged(err)
	}
	if err := checkArchive(file, archive, int64(len(packed))); err != nil {
		return nil, err
	}
	// With equal limits excelize makes no temporary files, so there is nothing to close.
	book, err := excelize.OpenReader(bytes.NewReader(packed), excelize.Options{UnzipSizeLimit: maxWorkbook, UnzipXMLSizeLimit: maxWorkbook})
	if err != nil {
		return nil, damaged(err)
	}
	w := &workbook{File: book, file: file, dateStyles: dateStyles(book)}
	return w, w.findSheets(archive)
}

// chooseSheet returns the sheet that is named, or else the only one that holds a table.
func chooseSheet(file *input.File, book *workbook, name string) (string, error) {
	names := book.GetSheetList()
	if name != "" {
		if at := slices.IndexFunc(names, func(s string) bool { return strings.EqualFold(strings.TrimSpace(s), strings.TrimSpace(name)) }); at >= 0 {
			return names[at], nil
		}
		return "", file.Errorf(0, "there is no sheet %s for the option sheet: the sheets are %s", text.Quote(name), text.QuoteAll(names))
	}
	if len(names) == 1 {
		return names[0], nil
	}
	var widest []string
	most := 0
	for _, name := range names {
		width, err := book.tableWidth(name)
		if err != nil {
			return "", err
		}
		if width > most {
			widest, most = nil, width
		}
		if width == most {
			widest = append(widest, name)
		}
	}
	if len(widest) != 1 {
		return "", file.Errorf(0, "the workbook has the sheets %s; choose one with the option sheet", text.QuoteAll(widest))
	}
	return widest[0], nil
}

// tableWidth returns 0 for an empty sheet, 1 for one with a single column, and otherwise 2.
func (w *workbook) tableWidth(name string) (int, error) {
	s, err := w.sheet(name)
	if err != nil {
		return 0, err
	}
	var row rawRow
	width := 0
	for width < 2 && s.line < headRows {
		if ok, err := s.next(&row); !ok {
			return width, err
		}
		width = max(width, min(row.keep().filled(), 2))
	}
	return width, nil
}

func (w *workbook) sheet(name string) (*sheet, error) {
	if w.parts[name] == nil {
		return nil, w.file.Errorf(0, "the workbook is damaged: the sheet %s is missing", text.Quote(name))
	}
	survey, err := w.survey(w.parts[name])
	if err != nil {
		return nil, w.file.Errorf(0, "%w", err)
	}
	rows, err := w.Rows(name)
	if err != nil {
		return nil, w.file.Errorf(0, "%w", damaged(err))
	}
	return &sheet{survey: survey, book: w, rows: rows}, nil
}

func (s *sheet) next(row *rawRow) (ok bool, err error) {
	file := s.book.file
	defer contain(file, &err)
	if err := file.Interrupted(); err != nil {
		return false, err
	}
	if !s.rows.Next() {
		if err := s.rows.Error(); err != nil {
			return false, file.Errorf(0, "%w", damaged(err))
		}
		return false, nil
	}
	s.line++
	// Raw values are the stored numbers, not the rounded ones that the sheet displays.
	values, err := s.rows.Columns(excelize.Options{RawCellValue: true})
	if err != nil {
		return false, file.Errorf(s.line, "%w", damaged(err))
	}
	for _, column := range s.dates[s.line] {
		values = withCell(values, column, writeDate(Row{Cells: values}.Cell(column), s.book.Properties.From1904))
	}
	for _, column := range s.uncalculated[s.line] {
		values = withCell(values, column, "0") // it looks like a number until it is used
	}
	values = s.fillMerged(values)
	s.cells += len(values) + len(s.open)
	if s.cells > maxSheetCells || s.line > excelize.TotalRows {
		return false, file.Errorf(s.line, "the sheet has more than the limit of %s cells or %s rows; save it as CSV",
			text.Grouped(maxSheetCells), text.Grouped(excelize.TotalRows))
	}
	row.line, row.cells, row.uncalculated = s.line, row.cells[:0], s.uncalculated[s.line]
	for _, value := range values {
		row.cells = append(row.cells, trim([]byte(value)))
	}
	// A sheet has no quotes to protect a label such as "#tag", so only a lone cell is a comment.
	row.comment, row.spaced = len(values) == 1 && isComment(row.cells[0]), true
	return true, nil
}

func withCell(values []string, column int, value string) []string {
	values = append(values, make([]string, max(column+1-len(values), 0))...)
	values[column] = value
	return values
}

// fillMerged gives a merged cell's value to each of its rows, and a number to each of its columns too. Text across
// columns is a heading, and so is a row with nothing of its own.
func (s *sheet) fillMerged(values []string) []string {
	own := Row{Cells: values}
	s.open = slices.DeleteFunc(s.open, func(m mergedCell) bool { return m.bottom < s.line })
	for ; len(s.merged) > 0 && s.merged[0].top <= s.line; s.merged = s.merged[1:] {
		a := s.merged[0]
		s.open = append(s.open, mergedCell{a, own.Cell(a.left), slices.Contains(s.uncalculated[s.line], a.left)})
	}
	filled := own.filled()
	if filled == 0 {
		return values
	}
	for _, m := range s.open {
		last := m.left
		if IsNumber(m.value) && filled > 1 {
			last = m.right
		}
		for column := m.left; column <= last && s.cells <= maxSheetCells; column++ {
			s.cells++
			values = withCell(values, column, m.value)
			if m.uncalculated {
				s.uncalculated[s.line] = append(s.uncalculated[s.line], column)
			}
		}
	}
	return values
}
