package sensitivity

import (
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// byEntry returns the derivatives by one number: of the profile, of welfare and of each shown formula.
func (s *System) byEntry(parameter interp.Quantity, entry int) (profile []float64, welfare float64, shown []float64, err error) {
	n, size := len(s.Profile), len(s.residual)
	direct := s.difference(parameter, entry)
	if !allFinite(direct[:size+n]) {
		return nil, 0, nil, fmt.Errorf("the game is not smooth in %s on both sides of %s", text.Label(parameter.EntryName(entry)), text.Number(parameter.Values[entry]))
	}
	known := make([]float64, size)
	copy(known, direct[size:size+n])
	move, err := s.respond(direct[:size], known)
	if err != nil {
		return nil, 0, nil, err
	}
	profile = move[:n]
	along := func(at []float64) []float64 {
		changes, gradient := make([]float64, len(direct)-size-n), make([]float64, n)
		welfareGradient(gradient, s.m, pointAt(s.m, at))
		for i, change := range profile {
			if change != 0 { // a slope may be infinite on a limit
				changes[0] += gradient[i] * change
			}
		}
		if m := s.game.Compiled().Shown; m != nil {
			pointAt(m, at).LinearizeConstraints().Changes(changes[1:], profile)
		}
		return changes
	}
	total := along(s.Profile)
	if hasKinks(s.m, s.game.Compiled().Shown) {
		below, above := sides(s.Profile, s.freeUnits())
		dropJumps(total, along(below), along(above))
	}
	floats.Add(total, direct[size+n:])
	return profile, total[0], total[1:], nil
}

// dropJumps makes each derivative NaN that differs between the two sides.
func dropJumps(derivatives, below, above []float64) {
	for k := range derivatives {
		if gap := math.Abs(below[k] - above[k]); gap > jump*max(1, math.Abs(derivatives[k])) {
			derivatives[k] = math.NaN()
		}
	}
}

// observe returns, at the system's profile, a game's active residuals, the limits that hold its actions, its welfare
// and its shown formulas. What is not active is 0.
func (s *System) observe(game *interp.Game) (figures []float64, grossWelfare float64) {
	m, size := game.Compiled().Model, len(s.residual)
	point := pointAt(m, s.Profile)
	all := residuals(m, feasible.Of(m), point, s.Profile, s.Multipliers)
	figures = make([]float64, size+len(s.Profile))
	for _, unknown := range s.unknowns {
		figures[unknown] = all[unknown]
	}
	for i, held := range s.held {
		if held != free {
			figures[size+i] = m.Declared[held-atLower][i]
		}
	}
	utilities := make([]float64, m.Size())
	point.Evaluate(utilities, m.Payoffs(), model.Value)
	welfare := floats.SumCompensated(utilities)
	if m.Welfare != nil {
		welfare = point.Alone(m.Welfare, model.Value).Output(0)
	}
	figures = append(figures, welfare)
	for _, q := range game.Shown(s.Profile) {
		figures = append(figures, q.Values...)
	}
	return figures, floats.Norm(utilities, 1)
}

const (
	firstStep  = 0x1p-10 // of the parameter or of 1, which balances a formula of the fourth order against rounding
	lastStep   = 0x1p-26 // of the parameter: below it, rounding would hide a kink
	shortening = 16
	curvature  = 1e-4  // the most that the third and fourth differences may be of the first; the error is about its square
	noise      = 1e-13 // relative to the terms of a figure
)

// difference returns the derivative of what observe gives, by central differences of the fourth order. Each figure
// takes the longest step over which it is smooth, and is NaN if there is none.
func (s *System) difference(parameter interp.Quantity, entry int) []float64 {
	centre, grossWelfare := s.observe(s.game)
	sizes := slices.Concat(s.sizes, s.units, []float64{grossWelfare}, make([]float64, len(centre)))
	derivatives, p := nans(len(centre)), parameter.Values[entry]
	scale := math.Exp2(math.Floor(math.Log2(max(math.Abs(p), 1))))
	last := lastStep * math.Abs(p)
	if p == 0 {
		last = lastStep * firstStep
	}
	for step := firstStep * scale; step >= max(last, 0x1p-64) && slices.ContainsFunc(derivatives, math.IsNaN); step /= shortening {
		f := s.around(parameter, entry, step)
		for k := range derivatives {
			if f == nil || !math.IsNaN(derivatives[k]) {
				continue
			}
			near, far := f[2][k]-f[1][k], f[3][k]-f[0][k]
			third := far - 2*near
			fourth := (f[0][k] - centre[k]) + (f[3][k] - centre[k]) - 4*((f[1][k]-centre[k])+(f[2][k]-centre[k]))
			if math.Abs(third)+math.Abs(fourth) <= curvature*math.Abs(near)+noise*(sizes[k]+math.Abs(centre[k])) {
				derivatives[k] = (near - third/6) / (2 * step)
			}
		}
	}
	return derivatives
}

// around observes the game at two steps below and above an entry's value. It returns nil if one does not compile.
func (s *System) around(parameter interp.Quantity, entry int, step float64) (figures [][]float64) {
	for _, steps := range []float64{-2, -1, 1, 2} {
		values := slices.Clone(parameter.Values)
		values[entry] += steps * step
		game, err := s.game.Draft(s.ctx, map[string][]float64{parameter.Name: values})
		if err != nil || game.Size() != len(s.Profile) || game.ConstraintCount() != len(s.Multipliers) || shownCount(game) != shownCount(s.game) {
			return nil
		}
		observed, _ := s.observe(game)
		figures = append(figures, observed)
	}
	return figures
}

func shownCount(game *interp.Game) int {
	if m := game.Compiled().Shown; m != nil {
		return m.Constraints.Count()
	}
	return 0
}
