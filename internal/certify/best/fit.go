package best

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/linear"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/model"
)

// A small game's potential is fitted as φ = φ₀ + Σ θₖψₖ. φ₀ holds the terms that are their own potential. The ψ are
// what is left of each utility, with some actions pinned at the centre, and low powers of the actions. A linear
// program minimises the largest miss over sampled moves, local search finds the moves that the fit misses most, and
// these are added: a cutting-plane method. Nothing here has to be right, since the result is proven afterwards.

// fitter is the state of the fits of one subgame.
type fitter struct {
	*subgame
	fixed  []autodiff.Expr // the terms of φ₀
	rests  []autodiff.Expr // by mover: its utility without them
	basis  []autodiff.Expr
	values *autodiff.Floats // the basis, then the rests
	sizes  []float64        // of the changes in each of the basis
	size   float64          // and in the rests
	moves  []sampledMove
	random *rand.Rand
	grid   *grid
	tables [][]float64 // the basis and the rests on it
}

type sampledMove struct {
	mover    int
	from, to []float64
	changes  []float64 // in the basis, and last in the mover's rest
}

const (
	firstMoves   = 250 // for each mover
	fitRounds    = 40
	climbs       = 6  // for each mover in a round, from the grid and again from the samples
	shortlist    = 32 // of the worst moves, that these are drawn from
	climbSteps   = 30
	fitTolerance = 0.004 // of the miss: no move that is found may exceed it by more
	contending   = 0.8   // the share of the worst miss on the grid below which a move is not listed
	ownDegree    = 4
	cubicUpTo    = 4 // actions, for which products of three are few enough
)

func newFitter(s *subgame) *fitter {
	f := &fitter{subgame: s, random: rand.New(rand.NewPCG(1, 1))}
	f.separate()
	f.pinUtilities()
	f.addPowers()
	f.values = s.Compile(slices.Concat(f.basis, f.rests)...).Floats()
	f.grid = s.newGrid(nil, 0.5)
	f.tables = f.grid.tabulate(slices.Concat(f.basis, f.rests))
	for mover := range s.movers {
		for range firstMoves {
			f.sample(f.draw(mover))
		}
	}
	f.sizes = make([]float64, len(f.basis))
	for _, move := range f.moves {
		for k := range f.sizes {
			f.sizes[k] = max(f.sizes[k], math.Abs(move.changes[k]))
		}
		f.size = max(f.size, math.Abs(move.changes[len(f.basis)]))
	}
	return f
}

// separate sets apart the terms that stand alike in the utility of every mover that can change them.
func (f *fitter) separate() {
	terms := make([][]autodiff.Expr, len(f.movers))
	for k, mover := range f.movers {
		terms[k] = f.changing(mover.utility, mover.variables)
	}
	shared := func(term autodiff.Expr) bool {
		for k, mover := range f.movers {
			if len(f.changing(term, mover.variables)) > 0 && !slices.Contains(terms[k], term) {
				return false
			}
		}
		return true
	}
	for k := range f.movers {
		var rest []autodiff.Expr
		for place, term := range terms[k] {
			switch {
			case !shared(term) || slices.Contains(terms[k][:place], term):
				rest = append(rest, term)
			case !slices.Contains(f.fixed, term):
				f.fixed = append(f.fixed, term)
			}
		}
		f.rests = append(f.rests, f.Sum(rest))
	}
}

// pinUtilities adds each rest as it is, with all the others at the centre, and as it stands in the two path
// potentials, where the movers leave the centre one by one, forwards or backwards.
func (f *fitter) pinUtilities() {
	for k, rest := range f.rests {
		for _, free := range []func(other int) bool{
			func(int) bool { return true },
			func(other int) bool { return other == k },
			func(other int) bool { return other != k },
			func(other int) bool { return other <= k },
			func(other int) bool { return other < k },
			func(other int) bool { return other >= k },
			func(other int) bool { return other > k },
		} {
			f.add(f.pinned(rest, free))
		}
	}
}

func (f *fitter) pinned(e autodiff.Expr, free func(mover int) bool) autodiff.Expr {
	centres := map[autodiff.Expr]autodiff.Expr{}
	for k, mover := range f.movers {
		for _, variable := range mover.variables {
			if !free(k) {
				centres[f.Variable(variable)] = f.Constant(f.Box[variable].Mid())
			}
		}
	}
	return f.Rewrite(e, func(part autodiff.Expr) (autodiff.Expr, bool) { centre, found := centres[part]; return centre, found })
}

// addPowers adds monomials in the distances from the centre.
func (f *fitter) addPowers() {
	var d []autodiff.Expr
	for variable := range f.Actions {
		d = append(d, f.Sub(f.Variable(variable), f.Constant(f.Box[variable].Mid())))
	}
	for i := range d {
		for degree := 1.0; degree <= ownDegree; degree++ {
			f.add(f.Pow(d[i], f.Constant(degree)))
		}
		for j := range d {
			f.add(f.Mul(d[i], d[j]))
			if len(d) <= cubicUpTo && i != j {
				f.add(f.Mul(f.Mul(d[i], d[i]), d[j]))
			}
		}
	}
}

func (f *fitter) add(e autodiff.Expr) {
	if f.Varies(e) && !slices.Contains(f.basis, e) {
		f.basis = append(f.basis, e)
	}
}

// draw returns a random move. Half of the values are at an end, where the worst moves tend to be.
func (f *fitter) draw(mover int) (int, []float64, []float64) {
	value := func(span interval.Interval) float64 {
		return span.Clamp(span.Lo + (2*f.random.Float64()-0.5)*span.Width())
	}
	from := f.centre()
	for variable := range f.Actions {
		from[variable] = value(f.Box[variable])
	}
	to := slices.Clone(from)
	for _, variable := range f.movers[mover].variables {
		to[variable] = value(f.Box[variable])
	}
	return mover, from, to
}

// sample keeps a move, unless something is not finite there.
func (f *fitter) sample(mover int, from, to []float64) {
	n := len(f.basis)
	changes := make([]float64, n+1)
	for side, x := range [2][]float64{from, to} {
		sign := float64(2*side - 1)
		f.values.Run(x)
		for k := range n {
			changes[k] += sign * f.values.Output(k)
		}
		changes[n] += sign * f.values.Output(n+mover)
	}
	if finite(floats.Norm(changes, 1)) {
		f.moves = append(f.moves, sampledMove{mover, from, to, changes})
	}
}

// fit returns a potential, and its largest miss on the moves seen. Each term is charged a share of its own size.
func (f *fitter) fit(ctx context.Context, charge float64) (phi autodiff.Expr, miss float64) {
	program, taken := newProgram(len(f.basis), charge), 0
	best, leastMiss := make([]float64, len(f.basis)), math.Inf(1)
	for round := 0; round < fitRounds && f.size > 0 && ctx.Err() == nil; round++ {
		for _, move := range f.moves[taken:] {
			program.Add(f.normalised(move.changes), move.changes[len(f.basis)]/f.size)
		}
		taken = len(f.moves)
		theta, promised := program.Fit()
		floats.Scale(f.size, theta)
		theta = f.normalised(theta)
		found := f.cut(theta, promised*f.size)
		if found < leastMiss {
			best, leastMiss = theta, found
		}
		if leastMiss <= (1+fitTolerance)*promised*f.size {
			break
		}
	}
	f.shorten(best, leastMiss)
	return f.Sum(append(slices.Clone(f.fixed), f.terms(best)...)), leastMiss
}

func newProgram(terms int, charge float64) *linear.Minimax {
	charges := make([]float64, terms)
	for k := range charges {
		charges[k] = charge * model.Irregular(k) // unequal, so that the program has no ties
	}
	return linear.NewMinimax(charges)
}

// normalised divides by the sizes of the basis. A function that never changes gets 0.
func (f *fitter) normalised(values []float64) []float64 {
	scaled := make([]float64, len(f.sizes))
	for k, size := range f.sizes {
		if size > 0 {
			scaled[k] = values[k] / size
		}
	}
	return scaled
}

func (f *fitter) terms(theta []float64) (terms []autodiff.Expr) {
	for k, coefficient := range theta {
		if coefficient != 0 && finite(coefficient) {
			terms = append(terms, f.Scale(coefficient, f.basis[k]))
		}
	}
	return terms
}

// missedMove is a move, and by how much a fit misses its gain.
type missedMove struct {
	from, to []float64
	miss     float64
}

// cut climbs to the moves that a fit misses most, keeps those above what it promised, and returns the largest miss.
func (f *fitter) cut(theta []float64, promised float64) (worst float64) {
	phi, onGrid := f.Sum(f.terms(theta)), make([]float64, f.grid.size)
	for k, coefficient := range theta {
		if coefficient != 0 {
			floats.AddScaled(onGrid, coefficient, f.tables[k])
		}
	}
	starts, residuals := make([][]missedMove, len(f.movers)), make([]*bnb.Objective, len(f.movers))
	for k, mover := range f.movers {
		starts[k] = append(f.worstOnGrid(k, onGrid), f.worstSampled(k, theta)...)
		residuals[k] = bnb.Of(f.Graph, f.Sub(f.rests[k], f.Sum(f.changing(phi, mover.variables))))
	}
	parallel.For(len(f.movers), func() func(int) {
		return func(k int) {
			for place, start := range starts[k] {
				starts[k][place] = f.climb(residuals[k], f.movers[k].variables, start.from, start.to)
			}
		}
	})
	for k := range starts {
		for _, move := range starts[k] {
			worst = max(worst, move.miss)
			if move.miss > promised {
				f.sample(k, move.from, move.to)
			}
		}
	}
	return worst
}

// some returns the worst move, and others at random from among the worst, so that the climbs do not all end alike.
func some[T any](random *rand.Rand, moves []T, miss func(T) float64) []T {
	slices.SortStableFunc(moves, func(a, b T) int { return cmp.Compare(miss(b), miss(a)) })
	moves = moves[:min(len(moves), shortlist)]
	if len(moves) > 1 {
		random.Shuffle(len(moves)-1, func(a, b int) { moves[a+1], moves[b+1] = moves[b+1], moves[a+1] })
	}
	return moves[:min(len(moves), climbs)]
}

func (f *fitter) worstOnGrid(mover int, phi []float64) (worst []missedMove) {
	type span struct {
		low, high int
		miss      float64
	}
	var spans []span
	rest, most := f.tables[len(f.basis)+mover], 0.0
	for l := range f.grid.lines(mover) {
		s, least, greatest := span{}, math.Inf(1), math.Inf(-1)
		for index := l.first; index < l.end; index += l.stride {
			residual := rest[index] - phi[index]
			if residual < least {
				s.low, least = index, residual
			}
			if residual > greatest {
				s.high, greatest = index, residual
			}
		}
		s.miss = greatest - least
		if s.miss > contending*most {
			spans, most = append(spans, s), max(most, s.miss)
		}
	}
	for _, s := range some(f.random, spans, func(s span) float64 { return s.miss }) {
		worst = append(worst, missedMove{from: f.grid.point(f.centre(), s.low), to: f.grid.point(f.centre(), s.high)})
	}
	return worst
}

func (f *fitter) worstSampled(mover int, theta []float64) []missedMove {
	var moves []missedMove
	for _, move := range f.moves {
		if move.mover == mover {
			miss := move.changes[len(theta)] - floats.Dot(theta, move.changes[:len(theta)])
			moves = append(moves, missedMove{move.from, move.to, math.Abs(miss)})
		}
	}
	return some(f.random, moves, func(move missedMove) float64 { return move.miss })
}

// climb raises the change in a residual over a move.
func (f *fitter) climb(residual *bnb.Objective, variables []int, from, to []float64) missedMove {
	n := len(f.Box)
	slope, other := make([]float64, n), make([]float64, n)
	if residual.Float(slope, to) < residual.Float(slope, from) {
		from, to = to, from
	}
	x, box := slices.Clone(from), slices.Clone(f.Box)
	for _, variable := range variables {
		x, box = append(x, to[variable]), append(box, f.Box[variable])
	}
	place := func(x []float64) {
		copy(other, x)
		for k, variable := range variables {
			other[variable] = x[n+k]
		}
	}
	change := bnb.Climb(func(gradient, x []float64) float64 {
		place(x)
		change := residual.Float(slope, other) - residual.Float(gradient[:n], x)
		for k, variable := range variables {
			gradient[n+k], slope[variable] = slope[variable], 0
		}
		floats.SubTo(gradient[:n], slope, gradient[:n])
		if !finite(change) {
			return math.Inf(-1)
		}
		return change
	}, x, box, climbSteps)
	place(x)
	return missedMove{x[:n], other, change}
}

// shortening is the share of the miss that rounding one coefficient may add.
const shortening = 1e-4

// shorten gives each coefficient the fewest digits that do no harm. Exact ones, such as 1, then cancel in the proof.
func (f *fitter) shorten(theta []float64, miss float64) {
	for k, coefficient := range theta {
		theta[k] = shortest(coefficient, max(shortening*miss/f.sizes[k], 1e-12*math.Abs(coefficient)))
	}
}

// shortest returns the decimal of fewest digits within a distance of x.
func shortest(x, distance float64) float64 {
	short := 0.0
	for digits := 0; math.Abs(short-x) > distance && finite(x); digits++ {
		short, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits, 64), 64)
	}
	return short
}
