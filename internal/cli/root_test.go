package cli

import (
	"strings"
	"testing"

	"github.com/alecthomas/kong"

	"github.com/alphagame/alphagame/internal/base/parallel"
)

func TestEveryCommandHasAnExampleThatParses(t *testing.T) {
	for _, command := range newParser(&root{}, "").Model.Leaves(true) {
		examples := 0
		for line := range strings.Lines(command.Detail) {
			if !strings.HasPrefix(line, "\t") {
				continue
			}
			if args, found := strings.CutPrefix(strings.TrimSpace(line), "alphagame "); found {
				examples++
				args, _, _ = strings.Cut(args, " | ")
				args, _, _ = strings.Cut(args, " > ")
				if _, err := newParser(&root{}, "").Parse(joinNegatives(strings.Fields(args))); err != nil {
					t.Errorf("%s: %v", line, err)
				}
			}
		}
		if examples == 0 {
			t.Errorf("the help of %s has no example", command.FullPath())
		}
	}
}

type crashingCommand struct{}

func (crashingCommand) Run(*app) error {
	return parallel.Background(func() error { panic("a slip") })()
}

func TestPanicIsAnInternalError(t *testing.T) {
	var commands struct {
		Crash crashingCommand `cmd:""`
	}
	command, err := kong.Must(&commands).Parse([]string{"crash"})
	if err != nil {
		t.Fatal(err)
	}
	var stderr strings.Builder
	code := (&app{stderr: &stderr}).run(command)
	if text := stderr.String(); code != exitInternal || !strings.HasPrefix(text, "alphagame: internal error: a slip") || !strings.Contains(text, "root_test.go") {
		t.Errorf("exit %d with %s", code, text)
	}
}
