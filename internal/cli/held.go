package cli

import (
	"bytes"
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/cli/pipe"
	"github.com/alphagame/alphagame/internal/study/sweep"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
)

// heldGame is the one game of a program that serves Python. Every command finds it in place of its file.
type heldGame struct {
	path   string
	seed   uint64
	set    map[string]string
	data   map[string]interp.Data
	digest string            // of data
	files  map[string][]byte // as they were first read, by clean path, so that no later edit changes the game
	game   *interp.Game

	mutex    sync.Mutex
	variants [2]variant // the game as it was loaded, and as the latest command with other options asked for it

	evaluating sync.Mutex
	evaluator  *analysis.Evaluator // or nil
	spoil      context.CancelFunc  // ends the evaluator's work, after which it is of no use
}

type variant struct {
	options interp.Options // without Open and Data, which do not vary
	game    *interp.Game
}

// hold compiles the game of a request.
func hold(ctx context.Context, a *app, r request, parts [][]byte) (*heldGame, error) {
	h := &heldGame{path: r.Path, seed: r.Seed, set: r.Set, data: map[string]interp.Data{}, files: map[string][]byte{}}
	if r.Text != nil {
		h.files[filepath.Clean(r.Path)] = []byte(*r.Text)
	}
	digest := sha256.New()
	for _, name := range slices.Sorted(maps.Keys(r.Data)) {
		data, err := r.Data[name].Decode(parts)
		if err != nil {
			return nil, fmt.Errorf("cannot set %s: %w", name, err)
		}
		h.data[name] = data
		fmt.Fprintf(digest, "%q %#v", name, r.Data[name])
	}
	for _, part := range parts[1:] {
		digest.Write(part)
	}
	if len(h.data) > 0 {
		h.digest = fmt.Sprintf("%x", digest.Sum(nil))
	}
	a.held = h
	game, err := a.load(ctx, h.path)
	h.game = game
	return h, err
}

// complete adds what the game was loaded with to the options of a command, whose own values win.
// Without a held game it changes nothing.
func (h *heldGame) complete(options interp.Options) interp.Options {
	if h == nil {
		return options
	}
	set := map[string]string{}
	maps.Copy(set, h.set)
	maps.Copy(set, options.Set)
	options.Seed, options.Set, options.Data, options.Open = h.seed, set, h.data, h.open
	return options
}

// supply adds what the game was loaded with to a sweep, except for what that sets or varies.
func (h *heldGame) supply(plan *sweep.Plan) {
	if h == nil {
		return
	}
	plan.Memory = sweep.Memory{Files: h.files, Data: h.data, Digest: h.digest}
	for name, value := range h.set {
		_, isSet := plan.Set[name]
		if !isSet && !slices.ContainsFunc(plan.Axes, func(axis sweep.Axis) bool { return axis.Name == name }) {
			plan.Set[name] = value
		}
	}
}

// load is interp.Load, except that a held game is compiled again only for other options.
func (h *heldGame) load(ctx context.Context, path string, options interp.Options) (*interp.Game, error) {
	if h == nil || path != h.path {
		return interp.Load(ctx, path, options)
	}
	wanted := options
	wanted.Open, wanted.Data = nil, nil
	h.mutex.Lock()
	known := h.variants
	h.mutex.Unlock()
	for _, v := range known {
		if v.game != nil && reflect.DeepEqual(v.options, wanted) {
			return v.game, nil
		}
	}
	game, err := interp.Load(ctx, path, options)
	if err != nil {
		return nil, err
	}
	h.mutex.Lock()
	defer h.mutex.Unlock()
	if h.game == nil {
		h.variants[0] = variant{wanted, game}
	} else {
		h.variants[1] = variant{wanted, game}
	}
	return game, nil
}

// open keeps the ordinary files that it reads until the game is loaded.
func (h *heldGame) open(path string) (io.ReadSeekCloser, error) {
	h.mutex.Lock()
	defer h.mutex.Unlock()
	contents, kept := h.files[filepath.Clean(path)]
	if kept {
		return keptFile{bytes.NewReader(contents)}, nil
	}
	if info, err := os.Stat(path); h.game != nil || err != nil || !info.Mode().IsRegular() {
		return os.Open(path)
	}
	contents, err := os.ReadFile(path)
	h.files[filepath.Clean(path)] = contents
	return keptFile{bytes.NewReader(contents)}, err
}

type keptFile struct{ *bytes.Reader }

func (keptFile) Close() error { return nil }

// answer takes the questions of the plugin protocol.
func (h *heldGame) answer(ctx context.Context, call *pipe.Call) ([]byte, error) {
	h.evaluating.Lock()
	defer h.evaluating.Unlock()
	if h.evaluator == nil {
		life, spoil := context.WithCancel(context.WithoutCancel(ctx))
		h.evaluator, h.spoil = analysis.NewEvaluator(life, h.game), spoil
	}
	stop := context.AfterFunc(ctx, h.spoil)
	defer func() {
		if !stop() {
			h.evaluator = nil
		}
	}()
	return plugins.Answer(ctx, h.evaluator, call.Parts[len(call.Parts)-1])
}
