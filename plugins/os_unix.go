//go:build unix

package plugins

import (
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"time"
)

func killGroup(leader *os.Process) error {
	_ = syscall.Kill(-leader.Pid, syscall.SIGKILL)
	return leader.Kill() // in case it left its group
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
