package network

import (
	"bytes"
	"errors"
	"regexp"
	"strings"
	"testing"
)

// largeHeader matches sizes that are allowed, but too slow to build thousands of times.
var largeHeader = regexp.MustCompile(`(?is)(vertices|matrixmarket|n[rcm]?\W).*(\d{5}|\de)`)

// fuzzRead checks that any input gives a sound network, or an error that names the file.
func fuzzRead(f *testing.F, cases, format string) {
	for i, c := range loadCases(f, cases) {
		f.Add([]byte(c.contents), byte(0))
		f.Add([]byte(c.contents), byte(i))
	}
	sets := []*Labels{nil, nil, Range(1, 4), labelsOf(f, "a", "b", "c")}
	f.Fuzz(func(t *testing.T, contents []byte, choice byte) {
		if largeHeader.Match(contents) {
			return
		}
		options := ReadOptions{Format: format, Directed: []*bool{nil, nil, new(false), new(true)}[choice&3], Nodes: sets[choice>>2&3]}
		if format == "" {
			options.Format = []string{"", "edgelist", "matrix", "adjlist"}[choice>>4&3]
			options.Weight = []string{"", "", "3", "weight"}[choice>>6]
		}
		reading, err := readFrom(t.Context(), "fuzz", bytes.NewReader(contents), options)
		if err != nil {
			if !strings.HasPrefix(err.Error(), "fuzz:") || errors.Is(err, errReadAgain) {
				t.Fatal(err)
			}
			return
		}
		checkInvariants(t, reading.Network)
		if g := reading.Network; choice&3 == 2 && arcsText(g) != arcsText(g.Transpose()) {
			t.Fatalf("undirected, but the arcs are %s", arcsText(g))
		}
	})
}

func FuzzTable(f *testing.F) {
	f.Add([]byte("\xff\xfea\x00,\x00b\x00"), byte(0))
	f.Add(gzipped(f, []byte("a,b\n")), byte(0))
	fuzzRead(f, "read_table_*", "")
}

func FuzzMatrixMarket(f *testing.F) { fuzzRead(f, "read_matrixmarket", "matrixmarket") }
func FuzzPajek(f *testing.F)        { fuzzRead(f, "read_pajek", "pajek") }
func FuzzGML(f *testing.F)          { fuzzRead(f, "read_gml", "gml") }
func FuzzGraphML(f *testing.F)      { fuzzRead(f, "read_graphml", "graphml") }
func FuzzNodeLink(f *testing.F)     { fuzzRead(f, "read_nodelink", "nodelink") }
func FuzzDL(f *testing.F)           { fuzzRead(f, "read_dl", "dl") }
func FuzzGAL(f *testing.F)          { fuzzRead(f, "read_geoda", "gal") }
func FuzzGEXF(f *testing.F)         { fuzzRead(f, "read_gexf", "gexf") }

func FuzzColumns(f *testing.F) {
	for _, c := range loadCases(f, "columns") {
		f.Add([]byte(c.contents), c.options["column"], c.options["key"])
	}
	set := labelsOf(f, "a", "b")
	f.Fuzz(func(t *testing.T, contents []byte, column, key string) {
		options := ColumnOptions{Column: column, Keys: strings.Fields(key)}
		values, _, err := readColumnFrom(t.Context(), "fuzz", bytes.NewReader(contents), []*Labels{set}, options)
		if err == nil && (len(values) != 2 || !finite(values[0]) || !finite(values[1])) {
			t.Fatalf("got the values %v", values)
		}
		if values, _, err := readRectangleFrom(t.Context(), "fuzz", bytes.NewReader(contents), set, Range(1, 2), options); err == nil && len(values) != 4 {
			t.Fatalf("got the rectangle %v", values)
		}
		if labels, _, err := readLabelsFrom(t.Context(), "fuzz", bytes.NewReader(contents), options); err == nil && labels.Len() == 0 {
			t.Fatal("got no labels and no error")
		}
	})
}

// FuzzWorksheet changes the XML of a sheet, since changes to a zip file only break its checksums.
func FuzzWorksheet(f *testing.F) {
	const part = "xl/worksheets/sheet1.xml"
	book := workbook(f, testSheet{"Sheet1", "A1", savedTables["edges"]})
	f.Add([]byte(`<worksheet><sheetData><row r="2"><c r="A2" t="s"><v>3</v></c><c t="inlineStr"><is><t>b</t></is></c><c r="C2"><v>2</v></c></row></sheetData></worksheet>`))
	f.Add([]byte(`<worksheet><sheetData><row r="1048576"><c r="XFD1048576" t="s"><v>-1</v></c></row></sheetData></worksheet>`))
	f.Fuzz(func(t *testing.T, sheet []byte) {
		if reading, err := readFrom(t.Context(), "fuzz", bytes.NewReader(withPart(t, book, part, sheet)), ReadOptions{}); err == nil {
			checkInvariants(t, reading.Network)
		}
	})
}
