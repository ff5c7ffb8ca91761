package sweep

import (
	"context"
	"errors"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/solvers"
)

func useThreads(t *testing.T, threads int) {
	before := runtime.GOMAXPROCS(threads)
	t.Cleanup(func() { runtime.GOMAXPROCS(before) })
}

func TestRowsAreTheSameOnAnyThreads(t *testing.T) {
	var first string
	for _, threads := range []int{1, 3, 8} {
		useThreads(t, threads)
		s := prepare(t, peersPlan(t))
		var streamed []Row
		rows, err := s.Run(t.Context(), nil, s.InOrder(func(row Row) error {
			streamed = append(streamed, row)
			return nil
		}))
		must(t, err)
		expect(t, "trials", column(s, rows, "trial"), "1 1 2 2 3 3 1 1 2 2 3 3")
		if threads == 1 {
			first = untimed(s, rows)
		}
		if untimed(s, rows) != first || untimed(s, streamed) != first {
			t.Errorf("%d threads give\n%s\nand stream\n%s\nwant\n%s", threads, untimed(s, rows), untimed(s, streamed), first)
		}
	}
}

func TestShardsMakeUpTheWhole(t *testing.T) {
	whole := prepare(t, peersPlan(t))
	want := untimed(whole, runAll(t, whole))
	for _, count := range []int{4, 7} { // the second leaves a shard empty
		var rows []Row
		for index := range count {
			plan := peersPlan(t)
			plan.Shard = Shard{index, count}
			s := prepare(t, plan)
			part := runAll(t, s)
			if len(part) != s.Size() {
				t.Errorf("shard %v has %d rows, and a size of %d", plan.Shard, len(part), s.Size())
			}
			rows = append(rows, part...)
		}
		if sortRows(rows); untimed(whole, rows) != want {
			t.Errorf("%d shards give\n%s\nwant\n%s", count, untimed(whole, rows), want)
		}
	}
}

func TestARowIsTheRunThatItsSeedMakes(t *testing.T) {
	plan := peersPlan(t)
	plan.Seed = 40
	s := prepare(t, plan)
	row := runAll(t, s)[11]
	game, err := interp.Load(t.Context(), plan.Path, interp.Options{Seed: 42, Set: map[string]string{"gamma": "0.1"}})
	must(t, err)
	solver := solvers.Builtin()[slices.IndexFunc(solvers.Builtin(), func(s solvers.Solver) bool { return s.Describe().Name == "gradient-play" })]
	want, err := solvers.Run(t.Context(), game, solver, solvers.Settings{Seed: 42, Start: profile.Random(game, 42, 0), Options: map[string]string{"step": "0.5"}})
	must(t, err)
	for name, value := range map[string]float64{
		"seed": 42, "alpha": want.Alpha, "gap": want.Gap.Upper, "iterations": float64(want.Iterations),
		"welfare": analysis.NewEvaluator(t.Context(), game).Welfare(want.Profile),
	} {
		if got := column(s, []Row{row}, name)[0]; number(got) != value {
			t.Errorf("%s is %s; want %v", name, got, value)
		}
	}
}

func TestSolversShareStartsAndProcesses(t *testing.T) {
	useThreads(t, 2)
	plan := peersPlan(t)
	plan.Study = &Solving{Start: "random", Choices: []Choice{echoChoice(t, "98"), echoChoice(t, "99")}}
	s := prepare(t, plan)
	rows := runAll(t, s)
	if welfare := slices.Compact(column(s, rows, "welfare")); len(welfare) != 6 {
		t.Errorf("the starts have welfare %v; want one value for each instance", column(s, rows, "welfare"))
	}
	if processes := slices.Compact(slices.Sorted(slices.Values(column(s, rows, "iterations")))); len(processes) > 2 {
		t.Errorf("two threads used the processes %v", processes)
	}
}

func TestFailuresAreRows(t *testing.T) {
	plan := peersPlan(t)
	plan.Axes = []Axis{{"n", []string{"-1", "3"}}}
	plan.Study = &Solving{Start: "center", Choices: []Choice{echoChoice(t, "2")}}
	s := prepare(t, plan)
	rows := runAll(t, s)
	expect(t, "statuses", column(s, rows, "status"), "failed failed failed converged failed converged")
	expect(t, "verdicts", column(s, rows, "verified"), "false false false false false false")
	if causes := column(s, rows, "error"); !strings.Contains(causes[0], "-1") || !strings.Contains(causes[4], "exit status 7") || causes[5] != "" {
		t.Errorf("the errors are %q", causes)
	}
}

func TestRunsCutShortLeaveNoRow(t *testing.T) {
	s := prepare(t, peersPlan(t))
	want := untimed(s, runAll(t, s))
	ctx, cancel := context.WithCancel(t.Context())
	kept, err := s.Run(ctx, nil, func(Row) error { cancel(); return nil })
	must(t, err)
	if len(kept) == 0 {
		t.Fatal("the finished row was lost")
	}
	rows, err := s.Run(t.Context(), kept, func(Row) error { return nil })
	if must(t, err); untimed(s, rows) != want {
		t.Errorf("resuming gives\n%s\nwant\n%s", untimed(s, rows), want)
	}
}

func TestAWorkersPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause, _ := recover().(string); !strings.HasPrefix(cause, "a slip") || !strings.Contains(cause, "run_test.go") {
			t.Errorf("got %q", cause)
		}
	}()
	_, _ = prepare(t, peersPlan(t)).Run(t.Context(), nil, func(Row) error { panic("a slip") })
}

func TestAFullDiskEndsTheSweep(t *testing.T) {
	full := errors.New("no space")
	if _, err := prepare(t, peersPlan(t)).Run(t.Context(), nil, func(Row) error { return full }); !errors.Is(err, full) {
		t.Errorf("the error is %v", err)
	}
}

// Trials share a proof only if their games are the same. Here α is half of c.
func TestEachInstanceHasItsOwnAlpha(t *testing.T) {
	const game = `
param spread = 0
players P = 1..2
param c[P] = uniform(1, 2)
network G = [[0, 1], [0, 0]] * (1 + spread * c[1])
action a[P] in [0, 1]
utility[i in P] = -a[i]^2 + 2 * a[i] * sum(G[i, j] * a[j] for j in P)`
	s := prepare(t, Plan{Path: write(t, t.TempDir(), "g.game", game), Axes: []Axis{{"spread", []string{"0", "1"}}}, Trials: 4, Study: &Alpha{}})
	rows := runAll(t, s)
	norms := column(s, rows, "asymmetry")
	for k, alpha := range column(s, rows, "alpha") {
		if math.Abs(number(alpha)-number(norms[k])/2) > 1e-9 {
			t.Errorf("row %d has α = %s and asymmetry %s", k, alpha, norms[k])
		}
	}
	if len(slices.Compact(norms)) != 5 {
		t.Errorf("the asymmetries are %v; want 1, then four others", norms)
	}
}

func TestSuboptimality(t *testing.T) {
	const game = "player p: x in [0, 4]\nplayer q: y in [0, 4]\nutility[p] = x + 8\nutility[q] = y - 6"
	loaded, err := interp.Compile(t.Context(), "g.game", []byte(game), interp.Options{})
	must(t, err)
	// p gains 3 on 9, and q gains 2 on −4.
	if got := suboptimality(analysis.NewEvaluator(t.Context(), loaded), []float64{1, 2}, []float64{9, -4}); math.Abs(got-0.5) > 1e-12 {
		t.Errorf("got %v; want 0.5", got)
	}
}

// BenchmarkPaper is the paper's experiment: 100 trials of Algorithms 1 and 2.
func BenchmarkPaper(b *testing.B) {
	for b.Loop() {
		s := prepare(b, Plan{Path: "../../../examples/paper/signed_complete.game", Trials: 100, Seed: 1, Study: &Solving{
			Start:   "random",
			Choices: []Choice{{"best-response", map[string]string{"order": "first"}}, {"gradient-play", map[string]string{"step": "0.1"}}},
		}})
		runAll(b, s)
		s.Close()
	}
}
