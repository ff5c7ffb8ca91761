package plugins

import (
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/alphagame/alphagame/plugins/internal/wire"
)

func TestReportsAreThrottled(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var sent []uint64
		profile := make([]float64, 200_000)
		r := newReporter(func(m *wire.PluginMessage) { sent = append(sent, m.GetProgress().GetIteration()) },
			&wire.Problem{Start: wire.Pack(profile...), ProgressSeconds: 1}, earlyReports)
		go r.run(t.Context())
		for iteration := range 35 {
			r.report(iteration, profile)
			time.Sleep(100 * time.Millisecond)
			synctest.Wait()
		}
		if want := []uint64{10, 20, 30}; !slices.Equal(sent, want) {
			t.Errorf("sent iterations %v, want %v", sent, want)
		}
	})
}
