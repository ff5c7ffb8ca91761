package model

// Accumulator is a sparse vector that is filled in any order and emptied in time proportional to its entries.
type Accumulator[T any] struct {
	Keys   []int32 // in order of first use
	Values []T
	slots  []int32 // by key: one more than its place
}

// Reset empties a, and readies it for keys below size.
func (a *Accumulator[T]) Reset(size int) {
	a.slots = sized(a.slots, size)
	for _, key := range a.Keys {
		a.slots[key] = 0
	}
	a.Keys, a.Values = a.Keys[:0], a.Values[:0]
}

// At returns the entry of a key, which starts as zero. The pointer lasts until the next call.
func (a *Accumulator[T]) At(key int) *T {
	if a.slots[key] == 0 {
		var zero T
		a.Keys, a.Values = append(a.Keys, int32(key)), append(a.Values, zero)
		a.slots[key] = int32(len(a.Keys))
	}
	return &a.Values[a.slots[key]-1]
}
