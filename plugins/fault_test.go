package plugins

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

func TestFaultsAtStart(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		role, cause, stderr string
		config              Config
	}{
		{role: "chatty", cause: `printed "hello, world" before its handshake`},
		{role: "endless-line", cause: `xxx…" before its handshake`},
		{role: "future", cause: "speaks version 2 of the protocol, and this alphagame speaks version 1"},
		{role: "certified", cause: "offered a TLS certificate in its handshake"},
		{role: "stillborn", cause: "crashed (exit status 7)", stderr: "no licence"},
		{role: "unreachable", cause: "cannot be reached"},
		{role: "mute", cause: "hung: it did not start serving within 200ms", config: Config{HangTimeout: 200 * time.Millisecond}},
		{role: "idle", cause: "a solver must call plugins.Serve"},
		{role: "misdescribed", cause: `has a bad default: option rule of solver misdescribed must be a number from 0 up, not "armijo"`},
	} {
		t.Run(c.role, func(t *testing.T) {
			t.Parallel()
			_, err := Start(t.Context(), cast(t, t.TempDir(), c.role), c.config)
			if failure := wantFailure(t, err, c.cause); failure.Solver != c.role || !strings.Contains(failure.Stderr, c.stderr) {
				t.Errorf("got %+v, want the output %q", failure, c.stderr)
			}
		})
	}
}

func TestMissingProgram(t *testing.T) {
	t.Parallel()
	_, err := Start(t.Context(), Plugin{Name: "gone", Path: filepath.Join(t.TempDir(), "gone")}, Config{})
	wantFailure(t, err, "could not start")
}

func TestStartIsInterrupted(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	for range 2 { // the second time, the context has ended beforehand
		if _, err := Start(ctx, cast(t, t.TempDir(), "mute"), Config{}); !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("got %v, want the context's error", err)
		}
	}
}

func TestFaultsWhileSolving(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		role, cause, stderr string
		config              Config
	}{
		{role: "exiting", cause: "crashed (exit status 5)"},
		{role: "panicking", cause: "failed: panic: runtime error: index out of range", stderr: "child_test.go"},
		{role: "overflowing", cause: "crashed (exit status 2)", stderr: "fatal error: stack overflow"},
		{role: "refusing", cause: "failed: this game is not monotone"},
		{role: "unprepared", cause: "failed: panic: the argument dst has 0 values instead of 2", stderr: "child_test.go"},
		{role: "sulking", cause: "return the profile so far with the status Cancelled", config: patient},
		{role: "deaf", cause: "ignored the request to stop for 200ms", config: Config{CancelTimeout: 200 * time.Millisecond}},
		{role: "flooding", cause: "flooded its output", stderr: "flood flood"},
		{role: "nan", cause: "returned a profile with NaN at index 1"},
		{role: "outside", cause: "returned a profile with 1.5 at index 1, outside [0, 1]"},
		{role: "short", cause: "returned a profile with 1 value instead of 2"},
		{role: "short-report", cause: "reported a profile with 1 value instead of 2"},
		{role: "curious", cause: "asked about a profile with -1 at index 1, outside [0, 1]"},
	} {
		t.Run(c.role, func(t *testing.T) {
			t.Parallel()
			client := startRole(t, c.role, c.config)
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			p := ringProblem(2)
			if c.config.CancelTimeout > 0 {
				p.Report = func(int, []float64) { cancel() }
			}
			_, err := client.Solve(ctx, p)
			failure := wantFailure(t, err, c.cause)
			if c.stderr == "" {
				c.stderr = "about to be " + c.role
			}
			if text := err.Error(); !strings.Contains(text, c.stderr) || len(text) > 5000 {
				t.Errorf("got %s\nwant a short tail with %q", text, c.stderr)
			}
			if failure.Iterations != 3 || !slices.Equal(failure.Profile, []float64{lastGood, lastGood}) {
				t.Errorf("the last progress is %v at iteration %d", failure.Profile, failure.Iterations)
			}
			if client.process.cmd.ProcessState == nil {
				t.Error("the plugin is still running")
			}
			_, err = client.Solve(t.Context(), p)
			wantFailure(t, err, c.cause)
		})
	}
}

func TestCloseDuringASolve(t *testing.T) {
	t.Parallel()
	client := startRole(t, "deaf", Config{})
	p := ringProblem(2)
	p.Report = func(int, []float64) { go client.Close() }
	_, err := client.Solve(t.Context(), p)
	wantFailure(t, err, "was closed")
}

func TestPluginRunByHandExplainsItself(t *testing.T) {
	t.Parallel()
	printed, err := exec.Command(cast(t, t.TempDir(), "good").Path).CombinedOutput()
	if err == nil || !strings.Contains(string(printed), "alphagame solve FILE --solver") {
		t.Errorf("got %q, %v", printed, err)
	}
}

func TestOutputIsSafeForATerminal(t *testing.T) {
	o := &output{}
	fmt.Fprint(o, strings.Repeat("early\n", 10_000), "\x1b[2Jlate\xff\r\n")
	if got, want := o.tail(), strings.Repeat("early\n", tailLines-1)+"[2Jlate\uFFFD"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

// rawServer speaks the protocol without the SDK, and does what the option "act" says.
type rawServer struct{ wire.UnimplementedSolverServer }

func (rawServer) Describe(context.Context, *wire.DescribeRequest) (*wire.Description, error) {
	return &wire.Description{Options: []*wire.Option{{Name: "act", Type: 99}}}, nil
}

func (rawServer) Solve(stream wire.Solver_SolveServer) error {
	first, err := stream.Recv()
	if err != nil {
		return err
	}
	var messages []*wire.PluginMessage
	ask := func(questions ...*wire.Question) {
		messages = append(messages, &wire.PluginMessage{Body: &wire.PluginMessage_Questions{Questions: &wire.Questions{Questions: questions}}})
	}
	switch first.GetProblem().Options["act"] {
	case "leave":
		return nil
	case "model":
		messages = append(messages, &wire.PluginMessage{Body: &wire.PluginMessage_ModelRequest{ModelRequest: &wire.ModelRequest{}}})
	case "ragged":
		ask(&wire.Question{Kind: wire.Question_KIND_JACOBIAN_PRODUCT, Direction: []byte{1, 2, 3}})
	case "newer":
		messages = append(messages, &wire.PluginMessage{})
		ask(&wire.Question{Kind: 99}, &wire.Question{Kind: wire.Question_KIND_BEST_RESPONSES})
	}
	for _, message := range messages {
		if err := stream.Send(message); err != nil {
			return err
		}
	}
	reply, err := stream.Recv()
	if answers := reply.GetAnswers().GetAnswers(); len(answers) == 2 && answers[0].Unsupported {
		result := &wire.Result{Profile: answers[1].Values, Status: "bored"}
		return stream.Send(&wire.PluginMessage{Body: &wire.PluginMessage_Result{Result: result}})
	}
	return err
}

func TestProtocolFaults(t *testing.T) {
	t.Parallel()
	for act, cause := range map[string]string{
		"leave":  "ended the solve without a result",
		"model":  "asked for the model of a game that has none",
		"ragged": "asked to multiply the Jacobian by 3 bytes instead of 16",
	} {
		p := ringProblem(2)
		p.Options = solvers.Options{"act": act}
		_, err := startRole(t, "raw", Config{}).Solve(t.Context(), p)
		if failure := wantFailure(t, err, cause); !slices.Equal(failure.Profile, p.Start) {
			t.Errorf("%s: the last progress is %v, want the start", act, failure.Profile)
		}
	}
}

func TestNewerPluginStillWorks(t *testing.T) {
	t.Parallel()
	client := startRole(t, "raw", Config{})
	if info := client.Describe(); info.Name != "raw" || info.Options[0].Type != solvers.Text {
		t.Errorf("got %+v, want the file's name and a text option", info)
	}
	p := ringProblem(2)
	p.Options = solvers.Options{"act": "newer"}
	if got := solve(t, client, p); got.Status != solvers.Stalled || !slices.Equal(got.Profile, []float64{0.25, 0.25}) {
		t.Errorf("got %v, want the best responses to the start", got)
	}
}
