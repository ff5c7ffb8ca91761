package main

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/alphagame/alphagame/internal/base/text"
)

// shapes are games of unlike structure, at their usual n. Each is also measured at ten times that.
var shapes = []struct {
	game string
	n    int
	// widest is the most that the upper end of α may be, as a multiple of the lower. Zero sets no target.
	widest float64
}{
	{"two_sides", 1000, 0},
	{"logit_market", 100, 1.1},
	{"shared_risk", 30, 1.1},
	{"complete_peers", 100, 0},
	{"hub", 100_000, 0},
}

// sizes returns a usual n and ten times that, for the default of -players.
func (l *lab) sizes(usual int) []int {
	n := max(usual*l.players/defaultPlayers, 3)
	return []int{n, 10 * n}
}

func measureShapes(ctx context.Context, l *lab) (rows []row, err error) {
	const mostBytes = 400e6
	for _, shape := range shapes {
		var usual cost
		for k, n := range l.sizes(shape.n) {
			c, err := l.costOf(ctx, "alpha --json", shape.game, n)
			var answer struct {
				Sharp struct{ Lower, Upper float64 }
			}
			if err == nil {
				err = json.Unmarshal(c.printed, &answer)
			}
			if err != nil {
				return rows, err
			}
			width := answer.Sharp.Upper / answer.Sharp.Lower
			r := row{
				work: fmt.Sprintf("`alpha` on `%s`, n = %s", shape.game, text.Integer(n)),
				ours: fmt.Sprintf("%s, %s, ends %.3f× apart", duration(c.seconds), megabytes(c.bytes), width),
			}
			if k == 0 {
				usual, r.target, r.met = c, "under "+megabytes(mostBytes), c.bytes < mostBytes
			} else {
				grown := growth(15, r.work, c.seconds, usual.seconds, duration)
				grown.ours = r.ours
				r = grown
			}
			if shape.widest > 0 {
				r.target, r.met = fmt.Sprintf("%s, ends within %g×", r.target, shape.widest), r.met && width <= shape.widest
			}
			rows = append(rows, r)
		}
	}
	return rows, nil
}

// measureSpellings sets two commands side by side that should cost about the same.
func measureSpellings(ctx context.Context, l *lab) (rows []row, err error) {
	for _, pair := range []struct {
		command, game, other, otherGame, against string
		n                                        int
		times                                    float64
	}{
		{"solve", "hours_by_let", "solve", "hours_in_place", "the sum in place", 100, 1.2},
		{"solve --json", "shared_risk", "solve", "shared_risk", "without α", 300, 2},
	} {
		for _, n := range l.sizes(pair.n) {
			ours, err := l.costOf(ctx, pair.command, pair.game, n)
			if err != nil {
				return rows, err
			}
			theirs, err := l.costOf(ctx, pair.other, pair.otherGame, n)
			if err != nil {
				return rows, err
			}
			work := fmt.Sprintf("`%s` on `%s`, n = %s", pair.command, pair.game, text.Integer(n))
			rows = append(rows, within(pair.times, work, ours.seconds, pair.against, theirs.seconds))
		}
	}
	return rows, nil
}
