package alpha

import (
	"context"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/internal/model"
)

// LargestGain encloses the most that any player can gain by moving, at any profile.
func LargestGain(ctx context.Context, m *model.Model, goal rowsearch.Goal) *rowsearch.Search {
	var tapes []*autodiff.Tape // by family: the utility and its slope
	for _, f := range m.Utilities.Families {
		g, u := response.OwnPart(f)
		tapes = append(tapes, g.Compile(u, g.Derivative(u, 0)))
	}
	uppers := make([]float64, m.Size())
	m.Ranges().Run(m.Utilities, func(family int) *autodiff.Tape { return tapes[family] }, func(family, member int, machine *autodiff.Intervals) {
		action := int(m.Utilities.Families[family].Actions[member])
		uppers[action] = machine.Output(0).Width()
		if continuous := !m.Utilities.Families[family].Singular; continuous || m.Width(action).Hi == 0 {
			uppers[action] = min(uppers[action], interval.MulUp(machine.Output(1).Magnitude(), m.Width(action).Hi))
		}
	})
	var payoffs []*autodiff.Tape
	for _, f := range m.Payoffs().Families {
		g, u := response.OwnPart(f)
		payoffs = append(payoffs, g.Compile(u))
	}
	write := func(frame *rowsearch.Frame, first int) *bnb.Objective {
		family, member := m.Payoffs().Index(first)
		f := m.Payoffs().Families[family]
		utility := func(own func(action int) autodiff.Expr) autodiff.Expr {
			own(first) // so that the variables are numbered alike whatever the tape reads
			return frame.Inline(payoffs[family], func(k int) autodiff.Expr {
				if k <= f.Siblings {
					return own(first + k)
				}
				return frame.InputOf(f, member, k)
			})[0]
		}
		gain := frame.Sub(utility(frame.Alternative), utility(frame.Action))
		if frame.Full() {
			return nil
		}
		return bnb.Of(frame.Graph, frame.Simplify(gain))
	}
	at := func(profile []float64, first int) interval.Interval {
		return response.Of(m).NewMover().Gain(nil, m.Enclose(profile, profile), m.Owner(first), 0)
	}
	staying := func(int) float64 { return 0 }
	// A joint move can be made one action at a time, so it gains at most the sum of their bounds.
	return rowsearch.Maximise(ctx, rowsearch.Quantity{Model: m, Uppers: m.Fold(uppers), Least: staying, Write: write, At: at}, goal)
}
