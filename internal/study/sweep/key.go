package sweep

import (
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/dsl"
)

// keyVersion starts every key. The letter keeps a spreadsheet from reading one as a number.
const (
	keyVersion = "v1-"
	keyLength  = len(keyVersion) + 16
)

// inputs holds digests of what a sweep reads. They are of contents and not of paths,
// so a folder can be moved, or copied to the nodes of a cluster.
type inputs struct {
	game   string            // the text, and the files that it names
	values map[string]string // the files that each set or varied value names
}

func readInputs(plan Plan, text []byte) (inputs, error) {
	folder := filepath.Dir(plan.Path)
	file, err := dsl.Parse(plan.Path, text) // for the text in UTF-8, with plain line breaks
	if err != nil {
		return inputs{}, err
	}
	named, err := digestNamed(folder, file.Source.Text)
	if err != nil {
		return inputs{}, err
	}
	in := inputs{game: fmt.Sprintf("%x %s", sha256.Sum256([]byte(file.Source.Text)), named), values: map[string]string{}}
	values := slices.Collect(maps.Values(plan.Set))
	for _, axis := range plan.Axes {
		values = append(values, axis.Values...)
	}
	for _, value := range values {
		if isNumber(value) {
			continue
		}
		text := value
		if !strings.Contains(value, `"`) { // a parameter that is text may be set without quotes
			text = `"` + value + `"`
		}
		if in.values[value], err = digestNamed(folder, text); err != nil {
			return inputs{}, err
		}
	}
	return in, nil
}

var quotedOrComment = regexp.MustCompile(`"([^"”\n]*)["”]|[“”„]([^"“”\n]*)["“”]|['‘]([^'’\n]*)['’]|#.*`)

// digestNamed digests each file that is named in quotes. A game has no other way to reach a file.
func digestNamed(folder, text string) (string, error) {
	var digests []string
	for _, match := range quotedOrComment.FindAllStringSubmatch(text, -1) {
		path := filepath.FromSlash(strings.ReplaceAll(strings.Join(match[1:], ""), `\`, "/"))
		if !filepath.IsAbs(path) {
			path = filepath.Join(folder, path)
		}
		digest, err := digestFile(path)
		if err != nil {
			return "", err
		}
		digests = append(digests, digest)
	}
	return strings.Join(digests, ""), nil
}

// digestFile returns nothing for a path that is no ordinary file.
func digestFile(path string) (string, error) {
	if info, err := os.Stat(path); err != nil || !info.Mode().IsRegular() {
		return "", nil
	}
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	digest := sha256.New()
	_, err = io.Copy(digest, file)
	return fmt.Sprintf("%x", digest.Sum(nil)), err
}

// key names a run by everything that decides its row.
func (s *Sweep) key(run int) string {
	instance, variant := s.locate(run)
	options := s.options(instance)
	digest := sha256.New()
	fmt.Fprintf(digest, "%s %d %d %q", s.inputs.game, instance%s.plan.Trials, options.Seed, s.variants[variant].identity)
	for _, name := range slices.Sorted(maps.Keys(options.Set)) {
		fmt.Fprintf(digest, " %q %q %s", name, options.Set[name], s.inputs.values[options.Set[name]])
	}
	return fmt.Sprintf("%s%x", keyVersion, digest.Sum(nil))[:keyLength]
}
