// Command bench measures alphagame and its peers side by side, after checking that their answers agree,
// and prints a Markdown table. Run it in the checkout, on a quiet machine:
//
//	go run ./internal/bench                 # everything
//	go run ./internal/bench gradient dense  # some parts
//
// The first run installs the peers from conda-forge, with micromamba, in the user's cache folder.
// A missed target is a row of the table. An error or a disagreement makes the exit code 1.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"runtime/debug"
	"slices"
	"strings"
	"syscall"
	"time"

	"github.com/alphagame/alphagame/plugins"
)

// A part measures some rows of the table.
type part struct {
	name, summary string
	measure       func(context.Context, *lab) ([]row, error)
}

var parts = []part{
	{"alpha", "α on five small games, against SCIP", measureAlpha},
	{"best", "the best α, on small games and against --quick", measureBest},
	{"gradient", "all gradients of a sparse game, against Numba, SciPy, JAX and Go", measureSparse},
	{"dense", "all gradients of a dense game, against NumPy", measureDense},
	{"paper", "the paper's experiment, against NumPy and Numba", measureExperiment},
	{"solve", "a two-player game, against JAX", measureSolve},
	{"all", "all equilibria of public goods on 15 players", measureEquilibria},
	{"plugin", "a solver in a plugin, against the same in-process", measurePlugin},
	{"scale", "time and memory at ten times the players", measureScale},
	{"shapes", "α on markets, a product, a dense network and a star, each at two sizes", measureShapes},
	{"spelling", "a sum behind a let against one in place, and solve with α against solve without", measureSpellings},
	{"actions", "networked Cournot, where each firm has ten actions", measureActions},
	{"fleet", "cars that charge through one feeder, against OSQP", measureFleet},
	{"edges", "a long edge list, against pandas", measureEdges},
	{"python", "the Python package: one gradient, and loading a large graph", measurePython},
}

const defaultPlayers = 1_000_000

func main() {
	plugins.ServeBuiltin()
	var l lab
	flag.StringVar(&l.program, "program", "", "the alphagame `binary` to measure (default: build it)")
	flag.StringVar(&l.python, "python", "", "a Python `binary` that has the peers (default: install them)")
	flag.IntVar(&l.players, "players", defaultPlayers, "players in the large games; the edge list has ten lines for each")
	flag.IntVar(&l.runs, "runs", 5, "take the best of this many runs, or of fewer if they are slow")
	flag.DurationVar(&l.scipLimit, "scip-limit", 40*time.Second, "SCIP's time for one game")
	flag.Usage = usage
	flag.Parse()
	chosen, err := choose(flag.Args())
	if err == nil {
		ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
		err = run(ctx, os.Stdout, &l, chosen)
		stop()
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func usage() {
	fmt.Fprint(os.Stderr, "Usage: go run ./internal/bench [flags] [part…]\n\nParts (default: all):\n")
	for _, p := range parts {
		fmt.Fprintf(os.Stderr, "  %-9s %s\n", p.name, p.summary)
	}
	fmt.Fprint(os.Stderr, "\nFlags:\n")
	flag.PrintDefaults()
}

func choose(names []string) (chosen []part, err error) {
	for _, name := range names {
		k := slices.IndexFunc(parts, func(p part) bool { return p.name == name })
		if k < 0 && strings.HasPrefix(name, "-") {
			return nil, fmt.Errorf("put %s before the names of the parts", name)
		}
		if k < 0 {
			return nil, fmt.Errorf("there is no part %q; -help lists them", name)
		}
		chosen = append(chosen, parts[k])
	}
	if chosen == nil {
		return parts, nil
	}
	return chosen, nil
}

// run prints each part's rows as soon as it has them. A part that fails does not stop the rest.
func run(ctx context.Context, out io.Writer, l *lab, chosen []part) error {
	if l.players < 1000 || l.runs < 1 {
		return errors.New("-players must be at least 1000, and -runs at least 1")
	}
	if err := l.open(); err != nil {
		return err
	}
	defer l.close()
	var failures []error
	fmt.Fprint(out, tableHead)
	for _, p := range chosen {
		rows, err := p.measure(ctx, l)
		if ctx.Err() != nil {
			return errors.New("interrupted")
		}
		if err != nil {
			failures = append(failures, fmt.Errorf("%s: %w", p.name, err))
		}
		for _, r := range rows {
			fmt.Fprintln(out, r)
		}
		debug.FreeOSMemory()
	}
	fmt.Fprintf(out, "\n%s\n", describeMachine(l.python))
	return errors.Join(failures...)
}
