package response

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/base/kkt"
	"github.com/alphagame/alphagame/internal/base/linear"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/bound/simplify"
	"github.com/alphagame/alphagame/internal/model"
)

// Task is one maximisation under constraints, written out in a few actions: a player's, or a planner's.
// Local solutions give a response and multipliers. The block of the Lagrangian then bounds the gain wherever that is
// concave. Elsewhere branch and bound shows that each point is infeasible or has too low a Lagrangian.
type Task struct {
	*model.Section
	set     *feasible.Set
	rows    []int
	allowed []float64 // by row: the violation that a move may have

	objective   autodiff.Expr
	constraints []autodiff.Expr
	pattern     linear.Sparse
	floats      *autodiff.Floats    // the objective, the constraints, and then their gradients
	intervals   *autodiff.Intervals // the first two
	shape       model.Family        // what the block needs to know of it
	doubtful    bool                // it may have a pole inside the box
}

// candidate is a local solution, which is feasible but for rounding.
type candidate struct {
	x, multipliers []float64
	value          interval.Interval // less what that rounding could be worth
}

// NewTask maximises an objective under some constraints. The families are those that the objective was written from.
func NewTask(set *feasible.Set, s *model.Section, objective autodiff.Expr, rows []int, families []*model.Family) *Task {
	t := &Task{Section: s, set: set, rows: rows, allowed: make([]float64, len(rows)), pattern: linear.Sparse{Start: []int32{0}}}
	t.objective = holding(s.Graph, objective, s.Varies)
	for _, row := range rows {
		f, member := set.Locate(row)
		t.constraints, families = append(t.constraints, s.Tape(f.Tape, f, member)[0]), append(families, f)
	}
	for _, f := range families {
		t.shape.Rough, t.shape.Singular = t.shape.Rough || f.Rough, t.shape.Singular || f.Singular
		t.doubtful = t.doubtful || f.Doubtful
	}
	values := append([]autodiff.Expr{t.objective}, t.constraints...)
	slopes := make([]autodiff.Expr, len(s.Actions))
	for _, partial := range s.Gradient(t.objective) {
		slopes[partial.Input] = partial.Expr
	}
	for _, c := range t.constraints {
		for _, partial := range s.Gradient(c) {
			t.pattern.Column, slopes = append(t.pattern.Column, int32(partial.Input)), append(slopes, partial.Expr)
		}
		t.pattern.Start = append(t.pattern.Start, int32(len(t.pattern.Column)))
	}
	t.pattern.Value = make([]float64, len(t.pattern.Column))
	t.floats, t.intervals = s.Compile(slices.Concat(values, slopes)...).Floats(), s.Compile(values...).Intervals()
	return t
}

func (t *Task) equality(k int) bool { return t.set.Equality[t.rows[k]] }

// excluded reports whether some constraint fails on all of a box.
func (t *Task) excluded(box []interval.Interval) bool {
	t.intervals.Run(box)
	for k, allowed := range t.allowed {
		if t.set.Fails(t.rows[k], t.intervals.Output(1+k), allowed) {
			return true
		}
	}
	return false
}

// local solves the first-order conditions from a start, and returns nil unless it ends feasible.
func (t *Task) local(start []float64) *candidate {
	n, m, point := len(t.Actions), len(t.rows), slices.Clone(start)
	outputs := func(dst, x []float64, first int) {
		copy(point, x)
		t.floats.Run(point)
		for k := range dst {
			dst[k] = t.floats.Output(first + k)
		}
	}
	p := &kkt.Problem{
		Field: func(dst, x []float64) { outputs(dst, x, 1+m) },
		Rows: func(x []float64) *linear.Sparse {
			outputs(t.pattern.Value, x, 1+m+n)
			return &t.pattern
		},
		Values: func(dst, x []float64) {
			outputs(dst, x, 1)
			for k := range dst {
				dst[k] -= t.slackFor(k)
			}
		},
		Linear: !slices.ContainsFunc(t.rows, func(row int) bool { return !t.set.Linear[row] }),
	}
	for k := range t.rows {
		p.Equality = append(p.Equality, t.equality(k))
	}
	for _, span := range t.Box[:n] {
		p.Lower, p.Upper = append(p.Lower, span.Lo), append(p.Upper, span.Hi)
	}
	x := slices.Clone(start)
	multipliers, _ := kkt.Solve(context.Background(), p, x[:n])
	return t.admit(x, multipliers)
}

// slackFor returns the violation that the local solver may use: all of an inequality's, and none of an equality's.
func (t *Task) slackFor(k int) float64 {
	if t.equality(k) {
		return 0
	}
	return t.allowed[k]
}

// admit returns a point as a candidate if it is feasible but for rounding, and has a value.
func (t *Task) admit(x, multipliers []float64) *candidate {
	t.floats.Run(x)
	if !finite(t.floats.Output(0)+floats.Norm(x, 1)) || !finite(floats.Norm(multipliers, 1)) {
		return nil
	}
	near := t.at(x)
	for k := range t.Actions {
		near[k] = feasible.Near(t.Box[k], x[k], feasible.Rounding)
	}
	if t.excluded(near) {
		return nil // however steep the constraint is
	}
	if t.doubtful && t.besideAPole(x) {
		return nil
	}
	t.intervals.Run(t.at(x))
	c := &candidate{x, multipliers, t.intervals.Output(0)}
	for k, row := range t.rows {
		size := math.Abs(t.floats.Output(1 + k))
		for entry := t.pattern.Start[k]; entry < t.pattern.Start[k+1]; entry++ {
			slope := t.floats.Output(1 + len(t.rows) + len(t.Actions) + int(entry))
			size += model.Size(slope) * max(math.Abs(x[t.pattern.Column[entry]]), min(1, t.Box[t.pattern.Column[entry]].Width()))
		}
		value := t.intervals.Output(1 + k)
		excess := max(t.set.Violation(row, value)-t.allowed[k], 0)
		if math.IsInf(excess, 1) || excess > feasible.Rounding*size+value.Width() {
			return nil
		}
		if !t.equality(k) {
			multipliers[k] = max(multipliers[k], 0)
		}
		c.value.Lo = interval.AddDown(c.value.Lo, -interval.MulUp(2*math.Abs(multipliers[k]), excess))
	}
	return c
}

// besideAPole reports whether the objective has no bound within the rounding that a feasible point is allowed.
// The value there may be that of the pole's far side.
func (t *Task) besideAPole(x []float64) bool {
	box := t.at(x)
	for k := range t.Actions {
		reach := poleReach * max(math.Abs(x[k]), min(1, t.Box[k].Width()))
		box[k] = t.Box[k].Meet(box[k].Add(interval.Interval{Lo: -reach, Hi: reach}))
	}
	t.intervals.Run(box)
	return math.IsInf(t.intervals.Output(0).Hi, 1)
}

const poleReach = 16 * feasible.Rounding

// at returns a point as a box, with the enclosures of the held players' sums.
func (t *Task) at(x []float64) []interval.Interval {
	return append(bnb.Points(x[:len(t.Actions)]), t.Box[len(t.Actions):]...)
}

// Gain encloses the most that a feasible move from the held profile gains, and returns the best one found.
// The lower end is +Inf if the objective has no value there.
func (t *Task) Gain(threshold float64, work int) (gain interval.Interval, response []float64) {
	here := t.Point(t.Held)
	stay := t.admit(here, make([]float64, len(t.rows)))
	if len(t.Actions) == 0 {
		return interval.Interval{}, here
	}
	t.narrow(here)
	best := t.local(here)
	if stay == nil {
		if best == nil {
			best = &candidate{x: here}
		}
		return interval.Interval{Lo: math.Inf(1), Hi: math.Inf(1)}, best.x
	}
	if best == nil {
		best = stay
	}
	lagrangian := t.newLagrangian(here)
	gain.Hi, response = math.Inf(1), here
	for range improvings {
		if lower := best.value.Sub(stay.value).Lo; lower > gain.Lo {
			gain.Lo, response = lower, best.x
		}
		upper, promising := t.bound(lagrangian, best, max(threshold, gain.Lo*(1+Precision)), &work)
		gain.Hi = min(gain.Hi, upper)
		if promising == nil {
			break
		}
		better := t.higher(promising)
		if better == nil || better.value.Lo <= best.value.Hi {
			break
		}
		best = better
	}
	gain.Hi = max(gain.Hi, gain.Lo)
	return gain, response
}

// essential returns the held profile with as little of a move as is feasible and still gains an amount.
func (t *Task) essential(responses []float64, gain float64) []float64 {
	here, x := t.Point(t.Held), t.Point(responses)
	t.intervals.Run(t.at(here))
	level := interval.AddUp(t.intervals.Output(0).Hi, gain)
	for k := range t.Actions {
		moved := x[k]
		x[k] = here[k]
		if c := t.admit(x, make([]float64, len(t.rows))); c == nil || c.value.Lo < level {
			x[k] = moved
		}
	}
	return t.Profile(x)
}

// higher returns the better of a point and the local solution from it, which may be any stationary point.
func (t *Task) higher(x []float64) *candidate {
	own, solved := t.admit(x, make([]float64, len(t.rows))), t.local(x)
	if own != nil && (solved == nil || own.value.Lo > solved.value.Hi) {
		return own
	}
	return solved
}

// narrow cuts off the ends of the box that no feasible move reaches. That also keeps out a pole beyond them.
func (t *Task) narrow(here []float64) {
	if len(t.rows) == 0 || !t.shape.Singular && !slices.ContainsFunc(t.Box, func(span interval.Interval) bool { return !span.Finite() }) {
		return
	}
	for k := range t.Actions {
		kept := feasible.Shave(t.Box, k, func() bool { return t.excluded(t.Box) }).Hull(interval.Point(here[k]))
		room := narrowMargin * min(kept.Width(), max(1, math.Abs(here[k])))
		t.Box[k] = t.Box[k].Meet(kept.Add(interval.Interval{Lo: -room, Hi: room}))
	}
}

// narrowMargin keeps a cut end from taking the place of its constraint, and so its multiplier.
const narrowMargin = 1e-3

// lagrangian is the block of L. Its last inputs are the multipliers.
type lagrangian struct {
	*block
	formula autodiff.Expr
}

func (t *Task) newLagrangian(here []float64) lagrangian {
	n := len(t.Actions)
	terms := []autodiff.Expr{t.objective}
	for k, c := range t.constraints {
		terms = append(terms, t.Neg(t.Mul(t.Parameter(len(t.Box)+k), c)))
	}
	var own []autodiff.Expr
	for _, term := range simplify.OwnTerms(t.Graph, t.Sum(terms), n) {
		own = append(own, term.Expr)
	}
	t.shape.Siblings, t.shape.Inputs = n-1, make([]model.Input, len(t.Box)+len(t.rows))
	slots := make([]int, n)
	for k := range slots {
		slots[k] = k
	}
	b := newBlock(newBlockProgram(&t.shape, t.Compile(own...), slots))
	copy(b.box, t.Box)
	copy(b.here, here)
	copy(b.enclosed, t.Box)
	return lagrangian{b, t.Sum(own)}
}

// bound bounds the gain with a candidate's multipliers, as closely as a threshold asks. If it cannot, it returns a
// point that may lead to a better candidate.
func (t *Task) bound(l lagrangian, c *candidate, threshold float64, work *int) (upper float64, promising []float64) {
	t.intervals.Run(t.at(l.here))
	slack := 0.0
	for k, multiplier := range c.multipliers {
		l.enclosed[len(t.Box)+k] = interval.Point(multiplier)
		slack = interval.AddUp(slack, interval.AddUp(interval.MulUp(math.Abs(multiplier), t.allowed[k]), -t.intervals.Output(1+k).Scale(multiplier).Lo))
	}
	for k, span := range l.enclosed {
		l.values[k] = span.Mid()
	}
	copy(l.response, c.x)
	// What is left to do outside the concave box is done here, where the constraints can help.
	return l.bound(threshold, slack, func(slab []interval.Interval, bar bar) (float64, []float64) {
		return t.search(l, slab, bar.level, work)
	})
}

// search shows that the Lagrangian is at most a level wherever a slab is feasible. Failing that it returns a bound
// on it, and a point that is about feasible and about that high.
func (t *Task) search(l lagrangian, slab []interval.Interval, level float64, work *int) (upper float64, promising []float64) {
	margins := []autodiff.Expr{t.Sub(l.formula, t.Constant(level))}
	for k, c := range t.constraints {
		margins = append(margins, t.Sub(t.Constant(2*t.allowed[k]+math.SmallestNonzeroFloat64), c))
		if t.equality(k) {
			margins = append(margins, t.Add(t.Constant(2*t.allowed[k]+math.SmallestNonzeroFloat64), c))
		}
	}
	box := slices.Concat(slab, l.enclosed[len(slab):])
	search := bnb.NewSearch(bnb.Of(t.Graph, t.Fold(autodiff.Min, margins)), box)
	limit := *work / 2 // so that some is left for a better candidate
	for !search.Stuck() && search.Upper() > 0 && search.Lower <= 0 && search.Work < limit {
		search.Split(0)
	}
	*work -= search.Work
	if search.Upper() <= 0 {
		return level, nil
	}
	if search.Best != nil {
		promising = slices.Concat(search.Best[:len(slab)], t.Point(t.Held)[len(slab):])
	}
	return l.run(slab).Hi, promising
}
