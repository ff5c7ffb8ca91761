//go:build unix

package cli

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"
)

// program returns alphagame as a process with a temporary folder of its own, which it must leave empty.
func program(t *testing.T, args ...string) (cmd *exec.Cmd, stdout, stderr *bytes.Buffer) {
	scratch := t.TempDir()
	t.Cleanup(func() {
		if left, err := os.ReadDir(scratch); err != nil || len(left) > 0 {
			t.Errorf("left in the temporary folder: %v, %v", left, err)
		}
	})
	stdout, stderr = new(bytes.Buffer), new(bytes.Buffer)
	cmd = exec.CommandContext(t.Context(), "alphagame", args...)
	cmd.Env, cmd.Stdout, cmd.Stderr = append(os.Environ(), "TMPDIR="+scratch), stdout, stderr
	return cmd, stdout, stderr
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantExit(t *testing.T, cmd *exec.Cmd, code int) {
	t.Helper()
	if err := cmd.Wait(); cmd.ProcessState.ExitCode() != code {
		t.Fatalf("ended with %v, want exit %d; stderr: %v", err, code, cmd.Stderr)
	}
}

// awaitPid waits until the fake solver is at work, and returns its process number.
func awaitPid(t *testing.T, path string) int {
	for patience := time.Now().Add(time.Minute); time.Now().Before(patience); time.Sleep(5 * time.Millisecond) {
		text, _ := os.ReadFile(path)
		if pid, err := strconv.Atoi(string(text)); err == nil {
			return pid
		}
	}
	t.Fatal("the solver never started")
	return 0
}

func TestSignalEndsSolveWithItsBestProfile(t *testing.T) {
	for _, c := range []struct {
		signal syscall.Signal
		act    string
	}{{syscall.SIGINT, "wait"}, {syscall.SIGTERM, "wait"}, {syscall.SIGTERM, "deaf"}} {
		t.Run(c.signal.String()+" "+c.act, func(t *testing.T) {
			t.Parallel()
			pidfile, saved := filepath.Join(t.TempDir(), "pid"), filepath.Join(t.TempDir(), "saved.json")
			cmd, stdout, _ := program(t, "solve", "testdata/games/pair.game", "--json", "--out", saved, "--starts", "5",
				"--solver", fakePath(t), "--opt", "act="+c.act, "--opt", "pidfile="+pidfile)
			must(t, cmd.Start())
			pid := awaitPid(t, pidfile)
			must(t, cmd.Process.Signal(c.signal))
			wantExit(t, cmd, exitInterrupted)

			var got struct {
				Status   string
				Verified bool
				Starts   int
				Gap      struct{ Lower, Upper float64 }
			}
			must(t, json.Unmarshal(stdout.Bytes(), &got))
			const gap = 0.125 * 0.125 / 2 // ann's best response to 0.25 is 0.375
			if got.Status != "cancelled" || got.Verified || got.Starts != 1 || got.Gap.Lower > gap || got.Gap.Upper < gap {
				t.Errorf("got %+v", got)
			}
			if text, err := os.ReadFile(saved); !bytes.Contains(text, []byte("[0.25,0.25]")) {
				t.Errorf("saved %q, %v", text, err)
			}
			if err := syscall.Kill(pid, 0); !errors.Is(err, syscall.ESRCH) {
				t.Errorf("the plugin is still there: %v", err)
			}
		})
	}
}

// endlessAlpha is a command that cannot finish, and warns when it has loaded its game.
func endlessAlpha(t *testing.T) []string {
	path := filepath.Join(t.TempDir(), "endless.game")
	must(t, os.WriteFile(path, []byte(`
		param unused = 1
		players P = 1..12
		action a[P] in [0, 3]
		utility[i in P] = sum(sin(i * a[i] * a[j] + j * a[j]^2) for j in P)`), 0o600))
	return []string{"alpha", path, "--json", "--tol", "1e-15", "--effort", "1e6"}
}

func wantOpenEnclosure(t *testing.T, stdout *bytes.Buffer, warning string) {
	t.Helper()
	var got struct {
		Warnings []string
		Sharp    struct {
			Lower, Upper float64
			Converged    bool
		}
	}
	must(t, json.Unmarshal(stdout.Bytes(), &got))
	if s := got.Sharp; s.Converged || s.Lower >= s.Upper || !strings.Contains(strings.Join(got.Warnings, "\n"), warning) {
		t.Errorf("got %+v", got)
	}
}

func TestInterruptEndsAlphaWithItsEnclosure(t *testing.T) {
	t.Parallel()
	cmd, stdout, _ := program(t, endlessAlpha(t)...)
	cmd.Stderr = nil
	stderr, err := cmd.StderrPipe()
	must(t, err)
	must(t, cmd.Start())
	_, err = bufio.NewReader(stderr).ReadString('\n')
	must(t, err)
	must(t, cmd.Process.Signal(os.Interrupt))
	wantExit(t, cmd, exitInterrupted)
	wantOpenEnclosure(t, stdout, "interrupted")
}

// runPastLoading runs a command with ever longer timeouts, until this machine gets as far as a result.
func runPastLoading(t *testing.T, code int, args ...string) *bytes.Buffer {
	for timeout := 300 * time.Millisecond; ; timeout *= 3 {
		cmd, stdout, stderr := program(t, append(args, "--timeout", timeout.String())...)
		must(t, cmd.Start())
		_ = cmd.Wait()
		if !strings.Contains(stderr.String(), "before there was a result") || timeout > time.Minute {
			wantExit(t, cmd, code)
			return stdout
		}
	}
}

func TestTimeoutEndsAlphaWithItsEnclosure(t *testing.T) {
	t.Parallel()
	wantOpenEnclosure(t, runPastLoading(t, exitDone, endlessAlpha(t)...), "stopped by --timeout")
}

func TestTimeoutEndsSolveUnverified(t *testing.T) {
	t.Parallel()
	stdout := runPastLoading(t, exitNo, "solve", "testdata/games/pair.game", "--solver", fakePath(t), "--opt", "act=wait")
	if text := stdout.String(); !strings.HasPrefix(text, "No equilibrium was verified") || !strings.Contains(text, "cancelled") {
		t.Errorf("got %s", text)
	}
}

func TestTimeoutEndsTheWaitForInput(t *testing.T) {
	t.Parallel()
	cmd, _, stderr := program(t, "fmt", "--timeout", "50ms")
	_, err := cmd.StdinPipe()
	must(t, err)
	must(t, cmd.Start())
	wantExit(t, cmd, exitNo)
	if !strings.Contains(stderr.String(), "before there was a result") {
		t.Errorf("stderr: %s", stderr)
	}
}

func TestClosedPipeIsQuietAndKeepsTheExitCode(t *testing.T) {
	t.Parallel()
	cmd, _, stderr := program(t, "solve", "testdata/games/crowd.game", "--solver", fakePath(t), "--json", "--trace", "/dev/stdout")
	reader, writer, err := os.Pipe()
	must(t, err)
	must(t, reader.Close())
	cmd.Stdout = writer
	must(t, cmd.Start())
	must(t, writer.Close())
	wantExit(t, cmd, exitNo)
	if stderr.Len() > 0 {
		t.Errorf("stderr: %s", stderr)
	}
}

func TestOutputToRedirectedStdoutKeepsBoth(t *testing.T) {
	t.Parallel()
	cmd, _, _ := program(t, "solve", "testdata/games/pair.game", "--trace", "/dev/stdout")
	file, err := os.Create(filepath.Join(t.TempDir(), "all.txt"))
	must(t, err)
	cmd.Stdout = file
	must(t, errors.Join(cmd.Run(), file.Close()))
	text, err := os.ReadFile(file.Name())
	if !bytes.HasPrefix(text, []byte("iteration,")) || !bytes.Contains(text, []byte("Equilibrium, verified")) {
		t.Errorf("got %s, %v", text, err)
	}
}

func TestUnwritableStdoutIsAnError(t *testing.T) {
	t.Parallel()
	cmd, _, stderr := program(t, "examples")
	readOnly, err := os.Open(os.DevNull)
	must(t, err)
	cmd.Stdout = readOnly
	must(t, errors.Join(cmd.Start(), readOnly.Close()))
	wantExit(t, cmd, exitBadInput)
	if !strings.Contains(stderr.String(), "cannot write the output") {
		t.Errorf("stderr: %s", stderr)
	}
}
