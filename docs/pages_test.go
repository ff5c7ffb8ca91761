// Package docs_test keeps the manual true: it follows its links, and runs its commands.
package docs_test

import (
	"io/fs"
	"os"
	"path"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// repository is where every path in these tests starts.
var repository = os.DirFS("..")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func read(name string) string {
	return strings.ReplaceAll(string(must(fs.ReadFile(repository, name))), "\r", "")
}

func pages() []string {
	return slices.Concat([]string{"README.md"}, must(fs.Glob(repository, "docs/*.md")), must(fs.Glob(repository, "docs/*/*.md")))
}

var (
	// fenced matches a block of code with its language, and with the file name that may introduce it.
	fenced      = regexp.MustCompile("(?s)(?:`([\\w./]+)`:\n\n)?```(\\w*)\n(.*?)```")
	inlineCode  = regexp.MustCompile("`[^`]*`")
	link        = regexp.MustCompile(`\]\(([^)#]*)#?([^)]*)\)`)
	heading     = regexp.MustCompile(`(?m)^#+ (.*)$`)
	punctuation = regexp.MustCompile(`[^\pL\pN _-]`)
)

func prose(page string) string { return fenced.ReplaceAllString(read(page), "") }

// anchors returns the names that GitHub gives to a page's headings.
func anchors(page string) (names []string) {
	for _, match := range heading.FindAllStringSubmatch(prose(page), -1) {
		names = append(names, strings.ReplaceAll(punctuation.ReplaceAllString(strings.ToLower(match[1]), ""), " ", "-"))
	}
	return names
}

func TestLinksLeadSomewhere(t *testing.T) {
	for _, page := range pages() {
		for _, match := range link.FindAllStringSubmatch(inlineCode.ReplaceAllString(prose(page), ""), -1) {
			target, anchor := page, match[2]
			if strings.Contains(match[1], "://") {
				continue
			} else if match[1] != "" {
				target = path.Join(path.Dir(page), match[1])
			}
			if _, err := fs.Stat(repository, target); err != nil {
				t.Errorf("%s links to %s, which does not exist", page, target)
			} else if anchor != "" && !slices.Contains(anchors(target), anchor) {
				t.Errorf("%s links to %s#%s, which has no such heading", page, target, anchor)
			}
		}
	}
}

func TestReadmeListsEveryPage(t *testing.T) {
	readme := read("README.md")
	for _, page := range pages()[1:] {
		if !strings.Contains(readme, "]("+page+") |") {
			t.Errorf("the README's table lacks %s", page)
		}
	}
}

func TestLibrarySnippetsAreRunnableExamples(t *testing.T) {
	var examples string
	for _, name := range must(fs.Glob(repository, "*/example_test.go")) {
		examples += squeeze(read(name))
	}
	snippets := 0
	for _, block := range fenced.FindAllStringSubmatch(read("docs/library.md"), -1) {
		if block[2] != "go" {
			continue
		}
		if snippets++; !strings.Contains(examples, squeeze(block[3])) {
			t.Errorf("no example_test.go has:\n%s", block[3])
		}
	}
	if snippets == 0 {
		t.Error("the page has no Go")
	}
}

// squeeze makes text the same however it is wrapped, indented or aligned.
func squeeze(text string) string { return strings.Join(strings.Fields(text), " ") }
