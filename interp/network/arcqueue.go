package network

import (
	"strconv"

	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/base/text"
)

// An arcQueue numbers the labels of arcs and links them, some batches at a time, while its caller
// parses the next. Until wait returns, the reader's arcs and the numbers of its index belong to it.
//
// Looking up labels one by one waits for memory at each; in batches the cache misses overlap,
// and another core takes them over. BenchmarkLinkArcs compares the two.
type arcQueue struct {
	reader        *reader
	linking, free []arcBatch
	done          func() error // nil unless it is linking
}

// An arcBatch is arcs whose ends have no numbers yet.
type arcBatch struct {
	arcs []queuedArc
	keys []labelKey // two for each arc
	text []byte     // the labels that their keys do not spell
}

type queuedArc struct {
	weight     float64
	line       int
	bounds     [3]int32 // of the two labels in text
	undirected bool
}

func (q *arcQueue) newBatch() arcBatch {
	last := len(q.free) - 1
	if last < 0 {
		return arcBatch{}
	}
	b := q.free[last]
	q.free = q.free[:last]
	return arcBatch{b.arcs[:0], b.keys[:0], b.text[:0]}
}

// send starts to link some batches, once the earlier ones are done.
func (q *arcQueue) send(batches []arcBatch) error {
	if err := q.wait(); err != nil {
		return err
	}
	q.linking, q.done = batches, parallel.Background(func() error {
		for _, b := range batches {
			if err := b.link(q.reader); err != nil {
				return err
			}
		}
		return nil
	})
	return nil
}

func (q *arcQueue) wait() error {
	done := q.done
	if done == nil {
		return nil
	}
	q.free, q.done = append(q.free, q.linking...), nil
	return done()
}

func (b *arcBatch) add(x *nodeIndex, from, to []byte, weight float64, undirected bool, line int) {
	b.arcs = append(b.arcs, queuedArc{})
	a := &b.arcs[len(b.arcs)-1]
	a.weight, a.line, a.undirected, a.bounds[0] = weight, line, undirected, int32(len(b.text))
	a.bounds[1] = b.addLabel(x.key(from), from)
	a.bounds[2] = b.addLabel(x.key(to), to)
}

// addLabel returns the end of the text.
func (b *arcBatch) addLabel(key labelKey, label []byte) int32 {
	b.keys = append(b.keys, key)
	if key.tail != integerTail {
		b.text = append(b.text, label...)
	}
	return int32(len(b.text))
}

func (b *arcBatch) isFull() bool {
	const batchArcs, batchBytes = 16 << 10, 1 << 20
	return len(b.arcs) >= batchArcs || len(b.text) >= batchBytes
}

func (b *arcBatch) link(r *reader) error {
	const together = 128
	var ends [2 * together]int32
	for first := 0; first < len(b.arcs); first += together {
		arcs := b.arcs[first:min(first+together, len(b.arcs))]
		keys := b.keys[2*first:][:2*len(arcs)]
		r.index.lookUpAll(ends[:len(keys)], keys)
		for k, key := range keys {
			if ends[k] >= 0 {
				continue
			}
			ends[k] = b.number(&r.index, key, &arcs[k/2], k%2)
			if r.index.size() > MaxNodes {
				return r.tooManyNodes(arcs[k/2].line)
			}
		}
		for i := range arcs {
			if err := r.link(ends[2*i], ends[2*i+1], arcs[i].weight, arcs[i].undirected, arcs[i].line); err != nil {
				return err
			}
		}
	}
	return nil
}

// number returns the number of end 0 or 1 of an arc, giving it the next if it is new.
func (b *arcBatch) number(x *nodeIndex, key labelKey, a *queuedArc, end int) int32 {
	if i := x.lookUp(key); i >= 0 {
		return i
	}
	var digits [20]byte
	label := b.text[a.bounds[end]:a.bounds[end+1]]
	if key.tail == integerTail {
		label = strconv.AppendUint(digits[:0], key.head, 10)
	}
	return x.insert(key, label, a.line)
}

func (r *reader) tooManyNodes(line int) error {
	return r.Errorf(line, "the file has more than the limit of %s nodes", text.Grouped(MaxNodes))
}
