package table

import (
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

// sheet yields the rows of a worksheet.
type sheet struct {
	file        *input.File
	rows        *excelize.Rows
	shown       *excelize.Rows // the same rows, if they may hold dates
	line, cells int
}

func openSheet(file *input.File, name string) (s *sheet, err error) {
	defer contain(file, &err)
	book, err := openWorkbook(file)
	if err != nil {
		return nil, file.Errorf(0, "%w", err)
	}
	if name, err = chooseSheet(file, book, name); err != nil {
		return nil, err
	}
	file.Notef("the sheet is %s", text.Quote(name))
	if s, err = sheetOf(file, book, name); err == nil && hasDateStyle(book) {
		s.shown, err = book.Rows(name)
	}
	return s, err
}

// contain turns a panic of excelize on a malformed workbook into an error.
func contain(file *input.File, err *error) {
	if recover() != nil {
		*err = file.Errorf(0, "the workbook is damaged")
	}
}

func openWorkbook(file *input.File) (*excelize.File, error) {
	packed, err := io.ReadAll(io.LimitReader(file.Bytes(), maxWorkbook+1))
	if err != nil {
		return nil, err
	}
	if err := checkArchive(file, packed); err != nil {
		return nil, err
	}
	// With equal limits excelize makes no temporary files, so there is nothing to close.
	book, err := excelize.OpenReader(bytes.NewReader(packed), excelize.Options{UnzipSizeLimit: maxWorkbook, UnzipXMLSizeLimit: maxWorkbook})
	if err != nil {
		return nil, damaged(err)
	}
	return book, nil
}

// chooseSheet returns the sheet that is named, or else the only one that holds a table.
func chooseSheet(file *input.File, book *excelize.File, name string) (string, error) {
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
		width := tableWidth(file, book, name)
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
func tableWidth(file *input.File, book *excelize.File, name string) int {
	s, err := sheetOf(file, book, name)
	if err != nil {
		return 0 // a chart
	}
	var row rawRow
	width := 0
	for width < 2 && s.line < headRows {
		if ok, _ := s.next(&row); !ok {
			break
		}
		width = max(width, min(row.keep().filled(), 2))
	}
	return width
}

func sheetOf(file *input.File, book *excelize.File, name string) (*sheet, error) {
	rows, err := book.Rows(name)
	if err != nil {
		return nil, file.Errorf(0, "%w", damaged(err))
	}
	return &sheet{file: file, rows: rows}, nil
}

func (s *sheet) next(row *rawRow) (ok bool, err error) {
	defer contain(s.file, &err)
	if err := s.file.Interrupted(); err != nil {
		return false, err
	}
	if !s.rows.Next() {
		if err := s.rows.Error(); err != nil {
			return false, s.file.Errorf(0, "%w", damaged(err))
		}
		return false, nil
	}
	s.line++
	// Raw values are the stored numbers, not the rounded ones that the sheet displays.
	values, err := s.rows.Columns(excelize.Options{RawCellValue: true})
	if err != nil {
		return false, s.file.Errorf(s.line, "%w", damaged(err))
	}
	if s.shown != nil && s.shown.Next() {
		shown, _ := s.shown.Columns() // a fault has come up already
		showDates(values, shown)
	}
	if s.cells += len(values); s.cells > maxSheetCells || s.line > excelize.TotalRows {
		return false, s.file.Errorf(s.line, "the sheet has more than the limit of %s cells or %s rows; save it as CSV",
			text.Grouped(maxSheetCells), text.Grouped(excelize.TotalRows))
	}
	row.line, row.cells = s.line, row.cells[:0]
	for _, value := range values {
		row.cells = append(row.cells, trim([]byte(value)))
	}
	// A sheet has no quotes to protect a label such as "#tag", so only a lone cell is a comment.
	row.comment, row.spaced = len(values) == 1 && isComment(row.cells[0]), true
	return true, nil
}
