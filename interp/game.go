// Package interp turns a .game file and its data into a [Game], which package analysis studies.
//
// It runs the declarations in order, and compiles each utility statement once for all its players.
// Sums keep their structure, so that the work is in proportion to the arcs and not to the pairs of players.
package interp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"slices"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp/network"
)

// Options chooses one instance of a game.
type Options struct {
	// Seed decides every random draw. The command line's default is 1.
	Seed uint64
	// Set replaces the values of parameters, sets or networks, by name. Each is written as in a .game file.
	// A name such as b[3] is one entry of a table.
	Set map[string]string
	// Data replaces tables, sets or networks with values in memory, unless Set has the same name.
	Data map[string]Data
	// Show names the lets that [Game.Shown] evaluates.
	Show []string
	// Free names the parameters that [Game.With] may change. One that decides a set, an index or a condition is refused.
	Free []string
	// Append is statements to add after those of the file.
	Append string
	// Open, if not nil, opens the game and its data in place of the file system.
	Open func(path string) (io.ReadSeekCloser, error)
}

// Game is a compiled game. It never changes, so goroutines may share it.
// Players and actions are numbered from 0 in the order of their declarations.
type Game struct {
	source   *dsl.Source
	roster   *roster
	networks []Network
	files    []string
	warnings dsl.Diagnostics
	compiled *Compiled
	shown    []Quantity
	free     []Quantity
	template *compiler // for compiling it again; nil if no parameter is free
	lifted   *Lifted
}

// Network is a network that a game declares.
type Network struct {
	Name    string
	Network *network.Network
	Notes   []string // how its files were understood
}

// Load compiles a .game file. Faults in the game or its data come as a [dsl.Diagnostics].
func Load(ctx context.Context, path string, options Options) (*Game, error) {
	text, err := readGame(path, options)
	if err != nil {
		return nil, unreadable(path, err)
	}
	return Compile(ctx, path, text, options)
}

func unreadable(path string, err error) error {
	var cause *fs.PathError
	if errors.As(err, &cause) {
		err = cause.Err
	}
	return dsl.Diagnostics{{Source: &dsl.Source{Name: path}, Message: fmt.Sprint("cannot read the game: ", err)}}
}

func readGame(path string, options Options) ([]byte, error) {
	open := options.Open
	if open == nil {
		open = func(path string) (io.ReadSeekCloser, error) { return os.Open(path) }
	}
	file, err := open(path)
	if err != nil {
		return nil, err
	}
	text, err := io.ReadAll(io.LimitReader(file, maxFileSize+1))
	if len(text) > maxFileSize {
		err = fmt.Errorf("it is larger than %d MB; data belongs in data files", maxFileSize>>20)
	}
	return text, errors.Join(err, file.Close())
}

// Compile is Load for text in memory. Messages call it name, and data files are found relative to that.
func Compile(ctx context.Context, name string, text []byte, options Options) (*Game, error) {
	return newCompiler(ctx, options.Seed).compile(name, text, options)
}

// Size returns the number of actions.
func (g *Game) Size() int { return g.compiled.Model.Size() }

// Player returns the label of a player. If groups share a label, it starts with the group's name: buyers.1.
func (g *Game) Player(player int) string { return g.roster.player(player) }

// Action returns the name of an action, such as q[north].
func (g *Game) Action(action int) string { return g.roster.action(action) }

// PlayerCount returns the number of players.
func (g *Game) PlayerCount() int { return g.roster.size }

// ActionGroup returns the name that an action shares with the rest of its declaration: q for q[north].
func (g *Game) ActionGroup(action int) string {
	a, _ := g.roster.entry(action)
	return a.Name
}

// ActionLabels returns the labels that index an action: 1 and north for q[1,north]. A single player's have none.
func (g *Game) ActionLabels(action int) []string {
	a, entry := g.roster.entry(action)
	return a.labels(entry)
}

// Players returns every Player, in order.
func (g *Game) Players() []string { return names(g.PlayerCount(), g.Player) }

// Actions returns every Action, in order.
func (g *Game) Actions() []string { return names(g.Size(), g.Action) }

func names(count int, name func(int) string) []string {
	all := make([]string, count)
	for k := range all {
		all[k] = name(k)
	}
	return all
}

// ConstraintCount returns the number of constraints.
func (g *Game) ConstraintCount() int { return g.compiled.Model.Constraints.Count() }

// Constraint returns the name of a constraint, such as plant[1]. They are numbered in the order of their declarations.
func (g *Game) Constraint(constraint int) string { return g.roster.constraint(constraint) }

// ConstraintGroup returns the name that a constraint shares with the rest of its declaration: plant for plant[1].
func (g *Game) ConstraintGroup(constraint int) string { return g.roster.statementOf(constraint).name }

// Constraints returns every Constraint, in order.
func (g *Game) Constraints() []string { return names(g.ConstraintCount(), g.Constraint) }

// OneSided reports whether some constraint binds only one player, so that the others' moves may break it.
func (g *Game) OneSided() bool {
	return g.ConstraintCount() > 0 && slices.Max(g.compiled.Model.Constraints.On) != model.Nobody
}

// Unbounded reports whether [Game.Bounds] has an infinite end.
func (g *Game) Unbounded() bool { return g.compiled.Model.Unbounded() }

// Owners returns the player of each action. The caller must not change the slice.
func (g *Game) Owners() []int { return g.compiled.Model.OwnerIndices() }

// Bounds returns the ends of each action's interval. An end that was declared infinite is the bound that the
// constraints imply, if they imply one. The caller must not change the slices.
func (g *Game) Bounds() (lower, upper []float64) {
	return g.compiled.Model.Lower, g.compiled.Model.Upper
}

// Limits returns the ends of each action's interval as they were declared. The caller must not change the slices.
func (g *Game) Limits() (lower, upper []float64) {
	return g.compiled.Model.Declared[0], g.compiled.Model.Declared[1]
}

// Source returns the game's text, with the values of Options.Set written in.
func (g *Game) Source() *dsl.Source { return g.source }

// Networks returns the game's networks, in order.
func (g *Game) Networks() []Network { return slices.Clone(g.networks) }

// Files returns the paths of the data files that the game read.
func (g *Game) Files() []string { return slices.Clone(g.files) }

// Warnings returns what is suspect about the game or its data.
func (g *Game) Warnings() dsl.Diagnostics { return slices.Clone(g.warnings) }

// Compiled returns what the proofs work on. It is for the packages of this module, and may change in any release.
func (g *Game) Compiled() *Compiled { return g.compiled }

// WithPotential returns the game with a model that differs in its potential, whose proven α may be given.
// Like Compiled, it is for the packages of this module.
func (g *Game) WithPotential(m *model.Model, alpha float64) *Game {
	game, compiled := *g, *g.compiled
	compiled.Model, compiled.Alpha, game.compiled = m, alpha, &compiled
	return &game
}
