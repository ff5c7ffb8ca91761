package claims

import (
	"flag"
	"runtime"
	"slices"
	"sync"
	"testing"

	"golang.org/x/sync/errgroup"
)

const defaultGames = 150

var (
	games = flag.Uint64("games", defaultGames, "how many random games to try")
	first = flag.Uint64("first", 1, "the seed of the first game")
)

// Of the failures of one claim, a few are shown in full and more are listed by their seeds.
const shown, listed = 3, 40

func TestClaims(t *testing.T) {
	var (
		mutex   sync.Mutex
		workers errgroup.Group
		refused uint64
	)
	held, failed := map[string]int{}, map[string][]uint64{}
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for seed := *first; seed < *first+*games; seed++ {
		workers.Go(func() error {
			report := Try(seed)
			mutex.Lock()
			defer mutex.Unlock()
			if report.Refusal != nil {
				refused++
				t.Logf("seed %d is refused: %v", seed, report.Refusal)
			}
			for _, claim := range report.Held {
				held[claim]++
			}
			for _, f := range report.Failures {
				failed[f.Claim] = append(failed[f.Claim], seed)
				if len(failed[f.Claim]) <= shown {
					t.Errorf("seed %d, claim %s: %s\n%s\nTo repeat: go test ./internal/testkit/claims -run Claims -games 1 -first %[1]d",
						seed, f.Claim, f.Detail, report.Text)
				}
			}
			return nil
		})
	}
	if err := workers.Wait(); err != nil {
		t.Fatal(err)
	}
	for claim, seeds := range failed {
		slices.Sort(seeds)
		t.Errorf("%s fails in %d of %d games: seeds %v", claim, len(seeds), *games, seeds[:min(len(seeds), listed)])
	}
	t.Logf("games in which each claim was made and held: %v", held)
	if *games < defaultGames {
		return
	}
	// An engine that refused every game, or claimed nothing, would never be wrong.
	if refused > *games/10 {
		t.Errorf("%d of %d games are refused", refused, *games)
	}
	for _, claim := range slices.Concat(claims, limitedClaims) {
		if held[claim.name] == 0 {
			t.Errorf("%s was never tested", claim.name)
		}
	}
}
