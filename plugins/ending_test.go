//go:build unix

package plugins

import (
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/alphagame/alphagame/internal/testkit/testenv"
	"github.com/alphagame/alphagame/solvers"
)

// cancelAfterExit ends a context only once the plugin has gone, as a signal does that reaches children first.
func cancelAfterExit(t *testing.T, client *Client) context.Context {
	t.Helper()
	ctx, cancel := context.WithCancel(t.Context())
	go func() {
		<-client.process.exited
		time.AfterFunc(50*time.Millisecond, cancel)
	}()
	return ctx
}

func signalOnReport(client *Client, p solvers.Problem, signal syscall.Signal) solvers.Problem {
	p.Report = func(int, []float64) { _ = client.process.cmd.Process.Signal(signal) }
	return p
}

func TestSignalForTheWholeJobIsACancellation(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGTERM, syscall.SIGKILL} {
		client := startRole(t, "asleep", Config{})
		got, err := client.Solve(cancelAfterExit(t, client), signalOnReport(client, ringProblem(2), signal))
		if err != nil || got.Status != solvers.Cancelled || got.Iterations != 3 || !slices.Equal(got.Profile, []float64{lastGood, lastGood}) {
			t.Errorf("%v: got %v, %v, want the reported profile", signal, got, err)
		}
	}
}

func TestSignalForThePluginAloneIsAFailure(t *testing.T) {
	t.Parallel()
	client := startRole(t, "asleep", Config{})
	_, err := client.Solve(t.Context(), signalOnReport(client, ringProblem(2), syscall.SIGTERM))
	wantFailure(t, err, "crashed (signal: terminated)")
}

func TestCrashBeforeACancellationIsAFailure(t *testing.T) {
	t.Parallel()
	client := startRole(t, "exiting", Config{})
	_, err := client.Solve(cancelAfterExit(t, client), ringProblem(2))
	wantFailure(t, err, "crashed (exit status 5)")
}

func TestSignalDuringTheStartIsACancellation(t *testing.T) {
	t.Parallel()
	for _, body := range []string{"kill -s TERM $$", "sh -c 'kill -s TERM $$'; exit $?"} {
		ctx, cancel := context.WithTimeout(t.Context(), signalWait/2)
		_, err := Start(ctx, Plugin{Name: "script", Path: script(t, t.TempDir(), "script", body)}, Config{})
		cancel()
		if !errors.Is(err, context.DeadlineExceeded) {
			t.Errorf("%s: got %v, want the context's error", body, err)
		}
	}
}

// killHost starts a host of the plugin, and signals it during a solve. It returns the plugin's process number.
func killHost(t *testing.T, plugin string, signal syscall.Signal) (pid int) {
	t.Helper()
	host := exec.CommandContext(t.Context(), cast(t, t.TempDir(), "host").Path, plugin)
	printed, err := host.StdoutPipe()
	if err != nil {
		t.Fatal(err)
	}
	if err := host.Start(); err != nil {
		t.Fatal(err)
	}
	if _, err := fmt.Fscan(printed, &pid); err != nil {
		t.Fatal(err)
	}
	if err := host.Process.Signal(signal); err != nil {
		t.Fatal(err)
	}
	defer time.AfterFunc(5*time.Second, func() { _ = host.Process.Kill() }).Stop() // under nohup, it ignores SIGHUP
	_ = host.Wait()
	return pid
}

func TestChildrenDoNotOutliveTheHost(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGHUP, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			t.Parallel()
			folder := t.TempDir()
			body := fmt.Sprintf(`(trap '' HUP TERM; exec sleep 600) & echo $! >"$0.pid"; exec %q`, cast(t, folder, "asleep").Path)
			plugin := script(t, folder, "parent", body)
			wantGone(t, killHost(t, plugin, signal))
			text, _ := os.ReadFile(plugin + ".pid")
			var child int
			if _, err := fmt.Sscan(string(text), &child); err != nil {
				t.Fatal(err)
			}
			wantGone(t, child)
		})
	}
}

// Not parallel, since the solver has only exitWait in which to write.
func TestPythonSavesItsFiles(t *testing.T) {
	python := testenv.Python(t, "grpc", "google.protobuf", "numpy")
	for name, end := range map[string]func(*testing.T, Plugin){
		"result": func(t *testing.T, plugin Plugin) {
			client := start(t, plugin, Config{})
			solve(t, client, act("good", 2))
			client.Close()
		},
		"exception": func(t *testing.T, plugin Plugin) {
			_, err := start(t, plugin, Config{}).Solve(t.Context(), act("raising", 2))
			wantFailure(t, err, "no luck")
		},
		"hang": func(t *testing.T, plugin Plugin) {
			_, err := startPatiently(t, plugin, Config{HangTimeout: time.Second}).Solve(t.Context(), act("asleep", 2))
			wantFailure(t, err, "hung")
		},
		"signal for the job": func(t *testing.T, plugin Plugin) {
			client := start(t, plugin, Config{})
			got, err := client.Solve(cancelAfterExit(t, client), signalOnReport(client, act("asleep", 2), syscall.SIGTERM))
			if err != nil || got.Status != solvers.Cancelled {
				t.Errorf("got %v, %v", got, err)
			}
		},
		"dead host": func(t *testing.T, plugin Plugin) { wantGone(t, killHost(t, plugin.Path, syscall.SIGKILL)) },
	} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			body := fmt.Sprintf("ACTOR_LOGS=%q PYTHONPATH=%q exec %q -B testdata/actor.py", folder, pythonPackage, python)
			end(t, Plugin{Name: "actor", Path: script(t, folder, "python", body)})
			const want = "solving\nleaving\n"
			if got, err := os.ReadFile(filepath.Join(folder, "log")); string(got) != want {
				t.Errorf("the log holds %q (%v), want %q", got, err, want)
			}
			packed, _ := os.ReadFile(filepath.Join(folder, "log.gz"))
			unpacked, err := gzip.NewReader(strings.NewReader(string(packed)))
			if err != nil {
				t.Fatal(err)
			}
			if got, err := io.ReadAll(unpacked); err != nil || string(got) != want {
				t.Errorf("the compressed log holds %q (%v), want %q", got, err, want)
			}
		})
	}
}
