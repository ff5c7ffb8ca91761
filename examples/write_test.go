package examples

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/interp"
)

func TestEachExampleWorksAlone(t *testing.T) {
	for _, example := range List() {
		t.Run(example.Name, func(t *testing.T) {
			if !strings.HasPrefix(contents(example.Name+extension), "# ") || !strings.HasSuffix(example.Summary, ".") {
				t.Errorf("the first line is not a comment of one whole sentence: %q", example.Summary)
			}
			dir := t.TempDir()
			if _, err := Write(dir, example.Name); err != nil {
				t.Fatal(err)
			}
			if _, err := interp.Load(t.Context(), filepath.Join(dir, example.Name+extension), interp.Options{Seed: 1}); err != nil {
				t.Error(err)
			}
		})
	}
}

func TestChoose(t *testing.T) {
	got, err := choose([]string{"peer_effects", "kelly.game", "./kelly"})
	want := []string{"data/friends.csv", "data/students.csv", "peer_effects.game", "kelly.game"}
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("got %q, %v; want %q", got, err, want)
	}
	got, err = choose([]string{"paper"})
	if err != nil || !slices.Contains(got, "paper/signed_complete.game") || slices.Contains(got, "kelly.game") {
		t.Errorf("the folder paper gives %q, %v", got, err)
	}
	for name, hint := range map[string]string{"cornot": "did you mean cournot?", "../go.mod": "the examples are charging, commons,"} {
		if _, err := choose([]string{name}); err == nil || !strings.Contains(err.Error(), hint) {
			t.Errorf("%s: got %v, want %q", name, err, hint)
		}
	}
}

func TestWriteKeepsEdits(t *testing.T) {
	dir := t.TempDir()
	for range 2 {
		if paths, err := Write(dir, "team"); err != nil || !slices.Equal(paths, []string{filepath.Join(dir, "team.game")}) {
			t.Fatalf("got %q, %v", paths, err)
		}
	}
	edited := filepath.Join(dir, "team.game")
	if err := os.WriteFile(edited, []byte("mine"), 0o666); err != nil {
		t.Fatal(err)
	}
	if _, err := Write(dir); err == nil || !strings.Contains(err.Error(), edited+" already exists") {
		t.Errorf("got %v, want a refusal", err)
	}
	kept, _ := os.ReadFile(edited)
	if entries, _ := os.ReadDir(dir); string(kept) != "mine" || len(entries) != 1 {
		t.Errorf("the folder holds %v, and the edited file %q", entries, kept)
	}
}
