package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
)

// cost is what a whole command takes, plugin included.
type cost struct {
	seconds, bytes float64
	printed        []byte
}

func measureScale(ctx context.Context, l *lab) (rows []row, err error) {
	sparse, err := l.load(ctx, "sparse_peers", l.players)
	if err != nil {
		return nil, err
	}
	arcs := len(sparse.Networks()[0].Network.Column)
	for _, game := range []string{"sparse_peers", "big_market"} {
		for _, command := range []string{"alpha --quick", "solve"} {
			small, err := l.costOf(ctx, command, game, l.players/10)
			if err != nil {
				return rows, err
			}
			large, err := l.costOf(ctx, command, game, l.players)
			if err != nil {
				return rows, err
			}
			work := fmt.Sprintf("`%s` on `%s`, %s players: ", command, game, text.Integer(l.players))
			rows = append(rows, growth(15, work+"time", large.seconds, small.seconds, duration))
			if small.bytes == 0 {
				continue
			}
			rows = append(rows, growth(12, work+"peak memory", large.bytes, small.bytes, megabytes))
			if each := large.bytes / float64(arcs); game == "sparse_peers" {
				rows = append(rows, row{work: work + "bytes an arc", ours: figure(each), target: "under 100", met: each < 100})
			}
		}
	}
	return rows, nil
}

func measureActions(ctx context.Context, l *lab) ([]row, error) {
	const (
		playersPerFirm = 1000 // so that the default of -players gives 1,000 firms
		fewestFirms    = 10
		limit          = 2.0 // seconds
	)
	firms := max(l.players/playersPerFirm, fewestFirms)
	small, err := l.costOf(ctx, "solve", "networked_cournot", firms)
	if err != nil {
		return nil, err
	}
	large, err := l.costOf(ctx, "solve", "networked_cournot", 10*firms)
	if err != nil {
		return nil, err
	}
	work := func(firms int) string {
		return fmt.Sprintf("`solve` on `networked_cournot`, %s firms in 10 of 100 markets each", text.Integer(firms))
	}
	return []row{
		{work: work(firms), ours: duration(small.seconds), target: "under " + duration(limit), met: small.seconds < limit},
		growth(15, work(10*firms), large.seconds, small.seconds, duration),
	}, nil
}

func growth(limit float64, work string, large, small float64, show func(float64) string) row {
	return row{
		work: work, ours: show(large), against: "a tenth of the players: " + show(small),
		ratio: figure(large/small) + "×", target: fmt.Sprintf("at most %g×", limit), met: large <= limit*small,
	}
}

// costOf measures time and memory in separate runs. The exit code 0 says that α is proven, or the answer verified.
func (l *lab) costOf(ctx context.Context, command, game string, players int) (c cost, err error) {
	line, err := l.alphagame(ctx, append(strings.Fields(command), l.game(game), "--set", fmt.Sprint("n=", players))...)
	if err != nil {
		return c, err
	}
	if c.seconds, c.printed, err = l.time(ctx, min(l.runs, 3), line); err != nil {
		return c, err
	}
	c.bytes, err = peakMemory(l.command(ctx, line))
	return c, err
}
