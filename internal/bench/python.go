package main

import (
	"context"
	"fmt"
	"path/filepath"
	"strconv"

	"github.com/alphagame/alphagame/internal/base/text"
)

const (
	// In a game of callPlayers, the way to the program and back is most of a call's time.
	callPlayers = 1000
	callSeconds = 1e-3
)

// measurePython times the package of this checkout. The script checks each gradient against SciPy's.
func measurePython(ctx context.Context, l *lab) (rows []row, err error) {
	program, err := l.alphagame(ctx)
	if err != nil {
		return nil, err
	}
	folder, err := filepath.Abs("python")
	if err != nil {
		return nil, err
	}
	var small, large struct{ Load, Gradient float64 }
	for players, times := range map[int]any{callPlayers: &small, max(l.players, callPlayers+1): &large} {
		_, err := l.askPeer(ctx, 1, times, "package.py", folder, program[0], l.game("sparse_peers"), strconv.Itoa(players))
		if err != nil {
			return nil, err
		}
	}
	return []row{
		{
			work: fmt.Sprintf("`game.gradient(x)`, %s players", text.Integer(callPlayers)), ours: duration(small.Gradient),
			target: "under " + duration(callSeconds), met: small.Gradient < callSeconds,
		},
		{work: fmt.Sprintf("`game.gradient(x)`, %s players", text.Integer(l.players)), ours: duration(large.Gradient)},
		{work: fmt.Sprintf("`load` with a sparse matrix, %s players with ten arcs each", text.Integer(l.players)), ours: duration(large.Load)},
	}, nil
}
