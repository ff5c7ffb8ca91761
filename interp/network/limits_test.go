package network

import (
	"archive/zip"
	"bytes"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/internal/table/input"
)

// claiming returns a zip archive whose only part declares that it unpacks to size.
func claiming(t *testing.T, name string, size uint64) string {
	t.Helper()
	var data bytes.Buffer
	archive := zip.NewWriter(&data)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: name, Method: zip.Deflate, UncompressedSize64: size}); err != nil || archive.Close() != nil {
		t.Fatal("zip failed", err)
	}
	return data.String()
}

func TestRefusesHostileAndDamagedFiles(t *testing.T) {
	long := strings.Repeat("x", input.MaxLine+1<<20)
	megabyte := string(gzipped(t, bytes.Repeat([]byte("#"+long[:1022]+"\n"), 1<<10)))
	edges := string(gzipped(t, bytes.Repeat([]byte("1"+strings.Repeat(" 2", 511)+"\n"), 1<<10)))
	sound := string(gzipped(t, []byte("a,b\nb,a\n")))
	for _, c := range []struct{ path, contents, want string }{
		{"a.mtx", "%%MatrixMarket matrix coordinate real general\n1000000000000 1000000000000 1\n", ":2: 1,000,000,000,000 nodes are more than the limit"},
		{"a.mtx", "%%MatrixMarket matrix coordinate real general\n9 9 1e30\n", "arcs are more than the limit"},
		{"a.mtx", "%%MatrixMarket matrix coordinate real general\n20000000 20000000 400000000\n", "the file ends after 0"},
		{"a.mtx", "%%MatrixMarket matrix array real general\n1000000 1000000\n", "arcs are more than the limit"},
		{"a.net", "*Vertices 1000000000000\n", ":1: 1,000,000,000,000 nodes are more than the limit"},
		{"a.net", "*Vertices 20000000\n*Matrix\n1\n", "has only 1 number"},
		{"a.csv", "a,b\n" + long, ":2: this line is longer than the limit"},
		{"a.csv", strings.Repeat("0,", 300_000), "more than the limit of 200000 cells"},
		{"a.csv", "a,b\n\"" + strings.Repeat(long[:999]+"\n", 17_000), ":2: a quotation mark opens here"},
		{"a.gml", strings.Repeat("a [ ", 200_000), "nested deeper than the limit"},
		{"a.gml", "graph [ " + long, "longer than the limit"},
		{"a.graphml", "<graphml>" + strings.Repeat("<a>", 200_000), "nested deeper than the limit"},
		{"a.gexf", "<gexf>" + long, "longer than the limit"},
		{"a.gexf", `<!DOCTYPE gexf [<!ENTITY a SYSTEM "other.txt">]><gexf>&a;</gexf>`, "invalid character entity"},
		{"a.csv.gz", strings.Repeat(megabyte, 2000), "unpacks to more than 64 MiB and 100 times its size"},
		{"a.net.gz", string(gzipped(t, []byte("*Vertices 2\n*Edgeslist\n"))) + strings.Repeat(edges, 100), "unpacks to more than 64 MiB"},
		{"a.xlsx", string(withPart(t, workbook(t), "xl/worksheets/sheet1.xml", []byte("<row>"+strings.Repeat("<c/>", 600_000)))), "past the limit on elements"},
		{"a.xlsx", string(withPart(t, workbook(t), "_rels/.rels", []byte("<a>"+strings.Repeat("<b/>", 200_000)))), "past the limit on elements"},
		{"a.csv.gz", sound[:len(sound)-4], "damaged or cut short"},
		{"a.xlsx", claiming(t, "xl/workbook.xml", 1<<40), "unpacks to more than the limit of 256 MiB"},
		{"a.xlsx", claiming(t, "xl/workbook.xml", 100<<20), "100 times its size"},
		{"a.xlsx", "PK\x03\x04 cut short", "the workbook is damaged"},
		{"a.zip", claiming(t, "a.csv", 0), "not an .xlsx workbook"},
		{"a.xls", "\xd0\xcf\x11\xe0", "save it as plain .xlsx or CSV"},
		{"a.csv", "a,b\nb,\x00a\n", ":2: this line is not UTF-8 text"},
	} {
		var err error
		used := allocated(func() { _, err = readFrom(t.Context(), c.path, strings.NewReader(c.contents), ReadOptions{}) })
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%s: got %.300v, want %q", c.path, err, c.want)
		}
		// The total counts every step in the growth of a buffer, so it is well above the peak.
		if used > 300<<20 {
			t.Errorf("%s: allocated %d MiB before %q", c.path, used>>20, c.want)
		}
	}
}
