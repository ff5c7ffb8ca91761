package model_test

import "testing"

func BenchmarkSlopes(b *testing.B) {
	for _, game := range []struct{ name, text string }{
		{"sparse", peerGame("0.04 * erdos_renyi(1000000, 1e-5)")},
		{"sparse in cache", peerGame("0.04 * erdos_renyi(100000, 1e-4)")},
		{"dense", peerGame("signed_complete(2000, 0.1, 0.1) / 2000")},
		{"two thirds full", peerGame("erdos_renyi(2000, 0.67) / 2000")},
		{"small dense", peerGame("signed_complete(100, 0.1, 0.1) / 100")},
		{"market", logitGame(1_000_000)},
	} {
		b.Run(game.name, func(b *testing.B) {
			m := compile(b, game.text)
			point, profile, slopes := m.NewPoint(), randomProfile(m), make([]float64, m.Size())
			b.ReportAllocs()
			for b.Loop() {
				setSlopes(slopes, m, point, profile)
			}
		})
	}
}

func BenchmarkCursorOnSmallDense(b *testing.B) {
	m := compile(b, peerGame("signed_complete(100, 0.1, 0.1) / 100"))
	cursor, f := m.NewCursor(randomProfile(m)), m.Utilities.Families[0]
	inputs := make([]float64, len(f.Inputs))
	for member := 0; b.Loop(); member = (member + 1) % m.Size() {
		cursor.Inputs(inputs, f, member, f.Tape.Inputs())
		cursor.Move(member, 0.5)
	}
}
