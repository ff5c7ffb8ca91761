package network

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
)

// A nodeIndex numbers labels in order of first mention.
//
// Reading a large file is mostly looking up labels, and a look-up is mostly a cache miss. So
// this table, unlike a map, answers from a single slot, and lets a caller fetch the slots of
// many labels at once.
type nodeIndex struct {
	slots []slot // open addressing; the length is a power of two
	shift int
	seeds [2]maphash.Seed
	salt  uint64

	text  []byte // the labels, end to end
	ends  []int
	lines []int32 // where each was first mentioned

	fetched int32 // keeps the loads in prefetch from being optimised away
}

// A labelKey holds a label of up to 11 bytes and its length, or else 88 bits of seeded hash.
// Among MaxNodes long labels, the chance that two share a key is below 1e-12.
type labelKey struct {
	head uint64
	tail uint32
}

type slot struct {
	head   uint64
	tail   uint32
	number int32 // from 1, so that 0 is a free slot
}

func newNodeIndex() nodeIndex {
	const initialBits = 6
	x := nodeIndex{slots: make([]slot, 1<<initialBits), shift: 64 - initialBits, seeds: [2]maphash.Seed{maphash.MakeSeed(), maphash.MakeSeed()}}
	x.salt = maphash.String(x.seeds[0], "salt")
	return x
}

func (x *nodeIndex) size() int { return len(x.ends) }

func (x *nodeIndex) key(label []byte) labelKey {
	n := len(label)
	switch {
	case n > 11:
		return labelKey{maphash.Bytes(x.seeds[0], label), uint32(maphash.Bytes(x.seeds[1], label)) | 0xff<<24}
	case n >= 8:
		return labelKey{binary.LittleEndian.Uint64(label), binary.LittleEndian.Uint32(label[n-4:])>>8 | uint32(n)<<24}
	case n >= 4:
		return labelKey{uint64(binary.LittleEndian.Uint32(label)) | uint64(binary.LittleEndian.Uint32(label[n-4:]))<<32, uint32(n) << 24}
	case n > 0:
		return labelKey{uint64(label[0]) | uint64(label[n/2])<<8 | uint64(label[n-1])<<16, uint32(n) << 24}
	}
	return labelKey{}
}

func (x *nodeIndex) home(k labelKey) int {
	const odd = 0x9e3779b97f4a7c15
	hi, lo := bits.Mul64(k.head^x.salt, uint64(k.tail)<<1^odd)
	return int((hi ^ lo) * odd >> (x.shift & 63))
}

// prefetch loads the keys' slots. The loads are independent, so their cache misses overlap.
func (x *nodeIndex) prefetch(keys []labelKey) {
	var sum int32
	for _, k := range keys {
		sum += x.slots[x.home(k)].number
	}
	x.fetched = sum
}

// slotOf returns the slot that holds a key, or else the free one where it belongs.
func (x *nodeIndex) slotOf(k labelKey) *slot {
	for at := x.home(k); ; at = (at + 1) & (len(x.slots) - 1) {
		if s := &x.slots[at]; s.head == k.head && s.tail == k.tail || s.number == 0 {
			return s
		}
	}
}

// find returns a label's number, or -1.
func (x *nodeIndex) find(label []byte) int32 { return x.slotOf(x.key(label)).number - 1 }

// number returns a label's number, giving it the next if it is new.
func (x *nodeIndex) number(label []byte, line int) int32 {
	k := x.key(label)
	s := x.slotOf(k)
	if s.number == 0 {
		return x.insert(s, k, label, line)
	}
	return s.number - 1
}

func (x *nodeIndex) insert(free *slot, k labelKey, label []byte, line int) int32 {
	x.text = append(x.text, label...)
	x.ends, x.lines = append(x.ends, len(x.text)), append(x.lines, int32(line))
	*free = slot{k.head, k.tail, int32(x.size())}
	if 2*x.size() > len(x.slots) {
		old := x.slots
		x.slots, x.shift = make([]slot, 2*len(old)), x.shift-1
		for _, s := range old {
			if s.number != 0 {
				*x.slotOf(labelKey{s.head, s.tail}) = s
			}
		}
	}
	return int32(x.size() - 1)
}

// labels returns the labels in order.
func (x *nodeIndex) labels() []string {
	text, labels, start := string(x.text), make([]string, x.size()), 0
	for i, end := range x.ends {
		labels[i], start = text[start:end], end
	}
	return labels
}
