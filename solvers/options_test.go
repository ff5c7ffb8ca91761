package solvers_test

import (
	"maps"
	"testing"

	"github.com/alphagame/alphagame/solvers"
)

func builtin(t testing.TB, name string) solvers.Solver {
	t.Helper()
	for _, solver := range solvers.Builtin() {
		if solver.Describe().Name == name {
			return solver
		}
	}
	t.Fatalf("no solver is named %s", name)
	return nil
}

func TestResolveFillsDefaults(t *testing.T) {
	got, err := builtin(t, "best-response").Describe().Resolve(map[string]string{"max-iterations": "1e3"})
	want := solvers.Options{"order": "cyclic", "stop": "rest", "max-iterations": "1e3"}
	if err != nil || !maps.Equal(got, want) {
		t.Errorf("got %v, %v; want %v", got, err, want)
	}
}

func TestDefaultsAreValid(t *testing.T) {
	for _, solver := range solvers.Builtin() {
		info := solver.Describe()
		defaults, _ := info.Resolve(nil)
		if _, err := info.Resolve(defaults); err != nil {
			t.Error(err)
		}
	}
}

func TestResolveExplainsMistakes(t *testing.T) {
	for _, c := range []struct{ solver, name, value, want string }{
		{"best-response", "ordr", "first",
			`solver best-response has no option "ordr": it takes order, epsilon, stop and max-iterations; did you mean order?`},
		{"best-response", "order", "gredy",
			`option order of solver best-response must be cyclic, first, random or greedy, not "gredy"; did you mean greedy?`},
		{"best-response", "epsilon", "-1", `option epsilon of solver best-response must be a number from 0 up, not "-1"`},
		{"gradient-play", "step", "NaN",
			`option step of solver gradient-play must be a number from 0 up, adaptive or theorem, not "NaN"`},
		{"newton", "max-iterations", "2.5", `option max-iterations of solver newton must be a whole number from 0 up, not "2.5"`},
	} {
		_, err := builtin(t, c.solver).Describe().Resolve(map[string]string{c.name: c.value})
		if err == nil || err.Error() != c.want {
			t.Errorf("got  %v\nwant %s", err, c.want)
		}
	}
}
