package network

import (
	"runtime"

	"github.com/alphagame/alphagame/internal/base/parallel"
)

// partBytes of text make arcs that stay in a core's cache. Tests lower it.
var partBytes = 128 << 10

// readRows reads every row into the queue: several parts at once where it can, and row by row where it cannot.
func (e *edgeReader) readRows() error {
	for until := 0; ; {
		if e.table.Line() >= until && e.dictionary < 0 { // a dictionary is read in the light of those before it
			var err error
			if until, err = e.readParts(); err != nil {
				return err
			}
		}
		cells, ok := e.table.Next()
		if !ok {
			return e.table.Err()
		}
		if err := e.readRow(cells); err != nil {
			return err
		}
		if e.batch.isFull() {
			if err := e.send(); err != nil {
				return err
			}
		}
	}
}

// send hands the rows that were read one by one to the queue, and then those of some parts.
func (e *edgeReader) send(parts ...arcBatch) error {
	err := e.queue.send(append([]arcBatch{e.batch}, parts...))
	e.batch = e.queue.newBatch()
	return err
}

// readParts reads the next lines on all cores. If a part cannot stand, it returns a line up to which to read row by row.
func (e *edgeReader) readParts() (until int, err error) {
	const partsACore, mostParts = 4, 64
	texts := e.table.Ahead(min(partsACore*runtime.GOMAXPROCS(0), mostParts), partBytes)
	if texts == nil {
		return 0, nil
	}
	parts, sound, batches := make([]*edgeReader, len(texts)), make([]bool, len(texts)), make([]arcBatch, len(texts))
	for k := range batches {
		batches[k] = e.queue.newBatch()
	}
	parallel.For(len(parts), func() func(int) {
		return func(k int) {
			t := e.table.Part(texts[k])
			parts[k] = &edgeReader{reader: e.reader, edgeColumns: e.edgeColumns, table: t, frame: e.frame, numbers: e.numbers.In(t), batch: batches[k]}
			sound[k] = parts[k].readsToEnd()
		}
	})
	for k, part := range parts {
		if !sound[k] || !e.numbers.Agrees(part.numbers) || !e.table.Pass(part.table) {
			return parts[len(parts)-1].table.Line(), e.send(batches[:k]...)
		}
		e.addRows(part.rowCounts)
		batches[k] = part.batch
	}
	return 0, e.send(batches...)
}

func (e *edgeReader) readsToEnd() bool {
	for cells, ok := e.table.Next(); ok; cells, ok = e.table.Next() {
		if e.readRow(cells) != nil {
			return false
		}
	}
	return true
}
