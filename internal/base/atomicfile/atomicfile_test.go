package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func text(contents string) func(io.Writer) error {
	return func(w io.Writer) error {
		_, err := io.WriteString(w, contents)
		return err
	}
}

func wantContents(t *testing.T, path, want string) {
	t.Helper()
	if got, err := os.ReadFile(path); string(got) != want || err != nil {
		t.Errorf("%s holds %.20q, %v; want %q", path, got, err, want)
	}
}

func wantFiles(t *testing.T, folder string, want int) {
	t.Helper()
	if got, err := os.ReadDir(folder); len(got) != want {
		t.Errorf("the folder holds %v, %v; want %d files", got, err, want)
	}
}

func TestOldContentsStayUntilTheNewAreWhole(t *testing.T) {
	folder := t.TempDir()
	path, fault := filepath.Join(folder, "file"), errors.New("no ink")
	must(t, Check(path))
	wantFiles(t, folder, 0)
	must(t, Write(path, text("old")))

	err := Write(path, func(w io.Writer) error {
		must(t, text(strings.Repeat("new", 1e5))(w))
		wantContents(t, path, "old")
		return fault
	})
	if !errors.Is(err, fault) {
		t.Errorf("got %v", err)
	}
	wantContents(t, path, "old")
	wantFiles(t, folder, 1)

	must(t, Write(path, text("new")))
	wantContents(t, path, "new")
	wantFiles(t, folder, 1)
}

func TestCheckForeseesWhatWriteRefuses(t *testing.T) {
	folder := t.TempDir()
	locked := filepath.Join(folder, "locked")
	must(t, os.WriteFile(locked, []byte("kept"), 0o444))
	for path, want := range map[string]string{
		folder:                               "it is a folder",
		filepath.Join(folder, "none", "new"): "there is no folder",
		locked:                               "it is read-only",
		"":                                   "the name is empty",
	} {
		for _, err := range []error{Check(path), Write(path, text("new"))} {
			if err == nil || !strings.HasPrefix(err.Error(), "cannot write "+path+": "+want) {
				t.Errorf("got %v, want %s", err, want)
			}
		}
	}
	wantContents(t, locked, "kept")
}

func TestAbandonLeavesNothingBehind(t *testing.T) {
	folder := t.TempDir()
	err := Write(filepath.Join(folder, "a"), func(io.Writer) error {
		Abandon()
		if left, _ := os.ReadDir(folder); len(left) > 0 {
			t.Errorf("left %v", left)
		}
		return nil
	})
	if err == nil {
		t.Error("the write went on")
	}
}
