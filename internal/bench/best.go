package main

import (
	"context"
	"fmt"

	"github.com/alphagame/alphagame/internal/base/text"
)

// The targets for the best α: an answer while the user waits, and a laptop's spare memory.
const (
	smallSeconds = 3
	timesQuick   = 2
	mostBytes    = 1e9
)

func measureBest(ctx context.Context, l *lab) (rows []row, err error) {
	for _, game := range []string{"cournot_five", "tullock"} {
		line, err := l.alphagame(ctx, "alpha", l.game(game))
		if err != nil {
			return rows, err
		}
		seconds, _, err := l.time(ctx, l.runs, line)
		if err != nil {
			return rows, err
		}
		rows = append(rows, row{
			work: "The best α of `" + game + "`", ours: duration(seconds), target: "at most " + duration(smallSeconds), met: seconds <= smallSeconds,
		})
	}
	quick, err := l.costOf(ctx, "alpha --quick", "sparse_peers", l.players)
	if err != nil {
		return rows, err
	}
	best, err := l.costOf(ctx, "alpha", "sparse_peers", l.players)
	if err != nil {
		return rows, err
	}
	work := fmt.Sprintf("The best α of `sparse_peers`, %s players: ", text.Integer(l.players))
	slower := growth(timesQuick, work+"time", best.seconds, quick.seconds, duration)
	slower.against = "`--quick`: " + duration(quick.seconds)
	rows = append(rows, slower)
	if best.bytes > 0 {
		rows = append(rows, row{work: work + "peak memory", ours: megabytes(best.bytes), target: "at most 1 GB", met: best.bytes <= mostBytes})
	}
	return rows, nil
}
