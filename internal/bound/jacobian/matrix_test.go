package jacobian_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"path/filepath"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/jacobian"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// Package analysis tests the largest row. Here every row is tested, at sizes on both sides of that for a market.
func TestEveryRowHoldsItsSamples(t *testing.T) {
	paths, err := filepath.Glob("../../../analysis/testdata/large/*.game")
	if len(paths) == 0 {
		t.Fatal("no games:", err)
	}
	for _, path := range paths {
		for _, n := range []string{"6", "30", "205"} {
			game, err := interp.Load(t.Context(), path, interp.Options{Seed: 1, Set: map[string]string{"n": n}})
			if err != nil {
				t.Fatal(err)
			}
			for mirror := -1; mirror <= 1; mirror++ {
				t.Run(fmt.Sprint(filepath.Base(path), " of ", n, " with mirror ", mirror), func(t *testing.T) {
					t.Parallel()
					judgeRows(t, game, mirror)
				})
			}
		}
	}
}

func judgeRows(t *testing.T, game *interp.Game, mirror int) {
	m, r := game.Compiled().Model, rand.New(rand.NewPCG(1, 2))
	actions, ended := make([]int, m.Size()), cancelled(t)
	for action := range actions {
		actions[action] = action
	}
	matrix := jacobian.New(m, m.Utilities, mirror)
	uppers := map[string][]float64{"Bound": matrix.Bound(t.Context(), m.Width), "cancelled Bound": jacobian.New(m, m.Utilities, mirror).Bound(ended, m.Width)}
	uppers["Sharpen"] = matrix.Sharpen(t.Context(), m.Width, actions)
	for range 5 {
		profile, probe := corner(r, m), r.IntN(m.Size())
		jacobian := analysis.NewEvaluator(t.Context(), game).JacobianRows(profile)
		for i, row := range jacobian {
			sum := 0.0
			for j := range row {
				if j != i {
					sum += math.Abs(row[j]+float64(mirror)*jacobian[j][i]) * m.Width(j).Hi
				}
			}
			for name, bounds := range uppers {
				if !(sum <= bounds[i]*(1+1e-10)+1e-13) {
					t.Fatalf("%s gives %v for row %d, which reaches %v", name, bounds[i], i, sum)
				}
			}
			if i == probe && matrix.Least(i, m.Width) > sum*(1+1e-10) {
				t.Fatalf("row %d is %v, below its least value", i, sum)
			}
		}
		for _, entry := range append(matrix.RowAt(profile, probe), matrix.Row(probe)...) {
			if !nearlyHolds(entry.Forward, jacobian[probe][entry.Other]) || mirror != 0 && !nearlyHolds(entry.Backward, jacobian[entry.Other][probe]) {
				t.Fatalf("row %d has %v, want %v and %v", probe, entry, jacobian[probe][entry.Other], jacobian[entry.Other][probe])
			}
		}
	}
}

func cancelled(t *testing.T) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	return ctx
}

func nearlyHolds(r interval.Interval, x float64) bool { return math.Abs(r.Clamp(x)-x) <= 1e-12 }

// corner returns a corner of the box. Many have nearly everyone at one end, where totals are extreme.
func corner(r *rand.Rand, m *model.Model) []float64 {
	profile, lean := make([]float64, m.Size()), []float64{0, 0.02, 0.5, 0.98, 1}[r.IntN(5)]
	for action := range profile {
		profile[action] = m.Lower[action]
		if r.Float64() < lean {
			profile[action] = m.Upper[action]
		}
	}
	return profile
}
