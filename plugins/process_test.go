//go:build unix

package plugins

import (
	"bytes"
	"fmt"
	"net"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"google.golang.org/grpc"
	"google.golang.org/grpc/codes"
	"google.golang.org/grpc/credentials/insecure"
	"google.golang.org/grpc/status"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

func wantGone(t *testing.T, pid int) {
	t.Helper()
	for range 3000 {
		// An orphan stays a zombie where nothing reaps it, as in some containers.
		state, _ := os.ReadFile(fmt.Sprintf("/proc/%d/stat", pid))
		if syscall.Kill(pid, 0) != nil || bytes.Contains(state, []byte(") Z ")) {
			return
		}
		time.Sleep(10 * time.Millisecond)
	}
	_ = syscall.Kill(pid, syscall.SIGKILL)
	t.Errorf("process %d survived", pid)
}

// shortTempDir returns a folder whose path leaves room for a socket's.
func shortTempDir(t *testing.T) string {
	t.Helper()
	folder, err := os.MkdirTemp("/tmp", "alphagame") //nolint:usetesting // t.TempDir can be too long
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	return folder
}

func script(t *testing.T, folder, name, body string) string {
	t.Helper()
	return executable(t, folder, name, "#!/bin/sh\n"+body+"\n")
}

func executable(t *testing.T, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	// A fork elsewhere in this process would hold the file open for writing, and running it would then fail.
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	if err := os.WriteFile(path, []byte(text), 0o755); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestScriptsThatDoNotStartGetAdvice(t *testing.T) {
	t.Parallel()
	const missing = "#!/bin/sh\necho \"ModuleNotFoundError: No module named '%s'\" >&2; exit 1\n"
	for text, advice := range map[string]string{
		"import numpy\n":                         "must begin with a line such as #!",
		"#!/no/such/python\n":                    "the interpreter on its #! line, does not exist",
		"#!/bin/sh\r\n":                          "Unix line ends",
		"#!/bin/sh -e\r\n":                       "Unix line ends",
		fmt.Sprintf(missing, "grpc"):             "activate a Python environment",
		fmt.Sprintf(missing, "alphagame_plugin"): "import from alphagame.plugin",
	} {
		_, err := Start(t.Context(), Plugin{Name: "script", Path: executable(t, t.TempDir(), "script", text)}, Config{})
		wantFailure(t, err, advice)
	}
}

func TestNothingOutlivesTheHost(t *testing.T) {
	t.Parallel()
	for _, signal := range []syscall.Signal{syscall.SIGKILL, syscall.SIGTERM} {
		for _, wrapped := range []bool{false, true} {
			t.Run(fmt.Sprint(signal, " wrapped ", wrapped), func(t *testing.T) {
				t.Parallel()
				folder, temporary := t.TempDir(), shortTempDir(t)
				plugin := cast(t, folder, "deaf").Path
				if wrapped { // the plugin is then no child of the host
					plugin = script(t, folder, "wrapper", fmt.Sprintf(`sh -c 'echo $$ >"$0.pid"; exec "$0"' %q; true`, plugin))
				}
				host := exec.CommandContext(t.Context(), cast(t, folder, "host").Path, plugin)
				host.Env = append(os.Environ(), "TMPDIR="+temporary)
				printed, err := host.StdoutPipe()
				if err != nil {
					t.Fatal(err)
				}
				if err := host.Start(); err != nil {
					t.Fatal(err)
				}
				var pid int
				if _, err := fmt.Fscan(printed, &pid); err != nil {
					t.Fatal(err)
				}
				if wrapped {
					text, _ := os.ReadFile(filepath.Join(folder, programPrefix+"deaf.pid"))
					if _, err := fmt.Sscan(string(text), &pid); err != nil {
						t.Fatal(err)
					}
				}
				if err := host.Process.Signal(signal); err != nil {
					t.Fatal(err)
				}
				_ = host.Wait()
				wantGone(t, pid)
				if left, _ := os.ReadDir(temporary); len(left) > 0 {
					t.Errorf("left behind: %v", left)
				}
			})
		}
	}
}

func TestCloseEndsThePluginsChildren(t *testing.T) {
	t.Parallel()
	client := startRole(t, "parent", Config{})
	child := solve(t, client, ringProblem(2)).Iterations
	client.Close()
	wantGone(t, child)
}

func TestPluginDoesNotGetTheTerminalsSignals(t *testing.T) {
	t.Parallel()
	pid := startRole(t, "good", Config{}).process.cmd.Process.Pid
	if group, err := syscall.Getpgid(pid); err != nil || group != pid {
		t.Errorf("process %d is in group %d (%v), want its own", pid, group, err)
	}
}

func TestFrozenPlugin(t *testing.T) {
	t.Parallel()
	// The large problem fills the stream, so the host is held up in sending.
	for _, actions := range []int{2, 500_000} {
		client := startRole(t, "good", Config{HangTimeout: 500 * time.Millisecond})
		if err := client.process.cmd.Process.Signal(syscall.SIGSTOP); err != nil {
			t.Fatal(err)
		}
		_, err := client.Solve(t.Context(), ringProblem(actions))
		wantFailure(t, err, "hung")
	}
}

func TestAwkwardTMPDIR(t *testing.T) {
	plugin, parent := cast(t, t.TempDir(), "good"), shortTempDir(t)
	for _, name := range []string{strings.Repeat("x", 200), strings.Repeat("x", 64-len(parent)), "a|b", "missing"} {
		folder := filepath.Join(parent, name)
		if name != "missing" {
			if err := os.Mkdir(folder, 0o700); err != nil {
				t.Fatal(err)
			}
		}
		t.Setenv("TMPDIR", folder)
		if got := solve(t, start(t, plugin, Config{}), ringProblem(2)); got.Status != solvers.Converged {
			t.Errorf("%s: got %v", name, got)
		}
	}
}

func TestSocketIsPrivateAndThenRemoved(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	path := script(t, folder, "wrapper", fmt.Sprintf(`ls -ld "$PLUGIN_UNIX_SOCKET_DIR" >&2; exec %q`, cast(t, folder, "good").Path))
	client := start(t, Plugin{Name: "wrapper", Path: path}, Config{})
	socket := client.plugin.ReattachConfig().Addr.String()
	if _, err := os.Stat(filepath.Dir(socket)); !os.IsNotExist(err) {
		t.Errorf("the folder of %s is still there: %v", socket, err)
	}
	client.Close()
	if listing := client.process.output.tail(); !strings.HasPrefix(listing, "drwx------") {
		t.Errorf("the socket's folder was %s", listing)
	}
}

func TestCallsNeedTheToken(t *testing.T) {
	t.Parallel()
	socket := filepath.Join(shortTempDir(t), "socket")
	listener, err := net.Listen("unix", socket)
	if err != nil {
		t.Fatal(err)
	}
	guarded := newGRPCServer("secret", nil)
	wire.RegisterSolverServer(guarded, rawServer{})
	go func() { _ = guarded.Serve(listener) }()
	defer guarded.Stop()
	connection, err := grpc.NewClient("unix:"+socket, grpc.WithTransportCredentials(insecure.NewCredentials()))
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = connection.Close() }()
	service := wire.NewSolverClient(connection)
	for given, want := range map[token]codes.Code{"secret": codes.OK, "guess": codes.Unauthenticated} {
		if _, err := service.Describe(t.Context(), &wire.DescribeRequest{}, grpc.PerRPCCredentials(given)); status.Code(err) != want {
			t.Errorf("Describe with %q: got %v, want %v", given, err, want)
		}
	}
	stream, err := service.Solve(t.Context())
	if err == nil {
		_, err = stream.Recv()
	}
	if status.Code(err) != codes.Unauthenticated {
		t.Errorf("Solve with no token: got %v", err)
	}
}
