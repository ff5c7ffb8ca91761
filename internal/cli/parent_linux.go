package cli

// Under ulimit -d or -v any allocation can fail, and Go then dies with a stack trace. So there the program runs the
// command in a child, and gives the refusal if that dies so. The child's descriptor 2, to which Go's runtime writes,
// is a pipe to the parent, and its os.Stderr is the parent's.

import (
	"bufio"
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"os/signal"
	"runtime"
	"strconv"
	"strings"
	"syscall"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/memory"
)

// stderrVariable tells the child the descriptor of the true standard error.
const stderrVariable = "ALPHAGAME_STDERR_DESCRIPTOR"

// lastWords is what the child would print if it ran out of memory now.
type lastWords struct{ Stdout, Stderr string }

// toParent is nil unless this process is the child.
var toParent *os.File

// runInChild runs the command in a child if a limit calls for that, and reports whether it did.
func runInChild() (code int, done bool) {
	if descriptor, err := strconv.Atoi(os.Getenv(stderrVariable)); err == nil {
		_ = os.Unsetenv(stderrVariable) // it cannot fail here
		syscall.CloseOnExec(descriptor)
		toParent, os.Stderr = os.Stderr, os.NewFile(uintptr(descriptor), "/dev/stderr")
		return 0, false
	}
	if memory.Fatal() == nil {
		return 0, false
	}
	var piped, rest strings.Builder
	code, err := awaitChild(&piped)
	if err != nil {
		fmt.Fprintln(os.Stderr, "alphagame:", err)
		return exitInternal, true
	}
	var words lastWords
	for line := range strings.Lines(piped.String()) {
		if json.Unmarshal([]byte(line), &words) != nil {
			rest.WriteString(line)
		}
	}
	if words.Stderr == "" || !diedOfMemory(rest.String()) {
		words = lastWords{Stderr: rest.String()}
	}
	fmt.Fprint(os.Stderr, words.Stderr)
	fmt.Fprint(os.Stdout, words.Stdout)
	return code, true
}

func awaitChild(piped *strings.Builder) (code int, err error) {
	descriptor, err := syscall.Dup(syscall.Stderr) // which is inherited, and clashes with none that the user passes
	if err != nil {
		return 0, err
	}
	runtime.LockOSThread() // Pdeathsig goes by the thread
	child := &exec.Cmd{
		Path: "/proc/self/exe", Args: os.Args, Env: append(os.Environ(), stderrVariable+"="+strconv.Itoa(descriptor)),
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: piped, SysProcAttr: &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL},
	}
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, endingSignals...)
	if err := child.Start(); err != nil {
		return 0, err
	}
	go func() {
		for received := range signals {
			_ = child.Process.Signal(received) // it may have ended
		}
	}()
	_ = child.Wait() // the state says how it ended
	if status := child.ProcessState.Sys().(syscall.WaitStatus); status.Signaled() {
		const shellBase = 128
		return shellBase + int(status.Signal()), nil
	}
	return child.ProcessState.ExitCode(), nil
}

// tellParent tells the parent, if there is one, how to refuse the command.
func (a *app) tellParent(place dsl.Diagnostic) {
	if toParent == nil {
		return
	}
	var stdout, stderr strings.Builder
	heir := &app{commonFlags: commonFlags{JSON: a.JSON && a.page == nil}, stdout: bufio.NewWriter(&stdout), stderr: &stderr}
	heir.conclude(func() error { return (&gate{blamed: place}).refusal(memory.Fatal()) })
	_ = json.NewEncoder(toParent).Encode(lastWords{stdout.String(), stderr.String()}) // the child ends with its parent
}
