package rowsearch_test

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/bound/bnb"
	"github.com/alphagame/alphagame/internal/bound/rowsearch"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// Row i is (2 + sin i) × aᵢ(1 − aᵢ) × 4z(1 − z), where z is the others' mean, so its maximum is (2 + sin i)/4.
const hills = `players P = 1..%d
	action a[P] in [0, 1]
	let z[i in P] = sum(a[j] for j in P if j != i) / (%[1]d - 1)
	utility[i in P] = (2 + sin(i)) * a[i] * (1 - a[i]) * 4 * z[i] * (1 - z[i])`

func TestEveryRowIsEnclosedWithAnyBudget(t *testing.T) {
	for _, n := range []int{2, 5, 13, 150} {
		game, err := interp.Compile(t.Context(), "hills.game", fmt.Appendf(nil, hills, n), interp.Options{})
		if err != nil {
			t.Fatal(err)
		}
		m, utilities := game.Compiled().Model, make([]float64, n)
		quantity := rowsearch.Quantity{Model: m, Write: func(frame *rowsearch.Frame, action int) *bnb.Objective {
			return bnb.Of(frame.Graph, frame.Formula(m.Utilities, model.Value, action))
		}}
		for _, work := range []int{1, 100_000, 100_000_000} {
			quantity.Uppers = slices.Repeat([]float64{1}, n)
			search := rowsearch.Maximise(t.Context(), quantity, rowsearch.Goal{Tolerance: 1e-3, Work: work})
			if work > 100_000 && search.Upper() > search.Lower*1.001 {
				t.Errorf("%d players: still from %v to %v", n, search.Lower, search.Upper())
			}
			search.Leaders(3, 1e-6)
			for action, upper := range search.Uppers {
				if truth := (2 + math.Sin(float64(action+1))) / 4; !(search.RowLower(action) <= truth && truth <= upper) {
					t.Errorf("%d players, work %d: row %d is from %v to %v, want %v", n, work, action, search.RowLower(action), upper, truth)
				}
			}
			if analysis.NewEvaluator(t.Context(), game).Utilities(utilities, search.Profile()); math.Abs(utilities[search.Action]-search.Lower) > 1e-12 {
				t.Errorf("%d players, work %d: the lower end is %v, but its witness gives %v", n, work, search.Lower, utilities[search.Action])
			}
		}
	}
}
