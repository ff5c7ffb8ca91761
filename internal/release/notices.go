package main

import (
	"fmt"
	"os"
	"slices"
	"strings"
)

const preface = `alphagame includes the software below, unmodified, under the terms that follow each name.
To get the source of a module, run: go mod download NAME@VERSION

Portions of this software are copyright The FreeType Project (www.freetype.org), and are used under the FreeType License.
`

var licencePatterns = []string{"LICEN[CS]E*", "Licen[cs]e*", "COPYING*", "NOTICE*", "PATENTS", "THIRD_PARTY_LICENSES/*", "licenses/ftl.txt"}

// notices gathers the licences of Go and of every module that the target's program links.
func (t target) notices() (file, error) {
	toolchain, err := t.goTool("env", "GOROOT")
	if err != nil {
		return file{}, err
	}
	list, err := t.goTool("list", "-deps", "-f", "{{with .Module}}{{if not .Main}}{{.Path}}@{{.Version}}\t{{.Dir}}{{end}}{{end}}", program)
	if err != nil {
		return file{}, err
	}
	modules := slices.Compact(slices.Sorted(strings.SplitSeq(list, "\n")))
	text := []byte(preface)
	for _, line := range append([]string{"The Go standard library\t" + toolchain}, modules...) {
		name, folder, _ := strings.Cut(line, "\t")
		licences, err := readMatching(os.DirFS(folder), licencePatterns...)
		if err != nil {
			return file{}, err
		}
		if len(licences) == 0 {
			return file{}, fmt.Errorf("%s has no licence file in %s", name, folder)
		}
		for _, licence := range licences {
			text = fmt.Appendf(text, "\n==== %s: %s\n\n%s", name, licence.name, licence.data)
		}
	}
	return file{name: "THIRD_PARTY_NOTICES.txt", data: text}, nil
}
