package sweep

import (
	"fmt"
	"testing"
)

func TestSummary(t *testing.T) {
	s := prepare(t, peersPlan(t))
	var rows []Row
	for run, results := range []cells{
		{"status": "converged", "verified": "true", "alpha": "1", "welfare": "1"},
		{"status": "converged", "verified": "true", "alpha": "1", "welfare": "10"},
		{"status": "converged", "verified": "true", "alpha": "", "welfare": "8"},
		{"status": "stalled", "verified": "false", "alpha": "2", "welfare": "20"},
		{"status": "converged", "verified": "false", "alpha": "3", "welfare": "3"},
		{"status": Failed, "verified": "false", "alpha": "3"},
	} {
		rows = append(rows, s.row(run, results))
	}
	for convergedOnly, want := range map[bool]string{
		false: "[0.05 newton ] 3 0 2 3: 4 3 +Inf 3 [0.05 gradient-play step=0.5] 3 1 1 1: 15 15 1.5 1.5",
		true:  "[0.05 newton ] 3 0 2 3: 1 1 1 1 [0.05 gradient-play step=0.5] 3 1 1 1: 10 10 1 1",
	} {
		var got []string
		for _, g := range s.Summarize(rows, convergedOnly) {
			welfare, alpha := g.Samples["welfare"], g.Samples["alpha"]
			got = append(got, fmt.Sprintf("%v %d %d %d %d: %v %v %v %v",
				g.Labels, g.Runs, g.Failed, g.Verified, g.Converged, welfare.Mean(), welfare.Median(), alpha.Mean(), alpha.Median()))
		}
		expect(t, fmt.Sprint("converged only: ", convergedOnly), got, want)
	}
}
