package plot

import (
	"fmt"
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/study/solve"
)

// mostNamed is how many actions a legend has room for.
const mostNamed = 6

// Convergence draws the potential, the gap on a log axis, and the actions, against the iteration.
// A positive target is drawn as a line across the gap, under the given label.
func Convergence(t *solve.Trace, target float64, label string) Figure {
	x := axis{label: "iteration", whole: true}
	plain := pen{colour: ink, width: 1.2}
	if len(t.Iteration) <= mostMarked {
		plain.marker = disc
	}
	actions, legend := actionCurves(t)
	gaps := []curve{{x: t.Iteration, y: t.Gap, pen: plain}}
	if target > 0 && text.Finite(target) && len(t.Iteration) > 0 {
		dashed := pen{colour: muted, width: 0.8, dashes: nthPen(1).dashes}
		ends := []float64{slices.Min(t.Iteration), slices.Max(t.Iteration)}
		gaps = append(gaps, curve{x: ends, y: []float64{target, target}, pen: dashed})
		legend = slices.Insert(legend, 0, legendEntry{label, dashed})
	}
	figure := panels([]chart{
		newChart(x, axis{label: "potential φ"}, curve{x: t.Iteration, y: t.Potential, pen: plain}),
		newChart(x, axis{label: "Nash gap", log: true}, gaps...),
		newChart(x, axis{label: "action"}, actions...),
	})
	figure.legend = legend
	return figure
}

func actionCurves(t *solve.Trace) (curves []curve, legend []legendEntry) {
	if t.Actions <= mostNamed {
		for k, path := range t.Paths {
			p := nthPen(k).withoutMarker()
			curves, legend = append(curves, curve{x: t.Iteration, y: path, pen: p}), append(legend, legendEntry{t.Names[k], p})
		}
		return curves, legend
	}
	hair := pen{colour: translucent(hues[0], 0.6), width: 0.5}
	for _, path := range t.Paths {
		curves = append(curves, curve{x: t.Iteration, y: path, pen: hair})
	}
	mean := curve{x: t.Iteration, y: t.Mean, pen: pen{colour: hues[1], width: 1.4}}
	if len(t.Paths) == t.Actions {
		return append(curves, mean), []legendEntry{{fmt.Sprintf("each of %d actions", t.Actions), hair}, {"their mean", mean.pen}}
	}
	mean.low, mean.high = t.Least, t.Most
	return append(curves, mean), []legendEntry{
		{fmt.Sprintf("%d of %s actions", len(t.Paths), text.Integer(t.Actions)), hair}, {"mean and range of all", mean.pen},
	}
}
