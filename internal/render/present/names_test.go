package present

import (
	"strings"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

func TestOnlyAnOpenGainIsInDoubt(t *testing.T) {
	const source = "player ann: x in [0, 1], y in [0, 1]\nplayer bo: z in [0, 1]\nutility[ann] = x * y\nutility[bo] = z"
	game, err := interp.Compile(t.Context(), "test.game", []byte(source), interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	open := analysis.Verification{Worst: 1, Target: 1e-9, WorstUpper: 0.5}
	if got := doubt(game, open); !strings.HasPrefix(got, "Player bo is in doubt") {
		t.Errorf("got %q", got)
	}
	refuted := open
	refuted.WorstLower = 0.25
	if got := doubt(game, refuted) + doubt(game, analysis.Verification{Verified: true}); got != "" {
		t.Errorf("a settled gain gives %q", got)
	}
}
