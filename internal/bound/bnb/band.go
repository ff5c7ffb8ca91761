package bnb

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/affine"
)

// MaxAttributes is the most numbers in which the members of a band may differ.
const MaxAttributes = 8

// Band is a set of members who differ only in a few numbers, their attributes. Halved as searches need,
// it becomes a k-d tree. It serves one goroutine at a time.
type Band struct {
	values  [][]float64 // by attribute and member
	members []int32     // the halves share this memory
	box     []interval.Interval
	// offsets encloses, for each attribute, the sum of the members' ε, which runs from -1 to 1 across the box.
	offsets []interval.Interval
	halves  []*Band
}

// NewBand returns the band of the members 0 to count-1, given their finite values by attribute and member.
func NewBand(count int, values [][]float64) *Band {
	members := make([]int32, count)
	for k := range members {
		members[k] = int32(k)
	}
	return newBand(members, values)
}

func newBand(members []int32, values [][]float64) *Band {
	b := &Band{values: values, members: members}
	count := float64(len(members))
	for _, column := range values {
		span := interval.Point(column[members[0]])
		for _, member := range members {
			span.Lo, span.Hi = min(span.Lo, column[member]), max(span.Hi, column[member])
		}
		var offset interval.Interval
		if middle, radius := span.Mid(), affine.Radius(span); radius > 0 {
			sum := 0.0
			for _, member := range members {
				sum += (column[member] - middle) / radius
			}
			pad := count * count * roundoff
			offset = interval.Point(sum).Add(interval.Interval{Lo: -pad, Hi: pad})
		}
		b.box, b.offsets = append(b.box, span), append(b.offsets, offset)
	}
	return b
}

// Range returns the hull of an attribute.
func (b *Band) Range(attribute int) interval.Interval { return b.box[attribute] }

// uniform reports whether the members are all alike, as the only member of no band is.
func (b *Band) uniform() bool {
	return b == nil || !slices.ContainsFunc(b.box, func(r interval.Interval) bool { return r.Lo < r.Hi })
}

// halve returns two bands that hold each member once. They are cut at the middle of the attribute that was first
// asked for, in which the members must differ.
func (b *Band) halve(attribute int) []*Band {
	if b.halves != nil {
		return b.halves
	}
	column, span, low := b.values[attribute], b.box[attribute], 0
	cut := min(span.Mid(), math.Nextafter(span.Hi, span.Lo))
	for k, member := range b.members {
		if column[member] <= cut {
			b.members[k], b.members[low] = b.members[low], member
			low++
		}
	}
	b.halves = []*Band{newBand(b.members[:low], b.values), newBand(b.members[low:], b.values)}
	return b.halves
}

func (b *Band) mean(attribute int) float64 {
	span := b.box[attribute]
	return span.Mid() + (span.Hi/2-span.Lo/2)*b.offsets[attribute].Mid()/float64(len(b.members))
}
