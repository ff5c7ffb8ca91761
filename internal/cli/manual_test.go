package cli

import (
	"encoding/json"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/examples"
)

func readManual(t *testing.T) string {
	text, err := os.ReadFile("../../docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	return strings.ReplaceAll(string(text), "\r", "")
}

func TestManualsCommandsRunAndTheirKeysAreExplained(t *testing.T) {
	t.Parallel()
	manual, folder := readManual(t), t.TempDir()
	if _, err := examples.Write(folder); err != nil {
		t.Fatal(err)
	}
	blocks := regexp.MustCompile("(?s)```sh\n(.*?)```").FindAllStringSubmatch(manual, -1)
	if len(blocks) == 0 {
		t.Fatal("the manual has no commands")
	}
	for _, block := range blocks {
		for line := range strings.Lines(block[1]) {
			words := strings.Fields(line)
			cmd := exec.CommandContext(t.Context(), words[0], append(words[1:], "--json")...)
			var stderr strings.Builder
			cmd.Dir, cmd.Stderr = folder, &stderr
			output, err := cmd.Output()
			var result map[string]any
			if err != nil || json.Unmarshal(output, &result) != nil {
				t.Errorf("%s%v: %s", line, err, &stderr)
			}
			for key := range result {
				if !strings.Contains(manual, "`"+key+"`") {
					t.Errorf("%sthe manual lacks the key %s", line, key)
				}
			}
		}
	}
}

func TestManualHasEveryFlagOfItsCommands(t *testing.T) {
	manual := readManual(t)
	for _, command := range newParser(&root{}, "").Model.Children {
		if !strings.Contains(manual, "`"+command.Name) {
			t.Errorf("the manual lacks the command %s", command.Name)
		}
		_, section, hasSection := strings.Cut(manual, "\n## "+command.Name+"\n")
		section, _, _ = strings.Cut(section, "\n## ")
		for _, flag := range command.Flags {
			if hasSection && !strings.Contains(section, "--"+flag.Name) {
				t.Errorf("the manual lacks %s --%s", command.Name, flag.Name)
			}
		}
	}
}
