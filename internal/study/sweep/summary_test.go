package sweep

import (
	"fmt"
	"math"
	"testing"

	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/solvers"
)

func TestSummary(t *testing.T) {
	s := prepare(t, peersPlan(t))
	var rows []Row
	for run, r := range []Row{
		{Status: solvers.Converged, Verified: true, Alpha: 1, Welfare: 1},
		{Status: solvers.Converged, Verified: true, Alpha: 1, Welfare: 10},
		{Status: solvers.Converged, Verified: true, Alpha: math.Inf(1), Welfare: 8},
		{Status: solvers.Stalled, Alpha: 2, Welfare: 20},
		{Status: solvers.Converged, Alpha: 3, Welfare: 3},
		{Status: solve.Failed, Alpha: 3, Welfare: math.NaN()},
	} {
		row := s.row(run)
		row.Status, row.Verified, row.Alpha, row.Welfare = r.Status, r.Verified, r.Alpha, r.Welfare
		rows = append(rows, row)
	}
	for convergedOnly, want := range map[bool]string{
		false: "[0.05 newton ] 3 0 2 3: 4 3 +Inf 3 [0.05 gradient-play step=0.5] 3 1 1 1: 15 15 1.5 1.5",
		true:  "[0.05 newton ] 3 0 2 3: 1 1 1 1 [0.05 gradient-play step=0.5] 3 1 1 1: 10 10 1 1",
	} {
		var got []string
		for _, g := range s.Summarize(rows, convergedOnly) {
			welfare, alpha := g.Samples["welfare"], g.Samples["alpha"]
			got = append(got, fmt.Sprintf("%v %d %d %d %d: %v %v %v %v",
				Cells(s.Labels(), &g.First), g.Runs, g.Failed, g.Verified, g.Converged, welfare.Mean(), welfare.Median(), alpha.Mean(), alpha.Median()))
		}
		expect(t, fmt.Sprint("converged only: ", convergedOnly), got, want)
	}
}
