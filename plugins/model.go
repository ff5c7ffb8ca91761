package plugins

import (
	"context"
	"errors"
	"io"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// gameReader reads a model. It returns no game and no error if the model is of a version that it does not know.
type gameReader func(ctx context.Context, model io.Reader) (solvers.Game, error)

func readGame(ctx context.Context, model io.Reader) (solvers.Game, error) {
	game, err := analysis.ReadGame(ctx, model)
	switch {
	case errors.Is(err, analysis.ErrModelVersion):
		return nil, nil
	case err != nil:
		return nil, err
	}
	return game, nil
}

// chunkWriter cuts a model into chunks as it is written, so the host holds no second copy.
type chunkWriter struct {
	ctx     context.Context
	send    func(*wire.ModelChunk) error
	pending []byte
	sent    int
}

func (w *chunkWriter) size() int {
	if w.sent < smallChunks {
		return smallChunk
	}
	return chunkSize
}

func (w *chunkWriter) Write(data []byte) (written int, err error) {
	for written < len(data) {
		if len(w.pending) == w.size() {
			if err := w.ctx.Err(); err != nil {
				return written, err
			}
			if err := w.send(&wire.ModelChunk{Data: w.pending}); err != nil {
				return written, err
			}
			w.pending, w.sent = w.pending[:0], w.sent+1
		}
		n := min(len(data)-written, w.size()-len(w.pending))
		w.pending = append(w.pending, data[written:written+n]...)
		written += n
	}
	return written, nil
}

// chunkReader joins the chunks again. next returns nil if the stream has ended.
type chunkReader struct {
	next    func() *wire.ModelChunk
	pending []byte
	err     error
}

func (r *chunkReader) Read(dst []byte) (int, error) {
	for len(r.pending) == 0 {
		if r.err != nil {
			return 0, r.err
		}
		chunk := r.next()
		r.pending = chunk.GetData()
		if chunk == nil || chunk.CutShort {
			r.err = context.Canceled
		} else if chunk.Last {
			r.err = io.EOF
		}
	}
	n := copy(dst, r.pending)
	r.pending = r.pending[n:]
	return n, nil
}
