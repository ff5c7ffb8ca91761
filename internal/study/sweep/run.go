package sweep

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"strings"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/parallel"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/interp"
)

// job is some of the runs of one instance.
type job struct {
	instance *instance
	runs     []int
}

// Run makes the runs that are not among the kept rows, on all processors. It calls finished with each new row
// as soon as there is one, never twice at once, and stops at its first error. It returns all rows, in order.
// If ctx ends, the runs under way are dropped, so that every row is as it would be in a whole sweep.
func (s *Sweep) Run(ctx context.Context, kept []Row, finished func(Row) error) ([]Row, error) {
	rows := slices.Clone(kept)
	var recording sync.Mutex
	record := func(row Row) error {
		recording.Lock()
		defer recording.Unlock()
		rows = append(rows, row)
		return finished(row)
	}
	group, ctx := errgroup.WithContext(ctx)
	workers := runtime.GOMAXPROCS(0)
	jobs := make(chan job)
	for range workers {
		group.Go(func() error { return parallel.Catch(func() error { return s.work(ctx, jobs, record) }) })
	}
	s.deal(ctx, s.missing(kept), workers, jobs)
	err := parallel.Rethrow(group.Wait())
	sortRows(rows)
	return rows, err
}

func sortRows(rows []Row) { slices.SortFunc(rows, func(a, b Row) int { return a.run - b.run }) }

// missing returns the runs that have no row, grouped by instance.
func (s *Sweep) missing(kept []Row) (groups [][]int) {
	done := make(map[int]bool, len(kept))
	for _, row := range kept {
		done[row.run] = true
	}
	last := -1
	for run := range s.runs() {
		if done[run] {
			continue
		}
		if instance, _ := s.locate(run); instance != last {
			groups, last = append(groups, nil), instance
		}
		groups[len(groups)-1] = append(groups[len(groups)-1], run)
	}
	return groups
}

// deal gives each worker a whole instance, so that none waits for another to load it,
// unless there are too few instances to go round.
func (s *Sweep) deal(ctx context.Context, groups [][]int, workers int, jobs chan<- job) {
	defer close(jobs)
	size := len(s.variants)
	if len(groups) < workers {
		size = 1
	}
	var shared *point
	for _, runs := range groups {
		index, _ := s.locate(runs[0])
		if shared == nil || shared.index != index/s.plan.Trials {
			shared = s.newPoint(index / s.plan.Trials)
		}
		in := s.newInstance(ctx, index, shared)
		for part := range slices.Chunk(runs, size) {
			select {
			case jobs <- job{in, part}:
			case <-ctx.Done():
				return
			}
		}
	}
}

func (s *Sweep) work(ctx context.Context, jobs <-chan job, record func(Row) error) error {
	for job := range jobs {
		for _, run := range job.runs {
			row := s.attempt(ctx, job.instance, run)
			if ctx.Err() != nil {
				return nil
			}
			if err := record(row); err != nil {
				return err
			}
		}
	}
	return nil
}

// attempt makes one run, and turns a failure into a row.
func (s *Sweep) attempt(ctx context.Context, in *instance, run int) Row {
	began := time.Now()
	row := s.row(run)
	game, err := in.load()
	if err == nil {
		_, variant := s.locate(run)
		row.Warnings = game.Warnings()
		began = time.Now()
		err = s.plan.Study.measure(ctx, subject{game, s.plan.Best, in, &began}, variant, &row)
	}
	if err != nil {
		row.Status, row.Error, row.Err = solve.Failed, cause(err), err
	}
	row.Seconds = float64(time.Since(began).Microseconds()) / 1e6
	return row
}

// subject is an instance that has loaded.
type subject struct {
	game *interp.Game
	best bool
	*instance
	// began is when the run's clock started. A study moves it past work that the run shares with others.
	began *time.Time
}

// chosen returns the game with the potential that the sweep uses.
func (s subject) chosen() *interp.Game {
	if s.best {
		return s.proofs().best()
	}
	return s.game
}

// cause is one line that is the same wherever the run is made.
func cause(err error) string {
	if faults, ok := errors.AsType[dsl.Diagnostics](err); ok && len(faults) > 0 {
		return oneLine(faults[0].Message)
	}
	line, _, _ := strings.Cut(err.Error(), "\n")
	return oneLine(line)
}

// InOrder returns a function for Run that holds each row back until those before it have gone to next.
func (s *Sweep) InOrder(next func(Row) error) func(Row) error {
	order := slices.Collect(s.runs())
	waiting := map[int]Row{}
	return func(row Row) error {
		waiting[row.run] = row
		for len(order) > 0 {
			first, ready := waiting[order[0]]
			if !ready {
				break
			}
			delete(waiting, first.run)
			order = order[1:]
			if err := next(first); err != nil {
				return err
			}
		}
		return nil
	}
}
