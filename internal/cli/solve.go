package cli

import (
	"context"
	"errors"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/internal/render/plot"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
)

type solveCommand struct {
	gameFile
	solveFlags
	Starts int    `default:"1" placeholder:"N" help:"Run from --start and N-1 random profiles, and list the distinct equilibria."`
	Out    string `predictor:"file" placeholder:"FILE" help:"Save the profile, for --start and --at to read: as a table if FILE ends with .csv, else as JSON."`
	Trace  string `predictor:"file" placeholder:"FILE" help:"Write iteration, potential, welfare and gap as CSV."`
	Plot   string `predictor:"file" placeholder:"FILE" help:"Draw the potential, gap and actions by iteration, as .svg, .png or .pdf."`
}

func (solveCommand) Help() string {
	return `A solver proposes a profile. alphagame then proves how much any player could gain by moving alone, and calls the profile verified only if that gap is within the solver's target.

Examples:

	alphagame solve market.game
	alphagame solve market.game --starts 20 --out best.json
	alphagame solve market.game --solver best-response --opt order=greedy --trace moves.csv`
}

// solution is the result of the command solve.
type solution struct {
	*search
	profileValues         // of search.best
	alpha         float64 // proven unless alphaGiven
	alphaGiven    bool
	tolerance     float64
	emptyTarget   bool // every profile would have been verified
}

func (c *solveCommand) Run(ctx context.Context, a *app) error {
	if err := errors.Join(c.check(), positive("--starts", float64(c.Starts))); err != nil {
		return err
	}
	if c.Plot != "" {
		if err := plot.CheckPath(c.Plot); err != nil {
			return err
		}
	}
	game, client, err := a.loadWithSolver(ctx, c.File, c.Solver, plugins.Config{Trace: c.tracing() != untraced})
	if err != nil {
		return err
	}
	defer client.Close()
	if err := checkOutputs(append(gameInputs(game), c.Start), c.Out, c.Trace, c.Plot); err != nil {
		return err
	}
	s, err := c.solve(ctx, a, game, client)
	if err != nil {
		return err
	}
	a.warnIfCutShort(ctx)
	saveErr := c.save(s)
	if a.JSON {
		a.printJSON(game, s.json())
	} else {
		solvePage{a.page(), s}.write()
	}
	if s.failure != nil {
		return errors.Join(s.failure, saveErr)
	}
	if saveErr == nil && !s.best.Verified {
		return errAnswerIsNo
	}
	return saveErr
}

func (c *solveCommand) tracing() tracing {
	switch {
	case c.Trace != "":
		return everyIteration
	case c.Plot != "":
		return enoughToDraw
	}
	return untraced
}

func (c *solveCommand) solve(ctx context.Context, a *app, game *interp.Game, solver solvers.Solver) (s solution, err error) {
	settings, err := c.settings(game, a.Seed)
	if err != nil {
		return s, err
	}
	progress := a.progress("Solving")
	defer progress.Stop()
	s = solution{search: &search{game: game, solver: solver, tracing: c.tracing(), progress: progress}, tolerance: c.Tol}

	// Only JSON shows α for a solver that does not need it.
	var quickAlpha func() float64
	if a.JSON && c.Alpha == nil && solver.Describe().Target == solvers.TargetTolerance {
		quickAlpha = inBackground(func() float64 {
			return analysis.Alpha(ctx, game, analysis.AlphaOptions{SharpOnly: true, Effort: quickEffort}).Sharp.Upper
		})
	}
	if err := s.run(ctx, settings, c.Starts); err != nil {
		return s, err
	}
	progress.Set("Evaluating the answer")
	if s.alpha = s.best.Alpha; quickAlpha != nil {
		s.alpha = quickAlpha()
	}
	s.alphaGiven = c.Alpha != nil && s.alpha == *c.Alpha // step=theorem puts a proven one in its place
	s.emptyTarget = s.best.Verified && everyProfileMeets(ctx, game, s.best.Target)
	s.profileValues, err = valuesAt(ctx, game, s.best.Profile, nil)
	return s, err
}

// quickEffort is for proofs that only annotate an answer.
const quickEffort = 0.1

// everyProfileMeets reports whether it is proven that no gap anywhere is above the target.
func everyProfileMeets(ctx context.Context, game *interp.Game, target float64) bool {
	// A corner of the box nearly always shows that some gap is, at a fraction of the cost of the proof.
	lower, upper := game.Bounds()
	estimate := newGapEstimator(analysis.NewEvaluator(ctx, game))
	if estimate(lower) > target || estimate(upper) > target {
		return false
	}
	return analysis.Alpha(ctx, game, analysis.AlphaOptions{Effort: quickEffort}).LargestGain.Upper <= target
}

func (c *solveCommand) save(s solution) error {
	best := s.best
	var faults []error
	if c.Out != "" {
		faults = append(faults, atomicfile.Write(c.Out, func(w io.Writer) error {
			if strings.EqualFold(filepath.Ext(c.Out), ".csv") {
				return profile.SaveTable(w, s.game, best.Profile, s.utilities)
			}
			return profile.Save(w, s.game, best.Profile)
		}))
	}
	if c.Trace != "" {
		faults = append(faults, atomicfile.Write(c.Trace, best.trace.writeCSV))
	}
	if c.Plot != "" {
		best.trace.drawn.Target = best.Target
		faults = append(faults, plot.Convergence(best.trace.drawn).Save(c.Plot))
	}
	return errors.Join(slices.DeleteFunc(faults, brokenPipe)...)
}

func (s solution) json() object {
	var failure any
	if s.failure != nil {
		failure = s.failure.Error()
	}
	result := append(object{
		{"solver", s.solver.Describe().Name},
		{"status", string(s.best.Status)},
		{"iterations", s.best.Iterations},
		{"verified", s.best.Verified},
		{"gap", gapJSON(s.game, s.best.Gap)},
		{"target", s.best.Target},
		{"empty_target", s.emptyTarget},
		{"alpha", s.alpha},
		{"alpha_given", s.alphaGiven},
		{"failure", failure},
		{"profile", s.best.Profile},
	}, s.profileValues.json()...)
	if s.planned == 1 {
		return result
	}
	var equilibria []object
	for _, e := range s.equilibria {
		equilibria = append(equilibria, object{{"welfare", e.welfare}, {"starts", e.hits}, {"gap", gapJSON(s.game, e.Gap)}, {"profile", e.Profile}})
	}
	return append(result, object{{"starts", s.tried}, {"equilibria", equilibria}}...)
}
