package analysis

import (
	"context"
	"math"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/certify/alpha"
	"github.com/alphagame/alphagame/internal/certify/potential"
	"github.com/alphagame/alphagame/interp"
)

// AlphaOptions says how hard [Alpha] works. The zero value is ready for use.
type AlphaOptions struct {
	// Tolerance is the relative width at which an enclosure has converged. Zero means 0.001.
	Tolerance float64
	// Effort multiplies the budget of work, which is a few seconds' worth. Zero means 1.
	Effort float64
	// Threshold, if positive, keeps the search going while the sharp enclosure holds it.
	Threshold float64
	// Reweight seeks a weight for each utility that lowers α. Every figure is then of the weighted game.
	Reweight bool
	// Best also brackets the least α that any potential can have.
	Best bool
	// SharpOnly leaves out all but Alpha, Sharp, ExactPotential, Weights, Unbounded and Obstacle.
	SharpOnly bool
	// Progress, if not nil, hears of the sharp enclosure as it narrows, on the caller's goroutine.
	Progress func(lower, upper float64)
}

// Enclosure holds a maximum over players and profiles.
type Enclosure struct {
	Lower, Upper float64 // Upper is +Inf if there is no bound
	Converged    bool
	// Shortfall is 0 unless the work ran out while Upper could still fall. It is then about how many more times
	// that work would lower it, and at least 1.
	Shortfall float64
	// The row of Player reaches Lower at the profile At.
	Player int
	At     []float64
}

// AlphaResult is what is proven about α. With M the mismatch of cross partials and w the widths of the
// intervals, Sharp.Upper is the α of the paper's integral.
type AlphaResult struct {
	// Alpha is the proven α of the game's potential, or +Inf. That is the integral, unless OwnPotential says that the
	// game declares one or comes from [Best.Game]. A declared potential is seen to miss some move by AlphaLower.
	Alpha, AlphaLower float64
	OwnPotential      bool
	// Best is nil unless the options ask for it.
	Best    *Best
	Sharp   Enclosure // of maxᵢ ¼ wᵢ maxₐ Σⱼ |Mᵢⱼ| wⱼ
	General Enclosure // of ½ (max w)² maxᵢ maxₐ Σⱼ |Mᵢⱼ|, the bound of Corollary 1
	// ExactPotential says that the mismatch cancels, up to the rounding of its coefficients.
	ExactPotential bool
	// LQ is the bound of Proposition 1, or NaN if the game is not linear-quadratic.
	LQ float64
	// Floor is the best rectangle found. No potential at all has a smaller α than its Value.
	Floor Rectangle
	// LargestGain encloses the most that any player can gain by moving, at any profile.
	// A guarantee of a gap at or above its Upper says nothing.
	LargestGain Enclosure
	// Stakes bounds that gain for each player. A guarantee at or above a player's stakes says nothing of it.
	Stakes []float64
	// Unbounded names a term that φ holds as it is, and that could not be bounded above. The theorems that
	// promise an approximate equilibrium need φ to have a top, so they promise nothing unless this is nil.
	Unbounded *dsl.Diagnostic
	// Rows holds up to ten players' own terms of Sharp, the largest Lower first. They have no At.
	Rows []Enclosure
	// Pairs holds up to ten of the largest parts of Sharp.Lower, which are all of Sharp.Player.
	Pairs []Pair
	// Weights multiply the utilities, and the least is 1. It is nil without Reweight.
	Weights []float64
	// Obstacle says why there is no bound, if Sharp.Upper is +Inf.
	Obstacle *dsl.Diagnostic
}

// Rectangle is a cycle of four moves by two players, with the others fixed at the profile At.
type Rectangle struct {
	// Value is a quarter of the movers' gains round the cycle, rounded down. If it is 0, At may be nil.
	Value   float64
	Players [2]int
	Actions [2]int
	Corners [2][2]float64 // for each of the players, the two values that it moves between
	At      []float64
}

// Pair is the mismatch of Sharp.Player with another player, at Sharp.At.
type Pair struct {
	Other    int
	Mismatch float64 // Mᵢⱼ, of the heaviest two actions if they have several
	Part     float64 // ¼ wᵢ |Mᵢⱼ| wⱼ
}

// Alpha proves bounds on α. If ctx ends, they are the bounds so far.
func Alpha(ctx context.Context, game *interp.Game, options AlphaOptions) AlphaResult {
	compiled := game.Compiled()
	p := &proof{ctx: ctx, model: compiled.Model, options: options, result: AlphaResult{LQ: math.NaN()}}
	p.result.Unbounded = unboundedPotential(game)
	proven := compiled.Alpha
	if options.Reweight {
		p.reweight(compiled.Smoothness.Obstacle == nil && !p.model.Unbounded())
	}
	if p.model != compiled.Model {
		proven = math.NaN()
	}
	p.witnesses = sync.OnceValue(p.feasiblePart)
	switch {
	case compiled.Smoothness.Obstacle != nil:
		p.obstructed(compiled.Obstacle())
	case p.model.Unbounded() && !p.cancels():
		p.obstructed(unboundedAction(game))
	default:
		p.proveIntegral(game)
	}
	p.proveOwn(proven)
	if p.result.Unbounded == nil && p.model.Unbounded() && !math.IsInf(p.result.Alpha, 1) && !p.hasTop() {
		p.result.Unbounded = new(endlessPotential(game))
	}
	if options.Best && !options.SharpOnly {
		p.findBest(game)
	}
	return p.result
}

func (p *proof) reweight(possible bool) {
	p.result.Weights = slices.Repeat([]float64{1}, p.model.Players())
	if possible {
		p.result.Weights, p.model = alpha.Reweight(p.ctx, p.model, p.goal(reweightShare))
	}
}

func (p *proof) proveIntegral(game *interp.Game) {
	p.proveSharp()
	if math.IsInf(p.result.Sharp.Upper, 1) {
		p.result.Obstacle = new(p.whyUnbounded(game))
	}
	if !p.options.SharpOnly {
		p.proveGeneral()
		p.explain()
	}
}

func unboundedPotential(game *interp.Game) *dsl.Diagnostic {
	origin, unbounded := potential.Unbounded(modelOf(game))
	if !unbounded {
		return nil
	}
	return new(game.Compiled().Term(origin, "leaves φ without a proven upper bound, so the theorems promise no equilibrium",
		"start the intervals a little inside, as in [0.001, 1]"))
}
