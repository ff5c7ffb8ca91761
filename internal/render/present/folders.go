package present

import (
	"cmp"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"sync"
)

// A report is for passing on, so it names files without the author's folders.

// root is how an absolute path starts, on any system.
const root = `(?:[A-Za-z]:|~)?[/\\]`

var (
	// quotedFolder matches the folder of an absolute path in quotes, which may hold spaces, after the opening quote.
	quotedFolder = sync.OnceValue(func() *regexp.Regexp {
		return regexp.MustCompile(`(["'“‘])` + root + `(?:[^"'“”’\n]|\pL['’]\pL)*[/\\]`)
	})
	// bareFolder is the same for a path that starts a word.
	bareFolder = sync.OnceValue(func() *regexp.Regexp { return regexp.MustCompile(`(^|[\s(=])` + root + `[^\s"'()]+[/\\]`) })
)

// withoutFolder cuts the paths in a message down to their files' names. Known folders go first, since one
// with a space in it cannot be told from the words around it.
func (f *findings) withoutFolder(message string) string {
	var folders []string
	for _, path := range append(f.game.Files(), f.game.Source().Name) {
		folders = append(folders, filepath.Dir(path))
	}
	for _, find := range []func() (string, error){os.Getwd, os.UserHomeDir} {
		if folder, err := find(); err == nil {
			folders = append(folders, folder)
		}
	}
	slices.SortFunc(folders, func(a, b string) int { return cmp.Compare(len(b), len(a)) })
	for _, folder := range folders {
		if folder != filepath.Dir(folder) { // neither . nor a root
			message = regexp.MustCompile(`(^|[\s(="'“‘])`+regexp.QuoteMeta(folder+string(filepath.Separator))).ReplaceAllString(message, "$1")
		}
	}
	return bareFolder().ReplaceAllString(quotedFolder().ReplaceAllString(message, "$1"), "$1")
}
