package docs_test

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/alphagame/alphagame/internal/cli"
	"github.com/alphagame/alphagame/plugins"
)

var (
	update = flag.Bool("update", false, "redraw the manual's figures")
	paper  = flag.Bool("paper", false, "run the commands of paper.md with all their trials, which takes minutes")
)

// The test binary is also the program alphagame, on the PATH.
func TestMain(m *testing.M) {
	plugins.ServeBuiltin()
	testscript.Main(m, map[string]func(){"alphagame": func() { os.Exit(cli.Main("")) }})
}

// TestSnippets follows each page as a reader would. The pages that are not here are run beside the code that they describe.
func TestSnippets(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip("the manual's commands need a POSIX shell")
	}
	for _, page := range []string{"README.md", "docs/tutorial.md", "docs/welfare.md", "docs/policy.md", "docs/plots.md", "docs/sweeps.md", "docs/paper.md"} {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			r := reader{T: t, folder: t.TempDir()}
			if page == "README.md" { // which is read in a clone
				r.check(os.CopyFS(filepath.Join(r.folder, "examples"), must(fs.Sub(repository, "examples"))))
			}
			r.follow(page)
			r.keepFigures(page)
		})
	}
}

// reader works through one page in a folder of its own.
type reader struct {
	*testing.T
	folder   string
	commands int
}

func (r *reader) check(err error) {
	r.Helper()
	if err != nil {
		r.Fatal(err)
	}
}

func (r *reader) follow(page string) {
	for _, block := range fenced.FindAllStringSubmatch(read(page), -1) {
		switch name, language, text := block[1], block[2], block[3]; {
		case language == "console":
			r.replay(text)
		case language == "sh":
			r.script(text)
		case name != "":
			r.save(name, text)
		}
	}
	if r.commands == 0 {
		r.Error("the page has no commands")
	}
}

// save writes a file that the page spells out. If the file exists, the page must be quoting it.
func (r *reader) save(name, text string) {
	path := filepath.Join(r.folder, name)
	existing, err := os.ReadFile(path)
	if err != nil {
		r.check(os.WriteFile(path, []byte(text), 0o600))
	} else if !strings.Contains(squeeze(string(existing)), squeeze(text)) {
		r.Errorf("%s does not hold:\n%s", name, text)
	}
}

// replay runs the commands of a transcript, each after "$ ", and compares what they print.
func (r *reader) replay(transcript string) {
	for _, step := range strings.Split("\n"+transcript, "\n$ ")[1:] {
		command, shown, _ := strings.Cut(step, "\n")
		printed, err := r.run(command)
		if err != nil {
			printed += fmt.Sprintf("[exit code %d]\n", err.ExitCode())
		}
		if !matches(shown, printed) || err != nil && !strings.Contains(shown, "[exit code") {
			r.Errorf("$ %s\n%s\nbut the page has:\n%s", command, printed, shown)
		}
	}
}

var (
	// elsewhere matches commands that install or test, and those that join a cluster's parts, which cli tests.
	elsewhere = regexp.MustCompile(`^(git|go test|go install|parallel|awk) |^cd alphagame`)
	// A command goes on after a backslash, and within quotes.
	shellCommand = regexp.MustCompile(`(\\\n|'[^']*'|[^\n])+\n`)
	trials       = regexp.MustCompile(`--trials \d+`)
)

// script runs commands whose output the page does not show. Each must succeed.
func (r *reader) script(text string) {
	for _, command := range shellCommand.FindAllString(text, -1) {
		if elsewhere.MatchString(command) {
			continue
		}
		if folder, found := strings.CutPrefix(command, "cd "); found {
			r.folder = filepath.Join(r.folder, strings.TrimSpace(folder))
			continue
		}
		if !*paper {
			command = trials.ReplaceAllString(command, "--trials 1")
		}
		if printed, err := r.run(strings.Replace(command, "go run ./cmd/alphagame", "alphagame", 1)); err != nil {
			r.Errorf("$ %s%s%v", command, printed, err)
		}
	}
}

func (r *reader) run(command string) (string, *exec.ExitError) {
	r.commands++
	shell := exec.CommandContext(r.Context(), "sh", "-c", command)
	shell.Dir = r.folder
	shell.Env = append(os.Environ(), "GORACE="+cmp.Or(os.Getenv("GORACE"), "atexit_sleep_ms=0"))
	printed, err := shell.CombinedOutput()
	exit, exited := errors.AsType[*exec.ExitError](err)
	if !exited {
		r.check(err)
	}
	return string(printed), exit
}

var figure = regexp.MustCompile(`!\[.*\]\((?:docs/)?(\w+\.svg)\)`)

// keepFigures checks that the page's own commands draw each of its figures.
func (r *reader) keepFigures(page string) {
	for _, match := range figure.FindAllStringSubmatch(read(page), -1) {
		drawn, err := os.ReadFile(filepath.Join(r.folder, match[1]))
		r.check(err)
		if *update {
			r.check(os.WriteFile(match[1], drawn, 0o644))
		}
	}
}
