package network

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/txtar"
)

// A readCase is a file of testdata/*.txtar. Its name is the path and any options, such as
// "a.csv weight=2". The lines after "==>" are what must come of reading it:
//
//	nodes a b        the labels in order
//	arcs a>b:1 …     every arc, in order of rows
//	note …           part of a note
//	warning …        part of a warning; there must be no others
//	error …          part of the error
//	with a=1 b=2     what follows is another case, with the same contents and these options too
type readCase struct {
	name, path, contents string
	options              map[string]string
	want                 map[string][]string
}

func newCase(name, contents string) readCase {
	fields := strings.Fields(name)
	c := readCase{name, fields[0], contents, map[string]string{}, map[string][]string{}}
	for _, option := range fields[1:] {
		name, value, _ := strings.Cut(option, "=")
		c.options[name] = value
	}
	return c
}

func loadCases(t testing.TB, pattern string) []readCase {
	t.Helper()
	paths, err := filepath.Glob(filepath.Join("testdata", pattern+".txtar"))
	if err != nil || len(paths) == 0 {
		t.Fatalf("no cases match %s: %v", pattern, err)
	}
	var cases []readCase
	for _, path := range paths {
		archive, err := txtar.ParseFile(path)
		if err != nil {
			t.Fatal(err)
		}
		for _, file := range archive.Files {
			contents, expected, _ := strings.Cut(string(file.Data), "==>\n")
			c := newCase(file.Name, contents)
			for line := range strings.Lines(expected) {
				kind, text, _ := strings.Cut(strings.TrimSpace(line), " ")
				if kind == "with" {
					cases = append(cases, c)
					c = newCase(file.Name+" "+text, contents)
					continue
				}
				c.want[kind] = append(c.want[kind], text)
			}
			cases = append(cases, c)
		}
	}
	return cases
}

func labelsOf(t testing.TB, texts ...string) *Labels {
	t.Helper()
	labels, err := NewLabels(texts)
	if err != nil {
		t.Fatal(err)
	}
	return labels
}

func (c readCase) truth(option string) *bool {
	if text, ok := c.options[option]; ok {
		return new(text == "true")
	}
	return nil
}

func (c readCase) fileOptions(t testing.TB) FileOptions {
	o := FileOptions{
		Sheet: c.options["sheet"], Encoding: c.options["encoding"], Decimal: c.options["decimal"], Blank: c.options["blank"],
		Header: c.truth("header"), Comments: c.truth("comments"),
	}
	if text, ok := c.options["missing"]; ok {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			t.Fatal(err)
		}
		o.Missing = &x
	}
	for pair := range strings.FieldsFuncSeq(c.options["where"], func(r rune) bool { return r == ',' }) {
		column, value, _ := strings.Cut(pair, ":")
		o.Where = append(o.Where, Condition{Column: column, Value: value})
	}
	return o
}

func (c readCase) readOptions(t testing.TB) ReadOptions {
	o := ReadOptions{FileOptions: c.fileOptions(t), Source: c.options["source"], Target: c.options["target"], Weight: c.options["weight"], Format: c.options["format"], Directed: c.truth("directed")}
	if text, ok := c.options["nodes"]; ok {
		o.Nodes = labelsOf(t, strings.Split(text, ",")...)
	}
	return o
}

// checkMessages compares the error and warnings, and reports whether there is a result to compare.
func (c readCase) checkMessages(t *testing.T, warnings []string, err error) bool {
	t.Helper()
	if want := c.want["error"]; err != nil || want != nil {
		if err == nil || want == nil || !strings.HasPrefix(err.Error(), c.path+":") ||
			slices.ContainsFunc(want, func(part string) bool { return !strings.Contains(err.Error(), part) }) {
			t.Errorf("got error %v\nwant %q", err, want)
		}
		return false
	}
	if !slices.EqualFunc(warnings, c.want["warning"], strings.Contains) {
		t.Errorf("got warnings %q\nwant %q", warnings, c.want["warning"])
	}
	return true
}

func nodesText(labels *Labels) string {
	var texts []string
	for i := range labels.Len() {
		texts = append(texts, labels.Text(i))
	}
	return strings.Join(texts, " ")
}

func arcsText(g *Network) string {
	var arcs []string
	for i := range g.Nodes.Len() {
		columns, weights := g.row(i)
		for k, j := range columns {
			arcs = append(arcs, fmt.Sprintf("%s>%s:%v", g.Nodes.Text(i), g.Nodes.Text(int(j)), weights[k]))
		}
	}
	return strings.Join(arcs, " ")
}

func (c readCase) check(t *testing.T, contents []byte) {
	t.Helper()
	reading, err := readFrom(t.Context(), c.path, bytes.NewReader(contents), c.readOptions(t))
	if err != nil {
		c.checkMessages(t, nil, err)
		return
	}
	checkInvariants(t, reading.Network)
	if !c.checkMessages(t, reading.Warnings, nil) {
		return
	}
	if got, want := arcsText(reading.Network), strings.Join(c.want["arcs"], " "); got != want {
		t.Errorf("got arcs %s\nwant     %s\nnotes %q", got, want, reading.Notes)
	}
	if got, want := nodesText(reading.Network.Nodes), c.want["nodes"]; want != nil && got != want[0] {
		t.Errorf("got nodes %s, want %s", got, want[0])
	}
	for _, want := range c.want["note"] {
		if !strings.Contains(strings.Join(reading.Notes, "\n"), want) {
			t.Errorf("got notes %q, want %q", reading.Notes, want)
		}
	}
}

func TestRead(t *testing.T) {
	for _, c := range loadCases(t, "read_*") {
		t.Run(c.name, func(t *testing.T) { c.check(t, []byte(c.contents)) })
	}
}

func TestReadOpensFiles(t *testing.T) {
	folder := t.TempDir()
	path := filepath.Join(folder, "Freunde ü.CSV")
	if _, err := Read(t.Context(), path, ReadOptions{}); !errors.Is(err, fs.ErrNotExist) || !strings.Contains(err.Error(), path) {
		t.Errorf("a missing file gave %v", err)
	}
	if _, err := Read(t.Context(), folder, ReadOptions{}); err == nil || !strings.Contains(err.Error(), "folder") {
		t.Errorf("a folder gave %v", err)
	}
	if err := os.WriteFile(path, []byte("from,to,x\na,b,2\nb,a,3\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if reading, err := Read(t.Context(), path, ReadOptions{}); err != nil || reading.Format != "edgelist" {
		t.Errorf("Read gave %v, %v", reading, err)
	}
	labels, _, err := ReadLabels(t.Context(), path, ColumnOptions{Column: "to"})
	if err != nil {
		t.Fatal(err)
	}
	if values, _, err := ReadColumn(t.Context(), path, []*Labels{labels}, ColumnOptions{Column: "x"}); err != nil || !slices.Equal(values, []float64{2, 3}) {
		t.Errorf("ReadColumn gave %v, %v", values, err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Read(ctx, path, ReadOptions{}); !errors.Is(err, context.Canceled) {
		t.Errorf("an ended context gave %v", err)
	}
}

// The files are long enough to pass the head of a table, blocks of text and batches of arcs.
func TestLongEdgeListsAgreeWithAMap(t *testing.T) {
	for _, layout := range []string{"%d", "%d000000007", "é%d", "a rather long label %d"} {
		rng := rand.New(rand.NewPCG(1, 2))
		text, want := []byte("source,target,weight\r\n"), map[[2]string]float64{}
		for range 40_000 {
			from, to, w := fmt.Sprintf(layout, 1+rng.IntN(1+rng.IntN(3000))), fmt.Sprintf(layout, 1+rng.IntN(3000)), rng.NormFloat64()
			text = fmt.Appendf(text, "%s,%s,%v\r\n", from, to, w)
			want[[2]string{from, to}] += w
		}
		reading, err := readFrom(t.Context(), "long.csv", bytes.NewReader(text), ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		g := reading.Network
		if checkInvariants(t, g); g.Arcs() != len(want) {
			t.Fatalf("%s: got %d arcs, want %d", layout, g.Arcs(), len(want))
		}
		for ends, w := range want {
			i, _ := g.Nodes.Find(ends[0])
			j, _ := g.Nodes.Find(ends[1])
			if g.At(i, j) != w {
				t.Fatalf("%q: got %v, want %v", ends, g.At(i, j), w)
			}
		}
		_, err = readFrom(t.Context(), "long.csv", bytes.NewReader(append(text, "1,2,oops"...)), ReadOptions{})
		if err == nil || !strings.HasPrefix(err.Error(), "long.csv:40002: ") {
			t.Errorf("%s: a fault in the last line gave %v", layout, err)
		}
	}
}

func TestMatricesLongerThanTheHead(t *testing.T) {
	const n = 230
	want := generate(t, 1, "erdos_renyi", n, 0.1)
	for _, form := range []struct{ header, rowLabels bool }{{false, false}, {true, false}, {false, true}, {true, true}} {
		var text []byte
		for i := -1; i < n; i++ {
			var cells []string
			if form.rowLabels {
				cells = append(cells, fmt.Sprint("p", i))
			}
			for j := range n {
				if i < 0 {
					cells = append(cells, fmt.Sprint("p", j))
				} else {
					cells = append(cells, fmt.Sprint(want.At(i, j)))
				}
			}
			if i >= 0 || form.header {
				text = fmt.Appendln(text, strings.Join(cells, ","))
			}
		}
		reading, err := readFrom(t.Context(), "m.csv", bytes.NewReader(text), ReadOptions{})
		if err != nil {
			t.Fatalf("%+v: %v", form, err)
		}
		if g := reading.Network; !slices.Equal(g.Start, want.Start) || !slices.Equal(g.Column, want.Column) || reading.Warnings != nil {
			t.Errorf("%+v: another network, or warnings %q", form, reading.Warnings)
		}
		short := text[:bytes.LastIndexByte(text[:len(text)-1], '\n')]
		if _, err := readFrom(t.Context(), "m.csv", bytes.NewReader(short), ReadOptions{}); err == nil || !strings.Contains(err.Error(), "square") {
			t.Errorf("%+v: a missing row gave %v", form, err)
		}
	}
}
