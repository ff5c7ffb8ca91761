package sweep

import (
	"context"
	"crypto/sha256"
	"sync"
	"sync/atomic"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

// instance is the game at one point of the grid, in one trial. Its functions do their work once.
type instance struct {
	seed  uint64
	load  func() (*interp.Game, error)
	alpha func() analysis.Enclosure // only once load has succeeded
}

func (s *Sweep) newInstance(ctx context.Context, index int, shared *point) *instance {
	options := s.options(index)
	in := &instance{seed: options.Seed}
	in.load = sync.OnceValues(func() (*interp.Game, error) {
		if index == s.sampled {
			return s.Sample, nil
		}
		return interp.Load(ctx, s.plan.Path, options)
	})
	in.alpha = sync.OnceValue(func() analysis.Enclosure {
		game, _ := in.load()
		return shared.alpha(ctx, game)
	})
	return in
}

// point is what the trials at one point of the grid share. If the game draws nothing at random, they differ only
// in their starts, and one proof of α, which may take seconds, serves them all.
type point struct {
	index  int
	single bool        // there is only one trial
	random atomic.Bool // two trials were seen to differ, so it is no use comparing more

	first  sync.Once
	digest [sha256.Size]byte
	proof  func() analysis.Enclosure
}

func (p *point) alpha(ctx context.Context, game *interp.Game) analysis.Enclosure {
	prove := func() analysis.Enclosure {
		return analysis.Alpha(ctx, game, analysis.AlphaOptions{SharpOnly: true}).Sharp
	}
	if p.single || p.random.Load() {
		return prove()
	}
	model := sha256.New()
	if _, err := analysis.NewEvaluator(ctx, game).WriteTo(model); err != nil {
		return prove()
	}
	digest := [sha256.Size]byte(model.Sum(nil))
	p.first.Do(func() { p.digest, p.proof = digest, sync.OnceValue(prove) })
	if digest != p.digest {
		p.random.Store(true)
		return prove()
	}
	return p.proof()
}
