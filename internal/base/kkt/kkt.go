// Package kkt solves the Karush-Kuhn-Tucker conditions of a game or of one maximisation, as a mixed
// complementarity problem: on a box, g(x) = Bᵀλ wherever x is free, with c(x) ≤ 0 ⊥ λ ≥ 0 or c(x) = 0.
// B is the Jacobian A of c, less the entries of variables that a constraint does not bind.
//
// A primal-dual interior-point method follows the central path (Wright, Primal-Dual Interior-Point Methods, 1997),
// which needs no feasible start and never touches a bound. Semismooth Newton steps on the active set then finish it
// to rounding error. Both take the same linear system (system.go). Nothing that it returns is trusted.
package kkt

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/linear"
)

// Problem is the conditions to solve. Bounds may be infinite.
type Problem struct {
	Lower, Upper []float64
	// Field sets g.
	Field func(dst, x []float64)
	// Derivative returns the Jacobian of g. If it is nil, differences serve.
	Derivative func(x []float64) Jacobian

	Equality []bool // by constraint; if there are none, the next four may be left out
	Values   func(dst, x []float64)
	// Rows returns A, whose pattern never changes. It holds until the next call.
	Rows   func(x []float64) *linear.Sparse
	Linear bool // whether A is constant
	// Binds reports whether a constraint binds a variable that it holds. Nil means that all do.
	Binds func(row, variable int) bool
	// Owners gives each variable its player, whose own constraints are eliminated together. It may be nil.
	Owners []int

	// Step hears of each iterate, and stops the method by returning false. It may be nil.
	Step func(x []float64) bool
}

// Jacobian is a matrix that is never formed.
type Jacobian interface {
	Diagonal() []float64
	Mul(dst, v []float64)
}

// state is an iterate, with the field and the constraints scaled to about 1 at the start.
type state struct {
	x, lambda    []float64
	slack        []float64 // of each inequality
	below, above []float64 // the multipliers of the bounds
	g, c, pull   []float64 // pull is Bᵀλ
}

type method struct {
	*Problem
	ctx   context.Context
	size  float64   // of the field
	sizes []float64 // of the constraints
	// weights counts each constraint once for each variable that matters to it. A constraint that a million players
	// share then keeps them as far away as a million of their own would, and the path is as short.
	weights     []float64
	offsets     []float64 // the values at 0 of constraints that are all linear
	a, b        linear.Sparse
	now, trial  *state
	system      *system
	step, right []float64 // in x, then λ
	stopped     bool
}

const (
	mostSteps     = 150
	mostHalvings  = 25
	memory        = 5     // a step must improve on the worst of this many before it
	toBoundary    = 0.995 // the share of the way to a bound that a step may go
	leastCentring = 0.03  // the most that one step lowers the barrier by
	handOver      = 1e-7  // the barrier and the residual at which the active set is first guessed
	handOverAgain = 1e-3  // and the share of those at which it is guessed again
	pathEnd       = 1e-15
	startMargin   = 0.01 // from a bound, in units
	pathAccuracy  = 0.02 // of the linear system, along the path
)

// Solve moves x to a solution, or as near as it gets, and returns the multipliers.
func Solve(ctx context.Context, p *Problem, x []float64) (multipliers []float64, solved bool) {
	if len(p.Equality) == 0 {
		none := &linear.Sparse{Start: []int32{0}}
		p.Values, p.Rows, p.Linear = func(_, _ []float64) {}, func([]float64) *linear.Sparse { return none }, true
	}
	m := &method{Problem: p, ctx: ctx, now: newState(len(x), len(p.Equality)), trial: newState(len(x), len(p.Equality))}
	m.step, m.right = make([]float64, len(x)+len(p.Equality)), make([]float64, len(x)+len(p.Equality))
	answer := m.now
	if m.start(x) {
		m.system = newSystem(m)
		answer, solved = m.follow()
	}
	copy(x, answer.x)
	multipliers = answer.lambda
	for row, size := range m.sizes {
		multipliers[row] *= m.size / size
	}
	return multipliers, solved
}

func newState(n, m int) *state {
	vector := func(length int) []float64 { return make([]float64, length) }
	return &state{vector(n), vector(m), vector(m), vector(n), vector(n), vector(n), vector(m), vector(n)}
}

func (m *method) unit(i int, x float64) float64 {
	return min(m.Upper[i]-m.Lower[i], max(1, math.Abs(x)))
}
func (m *method) fixed(i int) bool { return m.Lower[i] == m.Upper[i] }

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }

// start moves x inside the box, and takes the scales there. It reports whether everything is finite.
func (m *method) start(x []float64) bool {
	s := m.now
	for i := range x {
		margin := startMargin * m.unit(i, x[i])
		s.x[i] = min(max(x[i], m.Lower[i]+margin), m.Upper[i]-margin)
	}
	m.Field(s.g, s.x)
	for i, slope := range s.g {
		if !m.fixed(i) {
			m.size += math.Abs(slope) * m.unit(i, s.x[i]) / float64(len(x))
		}
	}
	if !(m.size > 0 && finite(m.size)) {
		m.size = 1
	}
	a := m.Rows(s.x)
	m.a = linear.Sparse{Start: a.Start, Column: a.Column, Value: make([]float64, len(a.Value))}
	m.b = m.a
	if m.Binds != nil {
		m.b.Value = make([]float64, len(a.Value))
	}
	for row := range m.Equality {
		columns, values := a.Row(row)
		size, total := 0.0, 0.0
		for k, column := range columns {
			part := math.Abs(values[k]) * m.unit(int(column), s.x[column])
			size, total = max(size, part), total+part
		}
		if !(size > 0 && finite(total)) {
			size, total = 1, 1
		}
		m.sizes, m.weights = append(m.sizes, size), append(m.weights, total/size)
	}
	m.loadRows(s.x)
	if m.Linear {
		m.offsets = make([]float64, len(m.sizes))
		m.Values(m.offsets, make([]float64, len(x)))
		floats.Div(m.offsets, m.sizes)
	}
	m.evaluate(s)
	for i, value := range s.x {
		if !m.fixed(i) {
			s.below[i], s.above[i] = 1/(value-m.Lower[i]), 1/(m.Upper[i]-value)
		}
	}
	for row, equality := range m.Equality {
		if !equality {
			s.slack[row] = max(-s.c[row], startMargin*m.weights[row])
			if s.c[row] >= 0 {
				s.slack[row] = max(m.weights[row], s.c[row])
			}
			s.lambda[row] = m.weights[row] / s.slack[row]
		}
	}
	return m.evaluate(s)
}

func (m *method) loadRows(x []float64) {
	a := m.Rows(x)
	for row, size := range m.sizes {
		for entry := a.Start[row]; entry < a.Start[row+1]; entry++ {
			m.a.Value[entry] = a.Value[entry] / size
			if m.Binds != nil && m.Binds(row, int(a.Column[entry])) {
				m.b.Value[entry] = m.a.Value[entry]
			}
		}
	}
}

// evaluate fills in what follows from x and λ, and reports whether it is of use.
func (m *method) evaluate(s *state) bool {
	m.Field(s.g, s.x)
	floats.Scale(1/m.size, s.g)
	if m.offsets != nil {
		copy(s.c, m.offsets)
		m.a.AddProduct(s.c, s.x)
	} else {
		m.Values(s.c, s.x)
		floats.Div(s.c, m.sizes)
	}
	if !m.Linear {
		m.loadRows(s.x)
	}
	m.b.MulTransposed(s.pull, s.lambda)
	for i, x := range s.x {
		blocked := x == m.Lower[i] && s.g[i] < 0 || x == m.Upper[i] && s.g[i] > 0 || m.fixed(i)
		if !blocked && !finite(s.g[i]-s.pull[i]) {
			return false
		}
	}
	return finite(floats.Sum(s.c))
}

// measure returns the mean product of each distance with its multiplier, the largest residual of the equations, and
// the norm of everything.
func (m *method) measure(s *state) (barrier, residual, merit float64) {
	pairs := 0.0
	pair := func(distance, multiplier, weight float64) {
		if multiplier > 0 {
			product := distance * multiplier
			pairs, barrier, merit = pairs+weight, barrier+product, merit+product*product/weight
		}
	}
	equation := func(r, weight float64) {
		if r = math.Abs(r); r > residual*weight {
			residual = r / weight
		}
		merit += r * r / weight
	}
	for i, x := range s.x {
		if !m.fixed(i) {
			pair(x-m.Lower[i], s.below[i], 1)
			pair(m.Upper[i]-x, s.above[i], 1)
			equation((s.g[i]-s.pull[i]+s.below[i]-s.above[i])*m.unit(i, x), 1)
		}
	}
	for row, c := range s.c {
		if !m.Equality[row] {
			pair(s.slack[row], s.lambda[row], m.weights[row])
		}
		equation(c+s.slack[row], m.weights[row])
	}
	return barrier / max(pairs, 1), residual, math.Sqrt(merit)
}

func (m *method) report(s *state) {
	m.stopped = m.ctx.Err() != nil || m.Step != nil && !m.Step(s.x)
}

// follow traces the central path, and tries to finish from ever nearer its end.
func (m *method) follow() (answer *state, solved bool) {
	barrier, residual, merit := m.measure(m.now)
	recent, centring, next := slices.Repeat([]float64{merit}, memory), 0.3, handOver
	for steps := 0; steps < mostSteps && !m.stopped; steps++ {
		if max(barrier, residual) <= next {
			if finished, solved := m.finish(); solved {
				return finished, true
			}
			if next < pathEnd {
				break
			}
			next = handOverAgain * max(barrier, residual)
		}
		// The barrier waits for the residuals, so that no iterate is pressed to a bound before they are small.
		target := max(centring*barrier, min(barrier, residual/100))
		share := m.advance(target, slices.Max(recent))
		if share == 0 {
			break
		}
		centring = min(max((1-share)*(1-share), leastCentring), 0.8)
		barrier, residual, merit = m.measure(m.now)
		recent = append(recent[1:], merit)
		m.report(m.now)
	}
	if finished, solved := m.finish(); solved {
		return finished, true
	}
	return m.now, false
}

// advance takes a Newton step towards the point of the path at a barrier, and returns the share of it that it took.
func (m *method) advance(barrier, allowed float64) (share float64) {
	s, n := m.now, len(m.now.x)
	if !m.Linear {
		m.loadRows(s.x)
	}
	for i, x := range s.x {
		low, high := x-m.Lower[i], m.Upper[i]-x
		m.system.stiffness[i], m.right[i] = math.Inf(1), 0
		if !m.fixed(i) {
			m.system.stiffness[i], m.right[i] = s.below[i]/low+s.above[i]/high, s.g[i]-s.pull[i]+barrier/low-barrier/high
		}
	}
	for row, c := range s.c {
		m.system.give[row], m.right[n+row] = redundancy, -c
		if !m.Equality[row] {
			m.system.give[row], m.right[n+row] = s.slack[row]/s.lambda[row], -c-barrier*m.weights[row]/s.lambda[row]
		}
	}
	if !m.system.solve(s, m.step, m.right, pathAccuracy) {
		return 0
	}
	m.place(barrier, 1)
	share = m.longestShare()
	for range mostHalvings {
		m.place(barrier, share)
		if m.evaluate(m.trial) {
			if _, _, merit := m.measure(m.trial); merit <= allowed {
				m.now, m.trial = m.trial, m.now
				return share
			}
		}
		share /= 2
	}
	return 0
}

// place sets the trial point a share of the step from the present one.
func (m *method) place(barrier, share float64) {
	s, t, n := m.now, m.trial, len(m.now.x)
	paired := func(distance, change, multiplier, barrier float64) float64 {
		if multiplier == 0 {
			return 0
		}
		return multiplier + share*((barrier-multiplier*change)/distance-multiplier)
	}
	for i, x := range s.x {
		t.x[i] = x + share*m.step[i]
		t.below[i], t.above[i] = paired(x-m.Lower[i], m.step[i], s.below[i], barrier), paired(m.Upper[i]-x, -m.step[i], s.above[i], barrier)
	}
	for row, lambda := range s.lambda {
		t.lambda[row], t.slack[row] = lambda+share*m.step[n+row], paired(lambda, m.step[n+row], s.slack[row], barrier*m.weights[row])
	}
}

// longestShare returns how much of the step to the trial point keeps every pair positive.
func (m *method) longestShare() float64 {
	s, t, share := m.now, m.trial, 1.0
	limit := func(from, to float64) {
		if from > 0 && to < (1-toBoundary)*from {
			share = min(share, toBoundary*from/(from-to))
		}
	}
	for i, x := range s.x {
		limit(x-m.Lower[i], t.x[i]-m.Lower[i])
		limit(m.Upper[i]-x, m.Upper[i]-t.x[i])
		limit(s.below[i], t.below[i])
		limit(s.above[i], t.above[i])
	}
	for row, slack := range s.slack {
		if !m.Equality[row] {
			limit(slack, t.slack[row])
			limit(s.lambda[row], t.lambda[row])
		}
	}
	return share
}

const (
	largeMultiplier = 100 // relative to the field
	finishSteps     = 12
	finishAccuracy  = 1e-5  // of the linear system, a step
	rounded         = 4e-15 // the residual at which nothing is left to gain
	nearlyRounded   = 1e-10 // and below which a step that does not help has met rounding error
	redundancy      = 1e-11 // the give of a constraint that holds, which lets redundant ones share a multiplier
)

// finish solves for the active set. Where the feasible set has no interior, the multipliers have no bound and grow
// along the path. Starting them from 0 then finds small ones.
func (m *method) finish() (best *state, solved bool) {
	if floats.Norm(m.now.lambda, math.Inf(1)) > largeMultiplier {
		if best, solved = m.finishFrom(make([]float64, len(m.now.lambda))); solved {
			return best, true
		}
	}
	return m.finishFrom(m.now.lambda)
}

// finishFrom guesses what is active from the present point, and solves for it. Each step corrects the guess.
func (m *method) finishFrom(multipliers []float64) (best *state, solved bool) {
	n, s := len(m.now.x), m.trial
	copy(s.x, m.now.x)
	copy(s.lambda, multipliers)
	held, active := make([]bool, n), slices.Clone(m.Equality)
	for i, x := range s.x {
		unit := m.unit(i, x)
		if m.now.below[i]*unit > (x-m.Lower[i])/unit {
			s.x[i], held[i] = m.Lower[i], true
		} else if m.now.above[i]*unit > (m.Upper[i]-x)/unit {
			s.x[i], held[i] = m.Upper[i], true
		}
	}
	for row := range active {
		active[row] = active[row] || m.now.lambda[row]*m.weights[row] > m.now.slack[row]
	}
	least := math.Inf(1)
	for steps := 0; steps < finishSteps && !m.stopped; steps++ {
		for row := range active {
			if !active[row] {
				s.lambda[row] = 0
			}
		}
		if !m.evaluate(s) {
			break
		}
		residual := m.reconsider(s, held, active)
		if residual > least/2 && least <= nearlyRounded {
			break
		}
		if residual < least {
			least, best = residual, &state{x: slices.Clone(s.x), lambda: slices.Clone(s.lambda)}
		}
		if residual <= rounded || !m.system.solve(s, m.step, m.right, finishAccuracy) {
			break
		}
		for i, x := range s.x {
			s.x[i] = min(max(x+m.step[i], m.Lower[i]), m.Upper[i])
			held[i] = held[i] || s.x[i] != x+m.step[i]
		}
		for row := range active {
			s.lambda[row] += m.step[n+row]
			active[row] = m.Equality[row] || active[row] && s.lambda[row] > 0
		}
		m.report(s)
	}
	return best, least <= nearlyRounded
}

// reconsider frees what pulls off its bound, takes in what is violated, and sets up the system for the result.
// It returns the largest residual, relative to the terms that make it.
func (m *method) reconsider(s *state, held, active []bool) (residual float64) {
	n := len(s.x)
	for i, x := range s.x {
		force := s.g[i] - s.pull[i]
		blocked := x == m.Lower[i] && force <= 0 || x == m.Upper[i] && force >= 0 || m.fixed(i)
		held[i] = held[i] && blocked || m.fixed(i)
		m.system.stiffness[i], m.right[i] = math.Inf(1), 0
		if !held[i] {
			m.system.stiffness[i], m.right[i] = 0, force
			residual = max(residual, math.Abs(force)/max(1/m.unit(i, x), math.Abs(s.g[i])))
		}
	}
	for row, c := range s.c {
		active[row] = active[row] || c > 0
		m.system.give[row], m.right[n+row] = math.Inf(1), 0
		if active[row] {
			columns, values := m.a.Row(row)
			gross := 1.0
			for k, column := range columns {
				gross += math.Abs(values[k] * s.x[column])
			}
			m.system.give[row], m.right[n+row] = redundancy, -c
			residual = max(residual, math.Abs(c)/gross)
		}
	}
	return residual
}
