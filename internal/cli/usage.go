package cli

import (
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"runtime"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"

	"github.com/alecthomas/kong"

	"github.com/alphagame/alphagame/internal/base/text"
)

const description = `Proves how close a continuous game is to a potential game, finds its equilibria, and verifies them.

To begin:

	alphagame examples partners
	alphagame alpha partners.game
	alphagame solve partners.game`

func newParser(commands *root, version string, ignored ...string) *kong.Kong {
	return kong.Must(commands,
		kong.IgnoreFields(ignored...),
		kong.Name("alphagame"),
		kong.Description(description),
		kong.Vars{"version": versionLine(version)},
		kong.HelpOptions{Compact: true, FlagsLast: true, NoExpandSubcommands: true, WrapUpperBound: 100},
		kong.Groups{"common": "Flags of every command:", "studies": "Studies:", "tools": "Tools:"},
		kong.KindMapper(reflect.Int, kong.MapperFunc(decodeDecimal)),
		kong.KindMapper(reflect.Uint64, kong.MapperFunc(decodeDecimal)),
		kong.TypeMapper(reflect.TypeFor[time.Duration](), kong.MapperFunc(decodeDuration)),
	)
}

// otherCommands returns a pattern for the commands that args do not name, or none if they name none.
// Building the flags of all would take a tenth of the time of a small game.
func otherCommands(args []string) []string {
	var others []string
	named := false
	for field := range reflect.TypeFor[root]().Fields() {
		if _, isCommand := field.Tag.Lookup("cmd"); !isCommand {
			continue
		}
		if len(args) > 0 && args[0] == strings.ToLower(field.Name) {
			named = true
		} else {
			others = append(others, field.Name)
		}
	}
	if !named {
		return nil
	}
	return []string{`^root\.(` + strings.Join(others, "|") + `)$`}
}

// decodeDecimal reads an integer in base 10. The parser's own would take 010 for 8, and refuse 08.
func decodeDecimal(ctx *kong.DecodeContext, target reflect.Value) error {
	var digits string
	if err := ctx.Scan.PopValueInto("number", &digits); err != nil {
		return err
	}
	if n, err := strconv.ParseInt(digits, 10, 0); err == nil && target.CanInt() {
		target.SetInt(n)
	} else if n, err := strconv.ParseUint(digits, 10, 64); err == nil && target.CanUint() {
		target.SetUint(n)
	} else {
		return fmt.Errorf("expected a whole number from 0 up, not %q", digits)
	}
	return nil
}

var errDuration = errors.New("--timeout takes a number with a unit, such as 30s, 5m or 1h")

func decodeDuration(ctx *kong.DecodeContext, target reflect.Value) error {
	var written string
	missing := ctx.Scan.PopValueInto("duration", &written)
	duration, err := time.ParseDuration(written)
	if missing != nil || err != nil {
		return errDuration
	}
	target.SetInt(int64(duration))
	return nil
}

// parse fills in commands. It prints and exits by itself for --help, --version and a shell's request to complete.
func parse(commands *root, version string, args []string) (*kong.Context, error) {
	parser := newParser(commands, version, otherCommands(args)...)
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
	if errors.Is(fault, errDuration) {
		return errDuration
	}
	if command := fault.Context.Selected(); command != nil {
		if name, value, found := strayAssignment(fault.Context); found {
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

var assignment = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`^(--)?([\pL_][\pL\pN_]*)=(.+)$`) })

// strayAssignment finds out whether the parser stopped at an argument such as c=2 or --c=2 that is no flag, nor a misspelt one.
func strayAssignment(parsed *kong.Context) (name, value string, found bool) {
	rest := parsed.Path[len(parsed.Path)-1].Remainder()
	if len(rest) == 0 {
		return "", "", false
	}
	parts := assignment().FindStringSubmatch(rest[0])
	if parts == nil {
		return "", "", false
	}
	var flags []string
	for _, flag := range parsed.Flags() {
		flags = append(flags, flag.Name)
	}
	_, misspelt := text.Nearest(parts[2], flags)
	return parts[2], parts[3], parts[1] == "" || !misspelt && !slices.Contains(flags, parts[2])
}

func versionLine(version string) string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "" {
		version = info.Main.Version
	}
	return fmt.Sprintf("alphagame %s (%s, %s/%s)", version, runtime.Version(), runtime.GOOS, runtime.GOARCH)
}
