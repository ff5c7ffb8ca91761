package plugins

import (
	"context"
	"errors"
	"fmt"
	"io"
	"sync"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// job is the plugin's side of one solve.
type job struct {
	stream wire.Solver_SolveServer
	// replies carries model chunks and answers. It is closed when the stream ends.
	replies chan *wire.HostMessage

	sending  sync.Mutex
	finished bool
}

func runJob(stream wire.Solver_SolveServer, solver solvers.Solver, read gameReader, early int) error {
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	message := first.GetProblem()
	if message == nil {
		return errors.New("the host did not begin with a problem")
	}
	j := &job{stream: stream, replies: make(chan *wire.HostMessage, 1)}
	defer j.finish()
	problem, err := decodeProblem(message, j.ask)
	if err != nil {
		return fmt.Errorf("the host sent a vector of %w", err)
	}
	ctx, cancel := context.WithCancel(stream.Context())
	defer cancel()
	go j.receive(cancel)
	progress := newReporter(j.send, message, early)
	go progress.run(stream.Context())
	problem.Report = progress.report

	if message.HasModel {
		game, err := j.fetchGame(ctx, read)
		switch {
		case ctx.Err() != nil || errors.Is(err, context.Canceled):
			j.sendResult(solvers.Result{Profile: problem.Start, Status: solvers.Cancelled})
			return nil
		case err != nil:
			return fmt.Errorf("reading the model: %w", err)
		case game != nil:
			if evaluator, tolerant := game.(*analysis.Evaluator); tolerant {
				evaluator.SetTolerance(problem.Tolerance)
				if problem.Constraints != nil {
					problem.Constraints = evaluator.Constraints()
				}
			}
			problem.Game = game
		}
	}
	problem.Game = checkedGame{Game: problem.Game, actions: len(problem.Start), players: int(message.PlayerCount)}
	result, err := solver.Solve(ctx, problem)
	if ctx.Err() != nil && errors.Is(err, context.Canceled) {
		return fmt.Errorf("%w; when asked to stop, return the profile so far with the status Cancelled, and no error", err)
	}
	if err != nil {
		return err
	}
	j.sendResult(result)
	return nil
}

func (j *job) receive(cancel context.CancelFunc) {
	defer close(j.replies)
	defer cancel()
	for {
		message, err := j.stream.Recv()
		if err != nil {
			return
		}
		switch message.Body.(type) {
		case *wire.HostMessage_Cancel:
			cancel()
		case *wire.HostMessage_ModelChunk, *wire.HostMessage_Answers:
			select {
			case j.replies <- message:
			case <-j.stream.Context().Done():
				return
			}
		}
	}
}

// send returns no error, since a broken stream also ends receive, which cancels the solve.
func (j *job) send(message *wire.PluginMessage) {
	j.sending.Lock()
	defer j.sending.Unlock()
	if !j.finished {
		_ = j.stream.Send(message)
	}
}

// finish silences late heartbeats and reports: gRPC forbids sending once the handler has returned.
func (j *job) finish() {
	j.sending.Lock()
	defer j.sending.Unlock()
	j.finished = true
}

func (j *job) sendResult(result solvers.Result) {
	j.send(&wire.PluginMessage{Body: &wire.PluginMessage_Result{Result: &wire.Result{
		Profile: wire.Pack(result.Profile...), Status: string(result.Status), Iterations: uint64(max(result.Iterations, 0)),
		Multipliers: wire.Pack(result.Multipliers...),
	}}})
}

func (j *job) ask(question *wire.Question) *wire.Answer {
	batch := &wire.Questions{Questions: []*wire.Question{question}}
	j.send(&wire.PluginMessage{Body: &wire.PluginMessage_Questions{Questions: batch}})
	if answers := (<-j.replies).GetAnswers().GetAnswers(); len(answers) == 1 {
		return answers[0]
	}
	return nil
}

func (j *job) fetchGame(ctx context.Context, read gameReader) (solvers.Game, error) {
	j.send(&wire.PluginMessage{Body: &wire.PluginMessage_ModelRequest{ModelRequest: &wire.ModelRequest{}}})
	model := &chunkReader{next: func() *wire.ModelChunk { return (<-j.replies).GetModelChunk() }}
	game, err := read(ctx, model)
	if err != nil {
		return nil, err
	}
	// Unread chunks would be taken for answers.
	_, err = io.Copy(io.Discard, model)
	return game, err
}
