package cli

import (
	"context"
	"errors"
	"math"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/plugins"
	"github.com/alphagame/alphagame/solvers"
)

type welfareCommand struct {
	gameFile
	solveFlags
}

func (*welfareCommand) Help() string {
	return `Each maximum is marked as proven, or as only the best found. For a linear-quadratic game, alphagame also checks the assumption of the welfare theorem and gives its three bounds.

Examples:

	alphagame welfare market.game
	alphagame welfare peers.game --set gamma=0.2 --solver best-response --json`
}

// welfareStudy is the maxima of a game, beside a solver's answer.
type welfareStudy struct {
	analysis.WelfareResult
	game   *interp.Game
	solver solvers.Info
	// answer is nil if the solver failed.
	answer        *solvers.Outcome
	answerWelfare float64
}

func (c *welfareCommand) Run(ctx context.Context, a *app) error {
	game, client, err := a.loadWithSolver(ctx, c.File, c.Solver, plugins.Config{})
	if err != nil {
		return err
	}
	defer client.Close()
	settings, err := c.settings(game, a.Seed)
	if err != nil {
		return err
	}
	progress := a.progress("Looking for an equilibrium")
	defer progress.Stop()
	study := welfareStudy{game: game, solver: client.Describe()}
	var starts [][]float64
	outcome, failure := solvers.Run(ctx, game, client, settings)
	if failure == nil {
		study.answer, study.answerWelfare = &outcome, analysis.NewEvaluator(ctx, game).Welfare(outcome.Profile)
		starts = append(starts, outcome.Profile)
	} else if !errors.As(failure, new(*plugins.Failure)) {
		return failure
	}
	client.Close() // frees its copy of the game
	progress.Set("Maximising welfare and the potential")
	study.WelfareResult = analysis.Welfare(ctx, game, starts...)
	progress.Stop()
	a.warnIfCutShort(ctx)
	if a.JSON {
		a.printJSON(game, study.json())
	} else {
		study.print(a.page())
	}
	return failure
}

func (w welfareStudy) verified() bool { return w.answer != nil && w.answer.Verified }

// equilibriumRatio is NaN unless there is an equilibrium, and its welfare and the optimum's are positive.
func (w welfareStudy) equilibriumRatio() float64 {
	if !w.verified() || !(w.answerWelfare > 0 && w.Optimum.Welfare > 0) {
		return math.NaN()
	}
	return w.Optimum.Welfare / w.answerWelfare
}

func (w welfareStudy) json() object {
	var equilibrium, bounds object
	if o := w.answer; o != nil {
		equilibrium = object{
			{"profile", o.Profile}, {"welfare", w.answerWelfare}, {"verified", o.Verified},
			{"gap", gapJSON(w.game, o.Gap)}, {"target", o.Target}, {"solver", w.solver.Name},
		}
	}
	if b := w.Bounds; b != nil {
		bounds = object{{"eigenvalue", b.Eigenvalue}, {"network", b.Network}, {"gamma", b.Gamma}}
	}
	var clauses []object
	for _, c := range w.Clauses {
		clauses = append(clauses, object{{"name", c.Name}, {"statement", c.Statement}, {"verdict", string(c.Verdict)}, {"detail", c.Detail}, {"value", c.Value}})
	}
	return object{
		{"optimum", maximumJSON(w.Optimum)}, {"potential_maximum", maximumJSON(w.PotentialMaximum)}, {"equilibrium", equilibrium},
		{"ratio", w.Ratio}, {"equilibrium_ratio", w.equilibriumRatio()},
		{"linear_quadratic", w.LinearQuadratic}, {"contraction", clauses}, {"bounds", bounds},
	}
}

func maximumJSON(m analysis.Maximum) object {
	return object{{"profile", m.Profile}, {"welfare", m.Welfare}, {"proven", m.Proven}, {"method", m.Method}}
}
