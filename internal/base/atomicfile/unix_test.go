//go:build unix

package atomicfile

import (
	"io/fs"
	"os"
	"path/filepath"
	"syscall"
	"testing"
)

func wantMode(t *testing.T, path string, mask, want fs.FileMode) {
	t.Helper()
	info, err := os.Lstat(path)
	must(t, err)
	if info.Mode()&mask != want {
		t.Errorf("%s has the mode %v, want %v", path, info.Mode(), want)
	}
}

func TestPermissions(t *testing.T) {
	defer syscall.Umask(syscall.Umask(0o027))
	path := filepath.Join(t.TempDir(), "file")
	must(t, Write(path, text("new")))
	wantMode(t, path, fs.ModePerm, 0o640)
	must(t, os.Chmod(path, 0o606))
	must(t, Write(path, text("newer")))
	wantMode(t, path, fs.ModePerm, 0o606)
}

func TestLinksStayLinks(t *testing.T) {
	t.Chdir(t.TempDir())
	must(t, os.MkdirAll("deep/down", 0o700))
	must(t, os.Symlink("deep/down", "shortcut"))
	must(t, os.Symlink("../file", "shortcut/link"))
	for _, contents := range []string{"through a dangling link", "through a sound one"} {
		must(t, Write("shortcut/link", text(contents)))
		wantContents(t, "deep/file", contents)
		wantMode(t, "shortcut/link", fs.ModeType, fs.ModeSymlink)
	}
	must(t, os.Symlink("loop", "loop"))
	if Write("loop", text("")) == nil {
		t.Error("wrote through a link to itself")
	}
}

func TestPipeIsWrittenDirectly(t *testing.T) {
	path := filepath.Join(t.TempDir(), "pipe")
	must(t, syscall.Mkfifo(path, 0o600))
	must(t, Check(path)) // which must not wait for a reader
	written := make(chan error)
	go func() { written <- Write(path, text("streamed")) }()
	wantContents(t, path, "streamed")
	must(t, <-written)
	wantMode(t, path, fs.ModeType, fs.ModeNamedPipe)
}
