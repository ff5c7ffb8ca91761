package plugins

import (
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/solvers"
)

// BenchmarkStart is what a plugin adds to the solve of a small game.
func BenchmarkStart(b *testing.B) {
	for b.Loop() {
		client := start(b, Plugin{Name: "best-response"}, Config{})
		solve(b, client, ringProblem(2))
		client.Close()
	}
}

func BenchmarkModelOf500MB(b *testing.B) {
	client, p := startRole(b, "ring-reader", Config{}), ringProblem(2)
	p.Game = ringModel{ring: newRing(2), version: 1, blocks: 500_000_000 / blockSize}
	for b.Loop() {
		solve(b, client, p)
	}
}

// BenchmarkMillionPlayers sets a solver in a plugin beside the same solver in this process.
func BenchmarkMillionPlayers(b *testing.B) {
	game := compile(b, peers, map[string]string{"n": "1000000"})
	run := func(b *testing.B, solver solvers.Solver) {
		solve(b, solver, problemOf(b, game, analysis.NewEvaluator(b.Context(), game)))
	}
	b.Run("in-process", func(b *testing.B) {
		for b.Loop() {
			run(b, builtinSolver("auto"))
		}
	})
	b.Run("plugin", func(b *testing.B) {
		for b.Loop() {
			client := start(b, Plugin{Name: "auto"}, Config{})
			run(b, client)
			client.Close()
		}
	})
}
