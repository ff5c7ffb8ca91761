package network

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"sync"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Labels is an ordered set of distinct labels. A label is an integer if its text is that
// integer's canonical form, as "7" and "-3" are and "07" and "7.0" are not.
type Labels struct {
	// The labels are texts if that is set, else ascending if that is set, else first..first+n-1.
	n         int
	first     int64
	ascending []int64
	texts     []string
	position  func() map[string]int32 // built on first use

	origin *origin // nil unless they were read from a column
}

// An origin is the column that a set was read from, which keys the set's parameters.
type origin struct {
	path, sheet, header string
	mayStartWithHeader  bool // nothing showed whether the first label heads the others
	column              int
}

// Range returns the n integers from first upwards. It takes no memory per label.
func Range(first int64, n int) *Labels { return &Labels{first: first, n: max(n, 0)} }

// NewLabels returns the given labels in their order, or an error if one is repeated.
func NewLabels(texts []string) (*Labels, error) {
	if values, ok := integers(texts); ok && strictlyAscending(values) {
		return ascendingLabels(values), nil
	}
	l := textLabels(slices.Clone(texts))
	if position := l.position(); len(position) < len(texts) {
		for i, written := range texts {
			if int(position[written]) != i {
				return nil, fmt.Errorf("the label %s is repeated", text.Quote(written))
			}
		}
	}
	return l, nil
}

// textLabels takes over distinct labels that are not ascending integers.
func textLabels(texts []string) *Labels {
	return &Labels{n: len(texts), texts: texts, position: sync.OnceValue(func() map[string]int32 {
		position := make(map[string]int32, len(texts))
		for i, text := range texts {
			position[text] = int32(i)
		}
		return position
	})}
}

func ascendingLabels(values []int64) *Labels {
	n := len(values)
	switch {
	case n == 0:
		return Range(1, 0)
	case values[n-1]-values[0] == int64(n-1):
		return Range(values[0], n)
	}
	return &Labels{n: n, ascending: values}
}

func integers(texts []string) ([]int64, bool) {
	var values []int64
	for _, text := range texts {
		v, ok := canonicalInt(text)
		if !ok {
			return nil, false
		}
		values = append(values, v)
	}
	return values, true
}

func strictlyAscending(values []int64) bool {
	for i := 1; i < len(values); i++ {
		if values[i] <= values[i-1] {
			return false
		}
	}
	return true
}

// canonicalInt parses text that is exactly what strconv.FormatInt writes.
func canonicalInt[T string | []byte](text T) (int64, bool) {
	negative := len(text) > 0 && text[0] == '-'
	if negative {
		text = text[1:]
	}
	if len(text) == 0 || len(text) > 19 || text[0] == '0' && (negative || len(text) > 1) {
		return 0, false
	}
	var v uint64
	for i := range len(text) {
		digit := text[i] - '0'
		if digit > 9 {
			return 0, false
		}
		v = 10*v + uint64(digit)
	}
	if negative {
		return -int64(v), v <= 1<<63
	}
	return int64(v), v <= math.MaxInt64
}

// Len returns the number of labels.
func (l *Labels) Len() int { return l.n }

// Text returns the label at position i, counted from 0.
func (l *Labels) Text(i int) string {
	if l.texts != nil {
		return l.texts[i]
	}
	v, _ := l.Int(i)
	return strconv.FormatInt(v, 10)
}

// Int returns the label at position i if it is an integer.
func (l *Labels) Int(i int) (int64, bool) {
	switch {
	case l.texts != nil:
		return canonicalInt(l.texts[i])
	case l.ascending != nil:
		return l.ascending[i], true
	}
	return l.first + int64(i), true
}

// Find returns the position of a label.
func (l *Labels) Find(text string) (int, bool) {
	if l.texts != nil {
		i, ok := l.position()[text]
		return int(i), ok
	}
	if v, ok := canonicalInt(text); ok {
		return l.FindInt(v)
	}
	return 0, false
}

// FindInt returns the position of an integer label.
func (l *Labels) FindInt(v int64) (int, bool) {
	switch {
	case l.texts != nil:
		var buffer [20]byte
		i, ok := l.position()[string(strconv.AppendInt(buffer[:0], v, 10))]
		return int(i), ok
	case l.ascending != nil:
		return slices.BinarySearch(l.ascending, v)
	case v >= l.first && uint64(v-l.first) < uint64(l.n):
		return int(v - l.first), true
	}
	return 0, false
}

// Equal reports whether l and m hold the same labels in the same order.
func (l *Labels) Equal(m *Labels) bool {
	if l == m || l.n == 0 && m.n == 0 {
		return true
	}
	// A set has only one representation, so the fields can be compared.
	return l.n == m.n && l.first == m.first &&
		slices.Equal(l.ascending, m.ascending) && slices.Equal(l.texts, m.texts)
}
