package solvers_test

import (
	"context"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

const tolerance = 1e-9

// model is a compiled game, with what a test needs to solve it and check the answer.
type model struct {
	*testing.T
	text      string
	game      *interp.Game
	evaluator solvers.Game
}

func compile(t *testing.T, text string, seed uint64) model {
	t.Helper()
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{Seed: seed})
	if err != nil {
		t.Fatal(err)
	}
	return model{t, text, game, analysis.NewEvaluator(t.Context(), game)}
}

func load(t *testing.T, name string) model {
	t.Helper()
	text, err := os.ReadFile(filepath.Join("testdata", name+".game"))
	if err != nil {
		t.Fatal(err)
	}
	return compile(t, string(text), 1)
}

// words returns what follows "# key:" in the game's comments.
func (m model) words(key string) []string {
	if line := regexp.MustCompile(`(?m)^# ` + key + `:(.*)`).FindStringSubmatch(m.text); line != nil {
		return strings.Fields(line[1])
	}
	return nil
}

func (m model) numbers(key string) (numbers []float64) {
	for _, word := range m.words(key) {
		number, err := strconv.ParseFloat(word, 64)
		if err != nil {
			m.Fatal(err)
		}
		numbers = append(numbers, number)
	}
	return numbers
}

// profile returns the profile in which each action is a share of the way across its interval.
func (m model) profile(share func() float64) []float64 {
	lower, upper := m.evaluator.Bounds()
	x := make([]float64, len(lower))
	for i := range x {
		x[i] = lower[i] + share()*(upper[i]-lower[i])
	}
	return x
}

func (m model) across(share float64) []float64 { return m.profile(func() float64 { return share }) }
func (m model) centre() []float64              { return m.across(0.5) }

func (m model) random(seed uint64) []float64 {
	return m.profile(rand.New(rand.NewPCG(seed, 1)).Float64)
}

// solve runs a command such as "best-response order=first".
func (m model) solve(command string, p solvers.Problem) solvers.Result {
	m.Helper()
	return m.solveUntil(m.Context(), command, p)
}

// solveUntil also checks that each iteration is reported, in order and inside the box.
func (m model) solveUntil(ctx context.Context, command string, p solvers.Problem) solvers.Result {
	m.Helper()
	words := strings.Fields(command)
	solver, given := builtin(m, words[0]), map[string]string{}
	for _, word := range words[1:] {
		name, value, _ := strings.Cut(word, "=")
		given[name] = value
	}
	var err error
	if p.Options, err = solver.Describe().Resolve(given); err != nil {
		m.Fatal(err)
	}
	if p.Game == nil {
		p.Game = m.evaluator
	}
	if p.Start = slices.Clone(p.Start); p.Start == nil {
		p.Start = m.centre()
	}
	reported, listener := -1, p.Report
	p.Tolerance = tolerance
	p.Report = func(iteration int, x []float64) {
		if reported++; iteration != reported {
			m.Fatalf("%s: report %d is numbered %d", command, reported, iteration)
		}
		m.inBox(x)
		if listener != nil {
			listener(iteration, x)
		}
	}
	result, err := solver.Solve(ctx, p)
	if err != nil {
		m.Fatal(err)
	}
	if result.Iterations != reported {
		m.Errorf("%s: %d iterations, of which %d were reported", command, result.Iterations, reported)
	}
	m.inBox(result.Profile)
	return result
}

func (m model) inBox(x []float64) {
	lower, upper := m.evaluator.Bounds()
	for i := range lower {
		if !(lower[i] <= x[i] && x[i] <= upper[i]) {
			m.Fatalf("action %d is %g, outside [%g, %g]", i, x[i], lower[i], upper[i])
		}
	}
}

// gap returns the proven upper bound on the gap.
func (m model) gap(x []float64) float64 {
	m.Helper()
	gap, err := analysis.Gap(m.Context(), m.game, x)
	if err != nil {
		m.Fatal(err)
	}
	return gap.Upper
}

// verify does as the host does, and expects the solver to agree.
func (m model) verify(result solvers.Result, allowed float64) {
	m.Helper()
	v, err := analysis.Verify(m.Context(), m.game, result.Profile, tolerance, allowed)
	if err != nil || result.Status != solvers.Converged || !v.Verified {
		m.Fatalf("%s after %d iterations, with a gap of %g for a target of %g; %v", result.Status, result.Iterations, v.Gap.Upper, v.Target, err)
	}
}

func (m model) near(got, want []float64, precision float64) {
	m.Helper()
	if !floats.EqualFunc(got, want, func(g, w float64) bool { return math.Abs(g-w) <= precision*max(1, math.Abs(w)) }) {
		m.Errorf("got %v, want %v to within %g", got, want, precision)
	}
}

// TestSuite solves each game in testdata from several starts, by auto and by the solvers that its "also" comment lists.
// Other comments give the "equilibrium" or its "total" where that is known, and to how many "digits" if not exactly.
func TestSuite(t *testing.T) {
	files, err := filepath.Glob("testdata/*.game")
	if err != nil || len(files) == 0 {
		t.Fatalf("no games: %v", err)
	}
	for _, file := range files {
		name := strings.TrimSuffix(filepath.Base(file), ".game")
		for _, solver := range append([]string{"auto"}, load(t, name).words("also")...) {
			t.Run(name+"/"+solver, func(t *testing.T) {
				m := load(t, name)
				precision := 2e-3 // the gap is about the square of the error
				if solver == "auto" || solver == "newton" {
					precision = math.Pow(10, -append(m.numbers("digits"), 12)[0])
				}
				for _, start := range [][]float64{m.centre(), m.across(0), m.across(1), m.random(1)} {
					result := m.solve(solver, solvers.Problem{Start: start})
					m.verify(result, 0)
					if want := m.numbers("equilibrium"); want != nil {
						m.near(result.Profile, want, precision)
					}
					if want := m.numbers("total"); want != nil {
						m.near([]float64{floats.Sum(result.Profile)}, want, precision)
					}
				}
			})
		}
	}
}

func eachSolver(t *testing.T, test func(m model, solver string)) {
	for _, solver := range solvers.Builtin() {
		name := solver.Describe().Name
		t.Run(name, func(t *testing.T) { test(load(t, "cournot_five"), name) })
	}
}

func TestSameSeedSameAnswer(t *testing.T) {
	eachSolver(t, func(m model, solver string) {
		if solver == "best-response" {
			solver += " order=random"
		}
		first, second := m.solve(solver, solvers.Problem{Seed: 7}), m.solve(solver, solvers.Problem{Seed: 7})
		if first.Iterations != second.Iterations || !slices.Equal(first.Profile, second.Profile) {
			m.Errorf("first %v, then %v", first, second)
		}
	})
}

func TestIterationLimit(t *testing.T) {
	eachSolver(t, func(m model, solver string) {
		for limit := range 2 {
			result := m.solve(solver+" max-iterations="+strconv.Itoa(limit), solvers.Problem{})
			if result.Status != solvers.IterationLimit || result.Iterations != limit {
				m.Errorf("with a limit of %d: %v", limit, result)
			}
		}
	})
}

func TestCancellation(t *testing.T) {
	eachSolver(t, func(m model, solver string) {
		for last := range 3 {
			ctx, cancel := context.WithCancel(m.Context())
			result := m.solveUntil(ctx, solver, solvers.Problem{Report: func(iteration int, _ []float64) {
				if iteration == last {
					cancel()
				}
			}})
			cancel()
			if result.Status != solvers.Cancelled || result.Iterations != last {
				m.Errorf("cancelled at iteration %d: %v", last, result)
			}
		}
	})
}

func TestStartOfWrongLength(t *testing.T) {
	eachSolver(t, func(m model, solver string) {
		_, err := builtin(m, solver).Solve(m.Context(), solvers.Problem{Game: m.evaluator, Start: []float64{1}})
		if err == nil {
			m.Error("no error")
		}
	})
}

// Even a solver that is wrong for a game must end inside the box, and claim no more than it has.
func TestUnsuitableSolversStayHonest(t *testing.T) {
	for _, name := range []string{"contest_from_zero", "root_effort", "kinked_cycle", "rotation", "false_rest", "logit_no_limit"} {
		for _, solver := range solvers.Builtin() {
			t.Run(name+"/"+solver.Describe().Name, func(t *testing.T) {
				m := load(t, name)
				for _, start := range [][]float64{m.centre(), m.across(0)} {
					result := m.solve(solver.Describe().Name+" max-iterations=100", solvers.Problem{Start: start})
					if result.Status == solvers.Converged {
						m.verify(result, 0)
					}
				}
			})
		}
	}
}
