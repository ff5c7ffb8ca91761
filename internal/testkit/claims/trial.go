package claims

import (
	"context"
	"fmt"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

type claim struct {
	name string
	hold func(*trial) error // says how the claim is false
}

// claims lists what is held against the oracle.
var claims = []claim{
	{"utilities", (*trial).utilities},
	{"gradient", (*trial).gradient},
	{"sharp", (*trial).sharp},
	{"general", (*trial).general},
	{"reweighted", (*trial).reweighted},
	{"exact", (*trial).exact},
	{"floor", (*trial).floor},
	{"largest-gain", (*trial).largestGain},
	{"alpha-potential", (*trial).alphaPotential},
	{"potential-error", (*trial).potentialError},
	{"best-cycle", (*trial).bestCycle},
	{"best-potential", (*trial).bestPotential},
	{"best-written", (*trial).bestWritten},
	{"best-slopes", (*trial).bestSlopes},
	{"declared", (*trial).declared},
	{"gap-upper", (*trial).gapUpper},
	{"gap-lower", (*trial).gapLower},
	{"verified-stakes", (*trial).verifiedStakes},
	{"verified-long-move", (*trial).verifiedLongMove},
	{"target", (*trial).target},
	{"smooth", (*trial).smooth},
	{"concave", (*trial).concave},
	{"gradient-bound", (*trial).gradientBound},
	{"potential-smoothness", (*trial).potentialSmoothness},
	{"potential-bound", (*trial).potentialBound},
	{"norm-inf", (*trial).normInf},
	{"norm-2", (*trial).norm2},
	{"unique", (*trial).unique},
	{"optimum", (*trial).optimum},
	{"potential-maximum", (*trial).potentialMaximum},
	{"invariance", (*trial).invariance},
}

// limitedClaims takes their place in a game with constraints or unbounded intervals.
var limitedClaims = []claim{
	{"limited-gap-upper", (*trial).gapUpper},
	{"limited-gap-lower", (*trial).gapLower},
	{"limited-verified-stakes", (*trial).verifiedStakes},
	{"limited-verified-long-move", (*trial).verifiedLongMove},
	{"verified-feasible", (*trial).verifiedFeasible},
	{"conflict", (*trial).conflict},
	{"implied-bounds", (*trial).impliedBounds},
	{"limited-alpha", (*trial).limitedAlpha},
	{"limited-floor", (*trial).floor},
	{"limited-cycle", (*trial).bestCycle},
	{"feasible-witnesses", (*trial).feasibleWitnesses},
	{"limited-largest-gain", (*trial).limitedLargestGain},
	{"limited-optimum", (*trial).limitedOptimum},
}

// Failure is a false claim, or a panic.
type Failure struct{ Claim, Detail string }

// Report is the outcome of one seed.
type Report struct {
	Text     string // the .game file
	Refusal  error  // why it did not compile, which is no false claim
	Failures []Failure
	Held     []string // the claims that the engine made and the oracle could test
}

// Try builds the game of a seed and tests every claim about it.
func Try(seed uint64) Report {
	g := generate(seed)
	report := Report{Text: g.text(variant{})}
	var t *trial
	err := guarded(func() error {
		t, report.Refusal = newTrial(g, seed)
		return nil
	})
	if err != nil {
		report.Failures = []Failure{{"panic", err.Error()}}
	}
	if t == nil {
		return report
	}
	listed := claims
	if g.limits != nil || g.unbounded {
		listed = limitedClaims
	}
	for k, claim := range listed {
		t.dice, t.tested = newDice(seed, firstClaimStream+uint64(k)), false
		err := guarded(func() error { return claim.hold(t) })
		_, panicked := err.(panicError) //nolint:errorlint // guarded does not wrap it
		switch {
		case panicked:
			report.Failures = append(report.Failures, Failure{"panic", err.Error()})
			return report
		case err != nil:
			report.Failures = append(report.Failures, Failure{claim.name, err.Error()})
		case t.tested:
			report.Held = append(report.Held, claim.name)
		}
	}
	return report
}

type panicError struct{ error }

func guarded(f func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = panicError{fmt.Errorf("%v\n%s", cause, debug.Stack())}
		}
	}()
	return f()
}

// trial is a game, as the oracle and as the engine know it.
type trial struct {
	searcher
	*subject
	judged func() []solvers.Outcome
	best   func() *analysis.Best // nil in most games
	tested bool                  // whether the current claim has met a number to compare with
}

func newTrial(g *game, seed uint64) (*trial, error) {
	s, err := compile(g.text(variant{}))
	if err != nil {
		return nil, err
	}
	if names := s.compiled.Actions(); !slices.EqualFunc(g.actions, names, func(a action, name string) bool { return a.name == name }) {
		panic(fmt.Sprint("the actions are in another order: ", names))
	}
	t := &trial{searcher: searcher{newOracle(g), newDice(seed, firstClaimStream)}, subject: s}
	t.judged = sync.OnceValue(func() []solvers.Outcome { return t.judge(newDice(seed, sampleStream)) })
	t.best = sync.OnceValue(func() *analysis.Best { return t.bracket(newDice(seed, bestStream)) })
	return t, nil
}

// exceeds reports whether x > y, which is false if either is NaN.
func (t *trial) exceeds(x, y float64) bool {
	t.tested = t.tested || x > y || x <= y
	return x > y
}

// subject is a compiled game and the engine's results, each computed when first asked for.
type subject struct {
	compiled   *interp.Game
	alpha      func() analysis.AlphaResult
	guarantees func() analysis.Guarantees
	maxima     func() analysis.WelfareResult
}

// effort is the share of the default budget that a proof of α or a solver gets. Less work must only widen a claim.
const effort = 0.001

func compile(text string) (*subject, error) {
	game, err := interp.Compile(context.Background(), "random.game", []byte(text), interp.Options{})
	if err != nil {
		return nil, err
	}
	s := &subject{compiled: game}
	s.alpha = sync.OnceValue(func() analysis.AlphaResult {
		return analysis.Alpha(impatient(), game, analysis.AlphaOptions{Effort: effort})
	})
	s.guarantees = sync.OnceValue(func() analysis.Guarantees { return analysis.Check(impatient(), game, s.alpha()) })
	s.maxima = sync.OnceValue(func() analysis.WelfareResult { return analysis.Welfare(impatient(), game) })
	return s, nil
}

func (s *subject) assumption(name string) analysis.Assumption {
	all := s.guarantees().Assumptions
	return all[slices.IndexFunc(all, func(a analysis.Assumption) bool { return a.Name == name })]
}

// patience is how often the engine may ask an impatient context whether to go on.
const patience = 250

// impatient returns a context that ends after some work. A deadline would make the results depend on the machine.
func impatient() context.Context { return endingAfter(patience) }

// patient is for the proofs that come after all the others.
func patient() context.Context { return endingAfter(20 * patience) }

func endingAfter(questions int64) context.Context {
	c := &countdown{}
	c.left.Store(questions)
	c.Context, c.cancel = context.WithCancel(context.Background())
	return c
}

type countdown struct {
	context.Context
	cancel context.CancelFunc
	left   atomic.Int64
}

func (c *countdown) Err() error {
	if c.left.Add(-1) == 0 {
		c.cancel()
	}
	return c.Context.Err()
}
