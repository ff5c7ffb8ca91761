package gametext

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/interp"
)

const (
	// signature is the first line of a copy, and tells it from a game that a person wrote.
	signature = "# Written by alphagame alpha --out, which may replace this file.\n"
	// heading starts the comment above the statements that were added.
	heading = "# The best potential that was found"
)

// Kind is that of a copy's file.
var Kind = atomicfile.Kind{
	Name: "a game that alpha --out wrote", Extensions: []string{".game"},
	Mark: `\A\x{feff}?` + regexp.QuoteMeta(strings.TrimSpace(signature)),
}

// Copy is a game's file with its best potential declared.
type Copy struct {
	Text string
	Data []Data
}

// NewCopy writes a game, as it was loaded with a seed, for the file at path. If only the integral is as good as the
// best potential, the copy declares none. It is an error if the copy would not load.
func NewCopy(ctx context.Context, game *interp.Game, best *analysis.Best, seed uint64, path string) (Copy, error) {
	c, err := compose(game, best.Written(), seed, path)
	if err == nil {
		_, err = c.load(ctx, seed, path)
	}
	if err != nil {
		return c, fmt.Errorf("cannot write the potential to %s: %w", path, firstMessage(err))
	}
	return c, nil
}

func compose(game, fitted *interp.Game, seed uint64, path string) (c Copy, err error) {
	source := game.Source().Text
	kept := fitted != nil && fitted.Compiled().Model.Potential == game.Compiled().Model.Potential
	if !kept {
		source = withoutPotential(game.Source())
	}
	source, err = relocate(game, strings.TrimPrefix(source, signature), filepath.Dir(path))
	c.Text = signature + strings.TrimSpace(source) + "\n"
	if err != nil || fitted == nil || kept {
		return c, err
	}
	statements, err := inline(newScript(fitted, source))
	if err != nil && path != "-" {
		statements, c.Data, err = tabulate(newScript(fitted, source), strings.TrimSuffix(filepath.Base(path), filepath.Ext(path)))
	}
	c.Text += fmt.Sprintf("\n%s, for these parameters and --seed %d.\n%s", heading, seed, statements)
	return c, err
}

type memoryFile struct{ *bytes.Reader }

func (memoryFile) Close() error { return nil }

// load compiles the copy as if it had been saved.
func (c Copy) load(ctx context.Context, seed uint64, path string) (*interp.Game, error) {
	open := func(name string) (io.ReadSeekCloser, error) {
		for _, data := range c.Data {
			if name == filepath.Join(filepath.Dir(path), data.Name) {
				var contents bytes.Buffer
				err := data.Write(&contents)
				return memoryFile{bytes.NewReader(contents.Bytes())}, err
			}
		}
		if info, err := os.Stat(name); err == nil && !info.Mode().IsRegular() {
			return nil, fmt.Errorf("%s is not an ordinary file, so it cannot be read again", name)
		}
		return os.Open(name)
	}
	return interp.Compile(ctx, path, []byte(c.Text), interp.Options{Seed: seed, Open: open})
}

// added matches the names that this package declares.
var added = regexp.MustCompile(`^phi\d*_[a-z]*\d+$`)

// own returns the statement that declares a game's potential, after those that an earlier copy added for it.
func own(source *dsl.Source) (spans []dsl.Span) {
	file, err := dsl.Parse(source.Name, []byte(source.Text))
	if err != nil {
		return nil // it cannot be, since the game has loaded
	}
	from := strings.LastIndex(source.Text, "\n"+heading)
	if from >= 0 {
		line, _, _ := strings.Cut(source.Text[from+1:], "\n")
		spans = append(spans, dsl.Span{Start: from, End: from + 1 + len(line)})
	}
	for _, statement := range file.Statements {
		switch s := statement.(type) {
		case *dsl.Definition:
			if from >= 0 && s.Start > from && added.MatchString(s.Symbol.Name) {
				spans = append(spans, s.Span)
			}
		case *dsl.Potential:
			return append(slices.DeleteFunc(spans, func(span dsl.Span) bool { return span.Start > s.Start }), s.Span)
		}
	}
	return nil
}

func withoutPotential(source *dsl.Source) string {
	rest := source.Text
	for _, span := range slices.Backward(own(source)) {
		rest = rest[:span.Start] + strings.TrimPrefix(rest[span.End:], "\n")
	}
	return rest
}

// relocate rewrites the relative paths of a game's data, as they are seen from another folder.
func relocate(game *interp.Game, source, folder string) (string, error) {
	var replacements []string
	for _, written := range dsl.Quoted(source) {
		file := filepath.Join(filepath.Dir(game.Source().Name), filepath.FromSlash(written))
		if filepath.IsAbs(written) || !slices.Contains(game.Files(), file) {
			continue
		}
		path, err := seenFrom(folder, file)
		if err != nil {
			return "", err
		}
		quoted, err := quote(filepath.ToSlash(path))
		if err != nil {
			return "", err
		}
		for _, opening := range `"“”„'‘` {
			for _, closing := range `"“”'’` {
				replacements = append(replacements, string(opening)+written+string(closing), quoted)
			}
		}
	}
	return strings.NewReplacer(replacements...).Replace(source), nil
}

// seenFrom returns a relative path, unless that would climb out of a linked folder, where ".." has two meanings.
func seenFrom(folder, file string) (string, error) {
	file, err := filepath.Abs(file)
	if err != nil {
		return "", err
	}
	folder, err = filepath.Abs(folder)
	if err != nil {
		return "", err
	}
	target, _ := filepath.EvalSymlinks(folder)
	if path, err := filepath.Rel(folder, file); err == nil && (target == folder || filepath.IsLocal(path)) {
		return path, nil
	}
	return file, nil
}
