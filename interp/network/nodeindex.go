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
// many labels at once. Small integers, the commonest labels, skip the hashing altogether.
type nodeIndex struct {
	slots  []slot // open addressing; the length is a power of two
	shift  int
	seeds  [2]maphash.Seed
	salt   uint64
	hashed int // slots in use

	pages []*[pageSize]int32 // the number, from 1, of each small integer

	text  []byte // the labels, end to end
	ends  []int
	lines []int32 // where each was first mentioned
}

const (
	pageSize      = 1 << 10
	smallIntegers = 1 << 25
	integerTail   = 0xfe << 24
	hashTail      = 0xff << 24
)

// A labelKey holds a small integer, or a label of up to 11 bytes and its length, or else 88 bits
// of seeded hash. Among MaxNodes long labels,
// the chance that two share a key is below 1e-12.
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
	if v, ok := smallInteger(label); ok {
		return labelKey{v, integerTail}
	}
	n := len(label)
	switch {
	case n > 11:
		return labelKey{maphash.Bytes(x.seeds[0], label), uint32(maphash.Bytes(x.seeds[1], label)) | hashTail}
	case n >= 8:
		return labelKey{binary.LittleEndian.Uint64(label), binary.LittleEndian.Uint32(label[n-4:])>>8 | uint32(n)<<24}
	case n >= 4:
		return labelKey{uint64(binary.LittleEndian.Uint32(label)) | uint64(binary.LittleEndian.Uint32(label[n-4:]))<<32, uint32(n) << 24}
	case n > 0:
		return labelKey{uint64(label[0]) | uint64(label[n/2])<<8 | uint64(label[n-1])<<16, uint32(n) << 24}
	}
	return labelKey{}
}

// smallInteger is canonicalInt for 0 up to smallIntegers, on all digits at once.
func smallInteger(label []byte) (uint64, bool) {
	const ones = 0x0101010101010101
	n := len(label)
	if n == 0 || n > 8 || label[0] == '0' && n > 1 {
		return 0, false
	}
	if cap(label) < 8 {
		label = append(make([]byte, 0, 8), label...)
	}
	digits := (binary.LittleEndian.Uint64(label[:8]) ^ ones*'0') << (64 - 8*n)
	if (digits|(digits+ones*6))&(ones*0xf0) != 0 {
		return 0, false
	}
	pairs := (10*digits + digits>>8) & 0x00ff00ff00ff00ff
	fours := (100*pairs + pairs>>16) & 0x0000ffff0000ffff
	v := (10000*fours + fours>>32) & 0xffffffff
	return v, v < smallIntegers
}

func (x *nodeIndex) home(k labelKey) int {
	const odd = 0x9e3779b97f4a7c15
	hi, lo := bits.Mul64(k.head^x.salt, uint64(k.tail)<<1^odd)
	return int((hi ^ lo) * odd >> (x.shift & 63))
}

// lookUpAll sets each key's number, or -1. It first loads from every key's home without
// branching on what is there, so that the cache misses overlap.
func (x *nodeIndex) lookUpAll(numbers []int32, keys []labelKey) {
	for i, k := range keys {
		if k.tail == integerTail {
			numbers[i] = x.lookUpInteger(k.head)
		} else {
			numbers[i] = x.slots[x.home(k)].number - 1
		}
	}
	for i, k := range keys {
		if k.tail != integerTail && numbers[i] >= 0 {
			numbers[i] = x.slotOf(k).number - 1
		}
	}
}

// slotOf returns the slot that holds a key, or else the free one where it belongs.
func (x *nodeIndex) slotOf(k labelKey) *slot {
	for at := x.home(k); ; at = (at + 1) & (len(x.slots) - 1) {
		if s := &x.slots[at]; s.head == k.head && s.tail == k.tail || s.number == 0 {
			return s
		}
	}
}

func (x *nodeIndex) lookUpInteger(v uint64) int32 {
	if page := v / pageSize; page < uint64(len(x.pages)) && x.pages[page] != nil {
		return x.pages[page][v%pageSize] - 1
	}
	return -1
}

// lookUp returns a key's number, or -1.
func (x *nodeIndex) lookUp(k labelKey) int32 {
	if k.tail == integerTail {
		return x.lookUpInteger(k.head)
	}
	return x.slotOf(k).number - 1
}

// find returns a label's number, or -1.
func (x *nodeIndex) find(label []byte) int32 { return x.lookUp(x.key(label)) }

// number returns a label's number, giving it the next if it is new.
func (x *nodeIndex) number(label []byte, line int) int32 {
	k := x.key(label)
	if i := x.lookUp(k); i >= 0 {
		return i
	}
	return x.insert(k, label, line)
}

func (x *nodeIndex) insert(k labelKey, label []byte, line int) int32 {
	x.text = append(x.text, label...)
	x.ends, x.lines = append(x.ends, len(x.text)), append(x.lines, int32(line))
	number := int32(x.size())
	if k.tail == integerTail {
		page := int(k.head / pageSize)
		if missing := page + 1 - len(x.pages); missing > 0 {
			x.pages = append(x.pages, make([]*[pageSize]int32, missing)...)
		}
		if x.pages[page] == nil {
			x.pages[page] = new([pageSize]int32)
		}
		x.pages[page][k.head%pageSize] = number
		return number - 1
	}
	*x.slotOf(k) = slot{k.head, k.tail, number}
	if x.hashed++; 2*x.hashed > len(x.slots) {
		old := x.slots
		x.slots, x.shift = make([]slot, 2*len(old)), x.shift-1
		for _, s := range old {
			if s.number != 0 {
				*x.slotOf(labelKey{s.head, s.tail}) = s
			}
		}
	}
	return number - 1
}

// labels returns the labels in order.
func (x *nodeIndex) labels() []string {
	text, labels, start := string(x.text), make([]string, x.size()), 0
	for i, end := range x.ends {
		labels[i], start = text[start:end], end
	}
	return labels
}
