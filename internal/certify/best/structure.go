package best

import (
	"cmp"
	"context"
	"math"
	"slices"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/internal/model"
)

// In a game of any size, with d the distances from the centre and T some totals, the potential is
//
//	φ = Σᵢ hᵢ(aᵢ) + F(T) + ½ dᵀSd.
//
// hᵢ is the utility less F, with the others at the centre, and S is symmetric and sparse. The error in a slope,
// gᵢ − ∂φ/∂aᵢ, is a function of the own action and the aggregates. Take a line λ through it in each weighted sum,
// which makes a matrix J. Then
//
//	|gᵢ − ∂φ/∂aᵢ| ≤ (distance from the line) + Σⱼ |Jᵢⱼ − Sᵢⱼ| wⱼ/2,
//
// and α is at most the largest sum of wᵢ times this over one player's actions, its load. Any F, any line and any S
// give a true bound. market.go chooses F, this file the lines, and balance.go chooses S.

// structure is such a potential, with its proven α.
type structure struct {
	game     *model.Model
	centre   []float64
	families []*residual
	market   *market
	pairs    [][]pair // in parts of parallel.Stretch actions
	alpha    float64

	slopes  []func() []interval.Interval // by feature and position
	reaches []float64
	stride  int // 0 if all the reaches are equal, so that reading one at random is no cache miss
}

// residual is the error in the slopes of one family, before S.
type residual struct {
	*model.Family // the members, with the columns that φ needs; its Tape is h
	graph         *autodiff.Graph
	error         autodiff.Expr
	centres       map[int]int // by aggregate input: the column of its value at the centre
	sums          []int       // the weighted sums that the error holds
	lines         [][]float64 // by input and member: λ
	// The error is within radius of offset + Σ λ (z − its value at the centre). φ takes the offset up.
	offsets, radii []float64
}

// newStructure returns nil if the slopes cannot be trusted, or ctx ends.
func newStructure(ctx context.Context, m *model.Model, work int) *structure {
	s := &structure{game: m, centre: m.Centre()}
	for action, centre := range s.centre {
		s.reaches = append(s.reaches, m.Interval(action).Sub(interval.Point(centre)).Magnitude())
	}
	if slices.Min(s.reaches) < slices.Max(s.reaches) {
		s.stride = 1
	}
	for _, feature := range m.Features {
		s.slopes = append(s.slopes, sync.OnceValue(func() []interval.Interval { return m.Ranges().Evaluate(&feature.Formulas, model.Slope) }))
	}
	point := m.NewPoint()
	point.Set(s.centre)
	for _, f := range m.Utilities.Families {
		r := newResidual(m, f, point)
		if r == nil {
			return nil
		}
		s.families = append(s.families, r)
	}
	s.market = fitMarket(m, s.families)
	for _, r := range s.families {
		r.finish(s.market)
		r.encloseCheaply(m)
	}
	if ctx.Err() != nil {
		return nil
	}

	for _, r := range s.families {
		r.narrow(ctx, m, work/narrowShare*len(r.Actions)/m.Size())
	}
	s.alpha = s.balance(ctx, work)
	return s
}

func newResidual(m *model.Model, f *model.Family, centre *model.Point) *residual {
	g, utility := response.OwnPart(f)
	r := &residual{Family: f.WithTape(nil), graph: g, centres: map[int]int{}}
	r.Inputs = slices.Clone(f.Inputs)
	aggregated := simplify.Marks(g, func(e autodiff.Expr) bool {
		k, isInput := g.Input(e)
		return isInput && f.Inputs[k].Feature != nil
	})
	var coupled []autodiff.Expr
	for _, term := range simplify.Addends(g, utility, func(autodiff.Expr) bool { return false }) {
		if aggregated(term) {
			coupled = append(coupled, term)
		}
	}
	r.error = g.Sum(coupled)
	if f.Singular && !continuous(m, f, g, r.error) {
		return nil
	}
	for _, k := range g.Compile(r.error).Inputs() {
		if f.Inputs[k].Feature != nil {
			r.centres[k] = r.addColumn(centre.Column(f, k))
		}
	}
	r.Tape = g.Compile(r.atCentre(utility))
	return r
}

// continuous reports whether an expression and the features in it are free of poles for every member.
func continuous(m *model.Model, f *model.Family, g *autodiff.Graph, e autodiff.Expr) bool {
	known := map[autodiff.Expr]interval.Interval{}
	for _, part := range g.Reachable(e) {
		if k, isInput := g.Input(part); isInput && f.Inputs[k].Feature != nil &&
			slices.ContainsFunc(f.Inputs[k].Feature.Families, func(f *model.Family) bool { return f.Singular }) {
			return false
		}
		side, edge := g.Side(part)
		if !edge.Continuous(g.Enclose(side, func(k int) interval.Interval { return m.Ranges().Hull(f, k) }, known)) {
			return false
		}
	}
	return true
}

// addColumn returns the input of some constants. Equal columns are one, so that they can cancel.
func (r *residual) addColumn(values []float64) int {
	k := slices.IndexFunc(r.Inputs, func(input model.Input) bool { return slices.Equal(input.Values, values) })
	if k < 0 {
		k, r.Inputs = len(r.Inputs), append(r.Inputs, model.Input{Kind: model.Column, Values: values})
	}
	return k
}

// atCentre returns e with the others at the centre.
func (r *residual) atCentre(e autodiff.Expr) autodiff.Expr {
	return r.graph.Rewrite(e, func(part autodiff.Expr) (autodiff.Expr, bool) {
		k, isInput := r.graph.Input(part)
		if column, found := r.centres[k]; isInput && found {
			return r.graph.Parameter(column), true
		}
		return part, false
	})
}

// finish takes the market's F out of the utility, and turns the error in the utility into that in its slope.
func (r *residual) finish(market *market) {
	g, share := r.graph, market.formula(r)
	r.Tape = g.Compile(g.Sub(g.Inline(r.Tape, nil)[0], r.atCentre(share)))
	slope := g.Derivative(g.Sub(r.error, share), 0)
	r.error = g.Sub(slope, r.atCentre(slope))
	r.lines = make([][]float64, len(r.Inputs))
	for _, partial := range g.Gradient(r.error) {
		if k := partial.Input; r.Inputs[k].Kind == model.Sum {
			r.sums, r.lines[k] = append(r.sums, k), make([]float64, len(r.Actions))
		}
	}
	r.offsets, r.radii = make([]float64, len(r.Actions)), make([]float64, len(r.Actions))
}

// encloseCheaply bounds the distance from the line by the mean value theorem, in one pass.
func (r *residual) encloseCheaply(m *model.Model) {
	var aggregates []int
	var outputs []autodiff.Expr
	for _, partial := range r.graph.Gradient(r.error) {
		if k := partial.Input; k != 0 {
			aggregates = append(aggregates, k)
			outputs = append(outputs, partial.Expr, r.graph.Variable(k), r.graph.Parameter(r.centres[k]))
		}
	}
	tape := r.graph.Compile(outputs...)
	parallel.Each(len(r.Actions), func() func(int) {
		machine, inputs := tape.Intervals(), make([]interval.Interval, len(r.Inputs))
		return func(member int) {
			r.enclose(inputs, m, member, tape)
			machine.Run(inputs)
			for n, k := range aggregates {
				slope, reach := machine.Output(3*n), machine.Output(3*n+1).Sub(machine.Output(3*n+2))
				if r.lines[k] != nil {
					r.lines[k][member] = slope.Mid()
					slope = slope.Sub(interval.Point(slope.Mid()))
				}
				r.radii[member] = interval.AddUp(r.radii[member], slope.Mul(reach).Magnitude())
			}
		}
	})
}

// enclose sets a member's inputs. An aggregate's range holds its value at the centre, however that was rounded.
func (r *residual) enclose(inputs []interval.Interval, m *model.Model, member int, tape *autodiff.Tape) {
	m.Ranges().Inputs(inputs, r.Family, member, tape.Inputs())
	for _, k := range tape.Inputs() {
		if r.Inputs[k].Feature != nil {
			inputs[k] = inputs[k].Hull(interval.Point(r.Inputs[r.centres[k]].Values[member]))
		}
	}
}

const (
	narrowShare    = 4       // of the budget, for all the searches for distances
	searchWork     = 400_000 // the most for one of them
	leastWork      = 20_000  // and the least that is worth starting
	nearEnough     = 0.02    // of the distance
	lineNodes      = 7       // at which a line is fitted
	linesWorthWork = 8       // the most sums of one member whose lines are fitted
)

// narrow encloses the distances by branch and bound. Members of a network are taken singly, the worst first, for as
// long as the work lasts. Those of a market are alike, so they are taken in bands.
func (r *residual) narrow(ctx context.Context, m *model.Model, work int) {
	var members []int
	for member, radius := range r.radii {
		if radius > 0 && m.Width(int(r.Actions[member])).Hi > 0 {
			members = append(members, member)
		}
	}
	searches := min(max(work/leastWork, 1), len(members))
	if searches == 0 || len(r.sums) > linesWorthWork {
		return
	}
	if len(r.sums) > 0 {
		members = worst(members, searches, func(member int) float64 { return r.radii[member] * m.Width(int(r.Actions[member])).Hi })
	} else if k := slices.IndexFunc(r.Inputs, func(input model.Input) bool { return input.Kind == model.Column }); k >= 0 {
		slices.SortStableFunc(members, func(a, b int) int { return cmp.Compare(r.Inputs[k].Values[a], r.Inputs[k].Values[b]) })
	}
	g, distance := r.graph, r.error
	for n, k := range r.sums {
		distance = g.Sub(distance, g.Mul(g.Parameter(len(r.Inputs)+n), g.Sub(g.Variable(k), g.Parameter(r.centres[k]))))
	}
	tape, errorTape := g.Compile(distance), g.Compile(r.error)
	parallel.For(searches, func() func(int) {
		own := autodiff.NewGraph()
		e := own.Inline(tape, nil)[0]
		sides, machine := [2]*bnb.Objective{bnb.Of(own, e), bnb.Of(own, own.Neg(e))}, errorTape.Floats()
		return func(search int) {
			if ctx.Err() == nil {
				band := members[search*len(members)/searches : (search+1)*len(members)/searches]
				r.narrowBand(m, band, errorTape, machine, sides, min(work/searches, searchWork))
			}
		}
	})
}

// worst returns the members of the largest keys.
func worst(members []int, count int, key func(member int) float64) []int {
	slices.SortFunc(members, func(a, b int) int { return cmp.Or(cmp.Compare(key(b), key(a)), a-b) })
	return members[:count]
}

func (r *residual) narrowBand(m *model.Model, band []int, tape *autodiff.Tape, machine *autodiff.Floats, sides [2]*bnb.Objective, work int) {
	box, inputs := make([]interval.Interval, len(r.Inputs)), make([]interval.Interval, len(r.Inputs))
	r.enclose(box, m, band[0], tape)
	for _, member := range band[1:] {
		r.enclose(inputs, m, member, tape)
		for k := range box {
			box[k] = box[k].Hull(inputs[k])
		}
	}
	for _, k := range r.sums {
		box = append(box, interval.Point(r.fitLine(machine, box[:len(r.Inputs)], k)))
	}
	var ends [2]float64
	for side, objective := range sides {
		s := bnb.NewSearch(objective, box)
		s.Until(work/2, func() bool { return s.Upper() <= rowsearch.Within(nearEnough, s.Lower) })
		ends[side] = s.Upper()
	}
	distance := interval.Interval{Lo: -ends[1], Hi: ends[0]}
	radius := distance.Sub(interval.Point(distance.Mid())).Magnitude()
	for _, member := range band {
		if radius < r.radii[member] {
			r.offsets[member], r.radii[member] = distance.Mid(), radius
			for n, k := range r.sums {
				r.lines[k][member] = box[len(r.Inputs)+n].Lo
			}
		}
	}
}

// fitLine returns the slope of least squares at Chebyshev's nodes, which is close to the line of least distance.
func (r *residual) fitLine(machine *autodiff.Floats, box []interval.Interval, k int) float64 {
	x := make([]float64, len(box))
	for input, span := range box {
		x[input] = span.Mid()
	}
	moment, weight := 0.0, 0.0
	for _, own := range []float64{box[0].Lo, box[0].Mid(), box[0].Hi} {
		for node := range lineNodes {
			step := box[k].Width() / 2 * math.Cos(math.Pi*(float64(node)+0.5)/lineNodes)
			x[0], x[k] = own, box[k].Mid()+step
			machine.Run(x)
			moment, weight = moment+step*machine.Output(0), weight+step*step
		}
	}
	return math.Copysign(model.Size(moment/weight), moment)
}

// exact reports whether every utility lies on its line, so that this is the potential of an exact potential game.
func (s *structure) exact() bool {
	return !slices.ContainsFunc(s.families, func(r *residual) bool { return slices.Max(r.radii) > 0 })
}

// model returns the game with this potential.
func (s *structure) model() *model.Model {
	m, g := s.game, autodiff.NewGraph()
	distances := &model.Family{
		Actions: make([]int32, m.Size()), Inputs: []model.Input{{Kind: model.Own}, {Kind: model.Column, Values: s.centre}},
		Tape: g.Compile(g.Sub(g.Variable(0), g.Parameter(1))),
	}
	for action := range distances.Actions {
		distances.Actions[action] = int32(action)
	}
	distance := &model.Feature{Formulas: *model.NewFormulas(0, m.Size(), []*model.Family{distances})}
	upper := s.upperTriangle()
	var rows []*model.Family
	for _, r := range s.families {
		row, g := r.WithTape(nil), autodiff.NewGraph()
		n := len(row.Inputs)
		row.Inputs = append(slices.Clone(row.Inputs),
			model.Input{Kind: model.Column, Values: model.Pick(s.centre, r.Actions)},
			model.Input{Kind: model.Column, Values: r.offsets},
			model.Input{Kind: model.Sum, Feature: distance, Matrix: upper.PickRows(r.Actions)})
		slope := g.Parameter(n + 1)
		if len(row.Inputs[n+2].Matrix.Column) > 0 {
			slope = g.Add(slope, g.Variable(n+2))
		}
		row.Tape = g.Compile(g.Add(g.Inline(r.Tape, nil)[0], g.Mul(g.Sub(g.Variable(0), g.Parameter(n)), slope)))
		rows = append(rows, row.Trimmed())
	}
	return m.WithPotential(&model.Potential{Rows: model.NewFormulas(0, m.Size(), rows), Whole: s.market.whole()}, distance)
}
