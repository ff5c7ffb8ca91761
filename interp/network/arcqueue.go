package network

import (
	"slices"

	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/base/text"
)

// An arcQueue numbers the labels of arcs and links them, a batch at a time, while its caller
// parses the next batch. Until flush or wait returns, the reader's index and arcs belong to it.
//
// Looking up labels one by one waits for memory at each; in batches the cache misses overlap,
// and a second core takes them over. BenchmarkLinkArcs compares the two.
type arcQueue struct {
	reader  *reader
	filling arcBatch
	spare   arcBatch // being linked if done is set
	done    func() error
}

type arcBatch struct {
	arcs []queuedArc
	text []byte
}

type queuedArc struct {
	weight     float64
	line       int
	bounds     [3]int32 // of the two labels in text
	undirected bool
}

func (q *arcQueue) add(from, to []byte, weight float64, undirected bool, line int) error {
	const batchArcs, batchBytes = 16 << 10, 1 << 20
	b := &q.filling
	start := int32(len(b.text))
	b.text = append(append(b.text, from...), to...)
	b.arcs = append(b.arcs, queuedArc{})
	a := &b.arcs[len(b.arcs)-1]
	a.weight, a.line, a.undirected = weight, line, undirected
	a.bounds[0], a.bounds[1], a.bounds[2] = start, start+int32(len(from)), int32(len(b.text))
	if len(b.arcs) < batchArcs && len(b.text) < batchBytes {
		return nil
	}
	if err := q.wait(); err != nil {
		return err
	}
	full := q.filling
	q.filling, q.spare = arcBatch{q.spare.arcs[:0], q.spare.text[:0]}, full
	q.done = parallel.Background(func() error { return full.link(q.reader) })
	return nil
}

func (q *arcQueue) wait() error {
	done := q.done
	if done == nil {
		return nil
	}
	q.done = nil
	return done()
}

// flush links every arc that is left.
func (q *arcQueue) flush() error {
	if err := q.wait(); err != nil {
		return err
	}
	return q.filling.link(q.reader)
}

func (b arcBatch) link(r *reader) error {
	const together = 128
	var keys [2 * together]labelKey
	var ends [2 * together]int32
	x := &r.index
	for arcs := range slices.Chunk(b.arcs, together) {
		label := func(k int) []byte { return b.text[arcs[k/2].bounds[k%2]:arcs[k/2].bounds[k%2+1]] }
		n := 2 * len(arcs)
		for k := range n {
			keys[k] = x.key(label(k))
		}
		x.lookUpAll(ends[:n], keys[:n])
		for k := range n {
			if ends[k] >= 0 {
				continue
			}
			if ends[k] = x.number(label(k), arcs[k/2].line); x.size() > MaxNodes {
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

func (r *reader) tooManyNodes(line int) error {
	return r.Errorf(line, "the file has more than the limit of %s nodes", text.Grouped(MaxNodes))
}
