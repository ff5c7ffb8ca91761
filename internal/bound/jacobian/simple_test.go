package jacobian_test

import (
	"math"
	"testing"

	"github.com/alphagame/alphagame/internal/bound/jacobian"
	"github.com/alphagame/alphagame/interp"
)

func rowBounds(t testing.TB, players string, mirror int) (simple, general func(int) float64, rows int) {
	game, err := interp.Load(t.Context(), "../../bench/games/sparse_peers.game", interp.Options{Seed: 1, Set: map[string]string{"n": players}})
	if err != nil {
		t.Fatal(err)
	}
	m := game.Compiled().Model
	matrix := jacobian.New(m, m.Utilities, mirror)
	matrix.Bound(t.Context(), m.Width)
	simple, general = matrix.RowBounds(m.Width)
	return simple, general, m.Size()
}

func TestBothProofsOfARowAgree(t *testing.T) {
	for mirror := -1; mirror <= 1; mirror++ {
		simple, general, rows := rowBounds(t, "40", mirror)
		for action := range rows {
			if got, want := simple(action), general(action); !(math.Abs(got-want) <= 1e-14*want) {
				t.Errorf("mirror %d, row %d: the simple bound is %v, and the general one %v", mirror, action, got, want)
			}
		}
	}
}

func BenchmarkRows(b *testing.B) {
	simple, general, rows := rowBounds(b, "1000000", -1)
	for name, bound := range map[string]func(int) float64{"simple": simple, "general": general} {
		b.Run(name, func(b *testing.B) {
			for action := 0; b.Loop(); action = (action + 1) % rows {
				bound(action)
			}
		})
	}
}
