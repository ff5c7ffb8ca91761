package sweep

import (
	"context"
	"sync"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/interp"
)

// instance is the game at one point of the grid, in one trial. Its functions do their work once.
type instance struct {
	seed   uint64
	load   func() (*interp.Game, error)
	proofs func() proofs // only once load has succeeded
}

// proofs are those of one game. Each is made when it is first wanted.
type proofs struct {
	alpha func() analysis.AlphaResult
	quick func() analysis.AlphaResult
	best  func() *interp.Game // nil unless the sweep uses the best potential
	play  func() solve.Play
}

func newProofs(ctx context.Context, game *interp.Game, best bool) (p proofs) {
	p.play = sync.OnceValue(func() solve.Play { return solve.OwnPlay(ctx, game, p.alpha().Best) })
	if best {
		p.alpha = sync.OnceValue(func() analysis.AlphaResult {
			return solve.OfBest(ctx, analysis.Alpha(ctx, game, analysis.AlphaOptions{Best: true}))
		})
		p.quick, p.best = p.alpha, sync.OnceValue(func() *interp.Game { return p.alpha().Best.Game() })
		return p
	}
	p.alpha = sync.OnceValue(func() analysis.AlphaResult { return analysis.Alpha(ctx, game, analysis.AlphaOptions{SharpOnly: true}) })
	p.quick = sync.OnceValue(func() analysis.AlphaResult { return solve.QuickProof(ctx, game) })
	return p
}

func (s *Sweep) newInstance(ctx context.Context, index int, shared *point) *instance {
	in := &instance{seed: s.options(index).Seed}
	in.load = sync.OnceValues(func() (*interp.Game, error) {
		if index == s.sampled {
			return s.Sample, nil
		}
		return shared.series.Load(ctx, in.seed)
	})
	in.proofs = sync.OnceValue(func() proofs {
		game, _ := in.load()
		return shared.proofsOf(ctx, game, s.plan.Best)
	})
	return in
}

// point is what the trials at one point of the grid share. If the game draws nothing at random, they differ only
// in their starts, and one compiled game and one proof of α, which may take seconds, serve them all.
type point struct {
	index  int
	series *interp.Series

	first  sync.Once
	game   *interp.Game
	proofs proofs
}

func (s *Sweep) newPoint(index int) *point {
	if index == s.sampled/s.plan.Trials {
		return &point{index: index, series: s.sampleSeries}
	}
	return &point{index: index, series: interp.NewSeries(s.plan.Path, s.options(index*s.plan.Trials))}
}

func (p *point) proofsOf(ctx context.Context, game *interp.Game, best bool) proofs {
	own := newProofs(ctx, game, best)
	p.first.Do(func() { p.game, p.proofs = game, own })
	if game != p.game {
		return own
	}
	return p.proofs
}
