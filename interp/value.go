package interp

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/interp/network"
)

// value is a constant. Its object says which kind:
//
//	nil               a number, or a condition as 0 or 1
//	*network.Labels   the label at position
//	string            text, which may stand for a label
//	*set, *table, *list, *network.Network
type value struct {
	number   float64
	position int
	object   any
}

// set is some labels, in their order.
type set struct {
	labels *network.Labels
	picks  []int32 // their positions, ascending
	whole  bool    // it is all the labels, and picks is nil
}

// table is a parameter with indices, in row-major order.
type table struct {
	name   string
	axes   []axis
	values []float64

	// A table of labels has these in place of values.
	labels    *network.Labels
	positions []int32
}

// axis is the labels that an index may take, and what the modeller calls them.
type axis struct {
	name   string
	labels *network.Labels
}

type list struct{ items []value }

func numeric(x float64) value { return value{number: x} }

func truth(holds bool) value {
	if holds {
		return numeric(1)
	}
	return numeric(0)
}

func wholeSet(labels *network.Labels) value { return value{object: &set{labels: labels, whole: true}} }

func (s *set) size() int {
	if s.whole {
		return s.labels.Len()
	}
	return len(s.picks)
}

func (s *set) at(k int) value {
	if !s.whole {
		k = int(s.picks[k])
	}
	return value{position: k, object: s.labels}
}

// find returns the position of a member among the set's labels.
func (s *set) find(v value) (position int, found bool) {
	if position, found = v.positionIn(s.labels); found && !s.whole {
		_, found = slices.BinarySearch(s.picks, int32(position))
	}
	return position, found
}

// ownLabels returns the members as Labels.
func (s *set) ownLabels() (*network.Labels, error) {
	if s.whole {
		return s.labels, nil
	}
	return network.NewLabels(names(len(s.picks), func(k int) string { return s.at(k).String() }))
}

// asNumber returns a number, or an integer label as one.
func (v value) asNumber() (float64, bool) {
	if labels, isLabel := v.object.(*network.Labels); isLabel {
		n, isInteger := labels.Int(v.position)
		return float64(n), isInteger
	}
	return v.number, v.object == nil
}

func (v value) positionIn(labels *network.Labels) (int, bool) {
	switch object := v.object.(type) {
	case *network.Labels:
		if object == labels {
			return v.position, true
		}
		if n, isInteger := object.Int(v.position); isInteger {
			return labels.FindInt(n)
		}
		return labels.Find(object.Text(v.position))
	case string:
		return labels.Find(object)
	case nil:
		if isWhole(v.number) {
			return labels.FindInt(int64(v.number))
		}
	}
	return 0, false
}

func isWhole(x float64) bool { return x == math.Trunc(x) && math.Abs(x) <= 1<<53 }

func (v value) equals(w value) bool {
	if labels, isLabel := v.object.(*network.Labels); isLabel {
		position, found := w.positionIn(labels)
		return found && position == v.position
	}
	if v.object == nil && w.object == nil {
		return v.number == w.number
	}
	return v.String() == w.String()
}

func (v value) String() string {
	switch object := v.object.(type) {
	case nil:
		if isWhole(v.number) {
			return strconv.FormatInt(int64(v.number), 10)
		}
		return strconv.FormatFloat(v.number, 'g', -1, 64)
	case *network.Labels:
		return object.Text(v.position)
	case string:
		return object
	case *set:
		return "a set"
	case *network.Network:
		return "a network"
	}
	return "a list"
}

// sample lists the first and last labels.
func sample(labels *network.Labels) string {
	n := labels.Len()
	if n <= 6 {
		return strings.Join(names(n, labels.Text), ", ")
	}
	return strings.Join(names(3, labels.Text), ", ") + ", …, " + labels.Text(n-1)
}
