//go:build !race

package model_test

import "testing"

// The race detector makes a sync.Pool drop what it is given.
func TestASmallPassAllocatesNothing(t *testing.T) {
	for _, text := range []string{peerGame("signed_complete(100, 0.1, 0.1)"), logitGame(100)} {
		m := compile(t, text)
		point, profile, slopes := m.NewPoint(), randomProfile(m), make([]float64, m.Size())
		if n := testing.AllocsPerRun(100, func() { setSlopes(slopes, m, point, profile) }); n > 0 {
			t.Errorf("%v allocations a pass on\n%s", n, text)
		}
	}
}
