package plot

import (
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
)

// Trace is a solver's path. Its memory does not grow with the number of actions.
type Trace struct {
	// Target, if positive, is drawn as a line across the gap.
	Target float64

	iteration, potential, gap []float64

	actions           int
	followed          []int // a sample of the actions, spread evenly
	names             []string
	paths             [][]float64
	least, mean, most []float64
}

const (
	mostNamed    = 6
	mostFollowed = 30
)

// NewTrace starts a trace of a game with so many actions. name gives the name of each, as Game.Action does.
func NewTrace(actions int, name func(action int) string) *Trace {
	t := &Trace{actions: actions, paths: make([][]float64, min(actions, mostFollowed))}
	for k := range t.paths {
		action := k * actions / len(t.paths)
		t.followed, t.names = append(t.followed, action), append(t.names, name(action))
	}
	return t
}

// Add records one iteration. It does not keep the profile.
func (t *Trace) Add(iteration int, potential, gap float64, profile []float64) {
	t.iteration, t.potential, t.gap = append(t.iteration, float64(iteration)), append(t.potential, potential), append(t.gap, gap)
	for k, action := range t.followed {
		t.paths[k] = append(t.paths[k], profile[action])
	}
	least, mean, most := math.Inf(1), 0.0, math.Inf(-1)
	for _, a := range profile {
		least, mean, most = min(least, a), mean+a/float64(len(profile)), max(most, a)
	}
	t.least, t.mean, t.most = append(t.least, least), append(t.mean, mean), append(t.most, most)
}

// Convergence draws the potential, the gap on a log axis, and the actions, against the iteration.
func Convergence(t *Trace) Figure {
	x := axis{label: "iteration", whole: true}
	plain := pen{colour: ink, width: 1.2}
	if len(t.iteration) <= mostMarked {
		plain.marker = disc
	}
	actions, legend := t.actionCurves()
	gaps := []curve{{x: t.iteration, y: t.gap, pen: plain}}
	if t.Target > 0 && text.Finite(t.Target) && len(t.iteration) > 0 {
		dashed := pen{colour: muted, width: 0.8, dashes: nthPen(1).dashes}
		ends := []float64{slices.Min(t.iteration), slices.Max(t.iteration)}
		gaps = append(gaps, curve{x: ends, y: []float64{t.Target, t.Target}, pen: dashed})
		legend = slices.Insert(legend, 0, legendEntry{"target gap", dashed})
	}
	figure := panels([]chart{
		newChart(x, axis{label: "potential φ"}, curve{x: t.iteration, y: t.potential, pen: plain}),
		newChart(x, axis{label: "Nash gap", log: true}, gaps...),
		newChart(x, axis{label: "action"}, actions...),
	})
	figure.legend = legend
	return figure
}

func (t *Trace) actionCurves() (curves []curve, legend []legendEntry) {
	if t.actions <= mostNamed {
		for k, path := range t.paths {
			p := nthPen(k).withoutMarker()
			curves, legend = append(curves, curve{x: t.iteration, y: path, pen: p}), append(legend, legendEntry{t.names[k], p})
		}
		return curves, legend
	}
	hair := pen{colour: translucent(hues[0], 0.6), width: 0.5}
	for _, path := range t.paths {
		curves = append(curves, curve{x: t.iteration, y: path, pen: hair})
	}
	mean := curve{x: t.iteration, y: t.mean, pen: pen{colour: hues[1], width: 1.4}}
	if len(t.paths) == t.actions {
		return append(curves, mean), []legendEntry{{fmt.Sprintf("each of %d actions", t.actions), hair}, {"their mean", mean.pen}}
	}
	mean.low, mean.high = t.least, t.most
	return append(curves, mean), []legendEntry{
		{fmt.Sprintf("%d of %s actions", len(t.paths), text.Integer(t.actions)), hair}, {"mean and range of all", mean.pen},
	}
}
