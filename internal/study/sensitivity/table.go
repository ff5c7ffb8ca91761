package sensitivity

import (
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/bound/feasible"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// adjoint differentiates by all the entries of a table at once, at one point of the lifted game.
type adjoint struct {
	*System
	*interp.Lifted
	set                           *feasible.Set
	at, units                     []float64
	point                         *model.Point
	slopes, constraints, formulas *model.Linear
}

// symbolically fills in the derivatives of welfare, and of the shown numbers, which are at some rows.
func (s *System) symbolically(table interp.Quantity, rows []int, d *Derivatives) error {
	if !s.symmetricPull() {
		return errors.New("a constraint that is not linear binds only one player")
	}
	lifted, err := s.game.Lift(s.ctx, table.Name)
	if err != nil {
		return err
	}
	a := &adjoint{System: s, Lifted: lifted, set: feasible.Of(lifted.Model), units: lift(lifted, s.units)}
	for row, isLinear := range a.set.Linear {
		if !isLinear && s.m.Constraints.On[row] != model.Nobody && s.Multipliers[row] != 0 {
			return errors.New("it is a coefficient in a constraint that binds only one player")
		}
	}
	at, units := lift(lifted, s.Profile), lift(lifted, s.freeUnits())
	for entry, place := range lifted.Entries {
		at[place], units[place] = table.Values[entry], math.Abs(table.Values[entry])
		if units[place] == 0 {
			units[place] = 1
		}
	}
	wanted := []int{ofWelfare}
	for k, q := range s.shown {
		if q.Entry == nil {
			wanted = append(wanted, rows[k])
		}
	}
	found, err := a.differentiate(at, wanted)
	if err != nil {
		return err
	}
	if hasKinks(lifted.Model, lifted.Formulas) {
		lower, upper := sides(at, units)
		below, errBelow := a.differentiate(lower, wanted)
		above, errAbove := a.differentiate(upper, wanted)
		if err := errors.Join(errBelow, errAbove); err != nil {
			return err
		}
		for k := range found {
			dropJumps(found[k], below[k], above[k])
		}
	}
	if !allFinite(found[0]) && len(table.Values)*len(s.Profile) <= mostEntrywise {
		return errors.New("a derivative is not finite") // as that of x^p is at 0, written with a logarithm
	}
	d.Welfare, found = found[0], found[1:]
	for k, q := range s.shown {
		if q.Entry == nil {
			d.Shown[k].Values, found = found[0], found[1:]
		}
	}
	return nil
}

// ofWelfare stands for welfare among the rows of the shown formulas.
const ofWelfare = -1

// lift returns a vector by the game's actions as one by the lifted game's, with 0 for the entries.
func lift(l *interp.Lifted, v []float64) []float64 {
	lifted := make([]float64, l.Model.Size())
	for action, place := range l.Actions {
		lifted[place] = v[action]
	}
	return lifted
}

func (a *adjoint) differentiate(at []float64, rows []int) (found [][]float64, err error) {
	a.at, a.point = at, pointAt(a.Model, at)
	a.slopes = a.point.Linearize(a.slopes, a.Model.Utilities, model.SlopeGradient)
	if a.Model.Constraints != nil {
		a.constraints = a.point.LinearizeConstraints()
	}
	a.formulas = pointAt(a.Formulas, at).LinearizeConstraints()
	for _, row := range rows {
		gradient := make([]float64, len(at))
		if row == ofWelfare {
			welfareGradient(gradient, a.Model, a.point)
		} else {
			weights := make([]float64, a.Formulas.Constraints.Count())
			weights[row] = 1
			a.formulas.Weighted(gradient, weights)
		}
		if err := a.addResponse(gradient); err != nil {
			return nil, err
		}
		byEntry := make([]float64, len(a.Entries))
		for entry, place := range a.Entries {
			byEntry[entry] = gradient[place]
		}
		found = append(found, byEntry)
	}
	return found, nil
}

// addResponse turns the partial derivatives of a quantity into total ones, by adding what the equilibrium does.
func (a *adjoint) addResponse(gradient []float64) error {
	n := len(a.Actions)
	right := make([]float64, len(a.residual))
	for action, place := range a.Actions {
		right[action] = gradient[place]
	}
	if slices.ContainsFunc(a.unknowns, func(k int) bool { return !text.Finite(right[k]) }) {
		copy(gradient, nans(len(gradient)))
		return nil
	}
	weights, err := a.solve(right, true)
	if err != nil {
		return err
	}
	part, onSlopes := make([]float64, len(gradient)), lift(a.Lifted, weights[:n])
	a.slopes.MulTransposed(part, onSlopes)
	floats.Sub(gradient, part)
	if a.constraints != nil {
		a.constraints.Weighted(part, weights[n:])
		floats.Sub(gradient, part)
	}
	if change := bend(a.Model, a.set, a.at, a.Multipliers, onSlopes, a.units); change != nil {
		floats.Add(gradient, change)
	}
	if a.Ends == nil {
		return nil
	}
	// What is left at a held action is the worth of moving its limit.
	worth := make([]float64, a.Formulas.Constraints.Count())
	for k, end := range a.Ends {
		action, _ := slices.BinarySearch(a.Actions, end.Action)
		if held := a.held[action]; held != free && end.Upper == (held == atUpper) {
			worth[len(worth)-len(a.Ends)+k] = gradient[end.Action]
		}
	}
	a.formulas.Weighted(part, worth)
	floats.Add(gradient, part)
	return nil
}
