package cli

import (
	"errors"
	"fmt"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/alphagame/alphagame/internal/base/text"
)

const description = `Proves how close a continuous game is to a potential game, finds its equilibria, and verifies them.

To begin:

	alphagame examples partners
	alphagame alpha partners.game
	alphagame solve partners.game`

func newParser(commands *root, version string) *kong.Kong {
	return kong.Must(commands,
		kong.Name("alphagame"),
		kong.Description(description),
		kong.Vars{"version": versionLine(version)},
		kong.HelpOptions{Compact: true, FlagsLast: true, NoExpandSubcommands: true, WrapUpperBound: 100},
		kong.Groups{"common": "Flags of every command:", "studies": "Studies:", "tools": "Tools:"},
	)
}

// parse fills in commands. It prints and exits by itself for --help, --version and a shell's request to complete.
func parse(commands *root, version string, args []string) (*kong.Context, error) {
	parser := newParser(commands, version)
	completeIfAsked(parser)
	if len(args) > 0 && args[0] == "help" {
		args = append(slices.Clone(args[1:]), "--help")
	}
	if slices.Equal(args, []string{"version"}) {
		args = []string{"--version"}
	}
	command, err := parser.Parse(joinNegatives(args))
	if fault, ok := errors.AsType[*kong.ParseError](err); ok {
		return nil, usageError(fault, args)
	} else if err != nil {
		return nil, err
	}
	return command, commands.check()
}

var negative = regexp.MustCompile(`^-[0-9.]`)

// joinNegatives turns "--at -1,2" into "--at=-1,2", lest the value be taken for a flag.
func joinNegatives(args []string) (joined []string) {
	for k, arg := range args {
		if arg == "--" {
			return append(joined, args[k:]...)
		}
		if last := len(joined) - 1; last >= 0 && negative.MatchString(arg) &&
			strings.HasPrefix(joined[last], "--") && !strings.Contains(joined[last], "=") {
			joined[last] += "=" + arg
		} else {
			joined = append(joined, arg)
		}
	}
	return joined
}

// usageError adds what to do next to the parser's complaint.
func usageError(fault *kong.ParseError, args []string) error {
	if strings.HasPrefix(fault.Error(), "--timeout:") {
		return errors.New("--timeout takes a number with a unit, such as 30s, 5m or 1h")
	}
	if command := fault.Context.Selected(); command != nil {
		if name, value, found := strayAssignment(fault, args); found {
			return fmt.Errorf("%s has no flag or argument %s\n  hint: to change a parameter of the game, write --set %[2]s=%s", command.Name, name, value)
		}
		return fmt.Errorf("%w\n  usage: alphagame %s\n  hint: %s --help shows the flags, and examples",
			fault, command.Summary(), strings.TrimSuffix(command.FullPath(), " list"))
	}
	var known []string
	for _, command := range fault.Context.Model.Children {
		known = append(known, command.Name)
	}
	list := "\n  commands: " + strings.Join(known, ", ") + "\n  hint: "
	switch {
	case len(args) == 0:
		return errors.New("a command is needed" + list + "alphagame --help says what each does, and how to begin")
	case strings.HasPrefix(args[0], "-"):
		return fmt.Errorf("%w%sthe command comes first, as in: alphagame solve market.game --json", fault, list)
	case strings.HasSuffix(args[0], ".game"):
		return fmt.Errorf("a command must come before the file%stry: alphagame solve %s", list, args[0])
	}
	if near, found := text.Nearest(args[0], known); found {
		return fmt.Errorf("unknown command %q%sdid you mean %s?", args[0], list, near)
	}
	return fmt.Errorf("unknown command %q%salphagame --help says what each does", args[0], list)
}

var assignment = regexp.MustCompile(`^(--)?([\pL_][\pL\pN_]*)=(.+)$`)

// strayAssignment finds a refused argument such as c=2 or --c=2, unless it looks like a misspelt flag.
func strayAssignment(fault *kong.ParseError, args []string) (name, value string, found bool) {
	complaint := fault.Error()
	for _, arg := range args {
		parts := assignment.FindStringSubmatch(arg)
		if parts == nil {
			continue
		}
		unknownFlag := "unknown flag --" + parts[2]
		if complaint == "unexpected argument "+arg || complaint == unknownFlag || complaint == unknownFlag+`, did you mean "-h"?` {
			return parts[2], parts[3], true
		}
	}
	return "", "", false
}

func versionLine(version string) string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		version = info.Main.Version
	}
	return fmt.Sprintf("alphagame %s (%s, %s/%s)", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
