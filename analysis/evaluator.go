package analysis

import (
	"context"
	"io"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/internal/certify/potential"
	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

// Evaluator evaluates a game in floating point, on all processors. It is the solvers.Game of a .game file,
// and that interface documents most of its methods. It serves one goroutine at a time.
type Evaluator struct {
	ctx       context.Context
	model     *model.Model
	point     *model.Point
	responses *response.Programs
	tolerance float64
	potential *potential.Function
	linear    *model.Linear
	scaler    *response.Scaler
}

// NewEvaluator returns an Evaluator. Once ctx ends, its slower methods cut their work short.
func NewEvaluator(ctx context.Context, game *interp.Game) *Evaluator {
	return newEvaluator(ctx, modelOf(game))
}

func newEvaluator(ctx context.Context, m *model.Model) *Evaluator {
	return &Evaluator{ctx: ctx, model: m, point: m.NewPoint(), responses: response.Of(m), tolerance: DefaultTolerance}
}

// SetTolerance says which tolerance the Scales are for, since what rounding explains does not shrink or grow with it.
func (e *Evaluator) SetTolerance(tolerance float64) { e.tolerance, e.scaler = tolerance, nil }

// ErrModelVersion is the error of ReadGame for a model from a release that encodes it differently.
var ErrModelVersion = model.ErrVersion

// WriteTo encodes the compiled game for ReadGame. The encoding is for the way to a plugin, not for storage.
func (e *Evaluator) WriteTo(w io.Writer) (int64, error) { return e.model.WriteTo(w) }

// ReadGame decodes what [Evaluator.WriteTo] wrote. Its Welfare is always the sum of utilities.
func ReadGame(ctx context.Context, r io.Reader) (*Evaluator, error) {
	m, err := model.Read(r)
	if err != nil {
		return nil, err
	}
	return newEvaluator(ctx, m), nil
}

// Bounds returns the box.
func (e *Evaluator) Bounds() (lower, upper []float64) { return e.model.Lower, e.model.Upper }

// Owners returns the player of each action.
func (e *Evaluator) Owners() []int { return e.model.OwnerIndices() }

// Utilities sets each player's utility.
func (e *Evaluator) Utilities(dst, profile []float64) {
	e.point.Set(profile)
	if e.model.Joint == nil {
		e.point.Evaluate(dst, e.model.Utilities, model.Value)
		return
	}
	byAction := make([]float64, len(profile))
	e.point.Evaluate(byAction, e.model.Joint, model.Value)
	copy(dst, e.model.ByPlayer(byAction))
}

// Welfare returns the game's welfare, which is the sum of utilities unless the game says otherwise.
func (e *Evaluator) Welfare(profile []float64) float64 {
	if e.model.Welfare != nil {
		e.point.Set(profile)
		return e.point.Alone(e.model.Welfare, model.Value).Output(0)
	}
	utilities := make([]float64, e.model.Players())
	e.Utilities(utilities, profile)
	return floats.Sum(utilities)
}

// Gradient sets each action's own slope.
func (e *Evaluator) Gradient(dst, profile []float64) {
	e.point.Set(profile)
	e.point.Evaluate(dst, e.model.Utilities, model.Slope)
}

// Jacobian is the matrix ∂gᵢ/∂aⱼ at one profile. It is never formed.
type Jacobian interface {
	// Diagonal returns each ∂gᵢ/∂aᵢ. The caller must not change the slice.
	Diagonal() []float64
	// Mul sets dst = J v.
	Mul(dst, v []float64)
	// MulTransposed sets dst = Jᵀ v.
	MulTransposed(dst, v []float64)
}

// Jacobian returns the matrix ∂gᵢ/∂aⱼ.
func (e *Evaluator) Jacobian(profile []float64) Jacobian {
	e.point.Set(profile)
	return e.point.Linearize(nil, e.model.Utilities, model.SlopeGradient)
}

// JacobianRows returns the matrix ∂gᵢ/∂aⱼ in full, which takes memory in the square of the actions.
func (e *Evaluator) JacobianRows(profile []float64) [][]float64 {
	linear, rows := e.linearize(profile), make([][]float64, len(profile))
	for action := range rows {
		row := make([]float64, len(profile))
		row[action], rows[action] = linear.Diagonal()[action], row
		linear.Row(action, func(other int, part float64) { row[other] += part })
	}
	return rows
}

func (e *Evaluator) linearize(profile []float64) *model.Linear {
	e.point.Set(profile)
	e.linear = e.point.Linearize(e.linear, e.model.Utilities, model.SlopeGradient)
	return e.linear
}

func (e *Evaluator) centred() *potential.Function {
	if e.potential == nil {
		e.potential = potential.New(e.ctx, e.model, e.model.Centre())
	}
	return e.potential
}

// Potential returns φ, based at the centre of the box. The function [Potential] takes more care.
func (e *Evaluator) Potential(profile []float64) float64 {
	value, _ := e.centred().Value(profile, false)
	return value
}

// PotentialGradient sets the gradient of φ.
func (e *Evaluator) PotentialGradient(dst, profile []float64) { e.centred().Gradient(dst, profile) }

// BestResponses sets each action's part in its owner's globally best response, and what the owner gains by that.
func (e *Evaluator) BestResponses(responses, gains, profile []float64) {
	e.point.Set(profile)
	constrained := e.constrained(profile)
	e.responses.EachPlayer(func(mover *response.Mover, player model.Player) {
		first, end := e.model.Span(player)
		gain := 0.0
		switch {
		case e.ctx.Err() != nil:
			copy(responses[first:end], profile[first:end])
		case constrained != nil:
			gain = constrained.Best(responses, player)
		default:
			gain = mover.BestInRun(responses, e.point, profile, player)
		}
		for action := first; action < end; action++ {
			gains[action] = gain
		}
	})
}

// constrained readies a profile for moves within the constraints. It returns nil if the profiles are a finite box.
func (e *Evaluator) constrained(profile []float64) *response.Constrained {
	if e.model.Plain() {
		return nil
	}
	return e.responses.At(profile, nil, e.tolerance)
}

// Scales sets the size of utility that each player's tolerance is relative to.
func (e *Evaluator) Scales(dst, profile []float64) {
	if e.scaler == nil {
		e.scaler = e.responses.NewScaler(e.tolerance)
	}
	e.scaler.Each(e.ctx, profile, func(player model.Player, standing response.Standing) { dst[player] = standing.Scale })
}

// Scale returns the least of the Scales, leaving out the players who have nothing at stake.
func (e *Evaluator) Scale(profile []float64) (least float64) {
	scales := make([]float64, e.model.Players())
	e.Scales(scales, profile)
	for _, scale := range scales {
		if scale > 0 && (least == 0 || scale < least) {
			least = scale
		}
	}
	return least
}

// Potential returns φ at a profile and an estimate of its error. It is a quadrature, not a proof.
// A nil base means the centre of the box, which is the base that α is proven for.
// If ctx ends, both may be NaN in a large game.
func Potential(ctx context.Context, game *interp.Game, profile, base []float64) (value, uncertainty float64, err error) {
	if base == nil {
		base = Centre(game)
	}
	for _, point := range [][]float64{profile, base} {
		if err := CheckProfile(game, point); err != nil {
			return 0, 0, err
		}
	}
	value, uncertainty = potential.InTime(ctx, modelOf(game), slices.Clone(base), slices.Clone(profile))
	// Where the constraints fail a utility may have a pole, and the path from an infeasible base may cross it.
	if game.ConstraintCount() > 0 && game.Compiled().Smoothness.Obstacle != nil && uncertainty > accuracy*max(math.Abs(value), 1) {
		return math.NaN(), math.NaN(), nil
	}
	return value, uncertainty, nil
}
