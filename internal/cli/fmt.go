package cli

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/render/progress"
)

type fmtCommand struct {
	Files []string `arg:"" optional:"" predictor:"game" help:"Files to rewrite. With none, or -, it reads standard input and prints."`
	Check bool     `help:"Change nothing. List the files that would change, and exit with 1 if there are any."`
}

func (fmtCommand) Help() string {
	return `Comments and meaning are kept. A file with a syntax error is left alone. With --encoding, a file that is not UTF-8 is converted, and nothing else about it changes.

Examples:

	alphagame fmt market.game
	alphagame fmt --check *.game
	alphagame fmt --encoding windows-1252 old.game`
}

// largestText is far beyond any game, and stops an endless stream from filling the memory.
const largestText = 64 << 20

func (c *fmtCommand) Run(ctx context.Context, a *app) error {
	if len(c.Files) == 0 {
		if progress.IsTerminal(a.stdin) {
			return errors.New("fmt needs a file, as in: alphagame fmt market.game")
		}
		c.Files = []string{"-"}
	}
	var changed []string
	var faults []error
	var piped any // formatted standard input, for JSON
	for _, path := range c.Files {
		formatted, differs, err := c.format(a, path)
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if err != nil {
			faults = append(faults, err)
			continue
		}
		if differs {
			changed = append(changed, path)
		}
		switch prints := path == "-" && !c.Check; {
		case prints && a.JSON:
			piped = string(formatted)
		case prints:
			_, _ = a.stdout.Write(formatted)
		case differs && !a.JSON:
			fmt.Fprintln(a.stdout, text.Safe(path))
		}
	}
	if a.JSON {
		result := document.Object{{"changed", changed}, {"text", piped}}
		if faults != nil {
			result = append(result, present.Diagnostics(errors.Join(faults...))...)
		}
		a.printJSON(nil, result)
	}
	if faults == nil && c.Check && changed != nil {
		return errAnswerIsNo
	}
	return errors.Join(faults...)
}

// format lays out one file, and rewrites it if that is wanted and changes anything.
func (c *fmtCommand) format(a *app, path string) (formatted []byte, differs bool, err error) {
	name := path
	if path == "-" {
		name = "<stdin>"
	}
	original, err := readText(a.stdin, path)
	if err != nil {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}
		return nil, false, dsl.Diagnostics{{Source: &dsl.Source{Name: name}, Message: fmt.Sprint("cannot read the game: ", err)}}
	}
	formatted, err = rewrite(name, original, a.Encoding)
	if err != nil {
		return nil, false, err
	}
	differs = !bytes.Equal(original, formatted)
	if differs && !c.Check && path != "-" {
		err = a.write(path, func(w io.Writer) error {
			_, err := w.Write(formatted)
			return err
		})
	}
	return formatted, differs, err
}

// rewrite lays out a game, or with an encoding only converts it, so that its stored sweeps keep their keys.
func rewrite(name string, original []byte, encoding string) ([]byte, error) {
	if encoding == "" {
		return dsl.Format(name, original)
	}
	converted, err := text.DecodeAll(original, encoding)
	if _, unconverted := text.DecodeAll(original, ""); unconverted == nil && (err == nil || errors.Is(err, text.ErrEncoding)) {
		return original, nil // to convert it twice would spoil it
	}
	if errors.Is(err, text.ErrEncoding) {
		return nil, fmt.Errorf("%s:%d: this line is not %s text; name another encoding", name, 1+bytes.Count(converted, []byte("\n")), encoding)
	}
	return converted, err
}

// readText reads a file, or stdin for "-".
func readText(stdin io.Reader, path string) ([]byte, error) {
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer func() { _ = file.Close() }()
		stdin = file
	}
	text, err := io.ReadAll(io.LimitReader(stdin, largestText+1))
	if len(text) > largestText {
		err = fmt.Errorf("it is larger than %d MB", largestText>>20)
	}
	return text, err
}
