package solve

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
)

// Tracing says which iterations to record. Each costs a pass over all players, even if only one of them moved.
type Tracing int

// The degrees of tracing.
const (
	Untraced Tracing = iota
	EnoughToDraw
	EveryIteration
)

// Trace is a solver's path, with an entry for each step in every slice. Its memory does not grow with the number of
// actions. Its figures are estimates in floating point: only the answer's gap is proven.
type Trace struct {
	Iteration, Potential, Welfare, Gap []float64
	Least, Mean, Most                  []float64 // of the actions

	Actions int
	Names   []string    // of a sample of the actions, spread evenly
	Paths   [][]float64 // of that sample
}

// mostFollowed is how many paths one figure can show.
const mostFollowed = 30

// NewTrace starts a trace of a game with so many actions. name gives the name of each, as Game.Action does.
func NewTrace(actions int, name func(action int) string) *Trace {
	t := &Trace{Actions: actions, Paths: make([][]float64, min(actions, mostFollowed))}
	for k := range t.Paths {
		t.Names = append(t.Names, name(t.followed(k)))
	}
	return t
}

func (t *Trace) followed(path int) (action int) { return path * t.Actions / len(t.Paths) }

// Add records one iteration. It does not keep the profile.
func (t *Trace) Add(iteration int, potential, welfare, gap float64, profile []float64) {
	t.Iteration = append(t.Iteration, float64(iteration))
	t.Potential, t.Welfare, t.Gap = append(t.Potential, potential), append(t.Welfare, welfare), append(t.Gap, gap)
	for k := range t.Paths {
		t.Paths[k] = append(t.Paths[k], profile[t.followed(k)])
	}
	least, mean, most := math.Inf(1), 0.0, math.Inf(-1)
	for _, a := range profile {
		least, mean, most = min(least, a), mean+a/float64(len(profile)), max(most, a)
	}
	t.Least, t.Mean, t.Most = append(t.Least, least), append(t.Mean, mean), append(t.Most, most)
}

var traceHeader = []string{"iteration", "potential", "welfare", "gap"}

// TraceKind is that of a stored trace.
var TraceKind = atomicfile.Kind{Name: "a trace", Extensions: []string{".csv"}, Mark: atomicfile.Header(traceHeader...)}

// WriteCSV writes the stored form of a trace.
func (t *Trace) WriteCSV(w io.Writer) error {
	_, err := fmt.Fprintln(w, strings.Join(traceHeader, ","))
	for k, iteration := range t.Iteration {
		fmt.Fprintf(w, "%.0f,%s,%s,%s\n", iteration, text.NumberCell(t.Potential[k]), text.NumberCell(t.Welfare[k]), text.NumberCell(t.Gap[k]))
	}
	return err
}

// tracer fills a trace from a solver's reports.
type tracer struct {
	tracing   Tracing
	trace     *Trace // nil if untraced
	evaluator *analysis.Evaluator
	welfare   func(profile []float64) float64
	gap       func(profile []float64) float64
	last      int       // the iteration of the last step
	latest    []float64 // and its profile
}

func newTracer(ctx context.Context, game *interp.Game, evaluator *analysis.Evaluator, tracing Tracing) *tracer {
	if tracing == Untraced {
		return &tracer{}
	}
	return &tracer{
		tracing: tracing, trace: NewTrace(game.Size(), game.Action), evaluator: evaluator, gap: newGapEstimator(evaluator),
		welfare: func(at []float64) float64 { return profile.PayoffsAt(ctx, game, at).Welfare },
	}
}

func (t *tracer) wants(iteration int) bool {
	// A figure gets every step until they have cost a million evaluations, and then only those 5% beyond the last.
	const freeEvaluations, thinning = 1e6, 20
	return t.tracing != EnoughToDraw || len(t.trace.Iteration)*len(t.latest) < freeEvaluations || iteration > t.last+t.last/thinning
}

// add records the profile after an iteration, unless it repeats the last report. A solver may also fall back on an
// earlier profile, so the answer can be a second step with the same number.
func (t *tracer) add(iteration int, profile []float64) {
	if t.trace == nil || iteration == t.last && slices.Equal(t.latest, profile) {
		return
	}
	t.last, t.latest = iteration, append(t.latest[:0], profile...)
	t.trace.Add(iteration, t.evaluator.Potential(profile), t.welfare(profile), t.gap(profile), profile)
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
