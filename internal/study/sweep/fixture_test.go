package sweep

import (
	"context"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
)

const echoVariable = "SWEEP_TEST_ECHO"

func TestMain(m *testing.M) {
	plugins.ServeBuiltin()
	if os.Getenv(echoVariable) != "" {
		plugins.Serve(echo{})
		return
	}
	os.Exit(m.Run())
}

// echo answers with its start, and gives its process id as the iterations. It crashes on the seed in its option.
type echo struct{}

func (echo) Describe() solvers.Info {
	return solvers.Info{Name: "echo", Version: "1", Options: []solvers.Option{{Name: "crash", Type: solvers.Integer, Default: "0"}}}
}

func (echo) Solve(_ context.Context, p solvers.Problem) (solvers.Result, error) {
	if uint64(p.Options.Integer("crash", 0)) == p.Seed {
		os.Exit(7)
	}
	return solvers.Result{Profile: p.Start, Status: solvers.Converged, Iterations: os.Getpid()}, nil
}

func echoChoice(t *testing.T, crash string) Choice {
	t.Setenv(echoVariable, "1")
	self, err := os.Executable()
	must(t, err)
	return Choice{self, map[string]string{"crash": crash}}
}

const peers = `
param n = 6
param gamma = 0.1
network G = erdos_renyi(n, 0.5)
players P = nodes(G)
action a[P] in [0, 4]
utility[i in P] = a[i] - a[i]^2 / 2 + gamma * a[i] * sum(G[i, j] * a[j] for j in P)
`

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t testing.TB, folder, name, text string) string {
	t.Helper()
	path := filepath.Join(folder, name)
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func read(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

// peersPlan has 2 points, 3 trials and 2 solvers.
func peersPlan(t *testing.T) Plan {
	return Plan{
		Path: write(t, t.TempDir(), "peers.game", peers), Axes: []Axis{{"gamma", []string{"0.05", "0.1"}}}, Trials: 3, Seed: 1,
		Study: &Solving{Start: "random", Choices: []Choice{{Solver: "newton"}, {"gradient-play", map[string]string{"step": "0.5"}}}},
	}
}

func prepare(t testing.TB, plan Plan) *Sweep {
	t.Helper()
	s, err := Prepare(t.Context(), plan)
	must(t, err)
	t.Cleanup(s.Close)
	return s
}

func runAll(t testing.TB, s *Sweep) []Row {
	t.Helper()
	rows, err := s.Run(t.Context(), nil, func(Row) error { return nil })
	must(t, err)
	return rows
}

func column(s *Sweep, rows []Row, name string) (cells []string) {
	for _, row := range rows {
		cells = append(cells, Cells(s.Columns, &row)[slices.Index(Names(s.Columns), name)])
	}
	return cells
}

// untimed returns the rows without the one column that may change.
func untimed(s *Sweep, rows []Row) string {
	var text strings.Builder
	for _, row := range rows {
		row.Seconds = 0
		text.Write(s.Line(row))
	}
	return text.String()
}

func expect(t *testing.T, what string, got []string, want string) {
	t.Helper()
	if joined := strings.Join(got, " "); joined != want {
		t.Errorf("%s: %s; want %s", what, joined, want)
	}
}
