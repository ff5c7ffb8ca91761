package cli

import (
	"errors"
	"fmt"
	"strings"
	"time"

	"github.com/alphagame/alphagame/internal/base/text"
)

// commonFlags are the flags of every command.
type commonFlags struct {
	Set      []string      `group:"common" sep:"none" placeholder:"NAME=VALUE" help:"Replace a parameter, or one entry such as b[3]. May be repeated."`
	Seed     uint64        `group:"common" default:"1" help:"Seed of every random draw."`
	JSON     bool          `group:"common" name:"json" help:"Print the result as one JSON object."`
	LaTeX    bool          `group:"common" name:"latex" help:"Print the result's tables as LaTeX, and its words as comments."`
	Encoding string        `group:"common" placeholder:"NAME" help:"The encoding of a file named here that is not UTF-8, such as windows-1252."`
	Timeout  time.Duration `group:"common" placeholder:"30s" help:"Stop after this long, with the best result so far."`
	Threads  int           `group:"common" placeholder:"N" help:"Use at most N processors. The result is the same."`
}

// gameFile is the argument of a command that studies one game.
type gameFile struct {
	File string `arg:"" predictor:"game" help:"A .game file."`
}

func (f commonFlags) check() error {
	const mostThreads = 4096
	if f.Timeout < 0 {
		return errors.New("--timeout must not be negative")
	}
	if f.Threads < 0 || f.Threads > mostThreads {
		return fmt.Errorf("--threads must be from 1 to %d", mostThreads)
	}
	return nil
}

func positive(flag string, value float64) error {
	if value > 0 && text.Finite(value) {
		return nil
	}
	return fmt.Errorf("%s must be a number above 0", flag)
}

// notNegative checks a flag that may be absent.
func notNegative(flag string, value *float64) error {
	if value == nil || *value >= 0 && text.Finite(*value) {
		return nil
	}
	return fmt.Errorf("%s must be a number from 0 up", flag)
}

// assignments reads the values of a repeated flag of the form name=value. The last value for a name wins.
func assignments(flag string, items []string) (map[string]string, error) {
	values := make(map[string]string, len(items))
	for _, item := range items {
		name, value, found := strings.Cut(item, "=")
		if name, value = strings.TrimSpace(name), strings.TrimSpace(value); !found || name == "" {
			return nil, fmt.Errorf("%s takes name=value, not %q", flag, item)
		}
		values[name] = value
	}
	return values, nil
}

// showFlag is for the commands that give the figures of a profile.
type showFlag struct {
	Show []string `sep:"none" placeholder:"NAME" help:"Also give the value of a let. May be repeated."`
}
