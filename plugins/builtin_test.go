package plugins

import (
	"io"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

const peers = `
	param n = 40
	network G = 0.04 * erdos_renyi(n, 10 / n)
	players P = nodes(G)
	param beta[P] = uniform(-1, 1)
	action a[P] in [-1, 1]
	utility[i in P] = beta[i] * a[i] - a[i]^2 / 2 + a[i] * tanh(sum(G[i, j] * a[j] for j in P))`

func compile(t testing.TB, text string, set map[string]string) *interp.Game {
	t.Helper()
	game, err := interp.Compile(t.Context(), "test.game", []byte(text), interp.Options{Seed: 1, Set: set})
	if err != nil {
		t.Fatal(err)
	}
	return game
}

func problemOf(t testing.TB, game *interp.Game, evaluator solvers.Game) solvers.Problem {
	t.Helper()
	return solvers.Problem{Game: evaluator, Start: analysis.Centre(game), Tolerance: 1e-9, Report: func(int, []float64) {}}
}

// watched notes whether a plugin had to ask for best responses.
type watched struct {
	*analysis.Evaluator
	asked bool
}

func (w *watched) BestResponses(responses, gains, a []float64) {
	w.asked = true
	w.Evaluator.BestResponses(responses, gains, a)
}

// fromTheFuture writes a model that this release cannot read.
type fromTheFuture struct{ *watched }

func (fromTheFuture) WriteTo(w io.Writer) (int64, error) {
	return io.Copy(w, strings.NewReader(strings.Repeat("a model of a later release", 100)))
}

func TestBuiltinSolversAnswerAlikeInAPlugin(t *testing.T) {
	t.Parallel()
	game := compile(t, peers, nil)
	for _, solver := range solvers.Builtin() {
		t.Run(solver.Describe().Name, func(t *testing.T) {
			host := &watched{Evaluator: analysis.NewEvaluator(t.Context(), game)}
			got := solve(t, start(t, Plugin{Name: solver.Describe().Name}, Config{}), problemOf(t, game, host))
			if host.asked {
				t.Error("the plugin did not evaluate the model itself")
			}
			want := solve(t, solver, problemOf(t, game, host))
			if got.Iterations != want.Iterations || got.Status != want.Status || !slices.Equal(got.Profile, want.Profile) {
				t.Errorf("got %v, want %v", got, want)
			}
		})
	}
}

func TestOldPluginFallsBackOnQuestions(t *testing.T) {
	t.Parallel()
	game := compile(t, peers, nil)
	host := &watched{Evaluator: analysis.NewEvaluator(t.Context(), game)}
	got := solve(t, start(t, Plugin{Name: "auto"}, Config{}), problemOf(t, game, fromTheFuture{host}))
	if !host.asked {
		t.Error("the plugin asked no question")
	}
	// A walk by questions has its responses from the kernels, whose tanh may differ from Go's in the last digit.
	want := solve(t, builtinSolver("auto"), problemOf(t, game, host))
	if got.Status != want.Status || got.Iterations != want.Iterations || !floats.EqualApprox(got.Profile, want.Profile, 1e-14) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestSeveralActionsByModelAndByQuestions(t *testing.T) {
	t.Parallel()
	game := compile(t, `
		player alice: x in [0, 5], y in [0, 5]
		player bob: z in [0, 5]
		utility[alice] = x * (1 + z) + 5 * y - x^2 - x * y - y^2
		utility[bob] = z * (5 + x) - z^2`, nil)
	for _, name := range []string{"auto", "best-response", "gradient-play", "newton", "extragradient"} {
		t.Run(name, func(t *testing.T) {
			client := start(t, Plugin{Name: name}, Config{})
			if got, want := client.Describe().Handles, builtinSolver(name).Describe().Handles; got != want {
				t.Errorf("it handles %+v, want %+v", got, want)
			}
			host := &watched{Evaluator: analysis.NewEvaluator(t.Context(), game)}
			for _, view := range []solvers.Game{host, fromTheFuture{host}} {
				got := solve(t, client, problemOf(t, game, view))
				if got.Status != solvers.Converged || !floats.EqualApprox(got.Profile, []float64{1, 2, 3}, 1e-3) {
					t.Errorf("with a %T, got %v, want 1, 2, 3", view, got)
				}
			}
		})
	}
}

func TestFalseClaimIsNotVerified(t *testing.T) {
	t.Parallel()
	outcome, err := solvers.Run(t.Context(), compile(t, peers, nil), startRole(t, "boastful", Config{}), solvers.Settings{Alpha: new(0.0)})
	if err != nil || outcome.Status != solvers.Converged || outcome.Verified || outcome.Gap.Lower < 0.1 {
		t.Errorf("got %+v, %v, want a claim of convergence that is not verified", outcome, err)
	}
}
