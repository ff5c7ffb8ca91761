package rowsearch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/alphagame/alphagame/internal/bound/bnb"
)

const (
	climbLength   = 60  // the evaluations that a climb gets at least, if the budget allows
	shortestClimb = 12  // and those that it gets in any case
	polishLength  = 300 // the most for a polish, whose steps cost more
	maxKicks      = 30
	kickOdds      = 8 // a kick moves one variable in so many, and so keeps most of the peak
	cornerStarts  = 4 // the own action at either end, and the others at either end
	centralBand   = 5 // the first start is in the middle fifth, off the centre, where symmetry often leaves no slope

	// Climbs prove no upper bound, so they get small parts of a row's budget: one in so many.
	climbParts, polishParts, kickParts = 64, 32, 8
)

// climbFrom climbs from values for the variables of a frame. The actions that it lacks stay where they were best.
func (r *row) climbFrom(frame *Frame, values []float64) {
	if r.lifted == nil {
		return
	}
	x := make([]float64, len(r.lifted.box))
	for k, v := range r.lifted.variables {
		x[k] = r.lifted.box[k].Mid()
		if r.best.at != nil && len(r.best.at) == len(x) {
			x[k] = r.lifted.box[k].Clamp(r.best.at[k])
		}
		if e, known := frame.known[v]; known {
			place, _ := frame.Input(e)
			x[k] = values[place]
		}
	}
	if frame == r.lifted.relaxed && frame.hasAggregates() {
		r.ascend(r.lifted.aim(values), x)
	}
	r.record(slices.Clone(x))
	r.climb(x)
}

// climbAfresh climbs from the next of a fixed sequence of starts: near the centre, the corners at which the
// others all stand at one end, and then random corners, random points and aimed points by turns.
func (r *row) climbAfresh() {
	l := r.lifted
	if l == nil {
		return
	}
	random := rand.New(rand.NewPCG(uint64(r.action), uint64(r.starts)))
	x := make([]float64, len(l.box))
	for k, span := range l.box {
		v, share := l.variables[k], random.Float64()
		switch own := v.action == r.action && !v.other; {
		case r.starts == 0:
			share = (centralBand-1.0)/2/centralBand + share/centralBand
		case r.starts <= cornerStarts && own:
			share = float64(r.starts % 2)
		case r.starts <= cornerStarts:
			share = float64(r.starts / 2 % 2)
		case r.starts%3 == 0:
			share = math.Round(share)
		}
		x[k] = span.Clamp(span.Lo*(1-share) + span.Hi*share)
	}
	if r.starts > cornerStarts && r.starts%3 == 2 && l.relaxed.hasAggregates() {
		l.float(make([]float64, len(x)), x)
		r.ascend(l.aim(l.values), x)
	}
	r.starts++
	r.climb(x)
}

func (r *row) ascend(f bnb.Function, x []float64) float64 {
	return bnb.Climb(r.counted(f), x, r.lifted.box, min(climbLength+2*len(x), max(r.budget/climbParts/r.lifted.cost, shortestClimb)))
}

func (r *row) counted(f bnb.Function) bnb.Function {
	return func(gradient, x []float64) float64 { r.work += r.lifted.cost; return f(gradient, x) }
}

func (r *row) climb(x []float64) {
	if r.ascend(r.lifted.float, x) > r.best.value {
		r.record(x)
	}
}

// polish finishes the best climb by a method that copes better with narrow ridges, and then tries
// to leave that peak by moving some of its actions at random.
func (r *row) polish(ctx context.Context) {
	l, random := r.lifted, rand.New(rand.NewPCG(uint64(r.action), 0))
	if l == nil || r.best.at == nil {
		return
	}
	for kicks, end := 0, r.work+r.budget/kickParts; kicks < maxKicks && r.work < end; kicks++ {
		x := slices.Clone(r.best.at)
		for k, span := range l.box {
			if kicks > 0 && random.IntN(kickOdds) == 0 {
				x[k] = span.Clamp(span.Lo + random.Float64()*(span.Hi-span.Lo))
			}
		}
		if bnb.Ascend(ctx, r.counted(l.float), x, l.box, min(polishLength, r.budget/polishParts/l.cost)) > r.best.value {
			r.record(x)
		}
	}
}

func (r *row) record(x []float64) {
	if value := r.lifted.prove(x); value > r.best.value {
		r.best = witness{value: value, variables: r.lifted.variables, at: x}
	}
}
