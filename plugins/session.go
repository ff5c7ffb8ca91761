package plugins

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"sync"
	"sync/atomic"
	"time"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// session is the host's side of one solve. The caller's goroutine handles the plugin's messages, while
// one goroutine receives them and another keeps watch. The watch ends a plugin by failing its process,
// which breaks the stream and so frees the other two. Errors complete a sentence about the solver.
type session struct {
	client  *Client
	problem solvers.Problem
	oracle  oracle

	stream  wire.Solver_SolveClient
	sending sync.Mutex
	// incoming carries all but heartbeats. It is closed after streamErr is set.
	incoming  chan *wire.PluginMessage
	streamErr error

	waiting atomic.Int32 // above 0 while the host is held up by the plugin
	heard   atomic.Bool  // whether the plugin has sent or accepted a message since the watch last looked

	lastProfile   []float64
	lastIteration int
	reported      [2][]float64 // room for the next report, and for the last good one
}

func newSession(c *Client, p solvers.Problem) *session {
	return &session{
		client: c, problem: p, oracle: oracle{game: p.Game, constraints: p.Constraints, profile: p.Start},
		incoming: make(chan *wire.PluginMessage), lastProfile: p.Start,
	}
}

func (s *session) run(ctx context.Context) (result solvers.Result, err error) {
	open, end := context.WithCancel(s.client.process.alive)
	var helpers sync.WaitGroup
	defer helpers.Wait()
	defer end()
	helpers.Go(func() { s.watch(open, ctx.Done()) })

	s.waiting.Add(1)
	s.stream, err = s.client.service.Solve(open)
	s.waiting.Add(-1)
	if err != nil {
		return result, callError(err)
	}
	helpers.Go(func() { s.receive(open) })
	_ = s.send(s.problemMessage())
	defer context.AfterFunc(ctx, func() {
		_ = s.send(&wire.HostMessage{Body: &wire.HostMessage_Cancel{Cancel: &wire.Cancel{}}})
	})()

	for err == nil {
		s.waiting.Add(1)
		message, ok := <-s.incoming
		s.waiting.Add(-1)
		if !ok {
			return result, s.streamErr
		}
		switch body := message.Body.(type) {
		case *wire.PluginMessage_ModelRequest:
			err = s.sendModel(ctx)
		case *wire.PluginMessage_Questions:
			err = s.sendAnswers(open, body.Questions)
		case *wire.PluginMessage_Progress:
			err = s.noteProgress(ctx, body.Progress)
		case *wire.PluginMessage_Result:
			return s.decodeResult(body.Result)
		}
	}
	return result, err
}

func (s *session) receive(open context.Context) {
	defer close(s.incoming)
	for {
		message, err := s.stream.Recv()
		if errors.Is(err, io.EOF) {
			s.streamErr = errors.New("ended the solve without a result")
			return
		}
		if err != nil {
			s.streamErr = callError(err)
			return
		}
		s.heard.Store(true)
		if message.GetHeartbeat() == nil {
			select {
			case s.incoming <- message:
			case <-open.Done():
			}
		}
	}
}

// watch ends a plugin that hangs or ignores cancellation. It counts ticks and does not read the clock,
// so that time when the host itself was suspended is not held against the plugin.
func (s *session) watch(open context.Context, cancelled <-chan struct{}) {
	config, fail := s.client.config, s.client.process.fail
	interval, grace := config.heartbeatInterval(), config.cancelTimeout(len(s.problem.Start))
	ticks := cmp.Or(s.client.ticks, time.Tick(interval))
	var silence time.Duration
	var overdue <-chan time.Time
	for {
		select {
		case <-open.Done():
			return
		case <-cancelled:
			cancelled, overdue = nil, time.After(grace)
		case <-overdue:
			fail(fmt.Errorf("ignored the request to stop for %v", grace))
		case <-ticks:
			if s.heard.Swap(false) || s.waiting.Load() == 0 {
				silence = 0
			} else if silence += interval; silence >= config.HangTimeout {
				fail(fmt.Errorf("hung: it gave no sign of work for %v (%s sets this limit)", config.HangTimeout, hangVariable))
			}
		}
	}
}

// send fails only if the stream has ended. Callers need not say why, since receive does.
func (s *session) send(message *wire.HostMessage) error {
	s.waiting.Add(1)
	defer s.waiting.Add(-1)
	s.sending.Lock()
	defer s.sending.Unlock()
	defer s.heard.Store(true)
	return s.stream.Send(message)
}

func (s *session) problemMessage() *wire.HostMessage {
	problem := encodeProblem(s.problem)
	_, problem.HasModel = s.problem.Game.(io.WriterTo)
	problem.ProgressSeconds = s.client.config.progressInterval(len(s.problem.Start)).Seconds()
	problem.HeartbeatSeconds = s.client.config.heartbeatInterval().Seconds()
	return &wire.HostMessage{Body: &wire.HostMessage_Problem{Problem: problem}}
}

func (s *session) sendModel(ctx context.Context) error {
	model, ok := s.problem.Game.(io.WriterTo)
	if !ok {
		return errors.New("asked for the model of a game that has none")
	}
	var sendErr error
	writer := &chunkWriter{ctx: ctx, send: func(chunk *wire.ModelChunk) error {
		sendErr = s.send(&wire.HostMessage{Body: &wire.HostMessage_ModelChunk{ModelChunk: chunk}})
		return sendErr
	}}
	_, err := model.WriteTo(writer)
	if err != nil && sendErr == nil && ctx.Err() == nil {
		return fmt.Errorf("could not be given the model: %w", err)
	}
	_ = writer.send(&wire.ModelChunk{Data: writer.pending, Last: true, CutShort: err != nil})
	return nil
}

func (s *session) sendAnswers(open context.Context, questions *wire.Questions) error {
	answers, err := s.oracle.answerAll(open, questions)
	if err == nil {
		_ = s.send(&wire.HostMessage{Body: &wire.HostMessage_Answers{Answers: answers}})
	}
	return err
}

func (s *session) noteProgress(ctx context.Context, progress *wire.Progress) error {
	if s.reported[0] == nil {
		s.reported = [2][]float64{make([]float64, len(s.problem.Start)), make([]float64, len(s.problem.Start))}
	}
	profile := s.reported[0]
	if err := wire.Unpack(profile, progress.Profile); err != nil {
		return fmt.Errorf("reported a profile with %w", err)
	}
	// A method may stray on its way. Only its result has to be inside the box.
	if checkProfile(s.problem.Game, profile) == nil {
		s.lastProfile, s.lastIteration = profile, count(progress.Iteration)
		s.reported[0], s.reported[1] = s.reported[1], s.reported[0]
		// After cancellation, a slow listener must not delay the result that waits behind these reports.
		if s.problem.Report != nil && ctx.Err() == nil {
			s.problem.Report(s.lastIteration, profile)
		}
	}
	return nil
}

func (s *session) decodeResult(result *wire.Result) (solvers.Result, error) {
	profile, err := decodeProfile(s.problem.Game, result.Profile)
	if err != nil {
		return solvers.Result{}, fmt.Errorf("returned a profile with %w", err)
	}
	decoded := solvers.Result{Profile: profile, Status: decodeStatus(result.Status), Iterations: count(result.Iterations)}
	if len(result.Multipliers) > 0 {
		decoded.Multipliers = make([]float64, constraintCount(s.problem.Constraints))
		if err := wire.Unpack(decoded.Multipliers, result.Multipliers); err != nil {
			return solvers.Result{}, fmt.Errorf("returned multipliers with %w", err)
		}
	}
	return decoded, nil
}

func count(n uint64) int { return int(min(n, math.MaxInt)) }
