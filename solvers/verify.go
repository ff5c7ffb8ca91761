package solvers

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

// DefaultTolerance is the gain that counts as none, relative to each player's scale.
const DefaultTolerance = analysis.DefaultTolerance

// Settings is how to [Run] a solver. The zero value is ready for use.
type Settings struct {
	Options map[string]string // as the user gave them
	Start   []float64         // nil for the centre of the box
	Seed    uint64
	// Tolerance is relative to each player's scale. Zero means DefaultTolerance.
	Tolerance float64
	// Alpha, if not nil, is the α to work with: one already proven, +Inf for no bound, or the user's choice.
	// Otherwise Run proves one, if the solver's Target needs it.
	Alpha *float64
	// Report, if not nil, is Problem.Report.
	Report func(iteration int, profile []float64)
}

// Outcome is a solver's answer, and what is proven of it. What the solver says of itself plays no part in that.
type Outcome struct {
	Result
	analysis.Verification
	// Alpha is the α worked with. It is +Inf if there is no bound, and NaN if none was given or needed.
	Alpha float64
	// Conflict lists constraints that are proven not to hold together. If there are any, the Status is Infeasible.
	Conflict []int
}

// Run runs a solver, in this process or as a plugin's client, and verifies its answer.
// If ctx ends, the outcome is that of the best profile so far.
//
// If the solver itself fails, Run returns its error as it is. The outcome then has only its Alpha,
// and [Verify] can judge the last profile that the solver reported.
func Run(ctx context.Context, game *interp.Game, solver Solver, settings Settings) (Outcome, error) {
	info := solver.Describe()
	p, alpha, err := pose(ctx, game, info, settings)
	if err != nil {
		return Outcome{Alpha: alpha}, err
	}
	result, err := solver.Solve(ctx, p)
	if err != nil {
		return Outcome{Alpha: alpha}, err
	}
	settings.Alpha = &alpha
	if p.Theorem != nil {
		settings.Alpha = &p.Theorem.Alpha
	}
	return Verify(ctx, game, info, result, settings)
}

// Verify proves the gap of a result, and holds it to the target of the solver that info describes.
// Without Settings.Alpha, the target is the tolerance.
func Verify(ctx context.Context, game *interp.Game, info Info, result Result, settings Settings) (Outcome, error) {
	o := Outcome{Result: result, Alpha: math.NaN()}
	if settings.Alpha != nil {
		o.Alpha = *settings.Alpha
	}
	options, err := info.Resolve(settings.Options)
	if err != nil {
		return o, err
	}
	alpha, allowed := usable(o.Alpha), 0.0
	switch info.Target {
	case TargetAlpha:
		allowed = alpha
	case TargetTwiceAlpha:
		allowed = 2 * alpha
	case TargetAlphaPlusEpsilon:
		allowed = alpha + options.Number("epsilon", alpha)
	}
	if len(o.Multipliers) != game.ConstraintCount() || len(o.Multipliers) == 0 || slices.ContainsFunc(o.Multipliers, func(x float64) bool { return !finite(x) }) {
		o.Multipliers = nil
	}
	o.Verification, err = analysis.Verify(ctx, game, result.Profile, settings.tolerance(), allowed, o.Multipliers...)
	if err != nil {
		return o, fmt.Errorf("the answer of solver %s is not a profile: %w", info.Name, err)
	}
	if o.Broken != nil {
		o.Conflict = analysis.Conflict(ctx, game)
	}
	if o.Conflict != nil {
		o.Status, o.Multipliers = Infeasible, nil
	} else if o.Status == Infeasible {
		o.Status = Stalled
	}
	return o, nil
}

func (s Settings) tolerance() float64 {
	if s.Tolerance == 0 {
		return DefaultTolerance
	}
	return s.Tolerance
}

// usable returns α, or 0 if there is none, so that the tolerance stands in.
func usable(alpha float64) float64 {
	if finite(alpha) {
		return alpha
	}
	return 0
}

// pose checks the settings, and proves what the solver needs to be told.
func pose(ctx context.Context, game *interp.Game, info Info, s Settings) (p Problem, alpha float64, err error) {
	evaluator := analysis.NewEvaluator(ctx, game)
	evaluator.SetTolerance(s.tolerance())
	p = Problem{Game: evaluator, Start: slices.Clone(s.Start), Seed: s.Seed, Tolerance: s.tolerance(), Report: s.Report}
	if game.ConstraintCount() > 0 {
		p.Constraints = evaluator.Constraints()
	}
	if p.Start == nil {
		p.Start = analysis.Centre(game)
	}
	if p.Report == nil {
		p.Report = func(int, []float64) {}
	}
	if alpha = math.NaN(); s.Alpha != nil {
		alpha = *s.Alpha
	}
	if p.Options, err = info.Resolve(s.Options); err != nil {
		return p, alpha, err
	}
	if err := info.Accepts(game); err != nil {
		return p, alpha, err
	}
	if err := analysis.CheckProfile(game, p.Start); err != nil {
		return p, alpha, fmt.Errorf("cannot start there: %w", err)
	}
	if !(p.Tolerance > 0 && finite(p.Tolerance)) || alpha < 0 {
		return p, alpha, errors.New("the tolerance must be a positive number, and α must not be negative")
	}
	if info.Target == TargetTolerance {
		return p, alpha, nil
	}
	if p.Options["step"] == "theorem" {
		proof := analysis.Alpha(ctx, game, analysis.AlphaOptions{})
		p.Theorem = &Theorem{Alpha: proof.General.Upper, Step: analysis.Check(ctx, game, proof).Step}
		if alpha = proof.General.Upper; p.Theorem.Step == 0 && ctx.Err() == nil {
			return p, alpha, errors.New("step=theorem needs one action a player, concave utilities, a finite α above 0, and bounds on D and L; alphagame check says which is missing")
		}
	}
	if math.IsNaN(alpha) && info.Target == TargetTwiceAlpha {
		_, alpha = analysis.ForGradientPlay(ctx, game, nil, 1)
	} else if math.IsNaN(alpha) {
		alpha = analysis.Alpha(ctx, game, analysis.AlphaOptions{SharpOnly: true}).Alpha
	}
	p.Alpha = usable(alpha)
	return p, alpha, nil
}

// Accepts returns an error that names what the solver cannot handle in a game, or nil.
func (info Info) Accepts(game *interp.Game) error {
	var lacking string
	switch {
	case game.ConstraintCount() > 0 && !info.Handles.Constraints:
		lacking = "constraints"
	case game.Unbounded() && !info.Handles.Unbounded:
		lacking = "unbounded intervals"
	case game.Size() > game.PlayerCount() && !info.Handles.SeveralActions:
		lacking = "several actions a player"
	default:
		return nil
	}
	return fmt.Errorf("solver %s does not handle %s, which this game has", info.Name, lacking)
}
