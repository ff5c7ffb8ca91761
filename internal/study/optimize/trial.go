package optimize

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/internal/study/sensitivity"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/interp"
)

// trial is a verified equilibrium at one point.
type trial struct {
	point     []float64
	game      *interp.Game
	solution  *solve.Solution
	profile   []float64           // refined, if there is a system
	system    *sensitivity.System // nil where the equilibrium has no derivative
	values    []float64           // by quantity
	gradients [][]float64         // likewise, by the point
	converged bool
}

// size is the scale of a quantity: its value, or what it changes by over a range.
func (t *trial) size(quantity int) float64 {
	return max(math.Abs(t.values[quantity]), floats.Norm(t.gradients[quantity], math.Inf(1)))
}

// try solves the game at a point. It returns nil if there is no equilibrium to go by.
func (s *search) try(point, start []float64) *trial {
	t, err := s.solveAt(point, start)
	if err != nil {
		s.fault = cmp.Or(s.fault, err)
		return nil
	}
	return t
}

func (s *search) solveAt(point, start []float64) (t *trial, err error) {
	s.solves++
	s.progress(s.start, s.solves)
	t = &trial{point: slices.Clone(point)}
	values := map[string][]float64{}
	for k, parameter := range s.game.Free() {
		r := s.Over[k]
		for _, share := range point[:len(parameter.Values)] {
			values[r.Name] = append(values[r.Name], min(max((1-share)*r.Lower+share*r.Upper, r.Lower), r.Upper))
		}
		point = point[len(parameter.Values):]
	}
	if t.game, err = s.game.With(s.ctx, values); err != nil {
		return nil, err
	}
	request := s.request
	request.Start = slices.Clone(start)
	lower, upper := t.game.Bounds()
	for i, x := range start {
		request.Start[i] = min(max(x, lower[i]), upper[i])
	}
	if t.solution, err = solve.Run(s.ctx, t.game, s.solver, request); err != nil {
		return nil, err
	}
	s.fatal = t.solution.Failure
	best := t.solution.Best
	if best == nil || !best.Equilibrium {
		return nil, ErrNoEquilibrium
	}
	t.profile = best.Profile
	if system, err := sensitivity.At(s.ctx, t.game, best.Profile, best.Multipliers); err == nil {
		t.system, t.profile = system, system.Profile
	}
	t.values = s.measure(t.game, t.profile)
	if k := slices.IndexFunc(t.values, notFinite); k >= 0 {
		return nil, fmt.Errorf("%s has no value at the equilibrium", s.names[k])
	}
	return t, nil
}

// ErrNoEquilibrium is why a start could not be used, if the game itself is sound there.
var ErrNoEquilibrium = errors.New("no equilibrium was verified")

func notFinite(x float64) bool { return !text.Finite(x) }

func (s *search) measure(game *interp.Game, at []float64) []float64 {
	shown, values := game.Shown(at), make([]float64, len(s.names))
	for k, name := range s.names {
		if name == Welfare {
			values[k] = profile.PayoffsAt(s.ctx, game, at).Welfare
		} else {
			values[k] = valuesOf(shown, name)[0]
		}
	}
	return values
}

func valuesOf(shown []interp.Quantity, name string) []float64 {
	return shown[slices.IndexFunc(shown, func(q interp.Quantity) bool { return q.Name == name })].Values
}

// differentiate gives a trial its gradients, and reports whether it could.
func (s *search) differentiate(t *trial) bool {
	t.gradients = make([][]float64, len(s.names))
	if t.system != nil && s.fromSystem(t) {
		return true
	}
	// At a kink, a singular point or the edge of a domain, nearby equilibria still show which way to go.
	const mostDifferenced, step = 200, 1e-6
	if s.size > mostDifferenced {
		s.fault = cmp.Or(s.fault, errors.New("the equilibrium has no derivative, and solve --sensitivity says why"))
		return false
	}
	for k := range t.gradients {
		t.gradients[k] = make([]float64, s.size)
	}
	for entry := 0; entry < s.size && !s.stopped(); entry++ {
		near := func(move float64) *trial {
			point := slices.Clone(t.point)
			point[entry] = min(max(point[entry]+move, 0), 1)
			return cmp.Or(s.try(point, t.profile), t)
		}
		below, above := near(-step), near(step)
		for k := range t.gradients {
			if span := above.point[entry] - below.point[entry]; span > 0 {
				t.gradients[k][entry] = (above.values[k] - below.values[k]) / span
			}
		}
	}
	return true
}

func (s *search) fromSystem(t *trial) bool {
	system := t.system
	t.system = nil // it is large, and no longer needed
	for place, d := range system.Derivatives() {
		if d.Reason != "" {
			return false
		}
		for k, name := range s.names {
			byEntry := d.Welfare
			if name != Welfare {
				byEntry = valuesOf(d.Shown, name)
			}
			if slices.ContainsFunc(byEntry, notFinite) {
				return false
			}
			for _, derivative := range byEntry {
				t.gradients[k] = append(t.gradients[k], derivative*(s.Over[place].Upper-s.Over[place].Lower))
			}
		}
	}
	return true
}
