package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
)

const trials = 100

// outcome is one algorithm's means over the trials.
type outcome struct{ Iterations, Welfare float64 }

// resembles allows for sampling error, since each side draws its own networks.
func (o outcome) resembles(other outcome) bool {
	return math.Abs(o.Iterations/other.Iterations-1) <= 0.2 && math.Abs(o.Welfare/other.Welfare-1) <= 0.04
}

func measureExperiment(ctx context.Context, l *lab) (rows []row, err error) {
	ourTime, printed, err := l.timeOurs(ctx, "sweep", l.game("signed_complete"), "--trials", strconv.Itoa(trials),
		"--start", "random", "--solver", "best-response:order=first", "--solver", "gradient-play:step=0.1")
	if err != nil {
		return nil, err
	}
	ours, err := meansOf(printed)
	if err != nil {
		return nil, err
	}
	for _, peer := range []struct {
		name, script string
		target       float64
	}{{"NumPy", "experiment_numpy.py", 3}, {"Numba, with its compile time", "experiment_numba.py", 2}} {
		var theirs map[string]outcome
		theirTime, err := l.askPeer(ctx, l.runs, &theirs, peer.script)
		if err != nil {
			return rows, err
		}
		for _, solver := range []string{"best-response", "gradient-play"} {
			if !ours[solver].resembles(theirs[solver]) {
				return rows, fmt.Errorf("%s gives us %+v, and %s %+v", solver, ours[solver], peer.script, theirs[solver])
			}
		}
		rows = append(rows, faster(peer.target, "The paper's experiment, 100 trials of Algorithms 1 and 2", ourTime, peer.name, theirTime))
	}
	return rows, nil
}

// meansOf averages the rows of a sweep by solver. Every row must be verified.
func meansOf(sweep []byte) (map[string]outcome, error) {
	records, err := csv.NewReader(bytes.NewReader(sweep)).ReadAll()
	if err != nil || len(records) != 1+2*trials {
		return nil, errors.Join(fmt.Errorf("the sweep has %d lines, not %d", len(records), 1+2*trials), err)
	}
	means := map[string]outcome{}
	for _, record := range records[1:] {
		cell := func(name string) string { return record[max(slices.Index(records[0], name), 0)] }
		iterations, errIterations := strconv.ParseFloat(cell("iterations"), 64)
		welfare, errWelfare := strconv.ParseFloat(cell("welfare"), 64)
		if cell("verified") != "true" || errIterations != nil || errWelfare != nil {
			return nil, fmt.Errorf("a row of the sweep is not a verified result: %v", record)
		}
		mean := means[cell("solver")]
		means[cell("solver")] = outcome{mean.Iterations + iterations/trials, mean.Welfare + welfare/trials}
	}
	return means, nil
}
