package main

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"time"
)

// field returns a named line of one of Linux's status files, or "" if there is none.
func field(path, name string) string {
	text, _ := os.ReadFile(path)
	for line := range strings.Lines(string(text)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}

func bytesOf(path, name string) float64 {
	kilobytes, _ := strconv.ParseFloat(strings.TrimSuffix(field(path, name), " kB"), 64)
	return 1024 * kilobytes
}

// resident returns the memory that a process and its descendants hold now, and the most that one of them has held.
func resident(pid string) (together, alone float64) {
	status := "/proc/" + pid + "/status"
	together, alone = bytesOf(status, "VmRSS"), bytesOf(status, "VmHWM")
	lists, _ := filepath.Glob("/proc/" + pid + "/task/*/children")
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for child := range strings.FieldsSeq(string(children)) {
			if starting(pid, child) {
				continue
			}
			now, peak := resident(child)
			together, alone = together+now, max(alone, peak)
		}
	}
	return together, alone
}

// starting reports whether a child has yet to load its program. Until then it shows its parent's memory as its own.
func starting(parent, child string) bool {
	ours, _ := os.ReadFile("/proc/" + parent + "/auxv")
	theirs, _ := os.ReadFile("/proc/" + child + "/auxv")
	return string(ours) == string(theirs)
}

// peakMemory runs a command, and returns the most bytes that it and its plugins held at one time.
// It samples, which disturbs the run a little, and gives 0 on a system other than Linux.
func peakMemory(cmd *exec.Cmd) (peak float64, err error) {
	wait, err := start(cmd)
	if err != nil {
		return 0, err
	}
	ended := make(chan error)
	go func() {
		_, err := wait()
		ended <- err
	}()
	for ticks := time.Tick(2 * time.Millisecond); ; {
		select {
		case err := <-ended:
			return peak, err
		case <-ticks:
			together, alone := resident(strconv.Itoa(cmd.Process.Pid))
			peak = max(peak, together, alone)
		}
	}
}

const printVersions = `from importlib.metadata import version
print(*(name + " " + version(name) for name in "NumPy SciPy Numba JAX pandas PySCIPOpt".split()), sep=", ", end="")`

// describeMachine names the hardware, and the peers' versions if there is a Python.
func describeMachine(python string) string {
	text := fmt.Sprintf("Measured on %d cores", runtime.NumCPU())
	if model := field("/proc/cpuinfo", "model name"); model != "" {
		text += fmt.Sprintf(" of %s (family %s, model %s) with %.0f GB",
			model, field("/proc/cpuinfo", "cpu family"), field("/proc/cpuinfo", "model"), bytesOf("/proc/meminfo", "MemTotal")/1e9)
	}
	text += fmt.Sprintf(", %s/%s, %s.", runtime.GOOS, runtime.GOARCH, runtime.Version())
	if versions, err := output(exec.Command(python, "-c", printVersions)); err == nil {
		text += " Peers: " + string(versions) + "."
	}
	return text
}
