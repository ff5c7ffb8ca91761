package table

// excelize streams a sheet's values, but tells formats, formulas and merged cells only from a
// tree of the whole sheet. So one pass over the sheet's XML collects those first.

import (
	"archive/zip"
	"cmp"
	"encoding/xml"
	"math"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/xuri/excelize/v2"
)

// An area is a rectangle of cells, with lines from 1 and columns from 0.
type area struct{ left, top, right, bottom int }

func parseArea(reference string) (area, bool) {
	first, last, _ := strings.Cut(reference, ":")
	left, top, firstErr := excelize.CellNameToCoordinates(first)
	right, bottom, lastErr := excelize.CellNameToCoordinates(cmp.Or(last, first))
	return area{left - 1, top, right - 1, bottom}, firstErr == nil && lastErr == nil
}

// A survey is what a sheet says of its cells beside their values.
type survey struct {
	dates        map[int][]int // columns, by line
	uncalculated map[int][]int // formulas whose stored result is none, or a stand-in
	merged       []area        // by their top line
}

// workbookPart is what is needed of workbook.xml.
type workbookPart struct {
	Properties struct {
		From1904 bool `xml:"date1904,attr"`
	} `xml:"workbookPr"`
	Calculation struct {
		OnLoad bool `xml:"fullCalcOnLoad,attr"`
	} `xml:"calcPr"`
	Sheets []struct {
		Name string `xml:"name,attr"`
		ID   string `xml:"id,attr"`
	} `xml:"sheets>sheet"`
}

// findSheets reads workbook.xml, and finds the part that holds each sheet.
func (w *workbook) findSheets(archive *zip.Reader) error {
	var relations struct {
		List []struct {
			ID     string `xml:"Id,attr"`
			Target string `xml:"Target,attr"`
		} `xml:"Relationship"`
	}
	parts, folder := map[string]*zip.File{}, ""
	for _, part := range archive.File {
		name := strings.ToLower(strings.ReplaceAll(part.Name, `\`, "/"))
		parts[name] = part
		var err error
		switch path.Base(name) {
		case "workbook.xml":
			folder, err = path.Dir(name), decodePart(part, &w.workbookPart)
		case "workbook.xml.rels":
			err = decodePart(part, &relations)
		}
		if err != nil {
			return damaged(err)
		}
	}
	byID := map[string]*zip.File{}
	for _, relation := range relations.List {
		target, isAbsolute := strings.CutPrefix(strings.ToLower(strings.ReplaceAll(relation.Target, `\`, "/")), "/")
		if !isAbsolute {
			target = path.Join(folder, target)
		}
		byID[relation.ID] = parts[target]
	}
	w.parts = map[string]*zip.File{}
	for _, sheet := range w.Sheets {
		w.parts[sheet.Name] = byID[sheet.ID]
	}
	return nil
}

// A surveyor follows the elements of a sheet.
type surveyor struct {
	survey
	book         *workbook
	line, column int
	cell         surveyedCell
	inValue      bool
	spill        area // round the array formulas so far, whose other cells have no formula of their own
}

type surveyedCell struct {
	style, kind, value string
	isFormula          bool
}

func (w *workbook) survey(part *zip.File) (survey, error) {
	s := surveyor{survey: survey{dates: map[int][]int{}, uncalculated: map[int][]int{}}, book: w}
	err := walkPart(w.file, part, math.MaxInt, s.visit)
	slices.SortStableFunc(s.merged, func(a, b area) int { return a.top - b.top })
	return s.survey, err
}

func (s *surveyor) visit(token xml.Token) {
	switch token := token.(type) {
	case xml.StartElement:
		s.start(token)
	case xml.CharData:
		if s.inValue {
			s.cell.value = string(token)
		}
	case xml.EndElement:
		s.inValue = false
		if token.Name.Local == "c" {
			s.endCell()
		}
	}
}

func (s *surveyor) start(e xml.StartElement) {
	get := func(name string) string {
		for _, a := range e.Attr {
			if a.Name.Local == name {
				return a.Value
			}
		}
		return ""
	}
	switch e.Name.Local {
	case "row":
		s.line, s.column = s.line+1, -1
		if line, err := strconv.Atoi(get("r")); err == nil {
			s.line = line
		}
	case "c":
		s.column, s.cell = s.column+1, surveyedCell{style: get("s"), kind: get("t")}
		if column, _, err := excelize.CellNameToCoordinates(get("r")); err == nil {
			s.column = column - 1
		}
	case "v":
		s.inValue = true
	case "f":
		s.cell.isFormula = true
		if a, ok := parseArea(get("ref")); ok && get("t") == "array" {
			if a.top > s.spill.bottom {
				s.spill = a
			}
			s.spill = area{min(a.left, s.spill.left), s.spill.top, max(a.right, s.spill.right), max(a.bottom, s.spill.bottom)}
		}
	case "mergeCell":
		if a, ok := parseArea(get("ref")); ok {
			s.merged = append(s.merged, a)
		}
	}
}

func (s *surveyor) endCell() {
	c := s.cell
	isFormula := c.isFormula || s.line <= s.spill.bottom && s.spill.left <= s.column && s.column <= s.spill.right
	// openpyxl stores no result. XlsxWriter stores 0, and asks for the workbook to be calculated as it opens.
	lacksResult := c.value == "" && c.kind != "str" && c.kind != "inlineStr" || c.value == "0" && s.book.Calculation.OnLoad
	switch {
	case isFormula && lacksResult:
		s.uncalculated[s.line] = append(s.uncalculated[s.line], s.column)
	case c.value != "" && (c.kind == "" || c.kind == "n") && s.book.dateStyles[c.style]:
		s.dates[s.line] = append(s.dates[s.line], s.column)
	}
}
