// Package sensitivity differentiates an equilibrium by the parameters of its game.
//
// At an equilibrium the Karush-Kuhn-Tucker conditions that are active hold as equations (system.go), and the implicit
// function theorem gives the derivative from one linear system (solve.go). That needs the derivative of the conditions
// by the parameter, at a fixed profile. A table stays a symbol, so that one transposed solve serves all its entries
// (table.go). A single number may reach the game by any route, such as a network's weights or an exponent, so the
// game is compiled at nearby values instead (number.go). Nothing here is proven.
package sensitivity

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
)

// Derivatives are those by one parameter. Any that does not exist is NaN.
type Derivatives struct {
	Parameter interp.Quantity
	// Reason says why there are none at all, and is otherwise empty.
	Reason  string
	Profile []float64 // nil for a table
	Welfare []float64 // by entry
	// Shown has, for a number, the shape of each let. For a table it is by entry, and nil for a family.
	Shown []interp.Quantity
}

// IsTable reports whether the parameter has indices.
func (d Derivatives) IsTable() bool { return d.Parameter.Entry != nil }

// Refuse returns no derivatives by any Free parameter of a game.
func Refuse(game *interp.Game, reason string) (all []Derivatives) {
	for _, parameter := range game.Free() {
		all = append(all, Derivatives{Parameter: parameter, Reason: reason})
	}
	return all
}

// Of differentiates an equilibrium by each Free parameter of its game.
func Of(ctx context.Context, game *interp.Game, profile, multipliers []float64) []Derivatives {
	s, err := At(ctx, game, profile, multipliers)
	if err == nil && s.Weak != "" {
		err = errors.New(s.Weak + ", so the two sides differ")
	}
	if err != nil {
		return Refuse(game, reason(ctx, err))
	}
	return s.Derivatives()
}

func reason(ctx context.Context, err error) string {
	if ctx.Err() != nil {
		return "the work was cut short"
	}
	return err.Error()
}

// Derivatives returns those by each Free parameter. Whatever is only weakly active counts as not active.
func (s *System) Derivatives() (all []Derivatives) {
	for _, parameter := range s.game.Free() {
		by := s.byNumber
		if parameter.Entry != nil {
			by = s.byTable
		}
		d, err := by(parameter)
		if d.Parameter = parameter; err != nil {
			d = Derivatives{Parameter: parameter, Reason: reason(s.ctx, err)}
		}
		all = append(all, d)
	}
	return all
}

func (s *System) byNumber(parameter interp.Quantity) (Derivatives, error) {
	profile, welfare, shown, err := s.byEntry(parameter, 0)
	if err != nil {
		return Derivatives{}, err
	}
	return Derivatives{Profile: profile, Welfare: []float64{welfare}, Shown: s.game.AsShown(shown)}, nil
}

// mostEntrywise limits entries × actions, for a table that takes four compilations an entry.
const mostEntrywise = 1_000_000

func (s *System) byTable(table interp.Quantity) (Derivatives, error) {
	d := Derivatives{Shown: slices.Clone(s.shown)}
	rows := make([]int, len(s.shown)) // of each let among the shown formulas
	for k, q := range s.shown {
		d.Shown[k] = interp.Quantity{Name: q.Name, Entry: table.Entry}
		if k > 0 {
			rows[k] = rows[k-1] + len(s.shown[k-1].Values)
		}
	}
	symbolic := s.symbolically(table, rows, &d)
	if symbolic == nil {
		return d, nil
	}
	if len(table.Values)*len(s.Profile) > mostEntrywise {
		return d, fmt.Errorf("its %s entries are too many to take one by one, and %w", text.Integer(len(table.Values)), symbolic)
	}
	d.Welfare = nil
	for k := range d.Shown {
		d.Shown[k].Values = nil
	}
	for entry := range table.Values {
		_, welfare, shown, err := s.byEntry(table, entry)
		if err != nil {
			return d, err
		}
		d.Welfare = append(d.Welfare, welfare)
		for k, q := range s.shown {
			if q.Entry == nil {
				d.Shown[k].Values = append(d.Shown[k].Values, shown[rows[k]])
			}
		}
	}
	return d, nil
}

func allFinite(values []float64) bool {
	return !slices.ContainsFunc(values, func(x float64) bool { return !text.Finite(x) })
}

func nans(count int) []float64 { return slices.Repeat([]float64{math.NaN()}, count) }
