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
	write := func(frame *rowsearch.Frame, action int) *bnb.Objective {
		family, member := m.Utilities.Index(action)
		utility := func(own autodiff.Expr) autodiff.Expr {
			return frame.Inline(tapes[family], func(k int) autodiff.Expr {
				if k == 0 {
					return own
				}
				return frame.InputOf(m.Utilities.Families[family], member, k)
			})[0]
		}
		gain := frame.Sub(utility(frame.Alternative(action)), utility(frame.Action(action)))
		if frame.Full() {
			return nil
		}
		return bnb.Of(frame.Graph, frame.Simplify(gain))
	}
	at := func(profile []float64, action int) interval.Interval {
		gain, _ := response.NewPrograms(m).NewLine().Gain(m.Enclose(profile, profile), action, 0)
		return gain
	}
	staying := func(int) float64 { return 0 }
	return rowsearch.Maximise(ctx, rowsearch.Quantity{Model: m, Uppers: uppers, Least: staying, Write: write, At: at}, goal)
}
