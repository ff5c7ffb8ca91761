package cli

import (
	"bufio"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/alphagame/alphagame/internal/cli/pipe"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/plugins"
)

// serveFlag, with pipe.Version after it, is the only argument of a program that the Python package starts.
const serveFlag = "--serve-python="

// request is the first part of a call. The first call loads the game.
type request struct {
	Do string // load, run or ask

	Path string
	Text *string // in place of the file
	Seed uint64
	Set  map[string]string
	Data map[string]pipe.Data

	Arguments []string          // of the command to run
	Guests    map[string][]byte // the Description of each solver that is a function of the caller's
}

// server answers the calls of the Python package. The last frame of each has a JSON object with the exit code, the
// text of standard error and the result for people; and then standard output. Any earlier one has the key of a guest,
// as a JSON string, and a message for it.
type server struct {
	version string
	held    atomic.Pointer[heldGame]
}

func (a *app) serve(version, wanted string) int {
	if wanted != pipe.Version {
		return a.exitCode(errors.New("the Python package and this program are of different releases"))
	}
	frames := os.Stdout
	os.Stdout = os.Stderr // so that nothing else is written among the frames
	return a.exitCode(pipe.Serve(a.stdin, frames, (&server{version: version}).handle))
}

func (s *server) handle(ctx context.Context, call *pipe.Call) [][]byte {
	var stdout, stderr bytes.Buffer
	a := &app{stdin: strings.NewReader(""), stdout: bufio.NewWriter(&stdout), stderr: &stderr, held: s.held.Load()}
	a.JSON, a.page = true, &document.Page{}
	var err error
	code := a.conclude(func() error {
		err = s.do(ctx, a, call)
		return err
	})
	reply := struct {
		Code                 int
		TimedOut             bool
		Messages, Text, HTML string
	}{Code: code, TimedOut: errors.Is(err, context.DeadlineExceeded), Messages: stderr.String()}
	if len(a.page.Blocks) > 0 {
		reply.Text, reply.HTML = a.page.Plain(), a.page.HTML()
	}
	header, _ := json.Marshal(reply) // numbers and strings cannot fail
	return [][]byte{header, stdout.Bytes()}
}

func (s *server) do(ctx context.Context, a *app, call *pipe.Call) error {
	var r request
	if err := json.Unmarshal(call.Parts[0], &r); err != nil {
		return err
	}
	switch {
	case r.Do == "load":
		held, err := hold(ctx, a, r, call.Parts)
		if err != nil {
			return err
		}
		s.held.Store(held)
		lower, upper := held.game.Bounds()
		a.printJSON(held.game, document.Object{{"lower", lower}, {"upper", upper}})
		return nil
	case r.Do == "ask" && a.held != nil:
		answers, err := a.held.answer(ctx, call)
		_, _ = a.stdout.Write(answers) // the fault stays for the flush
		return err
	case r.Do == "run":
		var commands root
		command, err := parse(&commands, s.version, r.Arguments)
		if err != nil {
			return err
		}
		a.commonFlags = commands.commonFlags
		if a.Threads > 0 {
			defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
		}
		return a.execute(plugins.WithGuests(ctx, guests(r, call)), command)
	}
	return fmt.Errorf("cannot %s now", r.Do)
}

func guests(r request, call *pipe.Call) map[string]*plugins.Guest {
	all, turn := map[string]*plugins.Guest{}, &sync.Mutex{}
	for key, description := range r.Guests {
		header, _ := json.Marshal(key) // a string cannot fail
		all[key] = &plugins.Guest{Description: description, Turn: turn, Exchange: func(message []byte) ([]byte, error) {
			reply, err := call.Exchange(header, message)
			return bytes.Join(reply, nil), err
		}}
	}
	return all
}
