package network

import "github.com/alphagame/alphagame/interp/network/internal/words"

// An arcQueue holds labelled arcs back, so that the index can look up many labels at once.
type arcQueue struct {
	reader *reader
	arcs   []queuedArc
	keys   []labelKey // two for each arc
	text   []byte
}

type queuedArc struct {
	weight     float64
	line       int
	bounds     [3]int32 // of the two labels in text
	undirected bool
}

func (q *arcQueue) add(from, to []byte, weight float64, undirected bool, line int) error {
	const batch = 128
	start := int32(len(q.text))
	q.text = append(append(q.text, from...), to...)
	q.keys = append(q.keys, q.reader.index.key(from), q.reader.index.key(to))
	q.arcs = append(q.arcs, queuedArc{weight, line, [3]int32{start, start + int32(len(from)), int32(len(q.text))}, undirected})
	if len(q.arcs) < batch && len(q.text) < 1<<20 {
		return nil
	}
	return q.flush()
}

func (q *arcQueue) flush() error {
	r, x := q.reader, &q.reader.index
	x.prefetch(q.keys)
	for i := range q.arcs {
		a := &q.arcs[i]
		var ends [2]int32
		for side, key := range q.keys[2*i : 2*i+2] {
			if s := x.slotOf(key); s.number != 0 {
				ends[side] = s.number - 1
			} else if ends[side] = x.insert(s, key, q.text[a.bounds[side]:a.bounds[side+1]], a.line); x.size() > MaxNodes {
				return r.tooManyNodes(a.line)
			}
		}
		if err := r.link(ends[0], ends[1], a.weight, a.undirected, a.line); err != nil {
			return err
		}
	}
	q.arcs, q.keys, q.text = q.arcs[:0], q.keys[:0], q.text[:0]
	return nil
}

func (r *reader) tooManyNodes(line int) error {
	return r.Errorf(line, "the file has more than the limit of %s nodes", words.Grouped(MaxNodes))
}
