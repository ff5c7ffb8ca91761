// Package sweep runs a game over a grid of parameters, trials and solvers, and keeps one row for each run.
//
// A point of the grid and a trial make an instance, on which every solver has one run. A row depends on
// nothing but its own run, and carries a key that says which run that was. So rows can be made in any order,
// by any number of threads or machines, and a file can be checked and completed later.
// The stored format is described in docs/sweeps.md.
package sweep

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"maps"
	"math"
	"os"
	"slices"

	"github.com/alphagame/alphagame/interp"
)

// maxRuns limits one shard, whose rows are all held in memory.
const maxRuns = 1_000_000

// Plan says what to run.
type Plan struct {
	Path   string            // of the .game file
	Set    map[string]string // the same in every run
	Show   []string          // lets, for a Solving
	Memory Memory
	Axes   []Axis
	Trials int
	Seed   uint64 // of the first trial; each later one adds 1
	Shard  Shard
	Study  Study
	Best   bool // use the best potential of each instance
}

// Memory is the part of a game that is not read from files. The zero value is none.
type Memory struct {
	Files  map[string][]byte // by clean path
	Data   map[string]interp.Data
	Digest string // of Data, for the rows' keys
}

// Study is what a sweep does with each instance: [Solving], [Alpha] or [Welfare].
type Study interface {
	// prepare readies the study, given one instance as a sample.
	prepare(ctx context.Context, sample *interp.Game, files *snapshot) ([]variant, error)
	// columns returns those between seed and any actions. They include status and seconds.
	columns() []Column
	// measure makes one run. What it has put in the row stays, even if it then fails.
	measure(ctx context.Context, of subject, variant int, row *Row) error
	// close ends whatever prepare and measure started.
	close()
}

// variant is one of the runs that a study makes on each instance.
type variant struct {
	solver, options string
	actions, shown  int    // how many it records
	identity        string // everything about it that can change a row
}

// Sweep is a plan that has been checked and is ready to run.
type Sweep struct {
	Columns []Column
	// Sample is the first instance that loads.
	Sample *interp.Game

	firstColumns []Column // as the first release stored them

	plan         Plan
	points       int
	files        snapshot
	sampled      int            // the instance that Sample is
	sampleSeries *interp.Series // that it came from
	variants     []variant
	inputs       inputs
	former       inputs // what the first release made of them, whose keys are still known
}

// Prepare checks a plan. The caller must close the sweep.
func Prepare(ctx context.Context, plan Plan) (*Sweep, error) {
	plan.Shard.Count = max(plan.Shard.Count, 1)
	s := &Sweep{plan: plan, files: snapshot{given: plan.Memory.Files}}
	if err := s.prepare(ctx); err != nil {
		s.Close()
		return nil, err
	}
	s.Columns, s.firstColumns = layouts(plan)
	return s, nil
}

func (s *Sweep) prepare(ctx context.Context) (err error) {
	if info, err := os.Stat(s.plan.Path); err == nil && !info.Mode().IsRegular() {
		return fmt.Errorf("cannot sweep %s, which is not an ordinary file", s.plan.Path)
	}
	if err := s.expandSets(ctx); err != nil {
		return err
	}
	if err := s.checkGrid(); err != nil {
		return err
	}
	if err := s.loadSample(ctx); err != nil {
		return err
	}
	if s.variants, err = s.plan.Study.prepare(ctx, s.Sample, &s.files); err != nil {
		return err
	}
	if err := s.checkSize(float64(s.instances()) * float64(len(s.variants))); err != nil {
		return err
	}
	return s.readInputs()
}

// Close ends the sweep's plugins.
func (s *Sweep) Close() { s.plan.Study.close() }

func (s *Sweep) checkGrid() error {
	if s.plan.Trials < 1 {
		return errors.New("a sweep needs at least one trial")
	}
	if s.plan.Seed > math.MaxUint64-uint64(s.plan.Trials-1) {
		return errors.New("the seed is too large: each trial adds 1 to it")
	}
	points := 1.0
	for k, axis := range s.plan.Axes {
		if _, isSet := s.plan.Set[axis.Name]; isSet {
			return fmt.Errorf("%s is both set and varied", axis.Name)
		}
		if slices.ContainsFunc(s.plan.Axes[:k], func(earlier Axis) bool { return earlier.Name == axis.Name }) {
			return fmt.Errorf("%s is varied twice; give all its values in one list", axis.Name)
		}
		points *= float64(len(axis.Values))
	}
	s.points = int(points)
	return s.checkSize(points * float64(s.plan.Trials))
}

func (s *Sweep) checkSize(runs float64) error {
	if runs > maxRuns*float64(s.plan.Shard.Count) {
		return fmt.Errorf("the sweep has at least %.0f runs, and one command makes at most %d; split it with --shard", runs, maxRuns)
	}
	return nil
}

// loadSample tells a faulty game, which is an error, from a few faulty instances, which are rows.
// It tries instances from all over the sweep, whatever the shard, so that all shards agree.
func (s *Sweep) loadSample(ctx context.Context) (first error) {
	const attempts = 32
	count := min(attempts, s.instances())
	for attempt := range count {
		s.sampled = attempt * (s.instances() - 1) / max(count-1, 1)
		options := s.options(s.sampled)
		series := interp.NewSeries(s.plan.Path, options)
		game, err := series.Load(ctx, options.Seed)
		if err == nil {
			s.Sample, s.sampleSeries = game, series
			return nil
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		if first == nil {
			first = err
		}
	}
	return first
}

func (s *Sweep) instances() int { return s.points * s.plan.Trials }

// options returns what makes an instance.
func (s *Sweep) options(instance int) interp.Options {
	set := map[string]string{}
	maps.Copy(set, s.plan.Set)
	for k, value := range valuesAt(s.plan.Axes, instance/s.plan.Trials) {
		set[s.plan.Axes[k].Name] = value
	}
	return interp.Options{Seed: s.plan.Seed + uint64(instance%s.plan.Trials), Set: set, Show: s.plan.Show, Data: s.plan.Memory.Data, Open: s.files.open}
}

// runs yields the runs of this shard, in order.
func (s *Sweep) runs() iter.Seq[int] {
	return func(yield func(int) bool) {
		for instance := s.plan.Shard.Index; instance < s.instances(); instance += s.plan.Shard.Count {
			for variant := range s.variants {
				if !yield(instance*len(s.variants) + variant) {
					return
				}
			}
		}
	}
}

// Size returns the number of runs in this shard.
func (s *Sweep) Size() int {
	shard := s.plan.Shard
	return (s.instances() + shard.Count - 1 - shard.Index) / shard.Count * len(s.variants)
}

// locate returns the instance and the variant of a run.
func (s *Sweep) locate(run int) (instance, variant int) {
	return run / len(s.variants), run % len(s.variants)
}

// row returns the row of a run before it has any result.
func (s *Sweep) row(run int) Row {
	instance, index := s.locate(run)
	trial, v := uint64(instance%s.plan.Trials), s.variants[index]
	row := Row{
		run: run, Trial: trial + 1, Seed: s.plan.Seed + trial, Key: s.key(run, s.inputs),
		Solver: v.solver, Options: v.options, Actions: make([]float64, v.actions), Shown: make([]float64, v.shown),
	}
	for _, value := range valuesAt(s.plan.Axes, instance/s.plan.Trials) {
		row.Parameters = append(row.Parameters, oneLine(value))
	}
	for _, column := range s.Columns {
		if column.Numeric() {
			*column.field(&row).(*float64) = math.NaN()
		}
	}
	return row
}

// Line returns a row as one line of CSV.
func (s *Sweep) Line(row Row) []byte { return Line(Cells(s.Columns, &row)) }

// Solves reports whether the runs are those of solvers.
func (s *Sweep) Solves() bool {
	_, solves := s.plan.Study.(*Solving)
	return solves
}

// UsesBest reports whether the runs use the best potential.
func (s *Sweep) UsesBest() bool { return s.plan.Best }

// Place returns the flags that give the instance of a row to another command.
func (s *Sweep) Place(row Row) string {
	instance, _ := s.locate(row.run)
	options := s.options(instance)
	var flags string
	for _, axis := range s.plan.Axes {
		flags += fmt.Sprintf("--set %s=%s ", axis.Name, options.Set[axis.Name])
	}
	return fmt.Sprintf("%s--seed %d", flags, options.Seed)
}
