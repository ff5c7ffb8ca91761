package sweep

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"path/filepath"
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

// readInputs digests every file that an instance could read: those that the sample did read, and those that are named
// in quotes. So a key is known without loading its instance.
func (s *Sweep) readInputs() error {
	text, err := s.files.read(s.plan.Path)
	if err != nil {
		return err
	}
	file, err := dsl.Parse(s.plan.Path, text) // for the text in UTF-8, with plain line breaks
	if err != nil {
		return err
	}
	files := digester{files: &s.files, folder: filepath.Dir(s.plan.Path), known: map[string]string{}}
	game := fmt.Sprintf("%x %s", sha256.Sum256([]byte(file.Source.Text)), files.named(dsl.Quoted(file.Source.Text)...))
	game += s.plan.Memory.Digest
	s.inputs, s.former = inputs{game, map[string]string{}}, inputs{game, map[string]string{}}
	values := slices.Collect(maps.Values(s.plan.Set))
	for _, axis := range s.plan.Axes {
		values = append(values, axis.Values...)
	}
	for _, value := range slices.DeleteFunc(values, isNumber) {
		quoted := files.named(dsl.Quoted(value)...)
		if strings.Contains(value, `"`) {
			s.inputs.values[value], s.former.values[value] = quoted, quoted
		} else {
			bare := files.named(value) // a parameter that is text may be set without quotes
			s.inputs.values[value], s.former.values[value] = bare+quoted, bare
		}
	}
	for _, path := range s.Sample.Files() {
		if _, named := files.known[filepath.Clean(path)]; !named {
			s.inputs.game += files.digest(path)
		}
	}
	return files.err
}

// digester digests each file once, and keeps the faults.
type digester struct {
	files  *snapshot
	folder string
	known  map[string]string // by clean path
	err    error
}

// named digests those of some texts that name files, as seen from the game's folder.
func (d *digester) named(texts ...string) (digests string) {
	for _, name := range texts {
		path := filepath.FromSlash(strings.ReplaceAll(name, `\`, "/"))
		if !filepath.IsAbs(path) {
			path = filepath.Join(d.folder, path)
		}
		digests += d.digest(path)
	}
	return digests
}

func (d *digester) digest(path string) string {
	digest, known := d.known[filepath.Clean(path)]
	if !known {
		var err error
		digest, err = d.files.digest(path)
		d.known[filepath.Clean(path)], d.err = digest, cmp.Or(d.err, err)
	}
	return digest
}

// key names a run by everything that decides its row.
func (s *Sweep) key(run int, in inputs) string {
	instance, variant := s.locate(run)
	options := s.options(instance)
	digest := sha256.New()
	fmt.Fprintf(digest, "%s %d %d %q", in.game, instance%s.plan.Trials, options.Seed, s.variants[variant].identity)
	if s.plan.Best {
		fmt.Fprint(digest, " best potential")
	}
	for _, name := range slices.Sorted(maps.Keys(options.Set)) {
		fmt.Fprintf(digest, " %q %q %s", name, options.Set[name], in.values[options.Set[name]])
	}
	return fmt.Sprintf("%s%x", keyVersion, digest.Sum(nil))[:keyLength]
}
