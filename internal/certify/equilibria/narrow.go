package equilibria

import (
	"math"

	"github.com/alphagame/alphagame/autodiff/interval"
)

const (
	passes   = 60   // of narrowing, at most
	progress = 0.85 // the share of its width that some action must get under, for another pass
)

// narrow cuts from a part what cannot be an equilibrium, and reports whether anything is left.
func (f *field) narrow(p part) bool {
	before := make([]float64, len(p.box))
	for range passes {
		for k, span := range p.box {
			before[k] = span.Width()
		}
		f.expand(p.box)
		for i := range p.box {
			if !f.narrowAction(p, i) || !f.narrowOthers(p, i) {
				return false
			}
		}
		if !f.narrowTogether(p) {
			return false
		}
		narrowed := false
		for k, span := range p.box {
			narrowed = narrowed || span.Width() < progress*before[k]
		}
		if !narrowed {
			break
		}
	}
	return true
}

// meet returns the common part of two intervals, and whether there is one.
func meet(x, y interval.Interval) (interval.Interval, bool) {
	both := interval.Interval{Lo: max(x.Lo, y.Lo), Hi: min(x.Hi, y.Hi)}
	return both, !(both.Lo > both.Hi)
}

// narrowAction tests each mode of one action, by the mean value theorem about the middle of the box last expanded.
func (f *field) narrowAction(p part, i int) bool {
	span, whole, own := p.box[i], f.whole[i], f.jacobian[i][i]
	if whole.Lo == whole.Hi {
		p.modes[i] = atLower
		return true
	}
	rest := f.there[i]
	for _, j := range f.columns[i] {
		if j != i {
			rest = rest.Add(f.jacobian[i][j].Mul(p.box[j].Sub(f.middle[j])))
		}
	}
	f.work += 2*len(f.columns[i]) + 10
	slope := func(at interval.Interval) interval.Interval { return rest.Add(own.Mul(at.Sub(f.middle[i]))) }
	kept, modes := interval.Interval{}, mode(0)
	keep := func(m mode, where interval.Interval, possible bool) {
		if p.modes[i]&m == 0 || !possible {
			return
		}
		if modes == 0 {
			kept = where
		}
		kept, modes = kept.Hull(where), modes|m
	}
	lower, upper := interval.Point(whole.Lo), interval.Point(whole.Hi)
	keep(atLower, lower, span.Lo == whole.Lo && !(max(f.over[i].Lo, slope(lower).Lo) > 0))
	keep(atUpper, upper, span.Hi == whole.Hi && !(min(f.over[i].Hi, slope(upper).Hi) < 0))
	// A utility that curves upwards has no maximum at which it is stationary.
	zeros, possible := span, f.over[i].Contains(0) && slope(span).Contains(0) && !(own.Lo > 0)
	if possible && !own.Contains(0) {
		zeros, possible = meet(span, f.middle[i].Sub(rest.Div(own)))
	}
	keep(stationary, zeros, possible)
	p.box[i], p.modes[i] = kept, modes
	return modes != 0
}

// narrowOthers holds the actions that are beside a bound to the sign that action i's slope must have.
// That leaves the bound alone where a slope vanishes on it, as in the game with utilities x y.
func (f *field) narrowOthers(p part, i int) bool {
	if !p.modes[i].settled() || f.whole[i].Lo == f.whole[i].Hi {
		return true
	}
	var allowed interval.Interval
	switch p.modes[i] {
	case atLower:
		allowed.Lo = math.Inf(-1)
	case atUpper:
		allowed.Hi = math.Inf(1)
	}
	for _, j := range f.columns[i] {
		beside := f.middle[j].Lo == f.whole[j].Lo || f.middle[j].Lo == f.whole[j].Hi
		if !beside || p.box[j].Lo == p.box[j].Hi || f.jacobian[i][j].Contains(0) || !f.jacobian[i][j].Finite() {
			continue
		}
		room := allowed.Sub(f.there[i])
		for _, k := range f.columns[i] {
			if k != j {
				room = room.Sub(f.jacobian[i][k].Mul(p.box[k].Sub(f.middle[k])))
			}
		}
		f.work += 2 * len(f.columns[i])
		span, possible := meet(p.box[j], f.middle[j].Add(room.Div(f.jacobian[i][j])))
		if !possible {
			return false
		}
		p.box[j] = span
	}
	return true
}

// narrowTogether is the interval Newton step of Hansen and Sengupta (1981), on the actions that must be stationary.
func (f *field) narrowTogether(p part) bool {
	var free []int
	for k, m := range p.modes {
		if m == stationary {
			free = append(free, k)
		}
	}
	if len(free) < 2 {
		return true
	}
	inverse := f.inverse(len(free), func(row, column int) interval.Interval { return f.jacobian[free[row]][free[column]] })
	if inverse == nil {
		return true
	}
	// If the middle is exactly stationary and the Jacobian is regular, nothing else is.
	row, alone := make([]interval.Interval, len(p.box)), true
	for k, m := range p.modes {
		alone = alone && (m == stationary && f.there[k] == interval.Interval{} || m != stationary && p.box[k] == f.middle[k])
	}
	for place, i := range free {
		clear(row)
		var rest interval.Interval
		for k, factor := range inverse.RawRowView(place) {
			rest = rest.Add(f.there[free[k]].Scale(factor))
			for _, j := range f.columns[free[k]] {
				row[j] = row[j].Add(f.jacobian[free[k]][j].Scale(factor))
			}
			f.work += 2 * (1 + len(f.columns[free[k]]))
		}
		others := 0.0
		for j, entry := range row {
			if j != i {
				rest = rest.Add(entry.Mul(p.box[j].Sub(f.middle[j])))
			}
			if j != i && p.modes[j] == stationary {
				others = interval.AddUp(others, entry.Magnitude())
			}
		}
		alone = alone && others < row[i].Abs().Lo
		possible := rest.Add(row[i].Mul(p.box[i].Sub(f.middle[i]))).Contains(0)
		if possible && !row[i].Contains(0) {
			p.box[i], possible = meet(p.box[i], f.middle[i].Sub(rest.Div(row[i])))
		}
		if !possible {
			return false
		}
	}
	if alone && p.box.holds(f.middle) {
		copy(p.box, f.middle)
	}
	return true
}
