package plugins

import "testing"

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
