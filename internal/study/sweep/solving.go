package sweep

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"math"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
)

// Solving is the study that runs solvers and verifies their answers.
type Solving struct {
	Choices []Choice
	// Common has the Tolerance and Alpha of every solver, and Options for each solver that offers them.
	Common   solvers.Settings
	Start    string // as for profile.Choose
	Encoding string // of the file that Start names
	// Actions get a column each. The name of a group, such as q for q[north], stands for its mean.
	Actions []string
	Starts  int // as in solve.Request

	files    *snapshot
	sources  map[plugins.Plugin]*source
	entrants []entrant
	shown    []string // the name of each shown number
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
	columns := []Column{
		{"solver", Label, func(r *Row) any { return &r.Solver }},
		alphaColumn,
		{"verified", Flag, func(r *Row) any { return &r.Verified }},
		statusColumn,
		{"iterations", Measure, func(r *Row) any { return &r.Iterations }},
		{"gap", Bound, func(r *Row) any { return &r.Gap }},
		{"welfare", Measure, func(r *Row) any { return &r.Welfare }},
		{"potential", Measure, func(r *Row) any { return &r.Potential }},
		secondsColumn,
		{"options", Label, func(r *Row) any { return &r.Options }},
		{"suboptimality", Measure, func(r *Row) any { return &r.Suboptimality }},
		{"target", Measure, func(r *Row) any { return &r.Target }},
		{"approximate", Flag, func(r *Row) any { return &r.Approximate }},
		{"empty_target", Flag, func(r *Row) any { return &r.EmptyTarget }},
		atLimitColumn,
		{"indifferent", Measure, func(r *Row) any { return &r.Indifferent }},
	}
	if s.Starts > 1 {
		columns = append(columns, Column{"equilibria", Measure, func(r *Row) any { return &r.Equilibria }})
	}
	return columns
}

func (s *Solving) prepare(ctx context.Context, sample *interp.Game, files *snapshot) ([]variant, error) {
	s.files = files
	if _, err := s.start(sample, 0); err != nil {
		return nil, err
	}
	if err := checkActions(sample, s.Actions); err != nil {
		return nil, err
	}
	if err := s.listShown(sample); err != nil {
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
		if err := e.info.Accepts(sample); err != nil {
			return nil, err
		}
		if e.settings, err = choice.settings(e.info, s.Common); err != nil {
			return nil, err
		}
		if _, err := e.info.Resolve(e.settings.Options); err != nil {
			return nil, err
		}
		options := describe(e.settings)
		if slices.ContainsFunc(variants, func(v variant) bool { return v.solver == e.info.Name && v.options == options }) {
			return nil, fmt.Errorf("solver %s comes twice with the same options; give each its own, as in %[1]s:key=value", e.info.Name)
		}
		tolerance := cmp.Or(s.Common.Tolerance, solvers.DefaultTolerance)
		identity := fmt.Sprintf("solve %q %q %s %q %v %q %d",
			e.info.Name, e.info.Version, e.digest, options, tolerance, start, max(s.Starts, 1))
		variants = append(variants, variant{e.info.Name, options, len(s.Actions), len(s.shown), identity})
	}
	return variants, nil
}

func (s *Solving) start(game *interp.Game, seed uint64) ([]float64, error) {
	start, err := profile.ChooseFrom(s.files.open, game, s.Start, s.Encoding, seed)
	if err != nil {
		return nil, fmt.Errorf("--start: %w", err)
	}
	return start, nil
}

func (s *Solving) startIdentity() (string, error) {
	if s.Start == "center" || s.Start == "random" {
		return s.Start, nil
	}
	digest, err := s.files.digest(s.Start)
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
				source.digest, err = new(snapshot).digest(plugin.Path) // a program is not worth keeping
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

func (s *Solving) measure(ctx context.Context, of subject, variant int, row *Row) error {
	e := s.entrants[variant]
	request := solve.Request{Settings: e.settings, Starts: s.Starts}
	request.QuickProof = func() analysis.AlphaResult { return of.proofs().quick() }
	game := of.chosen()
	if request.Alpha == nil && solve.HasOwnPlay(game, e.info) {
		play := of.proofs().play()
		game, request.Alpha = play.Game, &play.Alpha
	} else if request.Alpha == nil {
		request.Alpha = new(of.proofs().alpha().Alpha)
	}
	row.Alpha = *request.Alpha
	start, err := s.start(of.game, of.seed)
	if err != nil {
		return err
	}
	request.Start, request.Seed = start, of.seed
	var solution *solve.Solution
	err = e.use(ctx, func(client *plugins.Client) (err error) {
		*of.began = time.Now()
		solution, err = solve.Run(ctx, game, client, request)
		return cmp.Or(err, solution.Failure)
	})
	if err != nil {
		return err
	}
	assessing := time.Now()
	if err := solution.Assess(ctx); err != nil {
		return err
	}
	*of.began = of.began.Add(time.Since(assessing))
	best, values := solution.Best, solution.Values
	row.Alpha, row.Status, row.Iterations = solution.Alpha, best.Status, float64(best.Iterations)
	row.Equilibria = float64(len(solution.Equilibria))
	if best.Broken != nil { // its figures are not of the game, and must not enter a mean
		row.Approximate, row.EmptyTarget = new(false), new(false)
		return nil
	}
	row.warn(best.Gap.Obstacle, best.Doubt)
	row.Target, row.EmptyTarget = best.Target, new(solution.EmptyTarget)
	row.Approximate = new(solution.Verdict().Approximate)
	row.AtLimit, row.Indifferent = float64(len(solution.AtLimit)), float64(len(best.Indifferent))
	row.Verified, row.Gap = best.Verified, best.Gap.Upper
	row.Welfare, row.Potential = values.Welfare, values.Potential
	row.Suboptimality = suboptimality(analysis.NewEvaluator(ctx, of.game), best.Profile, values.Utilities)
	s.recordShown(row, of.game.Shown(best.Profile))
	for k, name := range s.Actions {
		row.Actions[k] = meanAction(of.game, best.Profile, name)
	}
	return nil
}

// suboptimality is the paper's measure: the largest gain that a player has left, as a share of its utility.
func suboptimality(game *analysis.Evaluator, profile, utilities []float64) (worst float64) {
	responses, gains := make([]float64, len(profile)), make([]float64, len(profile))
	game.BestResponses(responses, gains, profile)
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
