// Package pipe is the way between the Python package and the program that it starts: calls, carried by frames on
// standard input and output. It is private to the two, and Version changes with it.
//
// A frame is the number of its call, the number of its parts, the length of each part, and the parts.
// Each number is 8 bytes, little-endian. The first frame of a call opens it, one with no parts cancels it, and any
// other is a reply to Call.Exchange. Calls may overlap.
package pipe

import (
	"bufio"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"sync"
	"time"
)

// Version is that of the frames and of all that they hold.
const Version = "1"

const (
	// mostParts and largestPart are beyond any game, and keep stray input from filling the memory.
	mostParts, largestPart = 1 << 16, 1 << 33
	// grace is how long cancelled calls have to end their plugins and close their files, once the caller has gone.
	grace = 2 * time.Second
)

// Call is one request, from its first frame to its last reply.
type Call struct {
	Parts [][]byte // of the first frame

	number  uint64
	server  *server
	ctx     context.Context
	cancel  context.CancelFunc
	replies chan [][]byte
}

// Exchange sends a frame, and waits for the caller's reply.
func (c *Call) Exchange(parts ...[]byte) ([][]byte, error) {
	c.server.write(c.number, parts)
	select {
	case reply := <-c.replies:
		return reply, nil
	case <-c.ctx.Done():
		return nil, c.ctx.Err()
	}
}

type server struct {
	writing sync.Mutex
	out     *bufio.Writer
	calls   sync.Map // of *Call, by number
}

// Serve gives each call to handle on a goroutine of its own, and sends what that returns as the call's last frame.
// Calls are numbered upwards from 1. It returns when the input ends.
func Serve(in io.Reader, out io.Writer, handle func(context.Context, *Call) [][]byte) error {
	s := &server{out: bufio.NewWriter(out)}
	var running sync.WaitGroup
	ctx, cancel := context.WithCancel(context.Background())
	err := s.dispatch(ctx, bufio.NewReader(in), func(c *Call) {
		running.Go(func() {
			defer c.cancel()
			defer s.calls.Delete(c.number)
			s.write(c.number, handle(c.ctx, c))
		})
	})
	cancel()
	ended, end := context.WithTimeout(context.Background(), grace)
	defer end()
	go func() {
		running.Wait()
		end()
	}()
	<-ended.Done()
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return nil
	}
	return err
}

func (s *server) dispatch(ctx context.Context, in io.Reader, start func(*Call)) error {
	var latest uint64
	for {
		number, parts, err := read(in)
		if err != nil {
			return err
		}
		open, isOpen := s.calls.Load(number)
		switch {
		case isOpen && len(parts) == 0:
			open.(*Call).cancel()
		case isOpen:
			select {
			case open.(*Call).replies <- parts:
			default: // nothing asked for it
			}
		case number > latest && len(parts) > 0:
			c := &Call{Parts: parts, number: number, server: s, replies: make(chan [][]byte, 1)}
			c.ctx, c.cancel = context.WithCancel(ctx)
			latest = number
			s.calls.Store(number, c)
			start(c)
		}
	}
}

func read(in io.Reader) (number uint64, parts [][]byte, err error) {
	head := make([]uint64, 2)
	if err := binary.Read(in, binary.LittleEndian, head); err != nil {
		return 0, nil, err
	}
	if head[1] > mostParts {
		return 0, nil, fmt.Errorf("a frame has %d parts", head[1])
	}
	lengths := make([]uint64, head[1])
	if err := binary.Read(in, binary.LittleEndian, lengths); err != nil {
		return 0, nil, err
	}
	for _, length := range lengths {
		if length > largestPart {
			return 0, nil, fmt.Errorf("a frame has a part of %d bytes", length)
		}
		part := make([]byte, length)
		if _, err := io.ReadFull(in, part); err != nil {
			return 0, nil, err
		}
		parts = append(parts, part)
	}
	return head[0], parts, nil
}

// write drops its faults: if the caller has gone, the input ends too.
func (s *server) write(number uint64, parts [][]byte) {
	head := []uint64{number, uint64(len(parts))}
	for _, part := range parts {
		head = append(head, uint64(len(part)))
	}
	s.writing.Lock()
	defer s.writing.Unlock()
	_ = binary.Write(s.out, binary.LittleEndian, head)
	for _, part := range parts {
		_, _ = s.out.Write(part)
	}
	_ = s.out.Flush()
}
