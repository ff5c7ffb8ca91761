package cli

import (
	"bufio"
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
	code := (&app{stdout: bufio.NewWriter(&stderr), stderr: &stderr}).run(command)
	if text := stderr.String(); code != exitInternal || !strings.HasPrefix(text, "alphagame: internal error: a slip") || !strings.Contains(text, "root_test.go") {
		t.Errorf("exit %d with %s", code, text)
	}
}

func TestOnlyTheNamedCommandIsBuilt(t *testing.T) {
	all := newParser(&root{}, "").Model.Children
	for _, command := range all {
		built := newParser(&root{}, "", otherCommands([]string{command.Name})...).Model.Children
		if len(built) != 1 || built[0].Name != command.Name || len(built[0].Flags) != len(command.Flags) {
			t.Errorf("for %s, %d commands were built, or not its flags", command.Name, len(built))
		}
	}
	for _, args := range [][]string{nil, {"--help"}, {"slove"}, {"version"}} {
		if built := newParser(&root{}, "", otherCommands(args)...).Model.Children; len(built) != len(all) {
			t.Errorf("for %q, %d commands of %d were built", args, len(built), len(all))
		}
	}
}
