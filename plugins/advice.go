package plugins

import (
	"bufio"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"strings"
	"syscall"
)

// The system's words for a script that does not start seldom name the repair. These do.

const lineEndAdvice = "its #! line ends with a carriage return, so save it with Unix line ends"

// launchFault explains why the system would not run a program.
func launchFault(path string, err error) error {
	switch {
	case hasWindowsLineEnds(path):
		return errors.New("could not start: " + lineEndAdvice)
	case errors.Is(err, fs.ErrNotExist):
		return fmt.Errorf("could not start: %s, or the interpreter on its #! line, does not exist", path)
	case errors.Is(err, syscall.ENOEXEC):
		return fmt.Errorf("could not start: %s is no program for this machine; a script must begin with a line such as #!/usr/bin/env python3", path)
	default:
		return fmt.Errorf("could not start: %w", err)
	}
}

// startAdvice returns a clause on why a program crashed before it began serving, or nothing.
func startAdvice(path, output string) string {
	switch {
	case strings.Contains(output, "No module named 'alphagame"):
		return "; install the package alphagame for the interpreter on its #! line, and import from alphagame.plugin"
	case strings.Contains(output, "No module named"):
		return "; activate a Python environment that has the module, or put that interpreter on its #! line"
	case hasWindowsLineEnds(path):
		return "; " + lineEndAdvice
	default:
		return ""
	}
}

func hasWindowsLineEnds(script string) bool {
	file, err := os.Open(script)
	if err != nil {
		return false
	}
	defer func() { _ = file.Close() }()
	line, _ := bufio.NewReader(file).ReadSlice('\n')
	return strings.HasPrefix(string(line), "#!") && strings.HasSuffix(string(line), "\r\n")
}
