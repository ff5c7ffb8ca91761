package cli

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"strconv"
	"testing"
	"time"

	"github.com/alphagame/alphagame/solvers"
)

// fakeSolver reports 0.25 for every action as iteration 3, and then does what its option "act" says.
type fakeSolver struct{}

func fakePath(t *testing.T) string {
	path, err := exec.LookPath("fake-solver")
	if err != nil {
		t.Fatal(err)
	}
	return path
}

func (fakeSolver) Describe() solvers.Info {
	return solvers.Info{Name: "fake", Version: "2.5", Summary: "misbehaves on request", Options: []solvers.Option{
		{Name: "act", Type: solvers.Choice, Words: []string{"lie", "crash", "nan", "wait", "deaf"}, Default: "lie", Help: "what to do"},
		{Name: "pidfile", Type: solvers.Text, Help: "where to say that it is waiting"},
	}}
}

func (fakeSolver) Solve(ctx context.Context, p solvers.Problem) (solvers.Result, error) {
	result := solvers.Result{Profile: p.Start, Status: solvers.Converged, Iterations: 3}
	lower, upper := p.Game.Bounds()
	for i := range result.Profile {
		result.Profile[i] = min(max(0.25, lower[i]), upper[i])
	}
	p.Report(3, result.Profile)
	switch p.Options["act"] {
	case "crash":
		fmt.Fprintln(os.Stderr, "out of ideas")
		panic("giving up")
	case "nan":
		result.Profile[0] = math.NaN()
	case "wait", "deaf":
		if path := p.Options["pidfile"]; path != "" {
			if err := os.WriteFile(path, []byte(strconv.Itoa(os.Getpid())), 0o600); err != nil {
				return result, err
			}
		}
		<-ctx.Done()
		if p.Options["act"] == "deaf" {
			time.Sleep(time.Hour)
		}
		result.Status = solvers.Cancelled
	}
	return result, nil
}
