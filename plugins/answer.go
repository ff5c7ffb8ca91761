package plugins

import (
	"context"
	"errors"
	"fmt"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// oracle answers a plugin's questions from the host's game.
type oracle struct {
	game               solvers.Game
	constraints        solvers.Constraints // or nil
	constraintJacobian solvers.Matrix      // at profile, or nil
	profile            []float64           // of the last question
	jacobian           solvers.Jacobian    // at profile, or nil
}

func (o *oracle) answerAll(ctx context.Context, batch *wire.Questions) (*wire.Answers, error) {
	answers, size := &wire.Answers{}, 0
	for _, question := range batch.GetQuestions() {
		if ctx.Err() != nil {
			return nil, context.Cause(ctx)
		}
		answer, err := o.answer(question)
		if err != nil {
			return nil, err
		}
		if size += len(answer.Values) + len(answer.Gains); size > largestAnswers {
			return nil, errors.New("asked for more than 1 GiB of answers in one batch")
		}
		answers.Answers = append(answers.Answers, answer)
	}
	return answers, nil
}

func (o *oracle) answer(question *wire.Question) (*wire.Answer, error) {
	if len(question.Profile) > 0 {
		profile, err := decodeProfile(o.game, question.Profile)
		if err != nil {
			return nil, fmt.Errorf("asked about a profile with %w", err)
		}
		o.profile, o.jacobian, o.constraintJacobian = profile, nil, nil
	}
	answer, values := &wire.Answer{}, make([]float64, len(o.profile))
	switch question.Kind {
	case wire.Question_KIND_UTILITIES:
		values = make([]float64, playerCount(o.game.Owners()))
		o.game.Utilities(values, o.profile)
	case wire.Question_KIND_GRADIENT:
		o.game.Gradient(values, o.profile)
	case wire.Question_KIND_JACOBIAN_DIAGONAL:
		values = o.currentJacobian().Diagonal()
	case wire.Question_KIND_JACOBIAN_PRODUCT, wire.Question_KIND_JACOBIAN_TRANSPOSED_PRODUCT:
		direction := make([]float64, len(o.profile))
		if err := wire.Unpack(direction, question.Direction); err != nil {
			return nil, fmt.Errorf("asked to multiply the Jacobian by %w", err)
		}
		if question.Kind == wire.Question_KIND_JACOBIAN_PRODUCT {
			o.currentJacobian().Mul(values, direction)
		} else {
			o.currentJacobian().MulTransposed(values, direction)
		}
	case wire.Question_KIND_POTENTIAL:
		values = []float64{o.game.Potential(o.profile)}
	case wire.Question_KIND_POTENTIAL_GRADIENT:
		o.game.PotentialGradient(values, o.profile)
	case wire.Question_KIND_BEST_RESPONSES:
		gains := make([]float64, len(o.profile))
		o.game.BestResponses(values, gains, o.profile)
		answer.Gains = wire.Pack(gains...)
	case wire.Question_KIND_SCALE:
		values = []float64{o.game.Scale(o.profile)}
	case wire.Question_KIND_CONSTRAINTS, wire.Question_KIND_PROJECTION,
		wire.Question_KIND_CONSTRAINT_PRODUCT, wire.Question_KIND_CONSTRAINT_TRANSPOSED_PRODUCT:
		found, err := o.aboutConstraints(question)
		return &wire.Answer{Values: wire.Pack(found...)}, err
	default:
		values, answer.Unsupported = nil, true
	}
	answer.Values = wire.Pack(values...)
	return answer, nil
}

func (o *oracle) currentJacobian() solvers.Jacobian {
	if o.jacobian == nil {
		o.jacobian = o.game.Jacobian(o.profile)
	}
	return o.jacobian
}
