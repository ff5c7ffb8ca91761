package network

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
)

func gzipped(t testing.TB, data []byte) []byte {
	t.Helper()
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	if _, err := w.Write(data); err != nil || w.Close() != nil {
		t.Fatal("gzip failed", err)
	}
	return packed.Bytes()
}

// Every case, of every format, must come out alike however its text is stored.
func TestEncodings(t *testing.T) {
	encodings := map[string]encoding.Encoding{
		"BOM":      unicode.UTF8BOM,
		"UTF-16LE": unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE": unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
	}
	for _, c := range loadCases(t, "read_*") {
		forms := map[string][]byte{
			"CRLF":          []byte(strings.ReplaceAll(c.contents, "\n", "\r\n")),
			"CR":            []byte(strings.ReplaceAll(c.contents, "\n", "\r")),
			"no final line": []byte(strings.TrimSuffix(c.contents, "\n")),
			"gzip":          gzipped(t, []byte(c.contents)),
		}
		for name, e := range encodings {
			if encoded, err := e.NewEncoder().Bytes([]byte(c.contents)); err == nil {
				forms[name] = encoded
			}
		}
		for name, contents := range forms {
			if c.want["error"] == nil {
				t.Run(c.name+" "+name, func(t *testing.T) { c.check(t, contents) })
			}
		}
	}
}

func TestNamedEncodings(t *testing.T) {
	const edges = "from,to\r\n\xd1\xe5\xe2\xe5\xf0,\xde\xe3\r\n\xde\xe3,\xd1\xe5\xe2\xe5\xf0\r\n"
	const graph = "<?xml version='1.0' encoding='windows-1251'?><graphml><graph><node id='\xde\xe3'/><edge source='\xde\xe3' target='\xde\xe3'/></graph></graphml>"
	for _, c := range []struct{ contents, encoding, kind, want string }{
		{edges, "", "error", ":2: this line is not UTF-8 text; name the file's encoding with the option encoding"},
		{strings.Repeat("a,b\r", 50_000) + "\xe9,b", "", "error", ":50001: this line is not UTF-8"},
		{edges, "windows-1251", "arcs", "Север>Юг:1 Юг>Север:1"},
		{edges, "russian", "error", `there is no encoding "russian"`},
		{graph, "", "arcs", "Юг>Юг:1"},
	} {
		readCase{path: "a", options: map[string]string{"encoding": c.encoding}, want: map[string][]string{c.kind: {c.want}}}.check(t, []byte(c.contents))
	}
}

type testSheet struct{ name, corner, csv string }

func workbook(t testing.TB, sheets ...testSheet) []byte {
	t.Helper()
	must := func(err error) {
		if err != nil {
			t.Fatal(err)
		}
	}
	book := excelize.NewFile()
	rounded, err := book.NewStyle(&excelize.Style{NumFmt: 1}) // shows no decimals
	must(err)
	for _, sheet := range sheets {
		_, err := book.NewSheet(sheet.name)
		must(err)
		left, top, err := excelize.CellNameToCoordinates(sheet.corner)
		must(err)
		for i, row := range strings.Split(sheet.csv, "\n") {
			for j, text := range strings.Split(row, ",") {
				cell, err := excelize.CoordinatesToCellName(left+j, top+i)
				must(err)
				if x, err := strconv.ParseFloat(text, 64); err == nil {
					must(book.SetCellValue(sheet.name, cell, x))
					must(book.SetCellStyle(sheet.name, cell, cell, rounded))
				} else if text != "" {
					must(book.SetCellValue(sheet.name, cell, text))
				}
			}
		}
	}
	data, err := book.WriteToBuffer()
	must(err)
	return data.Bytes()
}

var savedTables = map[string]string{
	"edges":  "source,target,weight\nAnn,Zoë,0.5\nZoë,Ann,-1.25\nZoë,Cy,3\nCy,Di,4",
	"matrix": ",Ann,Zoë,Cy,Di\nAnn,0,0.5,0,0\nZoë,-1.25,0,3,0\nCy,0,0,0,4\nDi,0,0,0,0",
	"column": "id,town,cost\nZoë,Ayr,-1.25\nAnn,Ely,0.5",
}

func checkSaved(t *testing.T, kind string, contents []byte) {
	t.Helper()
	c := readCase{path: "saved", options: map[string]string{"column": "cost", "set": "Ann,Zoë"}, want: map[string][]string{
		"arcs":   {"Ann>Zoë:0.5 Zoë>Ann:-1.25 Zoë>Cy:3 Cy>Di:4"},
		"values": {"0.5 -1.25"},
	}}
	if kind == "column" {
		c.checkColumn(t, contents)
	} else {
		c.check(t, contents)
	}
}

func TestSavedForms(t *testing.T) {
	replace := func(pairs ...string) func(string) string { return strings.NewReplacer(pairs...).Replace }
	above := func(text string) func(string) string { return func(csv string) string { return text + csv } }
	forms := map[string]func(string) string{
		"plain":              replace(),
		"tabs":               replace(",", "\t"),
		"white space":        replace(",", "   "),
		"semicolons":         replace(",", ";"),
		"decimal commas":     replace(",", ";", ".", ","),
		"tabs and commas":    replace(",", "\t", ".", ","),
		"spaces and commas":  replace(",", " ", ".", ","),
		"padded":             replace(",", " , ", "\n", "\u00a0 \n "),
		"padded with tabs":   replace(",", ",\t"),
		"trailing separator": replace("\n", ",\n"),
		"blank rows":         replace("\n", "\n\n,,\n  \n"),
		"comments":           replace("\n", "\n# so, as \"agreed\n% note\n"),
		"minus sign":         replace("-", "−"),
		"title":              above("Ties from one pupil to another in 2021\n\n"),
		"title in cells":     above("Survey,,\nExported,2021-03-04\n,,\n"),
		"declared separator": func(csv string) string { return "sep=|\n" + replace(",", "|")(csv) },
		"title over spaces":  func(csv string) string { return "Ties from one pupil to another in 2021\n" + replace(",", " ")(csv) },
		"quoted":             func(csv string) string { return `"` + replace(",", `","`, "\n", "\"\n\"")(csv) + `"` },
		"capital header": func(csv string) string {
			header, body, _ := strings.Cut(csv, "\n")
			return strings.ToUpper(header) + "\n" + body
		},
	}
	for kind, csv := range savedTables {
		for name, save := range forms {
			t.Run(kind+" "+name, func(t *testing.T) { checkSaved(t, kind, []byte(save(csv))) })
		}
		for name, sheets := range map[string][]testSheet{
			"workbook":          {{"Sheet1", "A1", csv}},
			"away from A1":      {{"Sheet1", "A1", "A title"}, {"Sheet1", "C4", csv}},
			"on a later sheet":  {{"Data", "A1", csv}},
			"beside some notes": {{"Sheet1", "A1", "Read me\nCollected in May"}, {"Data", "A1", csv}},
		} {
			t.Run(kind+" "+name, func(t *testing.T) { checkSaved(t, kind, workbook(t, sheets...)) })
		}
	}
}

func TestChoosingASheet(t *testing.T) {
	book := workbook(t, testSheet{"May", "A1", "from,to\na,b\nb,a"}, testSheet{"June", "A1", "from,to\nc,d\nd,c"})
	for sheet, want := range map[string]map[string][]string{
		"":     {"error": {`"May", "June"; choose one with the option sheet`}},
		"July": {"error": {`there is no sheet "July"`}},
		"june": {"arcs": {"c>d:1 d>c:1"}, "note": {`the sheet is "June"`}},
	} {
		readCase{path: "two.xlsx", options: map[string]string{"sheet": sheet}, want: want}.check(t, book)
	}
}

func TestDatesAreNotWeights(t *testing.T) {
	custom := func(format string) excelize.Style { return excelize.Style{CustomNumFmt: &format} }
	refused, read := map[string][]string{"error": {":2: ", `the date or time "2020-05-01"`}}, map[string][]string{"arcs": {"a>b:43952 b>a:1.234"}}
	for _, c := range []struct {
		style excelize.Style
		want  map[string][]string
	}{
		{excelize.Style{NumFmt: 14}, refused}, {excelize.Style{NumFmt: 16}, refused}, {custom("dd.mm.yyyy"), refused},
		{custom("d"), refused}, {custom("yyyy"), refused}, {custom("mmmm"), refused}, {excelize.Style{NumFmt: 20}, refused},
		{custom("0.00 USD"), read}, {excelize.Style{NumFmt: 4}, read}, {excelize.Style{NumFmt: 10}, read}, {custom(`0.0 "days";[Red]0`), read},
	} {
		book, err := excelize.OpenReader(bytes.NewReader(workbook(t, testSheet{"Sheet1", "A1", "from,to,weight\na,b,43952\nb,a,1.234"})))
		if err != nil {
			t.Fatal(err)
		}
		_, unused := book.NewStyle(&excelize.Style{NumFmt: 22})
		style, err := book.NewStyle(&c.style)
		var data bytes.Buffer
		if err := errors.Join(unused, err, book.SetCellStyle("Sheet1", "C2", "C2", style), book.Write(&data)); err != nil {
			t.Fatal(err)
		}
		readCase{path: "dates.xlsx", want: c.want}.check(t, data.Bytes())
	}
}

// withPart returns a workbook with one of its parts replaced.
func withPart(t *testing.T, book []byte, name string, contents []byte) []byte {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	if err != nil {
		t.Fatal(err)
	}
	var changed bytes.Buffer
	w := zip.NewWriter(&changed)
	for _, part := range archive.File {
		if part.Name != name {
			err = errors.Join(err, w.Copy(part))
		} else if out, failed := w.CreateHeader(&zip.FileHeader{Name: name}); failed == nil {
			_, failed = out.Write(contents)
			err = errors.Join(err, failed)
		}
	}
	if err := errors.Join(err, w.Close()); err != nil {
		t.Fatal(err)
	}
	return changed.Bytes()
}

func TestSheetCutShort(t *testing.T) {
	const rows = `<worksheet><sheetData><row><c><v>1</v></c><c><v>2</v></c></row><row><c><v>2</v></c><c`
	book := withPart(t, workbook(t), "xl/worksheets/sheet1.xml", []byte(rows))
	readCase{path: "cut.xlsx", want: map[string][]string{"error": {"damaged"}}}.check(t, book)
}

func TestMergedCells(t *testing.T) {
	book, err := excelize.OpenReader(bytes.NewReader(workbook(t, testSheet{"Sheet1", "A1", "Ties\nfrom,to,weight\na,b,2\n,c,\nb,a,3"})))
	if err != nil {
		t.Fatal(err)
	}
	var data bytes.Buffer
	if err := errors.Join(book.MergeCell("Sheet1", "A1", "C1"), book.MergeCell("Sheet1", "A3", "A4"), book.MergeCell("Sheet1", "C3", "C4"), book.Write(&data)); err != nil {
		t.Fatal(err)
	}
	readCase{path: "merged.xlsx", want: map[string][]string{"arcs": {"a>b:2 a>c:2 b>a:3"}}}.check(t, data.Bytes())
}

func TestFormulasWithoutAResult(t *testing.T) {
	const refusal = "a formula that has not been calculated"
	for _, c := range []struct {
		cell, options string
		onLoad        bool
		kind, want    string
	}{
		{`<f>1-1</f><v>0</v>`, "", true, "error", refusal},       // as XlsxWriter writes
		{`<f>1+1</f><v/>`, "missing=1", false, "error", refusal}, // as openpyxl writes
		{`<f>1-1</f><v>0</v>`, "source=3 target=1 weight=none", true, "error", refusal},
		{`<f>1-1</f><v>0</v>`, "where=3:5", true, "error", refusal},
		{`<f>1-1</f><v>0</v>`, "weight=none", true, "arcs", "1>2:1 2>1:1"},
		{`<f>1-1</f><v>0</v>`, "directed=true", false, "arcs", "2>1:5"},
		{`<f>1+1</f><v>2</v>`, "", true, "arcs", "1>2:2 2>1:5"},
		{`<v>0</v>`, "directed=true", true, "arcs", "2>1:5"},
	} {
		book := withPart(t, workbook(t), "xl/worksheets/sheet1.xml", []byte(`<worksheet><sheetData>
			<row r="1"><c r="A1"><v>1</v></c><c r="B1"><v>2</v></c><c r="C1">`+c.cell+`</c></row>
			<row r="2"><c r="A2"><v>2</v></c><c r="B2"><v>1</v></c><c r="C2"><v>5</v></c></row></sheetData></worksheet>`))
		book = withPart(t, book, "xl/workbook.xml", fmt.Appendf(nil, `<workbook xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main"
			xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships">
			<sheets><sheet name="Sheet1" sheetId="1" r:id="rId1"/></sheets><calcPr fullCalcOnLoad="%v"/></workbook>`, c.onLoad))
		read := newCase("formula.xlsx format=edgelist "+c.options, "")
		read.want[c.kind] = []string{c.want}
		read.check(t, book)
	}
}
