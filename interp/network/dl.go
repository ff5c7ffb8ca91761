package network

// This file reads the DL language of UCINET: a header of keywords and labels, then DATA: and one
// or more matrices, edge lists or node lists on the same nodes.

import (
	"bytes"
	"cmp"
	"regexp"
	"strconv"
	"strings"
	"sync"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

var (
	dlOpening = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(?i)^\s*dl[\s,]+(n|nr|nc|nm|format)[\s,]*[=\s]`)
	})
	dlWord = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`"[^"]*"|[^\s,=:"]+:?|:`) })
)

func isDL(head []byte) bool { return dlOpening().Match(head) }

var dlFormats = map[string]string{
	"fullmatrix": "fullmatrix", "fm": "fullmatrix", "upperhalf": "upperhalf", "uh": "upperhalf", "lowerhalf": "lowerhalf", "lh": "lowerhalf",
	"edgelist1": "edgelist1", "el1": "edgelist1", "nodelist1": "nodelist1", "nl1": "nodelist1",
}

// dlMissing is the least of the values, such as 1E38, by which UCINET marks a missing one.
const dlMissing = 1e37

type dlToken struct {
	text   string
	quoted bool
	line   int
}

type dlReader struct {
	*reader
	n, matrices             int
	layout                  string
	noDiagonal              bool
	rowsNamed, columnsNamed bool // within the data
	columns                 []int32
	relations               relationChoice
	pending                 []dlToken // the rest of the current line
}

func readDL(r *reader) (fileNodes, error) {
	d := &dlReader{reader: r, matrices: 1, layout: "fullmatrix"}
	r.directionStated = true
	if err := d.relations.ask(r); err != nil {
		return fileNodes{}, err
	}
	err := d.readHeader()
	if err == nil {
		err = d.readData()
	}
	if err := cmp.Or(r.Text().Err(), err, d.relations.confirm(r)); err != nil {
		return fileNodes{}, err
	}
	r.Notef("the data is a %s", d.layout)
	switch named := r.index.size(); {
	case named == 0:
		return fileNodes{count: d.n}, nil
	case named < d.n && r.options.Nodes == nil:
		return fileNodes{}, r.Errorf(0, "the file announces %s, but names only %d; list them all with the option nodes", text.Count(d.n, "node"), named)
	}
	return r.indexedNodes(), nil
}

// nextLine returns the words that are left in this line, or else those of the next that has any.
func (d *dlReader) nextLine(split func(line []byte) [][]byte) []dlToken {
	tokens := d.pending
	for d.pending = nil; len(tokens) == 0; {
		line, ok := d.Text().NextLine()
		if !ok {
			break
		}
		for _, word := range split(line) {
			tokens = append(tokens, dlToken{strings.TrimSpace(strings.Trim(string(word), `"`)), word[0] == '"', d.Text().Line()})
		}
	}
	return tokens
}

// next returns the next word. At the end of the file its line is 0.
func (d *dlReader) next(split func(line []byte) [][]byte) dlToken {
	tokens := d.nextLine(split)
	if len(tokens) == 0 {
		return dlToken{}
	}
	d.pending = tokens[1:]
	return tokens[0]
}

func dlHeaderWords(line []byte) [][]byte { return dlWord().FindAll(line, -1) }

func dlDataWords(line []byte) [][]byte {
	quoted := false
	return bytes.FieldsFunc(line, func(r rune) bool {
		quoted = quoted != (r == '"')
		return !quoted && (r <= ' ' || r == ',')
	})
}

// keyword returns a word in lower case and without its colon, or nothing if it is in quotes.
func (t dlToken) keyword() string {
	if t.quoted {
		return ""
	}
	return strings.TrimSuffix(strings.ToLower(t.text), ":")
}

// node returns the number of the node with a label.
func (d *dlReader) node(label dlToken) (int32, error) {
	if label.text == "" {
		return 0, d.Errorf(cmp.Or(label.line, d.Text().Line()), "a label is empty or missing")
	}
	i := d.index.number([]byte(label.text), label.line)
	if int(i) >= d.n {
		return 0, d.Errorf(label.line, "the file announces %s, and %s is one more; rows and columns must have the same labels", text.Count(d.n, "node"), text.Quote(label.text))
	}
	return i, nil
}

// nameNodes returns the numbers of nodes with distinct labels.
func (d *dlReader) nameNodes(labels []dlToken) ([]int32, error) {
	var nodes []int32
	seen := map[int32]bool{}
	for _, label := range labels {
		i, err := d.node(label)
		if err != nil {
			return nil, err
		}
		if seen[i] {
			return nil, d.Errorf(label.line, "two nodes have the label %s", text.Quote(label.text))
		}
		nodes, seen[i] = append(nodes, i), true
	}
	return nodes, nil
}

func (d *dlReader) weight(t dlToken) (float64, error) {
	cell := []byte(t.text)
	if x, _ := table.ParseFloat(cell); x >= dlMissing {
		cell = []byte("NA")
	}
	x, ok := d.parseWeight(cell)
	if !ok {
		return 0, d.badWeight(cell, t.line)
	}
	return x, nil
}

func (d *dlReader) readData() error {
	if strings.HasSuffix(d.layout, "list1") {
		return d.readLists()
	}
	for k := range d.matrices {
		if err := d.readMatrix(d.relations.keeps(strconv.Itoa(k + 1))); err != nil {
			return err
		}
	}
	if t := d.next(dlDataWords); t.line > 0 {
		return d.Errorf(t.line, "%s is past the end of the data that the header announces", text.Quote(t.text))
	}
	return nil
}

// readLists reads lines that start with a node. A line with ! alone starts the next relation.
func (d *dlReader) readLists() error {
	relation := 1
	for tokens := d.nextLine(dlDataWords); len(tokens) > 0; tokens = d.nextLine(dlDataWords) {
		if tokens[0].keyword() == "!" {
			relation++
			continue
		}
		kept, line, weight := d.relations.keeps(strconv.Itoa(relation)), tokens[0].line, 1.0
		if d.layout == "edgelist1" && len(tokens) > 3 {
			return d.Errorf(line, "expected two nodes and perhaps a weight; a label with a space in it needs quotes")
		}
		if d.layout == "edgelist1" && len(tokens) == 3 {
			var err error
			weight, err = d.weight(tokens[2])
			if err != nil && kept {
				return err
			}
			tokens = tokens[:2]
		}
		var from int32
		for k, t := range tokens {
			i, err := d.listedNode(t)
			if k == 0 {
				from = i
			} else if err == nil && kept {
				err = d.link(from, i, weight, false, line)
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

func (d *dlReader) listedNode(t dlToken) (int32, error) {
	if d.rowsNamed || d.columnsNamed {
		return d.node(t)
	}
	return d.numberedNode([]byte(t.text), d.n, t.line)
}

func (d *dlReader) readMatrix(kept bool) error {
	if d.columnsNamed {
		var labels []dlToken
		for len(labels) < d.n && (len(labels) == 0 || labels[len(labels)-1].line > 0) {
			labels = append(labels, d.next(dlDataWords))
		}
		var err error
		d.columns, err = d.nameNodes(labels)
		if err != nil {
			return err
		}
	}
	seen := map[int32]bool{}
	for row := range d.n {
		from := int32(row)
		if d.rowsNamed {
			label := d.next(dlDataWords)
			var err error
			from, err = d.node(label)
			if err != nil {
				return err
			}
			if seen[from] {
				return d.Errorf(label.line, "two rows have the label %s", text.Quote(label.text))
			}
			seen[from] = true
		}
		if err := d.readRow(row, from, kept); err != nil {
			return err
		}
	}
	return nil
}

func (d *dlReader) readRow(row int, from int32, kept bool) error {
	first, end := 0, d.n
	switch d.layout {
	case "upperhalf":
		first = row
	case "lowerhalf":
		end = row + 1
	}
	for column := first; column < end; column++ {
		if column == row && d.noDiagonal {
			continue
		}
		t, to := d.next(dlDataWords), int32(column)
		if t.line == 0 {
			return d.Errorf(d.Text().Line(), "the file ends within row %d of a %d × %d matrix", row+1, d.n, d.n)
		}
		if d.columns != nil {
			to = d.columns[column]
		}
		weight, err := d.weight(t)
		isBlankDiagonal := err != nil && from == to && (table.IsMissing(t.text) || table.IsNumber(t.text))
		if !kept || isBlankDiagonal {
			continue
		}
		if err == nil && weight != 0 {
			err = d.link(from, to, weight, d.layout != "fullmatrix", t.line)
		}
		if err != nil {
			return err
		}
	}
	return nil
}
