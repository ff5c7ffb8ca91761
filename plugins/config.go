package plugins

import (
	"fmt"
	"io"
	"os"
	"time"
)

const (
	hangVariable         = "ALPHAGAME_HANG_TIMEOUT"
	outputVariable       = "ALPHAGAME_SOLVER_OUTPUT"
	defaultHangTimeout   = 15 * time.Second
	defaultCancelTimeout = 3 * time.Second
)

// Config says how to run a plugin. The zero value is ready for use.
type Config struct {
	// InProcess runs a built-in solver in the caller's process, which saves its start and a transfer of each game.
	// The other fields then have no effect on it, and a [Failure] has the start for its profile.
	InProcess bool
	// Trace sends every iteration to Problem.Report. Otherwise Report hears of a small game's first few,
	// then of ten a second, or fewer beyond 100,000 actions.
	Trace bool
	// Output receives what the plugin prints, as it does so. Nil means standard error if ALPHAGAME_SOLVER_OUTPUT
	// is 1, and otherwise nowhere. A [Failure] holds the last lines in any case.
	Output io.Writer
	// HangTimeout is how long a plugin may take to start, or stay silent while the host waits for it.
	// The SDKs send heartbeats while a solver uses the processor or reports progress, so only one that does
	// neither is silent. Zero means the duration in ALPHAGAME_HANG_TIMEOUT, or else 15 seconds.
	HangTimeout time.Duration
	// CancelTimeout is how long a cancelled plugin has to return its result, with as much again for every
	// 300,000 actions. Zero means 3 seconds.
	CancelTimeout time.Duration
}

func (c Config) withDefaults() (Config, error) {
	if c.Output == nil && os.Getenv(outputVariable) == "1" {
		c.Output = os.Stderr
	}
	if c.CancelTimeout <= 0 {
		c.CancelTimeout = defaultCancelTimeout
	}
	if c.HangTimeout > 0 {
		return c, nil
	}
	c.HangTimeout = defaultHangTimeout
	if text := os.Getenv(hangVariable); text != "" {
		var err error
		if c.HangTimeout, err = time.ParseDuration(text); err != nil || c.HangTimeout <= 0 {
			return c, fmt.Errorf("%s must be a duration such as 30s or 10m, not %q", hangVariable, text)
		}
	}
	return c, nil
}

func (c Config) cancelTimeout(actions int) time.Duration {
	return seconds(c.CancelTimeout.Seconds() * (1 + float64(actions)/300_000)).Round(time.Millisecond)
}

// progressInterval grows with the profile, to keep copying it under a few percent of the time.
func (c Config) progressInterval(actions int) time.Duration {
	if c.Trace {
		return 0
	}
	return max(100*time.Millisecond, time.Duration(actions)*time.Microsecond)
}

func (c Config) heartbeatInterval() time.Duration {
	return min(max(c.HangTimeout/10, time.Millisecond), time.Second)
}
