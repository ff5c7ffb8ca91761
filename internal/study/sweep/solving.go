package sweep

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
)

// Solving is the study that runs solvers and verifies their answers.
type Solving struct {
	Choices []Choice
	// Common has the Tolerance and Alpha of every solver, and Options for each solver that offers them.
	Common solvers.Settings
	Start  string // as for profile.Choose
	// Actions get a column each. The name of a group, such as q for q[north], stands for its mean.
	Actions []string
	// If Starts is above 1, a run is a Search, which returns the best outcome from that many starts.
	Starts int
	Search func(context.Context, *interp.Game, solvers.Solver, solvers.Settings) (solvers.Outcome, error)

	sources  map[plugins.Plugin]*source
	entrants []entrant
}

// source is a plugin that one or more choices use.
type source struct {
	pool
	info   solvers.Info
	digest string // of the program, so that a rebuilt solver does not pass for the old one
}

// entrant is a Choice that has been checked.
type entrant struct {
	*source
	settings solvers.Settings
}

func (s *Solving) columns() []Column {
	return withActions([]Column{
		{"solver", Text}, {"alpha", Bound}, {"verified", Flag}, {"status", Text}, {"iterations", Measure}, {"gap", Bound},
		{"welfare", Measure}, {"potential", Measure}, {"seconds", Measure}, {"options", Text}, {"suboptimality", Measure},
	}, s.Actions)
}

func (s *Solving) prepare(ctx context.Context, sample *interp.Game) ([]variant, error) {
	if _, err := s.start(sample, 0); err != nil {
		return nil, err
	}
	if err := checkActions(sample, s.Actions); err != nil {
		return nil, err
	}
	start, err := s.startIdentity()
	if err != nil {
		return nil, err
	}
	if err := s.launch(ctx); err != nil {
		return nil, err
	}
	if err := s.checkCommonOptions(); err != nil {
		return nil, err
	}
	var variants []variant
	for k, choice := range s.Choices {
		e := &s.entrants[k]
		if e.settings, err = choice.settings(e.info, s.Common); err != nil {
			return nil, err
		}
		if _, err := e.info.Resolve(e.settings.Options); err != nil {
			return nil, err
		}
		labels := cells{"solver": e.info.Name, "options": describe(e.settings)}
		if slices.ContainsFunc(variants, func(v variant) bool { return maps.Equal(v.labels, labels) }) {
			return nil, fmt.Errorf("solver %s comes twice with the same options; give each its own, as in %[1]s:key=value", e.info.Name)
		}
		tolerance := cmp.Or(s.Common.Tolerance, solvers.DefaultTolerance)
		identity := fmt.Sprintf("solve %q %q %s %q %v %q %d",
			e.info.Name, e.info.Version, e.digest, labels["options"], tolerance, start, max(s.Starts, 1))
		variants = append(variants, variant{labels, identity})
	}
	return variants, nil
}

func (s *Solving) start(game *interp.Game, seed uint64) ([]float64, error) {
	start, err := profile.Choose(game, s.Start, seed)
	if err != nil {
		return nil, fmt.Errorf("--start: %w", err)
	}
	return start, nil
}

func (s *Solving) startIdentity() (string, error) {
	if s.Start == "center" || s.Start == "random" {
		return s.Start, nil
	}
	digest, err := digestFile(s.Start)
	return cmp.Or(digest, s.Start), err
}

// launch starts each plugin once, all at the same time, to hear what it offers.
func (s *Solving) launch(ctx context.Context) error {
	s.sources = map[plugins.Plugin]*source{}
	for _, choice := range s.Choices {
		plugin, err := plugins.Find(choice.Solver)
		if err != nil {
			return err
		}
		if s.sources[plugin] == nil {
			s.sources[plugin] = &source{pool: pool{plugin: plugin}}
		}
		s.entrants = append(s.entrants, entrant{source: s.sources[plugin]})
	}
	var starting errgroup.Group
	for plugin, source := range s.sources {
		starting.Go(func() error {
			return source.use(ctx, func(client *plugins.Client) (err error) {
				source.info = client.Describe()
				source.digest, err = digestFile(plugin.Path)
				return err
			})
		})
	}
	return starting.Wait()
}

// checkCommonOptions refuses an option that no solver offers, in the words of the first solver.
func (s *Solving) checkCommonOptions() error {
	unclaimed := maps.Clone(s.Common.Options)
	for _, e := range s.entrants {
		maps.DeleteFunc(unclaimed, func(name, _ string) bool { return offers(e.info, name) })
	}
	_, err := s.entrants[0].info.Resolve(unclaimed)
	return err
}

func (s *Solving) measure(ctx context.Context, of subject, variant int, results cells) (err error) {
	e := s.entrants[variant]
	settings := e.settings
	settings.Seed = of.seed
	if settings.Alpha == nil {
		settings.Alpha = new(of.alpha().Upper)
	}
	results["alpha"] = text.Exact(*settings.Alpha)
	if settings.Start, err = s.start(of.game, of.seed); err != nil {
		return err
	}
	run := solvers.Run
	if s.Starts > 1 {
		run = s.Search
	}
	var outcome solvers.Outcome
	if err := e.use(ctx, func(client *plugins.Client) error {
		*of.began = time.Now()
		outcome, err = run(ctx, of.game, client, settings)
		return err
	}); err != nil {
		return err
	}
	potential, _, err := analysis.Potential(ctx, of.game, outcome.Profile, nil)
	if err != nil {
		potential = math.NaN()
	}
	evaluator := analysis.NewEvaluator(ctx, of.game)
	maps.Copy(results, cells{
		"alpha":         text.Exact(outcome.Alpha),
		"verified":      strconv.FormatBool(outcome.Verified),
		"status":        string(outcome.Status),
		"iterations":    strconv.Itoa(outcome.Iterations),
		"gap":           text.Exact(outcome.Gap.Upper),
		"welfare":       text.Exact(evaluator.Welfare(outcome.Profile)),
		"potential":     text.Exact(potential),
		"suboptimality": text.Exact(suboptimality(evaluator, outcome.Profile)),
	})
	columns := s.columns()
	for k, column := range columns[len(columns)-len(s.Actions):] {
		results[column.Name] = text.Exact(meanAction(of.game, outcome.Profile, s.Actions[k]))
	}
	return nil
}

// suboptimality is the paper's measure: the largest gain that a player has left, as a share of its utility.
func suboptimality(game *analysis.Evaluator, profile []float64) (worst float64) {
	n := len(profile)
	responses, gains, utilities := make([]float64, n), make([]float64, n), make([]float64, n)
	game.BestResponses(responses, gains, profile)
	game.Utilities(utilities, profile)
	for action, player := range game.Owners() {
		if gains[action] > 0 {
			worst = max(worst, gains[action]/math.Abs(utilities[player]))
		}
	}
	return worst
}

func (s *Solving) close() {
	var closing sync.WaitGroup
	for _, source := range s.sources {
		source.close(&closing)
	}
	closing.Wait()
}
