package network

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
)

// fileNodes are the nodes of a file, in the order in which its format numbered them.
type fileNodes struct {
	count  int
	labels []string // distinct; nil if the nodes are only counted, and so are 1..count
	lines  []int32  // where each was first mentioned; may be nil
}

func (r *reader) indexedNodes() fileNodes {
	return fileNodes{r.index.size(), r.index.labels(), r.index.lines}
}

func (n fileNodes) line(i int) int {
	if n.lines == nil {
		return 0
	}
	return int(n.lines[i])
}

// arrange returns the network's labels, and the position among them of each of the file's
// nodes. The positions are nil if no node moves.
func (r *reader) arrange(nodes fileNodes) (*Labels, []int32, error) {
	set := r.options.Nodes
	if nodes.labels == nil {
		if set == nil {
			return Range(1, nodes.count), nil, nil
		}
		return r.placeCounted(nodes.count, set)
	}
	if set != nil {
		return r.placeLabelled(nodes, set)
	}
	values, ok := integers(nodes.labels)
	if !ok {
		if values, ok = wholeNumbers(nodes.labels); ok {
			r.Notef("labels such as 1.0 are read as integers")
			warnOfThousands(r.File, nodes)
		}
	}
	if ok {
		labels, position := sortIntegers(values)
		return labels, position, nil
	}
	warnOfOddLabels(r.File, nodes)
	if !slices.ContainsFunc(nodes.labels, func(label string) bool { return !norm.NFC.IsNormalString(label) }) {
		return textLabels(nodes.labels), nil, nil
	}
	// An accent can be stored in two ways, which look the same and must be the same node.
	composed, position := newNodeIndex(), make([]int32, nodes.count)
	for i, label := range nodes.labels {
		position[i] = composed.number([]byte(norm.NFC.String(label)), 0)
	}
	return textLabels(composed.labels()), position, nil
}

// placeCounted matches the nodes 1..n to a set, by label or else in order.
func (r *reader) placeCounted(n int, set *Labels) (*Labels, []int32, error) {
	position := make([]int32, n)
	for i := range position {
		at, ok := set.FindInt(int64(i + 1))
		switch {
		case ok:
			position[i] = int32(at)
		case set.Len() == n:
			r.Notef("the file has no labels, so its nodes take those of the option nodes, in order")
			return set, nil, nil
		default:
			return nil, nil, r.Errorf(0, "the file has %s without labels, but the option nodes has %s", text.Count(n, "node"), text.Count(set.Len(), "label"))
		}
	}
	return set, position, nil
}

func (r *reader) placeLabelled(nodes fileNodes, set *Labels) (*Labels, []int32, error) {
	position := make([]int32, nodes.count)
	var strangers []string
	line := 0
	for i, label := range nodes.labels {
		at, ok := set.match(label)
		if position[i] = int32(at); !ok {
			if strangers = append(strangers, label); len(strangers) == 1 {
				line = nodes.line(i)
			}
		}
	}
	if strangers != nil {
		return nil, nil, r.Errorf(line, "the option nodes lacks %s of this file: %s%s",
			text.Count(len(strangers), "node"), text.QuoteAll(strangers), set.nearMiss(strangers[0]))
	}
	if !slices.Contains(position, 0) && set.mayStartWithHeader() {
		return nil, nil, r.nodesHeaderInDoubt()
	}
	if absent := set.Len() - nodes.count; absent > 0 {
		r.Notef("the option nodes adds %s without arcs", text.Count(absent, "node"))
	}
	return set, position, nil
}

func (l *Labels) mayStartWithHeader() bool { return l.origin != nil && l.origin.mayStartWithHeader }

func (r *reader) nodesHeaderInDoubt() error {
	set := r.options.Nodes
	return r.Errorf(0, "%s, the first label in %s, could be a header or a node without arcs; name the column by that header, "+
		"or read the set with header = false; on the command line, give --nodes-column the header or 1", text.Quote(set.Text(0)), set.origin.path)
}

// match finds a label from a file, which may store accents apart or write 7 as 7.0.
func (l *Labels) match(label string) (int, bool) {
	if at, ok := l.Find(label); ok {
		return at, true
	}
	if v, ok := wholeNumber(label); ok {
		return l.FindInt(v)
	}
	return l.Find(norm.NFC.String(label))
}

// nearMiss returns a remark on the member that an unmatched label was probably meant to be.
func (l *Labels) nearMiss(label string) string {
	wanted := strings.TrimLeft(table.Fold(label), "0")
	for i := range min(l.Len(), 100_000) {
		if strings.TrimLeft(table.Fold(l.Text(i)), "0") == wanted {
			return "; " + text.Quote(label) + " is not the same label as " + text.Quote(l.Text(i))
		}
	}
	return ""
}

// wholeNumber reads an integer that a program may have written as 7.0 or 1e+05. Codes such
// as 007 and 1E5 stay text.
func wholeNumber(label string) (int64, bool) {
	if v, ok := canonicalInt(label); ok || label == "" || label[0] > '9' || label[0] == '+' || !strings.ContainsAny(label, ".+") {
		return v, ok
	}
	x, ok := table.ParseFloat([]byte(label))
	return int64(x), ok && x == math.Trunc(x) && math.Abs(x) < 1e15
}

func wholeNumbers(labels []string) ([]int64, bool) {
	var values []int64
	for _, label := range labels {
		v, ok := wholeNumber(label)
		if !ok {
			return nil, false
		}
		values = append(values, v)
	}
	return values, true
}

// sortIntegers returns the distinct values as labels, and the position of each value.
func sortIntegers(values []int64) (*Labels, []int32) {
	if len(values) == 0 {
		return Range(1, 0), nil
	}
	order := make([]int32, 0, len(values))
	lo, hi := slices.Min(values), slices.Max(values)
	if span := uint64(hi - lo); span < 8*uint64(len(values)) {
		// Labels that lie close together, as most do, are sorted by counting.
		offsets := make([]int32, len(values))
		for i, v := range values {
			offsets[i] = int32(v - lo)
		}
		next := rowStarts(int(span)+1, offsets)
		order = order[:len(values)]
		for i, offset := range offsets {
			order[next[offset]] = int32(i)
			next[offset]++
		}
	} else {
		for i := range values {
			order = append(order, int32(i))
		}
		slices.SortFunc(order, func(i, j int32) int { return cmp.Compare(values[i], values[j]) })
	}
	sorted, position := make([]int64, 0, len(values)), make([]int32, len(values))
	for _, i := range order {
		if n := len(sorted); n == 0 || sorted[n-1] != values[i] {
			sorted = append(sorted, values[i])
		}
		position[i] = int32(len(sorted) - 1)
	}
	return ascendingLabels(sorted), position
}
