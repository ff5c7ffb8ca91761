//go:build unix

package plugins

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

// processAttributes gives a plugin a process group of its own, which its children share.
func processAttributes() *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Setpgid: true}
}

// guardGroup sees that a plugin's process group ends when end is called, or else soon after the host does.
// A killed host can do nothing, so a shell in the group waits for a pipe from the host to close.
func guardGroup(leader *os.Process) (end func()) {
	script := fmt.Sprintf("trap '' HUP INT TERM; read -r line; sleep %g; kill -s KILL 0", exitWait.Seconds())
	guard := exec.Command("/bin/sh", "-c", script)
	guard.SysProcAttr = &syscall.SysProcAttr{Setpgid: true, Pgid: leader.Pid}
	if _, err := guard.StdinPipe(); err == nil { // guard holds the pipe open until Wait
		_ = guard.Start() // on a system with no shell, the plugin still sees its own input close
	}
	return func() {
		_ = syscall.Kill(-leader.Pid, syscall.SIGKILL)
		_ = guard.Wait()
	}
}

func processorTime() time.Duration {
	var usage syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &usage) // cannot fail with these arguments
	return time.Duration(usage.Utime.Nano() + usage.Stime.Nano())
}

// socketParent returns the folder in which to make the socket's private folder.
// A socket's path has at most 103 bytes, of which go-plugin uses 38, and travels in a line split at "|".
func socketParent() string {
	folder := os.TempDir()
	if info, err := os.Stat(folder); err != nil || !info.IsDir() ||
		!filepath.IsAbs(folder) || len(folder) > 103-38 || strings.ContainsAny(folder, "|\n") {
		return "/tmp"
	}
	return folder
}
