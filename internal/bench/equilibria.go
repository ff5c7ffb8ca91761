package main

import (
	"context"
	"encoding/json"
	"errors"
)

// censusSeconds is the target for listing all equilibria: an answer while the user waits.
const censusSeconds = 10

func measureEquilibria(ctx context.Context, l *lab) ([]row, error) {
	line, err := l.alphagame(ctx, "equilibria", l.game("public_goods"), "--json")
	if err != nil {
		return nil, err
	}
	seconds, printed, err := l.time(ctx, l.runs, line)
	if err != nil {
		return nil, err
	}
	var result struct{ Complete bool }
	if err := json.Unmarshal(printed, &result); err != nil {
		return nil, err
	}
	if !result.Complete {
		return nil, errors.New("the list of equilibria is not complete")
	}
	return []row{{
		work: "All equilibria of `public_goods`, 15 players", ours: duration(seconds), target: "at most " + duration(censusSeconds), met: seconds <= censusSeconds,
	}}, nil
}
