package feasible

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
)

const (
	rounds = 20 // of propagation, each of which must close an end
	// margin keeps a profile that meets a constraint within any sensible tolerance inside the bound that it implies.
	margin = 1e-6
	// writtenTerms is the most actions of a constraint that is not linear for it to be written out.
	writtenTerms = 200
)

// Implied returns the box with each infinite end replaced by a bound that holds wherever the constraints that bind
// its owner do, if one is found.
func (s *Set) Implied() (lower, upper []float64) {
	m := s.model
	box, centre := m.Box(), m.Centre()
	values := m.Enclose(centre, centre).ConstraintValues(s.Constraints)
	for closed, round := true, 0; closed && round < rounds; round++ {
		closed = false
		for row := range s.Linear {
			narrow := func(action int, span interval.Interval) {
				if s.Binds(row, m.Owner(action)) {
					closed = closeEnds(&box[action], span) || closed
				}
			}
			if s.Linear[row] {
				s.propagate(row, values[row], centre, box, narrow)
			} else {
				s.shaveRow(row, box, narrow)
			}
		}
	}
	for _, span := range box {
		lower, upper = append(lower, span.Lo), append(upper, span.Hi)
	}
	return lower, upper
}

// closeEnds gives an interval the finite ends of a bound where its own are infinite. It never becomes empty.
func closeEnds(span *interval.Interval, bound interval.Interval) (closed bool) {
	if math.IsInf(span.Lo, -1) && !math.IsInf(bound.Lo, 0) {
		span.Lo, closed = min(bound.Lo-margin*math.Abs(bound.Lo), span.Hi), true
	}
	if math.IsInf(span.Hi, 1) && !math.IsInf(bound.Hi, 0) {
		span.Hi, closed = max(bound.Hi+margin*math.Abs(bound.Hi), span.Lo), true
	}
	return closed
}

// propagate bounds each action of a linear constraint by what the others can add to it at least, and at most.
func (s *Set) propagate(row int, value interval.Interval, at []float64, box []interval.Interval, narrow func(int, interval.Interval)) {
	columns, _ := s.Pattern.Row(row)
	coefficients := s.Coefficients[s.Pattern.Start[row]:]
	term := func(k int) interval.Interval {
		return coefficients[k].Mul(box[columns[k]].Sub(interval.Point(at[columns[k]])))
	}
	after := make([]interval.Interval, len(columns)+1)
	for k := len(columns) - 1; k >= 0; k-- {
		after[k] = after[k+1].Add(term(k))
	}
	allowed := interval.Interval{Lo: math.Inf(-1)}
	if s.Equality[row] {
		allowed.Lo = 0
	}
	for k, action := range columns {
		if !coefficients[k].Contains(0) {
			narrow(int(action), allowed.Sub(value).Sub(after[k+1]).Div(coefficients[k]).Add(interval.Point(at[action])))
		}
		value = value.Add(term(k))
	}
}

func (s *Set) shaveRow(row int, whole []interval.Interval, narrow func(int, interval.Interval)) {
	columns, _ := s.Pattern.Row(row)
	if len(columns) > writtenTerms || !slices.ContainsFunc(columns, func(action int32) bool { return !whole[action].Finite() }) {
		return
	}
	x := model.NewExpansion()
	f, member := s.Locate(row)
	machine := x.Compile(x.Tape(f.Tape, f, member)[0]).Intervals()
	box := make([]interval.Interval, len(x.Actions))
	for k, action := range x.Actions {
		box[k] = whole[action]
	}
	for k, action := range x.Actions {
		narrow(action, Shave(box, k, func() bool {
			machine.Run(box)
			return s.Fails(row, machine.Output(0), 0)
		}))
	}
}

// Shave returns the interval of variable k without the ends on which excluded holds. That looks at the box, which
// Shave changes on the way and then restores. It bisects on the order of the floats, so an end may be infinite.
func Shave(box []interval.Interval, k int, excluded func() bool) interval.Interval {
	whole := box[k]
	defer func() { box[k] = whole }()
	end := func(outer, inner float64) float64 {
		far, near := rank(min(max(outer, -math.MaxFloat64), math.MaxFloat64)), rank(min(max(inner, -math.MaxFloat64), math.MaxFloat64))
		test := func(from int64) bool {
			box[k] = interval.Interval{Lo: min(outer, unrank(from)), Hi: max(outer, unrank(from))}
			return excluded()
		}
		if !test(far) {
			return outer
		}
		for middle := far/2 + near/2; min(far, near) < middle && middle < max(far, near); middle = far/2 + near/2 {
			if test(middle) {
				far = middle
			} else {
				near = middle
			}
		}
		return unrank(far)
	}
	lo := end(whole.Lo, whole.Hi)
	return interval.Interval{Lo: lo, Hi: max(lo, end(whole.Hi, whole.Lo))}
}

// rank numbers the floats in order.
func rank(x float64) int64 {
	if x < 0 {
		return -rank(-x)
	}
	return int64(math.Float64bits(x + 0))
}

func unrank(k int64) float64 {
	if k < 0 {
		return -unrank(-k)
	}
	return math.Float64frombits(uint64(k))
}
