package main

import (
	"context"
	"embed"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/alphagame/alphagame/interp"
)

//go:embed games/*.game peers/*.py
var files embed.FS

// packages are what the peers need from conda-forge.
var packages = []string{"python=3.12", "jax", "libblas=*=*openblas", "numba", "numpy", "osqp", "pandas", "protobuf", "pyarrow-core", "pyscipopt", "scipy"}

// lab is the settings of a run, and a temporary folder with the games and the peers' scripts.
type lab struct {
	program, python string // each is found when first needed, unless given
	players, runs   int
	scipLimit       time.Duration
	folder          string
}

func (l *lab) open() (err error) {
	for _, given := range []*string{&l.program, &l.python} {
		if *given == "" {
			continue
		}
		// Commands run in the temporary folder.
		if *given, err = exec.LookPath(*given); err != nil {
			return err
		}
		if *given, err = filepath.Abs(*given); err != nil {
			return err
		}
	}
	if l.folder, err = os.MkdirTemp("", "alphagame-bench-"); err != nil {
		return err
	}
	return os.CopyFS(l.folder, files)
}

func (l *lab) close() { _ = os.RemoveAll(l.folder) }

func (l *lab) path(name string) string { return filepath.Join(l.folder, name) }

func (l *lab) game(name string) string { return l.path("games/" + name + ".game") }

// load compiles a game with n players.
func (l *lab) load(ctx context.Context, name string, n int) (*interp.Game, error) {
	return interp.Load(ctx, l.game(name), interp.Options{Seed: 1, Set: map[string]string{"n": strconv.Itoa(n)}})
}

// alphagame returns a command line of ours.
func (l *lab) alphagame(ctx context.Context, args ...string) ([]string, error) {
	if l.program == "" {
		program := l.path("alphagame.exe") // Windows needs the ending, and the others do not mind it
		build := exec.CommandContext(ctx, "go", "build", "-o", program, "github.com/alphagame/alphagame/cmd/alphagame")
		build.Env = append(os.Environ(), "CGO_ENABLED=0") // as a release is built
		if _, err := output(build); err != nil {
			return nil, err
		}
		l.program = program
	}
	return append([]string{l.program}, args...), nil
}

// peer returns the command line of a peer's script.
func (l *lab) peer(ctx context.Context, script string, args ...string) ([]string, error) {
	if l.python == "" {
		python, err := installPeers(ctx)
		if err != nil {
			return nil, fmt.Errorf("installing the peers: %w", err)
		}
		l.python = python
	}
	return append([]string{l.python, l.path("peers/" + script)}, args...), nil
}

func installPeers(ctx context.Context) (python string, err error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	prefix := filepath.Join(cache, "alphagame-bench", "env")
	python = filepath.Join(prefix, "bin", "python")
	// The receipt is written last, so that an install that was cut short is made again.
	receipt, wanted := filepath.Join(prefix, "receipt"), strings.Join(packages, "\n")
	found, err := os.ReadFile(receipt)
	if string(found) == wanted || err != nil && !errors.Is(err, fs.ErrNotExist) {
		return python, err
	}
	if _, err := exec.LookPath("micromamba"); err != nil {
		return "", fmt.Errorf("install micromamba, or give -python one that has %s", strings.Join(packages[1:], ", "))
	}
	fmt.Fprintln(os.Stderr, "Installing the peers in", prefix)
	args := append([]string{"create", "--yes", "--quiet", "--prefix", prefix, "--override-channels", "--channel", "conda-forge"}, packages...)
	if _, err := output(exec.CommandContext(ctx, "micromamba", args...)); err != nil {
		return "", err
	}
	return python, os.WriteFile(receipt, []byte(wanted), 0o644)
}
