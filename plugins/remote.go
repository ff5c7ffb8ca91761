package plugins

import (
	"math"
	"slices"

	"github.com/alphagame/alphagame/plugins/internal/wire"
	"github.com/alphagame/alphagame/solvers"
)

// asker puts one question to the host. It returns nil if the host has gone.
type asker func(*wire.Question) *wire.Answer

// remoteGame is the solvers.Game of a plugin without the model: every call is a question to the host.
// If the host has gone, the solve has been cancelled and every value is NaN.
type remoteGame struct {
	ask          asker
	lower, upper []float64
	owners       []int
	asked        []float64 // the profile of the last question
}

func (g *remoteGame) question(kind wire.Question_Kind, profile, direction []float64) *wire.Answer {
	return g.askAt(profile, &wire.Question{Kind: kind, Direction: wire.Pack(direction...)})
}

func (g *remoteGame) askAt(profile []float64, question *wire.Question) *wire.Answer {
	if !slices.EqualFunc(profile, g.asked, sameBits) {
		g.asked = append(g.asked[:0], profile...)
		question.Profile = wire.Pack(profile...)
	}
	return g.ask(question)
}

// sameBits tells 0 from -0, as 1/a does.
func sameBits(a, b float64) bool { return math.Float64bits(a) == math.Float64bits(b) }

func unpackOrNaN(dst []float64, data []byte) {
	if wire.Unpack(dst, data) != nil {
		for i := range dst {
			dst[i] = math.NaN()
		}
	}
}

func (g *remoteGame) vector(dst []float64, kind wire.Question_Kind, profile, direction []float64) {
	unpackOrNaN(dst, g.question(kind, profile, direction).GetValues())
}

func (g *remoteGame) scalar(kind wire.Question_Kind, profile []float64) float64 {
	var value [1]float64
	g.vector(value[:], kind, profile, nil)
	return value[0]
}

func (g *remoteGame) Bounds() (lower, upper []float64) { return g.lower, g.upper }

func (g *remoteGame) Owners() []int { return g.owners }

func (g *remoteGame) Utilities(dst, profile []float64) {
	g.vector(dst, wire.Question_KIND_UTILITIES, profile, nil)
}

func (g *remoteGame) Gradient(dst, profile []float64) {
	g.vector(dst, wire.Question_KIND_GRADIENT, profile, nil)
}

func (g *remoteGame) Potential(profile []float64) float64 {
	return g.scalar(wire.Question_KIND_POTENTIAL, profile)
}

func (g *remoteGame) PotentialGradient(dst, profile []float64) {
	g.vector(dst, wire.Question_KIND_POTENTIAL_GRADIENT, profile, nil)
}

func (g *remoteGame) BestResponses(responses, gains, profile []float64) {
	answer := g.question(wire.Question_KIND_BEST_RESPONSES, profile, nil)
	unpackOrNaN(responses, answer.GetValues())
	unpackOrNaN(gains, answer.GetGains())
}

func (g *remoteGame) Scale(profile []float64) float64 {
	return g.scalar(wire.Question_KIND_SCALE, profile)
}

func (g *remoteGame) Jacobian(profile []float64) solvers.Jacobian {
	return &remoteJacobian{game: g, profile: slices.Clone(profile)}
}

type remoteJacobian struct {
	game              *remoteGame
	profile, diagonal []float64
}

func (j *remoteJacobian) Diagonal() []float64 {
	if j.diagonal == nil {
		j.diagonal = make([]float64, len(j.profile))
		j.game.vector(j.diagonal, wire.Question_KIND_JACOBIAN_DIAGONAL, j.profile, nil)
	}
	return j.diagonal
}

func (j *remoteJacobian) Mul(dst, v []float64) {
	j.game.vector(dst, wire.Question_KIND_JACOBIAN_PRODUCT, j.profile, v)
}

func (j *remoteJacobian) MulTransposed(dst, v []float64) {
	j.game.vector(dst, wire.Question_KIND_JACOBIAN_TRANSPOSED_PRODUCT, j.profile, v)
}

func (g *remoteGame) Walk(profile []float64) solvers.Walk {
	n := len(profile)
	return &remoteWalk{game: g, profile: slices.Clone(profile), responses: make([]float64, n), gains: make([]float64, n)}
}

// remoteWalk asks for everyone's best response once after each move, so a move costs the whole game.
type remoteWalk struct {
	game                      *remoteGame
	profile, responses, gains []float64
	current                   bool // whether responses and gains belong to profile
}

func (w *remoteWalk) Profile() []float64 { return w.profile }

func (w *remoteWalk) BestResponse(action int) (response, gain float64) {
	if !w.current {
		w.game.BestResponses(w.responses, w.gains, w.profile)
		w.current = true
	}
	return w.responses[action], w.gains[action]
}

func (w *remoteWalk) Move(action int, value float64) {
	w.profile[action], w.current = value, false
}

func (w *remoteWalk) Affected(dst []int, _ int) (affected []int, all bool) { return dst, true }
