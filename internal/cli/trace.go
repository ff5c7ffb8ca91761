package cli

import (
	"fmt"
	"io"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/plot"
	"github.com/alphagame/alphagame/interp"
)

// tracing says which iterations to record. Each costs a pass over all players, even if only one of them moved.
type tracing int

const (
	untraced tracing = iota
	enoughToDraw
	everyIteration
)

func (want tracing) wants(t *trace, iteration int) bool {
	if want != enoughToDraw || len(t.steps) == 0 {
		return want != untraced
	}
	// Once the steps have cost a million evaluations, each must be 5% beyond the last.
	last := t.steps[len(t.steps)-1].iteration
	return len(t.steps)*len(t.latest) < 1e6 || iteration > last+last/20
}

// trace records a solver's way. Its figures are estimates in floating point: only the answer's gap is proven.
type trace struct {
	evaluator *analysis.Evaluator
	gap       func(profile []float64) float64
	steps     []traceStep
	drawn     *plot.Trace
	latest    []float64 // the profile of the last step
}

type traceStep struct {
	iteration               int
	potential, welfare, gap float64
}

func newTrace(game *interp.Game, evaluator *analysis.Evaluator) *trace {
	return &trace{evaluator: evaluator, gap: newGapEstimator(evaluator), drawn: plot.NewTrace(game.Size(), game.Action)}
}

// add records the profile after an iteration, unless it repeats the last report. A solver may also fall back on an
// earlier profile, so the answer can be a second step with the same number.
func (t *trace) add(iteration int, profile []float64) {
	if len(t.steps) > 0 && t.steps[len(t.steps)-1].iteration == iteration && slices.Equal(t.latest, profile) {
		return
	}
	step := traceStep{iteration, t.evaluator.Potential(profile), t.evaluator.Welfare(profile), t.gap(profile)}
	t.steps, t.latest = append(t.steps, step), append(t.latest[:0], profile...)
	t.drawn.Add(iteration, step.potential, step.gap, profile)
}

func (t *trace) writeCSV(w io.Writer) error {
	_, err := fmt.Fprintln(w, "iteration,potential,welfare,gap")
	for _, s := range t.steps {
		fmt.Fprintf(w, "%d,%s,%s,%s\n", s.iteration, text.Exact(s.potential), text.Exact(s.welfare), text.Exact(s.gap))
	}
	return err
}

// newGapEstimator returns a function that finds the gap of a profile without proving it.
func newGapEstimator(evaluator *analysis.Evaluator) func(profile []float64) float64 {
	n := len(evaluator.Owners())
	responses, gains := make([]float64, n), make([]float64, n)
	return func(profile []float64) float64 {
		evaluator.BestResponses(responses, gains, profile)
		return slices.Max(gains)
	}
}
