package analysis

import (
	"slices"

	"github.com/alphagame/alphagame/internal/certify/response"
	"github.com/alphagame/alphagame/internal/model"
)

// Walk is a profile that changes one action at a time. Each call costs that player's degree.
type Walk interface {
	// Profile returns the current profile. The caller must not change the slice.
	Profile() []float64
	// BestResponse is Evaluator.BestResponses for one action. Ask for all of a player's before moving any.
	BestResponse(action int) (response, gain float64)
	// Move sets one action.
	Move(action int, value float64)
	// Affected appends the other actions whose best response can depend on this one, perhaps with repeats.
	// If that is nearly everyone, it appends nothing and reports all.
	Affected(dst []int, action int) (affected []int, all bool)
}

type walk struct {
	*model.Cursor
	evaluator *Evaluator
	model     *model.Model
	mover     *response.Mover
	turns     *response.Turns

	// The last joint response holds until a move, so that asking for each of its actions costs one search.
	responded model.Player
	responses []float64
	gain      float64
}

// Walk starts a sequence of single moves from a copy of the profile.
func (e *Evaluator) Walk(profile []float64) Walk {
	cursor, mover := e.model.NewCursor(profile), e.responses.NewMover()
	return &walk{Cursor: cursor, evaluator: e, model: e.model, mover: mover, turns: mover.NewTurns(cursor), responded: model.Nobody}
}

func (w *walk) BestResponse(action int) (response, gain float64) {
	if w.model.Plain() && (w.model.Joint == nil || w.model.Count(w.model.Owner(action)) == 1) {
		return w.turns.Best(action)
	}
	player := w.model.Owner(action)
	if w.responses == nil {
		w.responses = make([]float64, w.model.Size())
	}
	switch {
	case w.responded == player:
	case w.model.Plain():
		w.responded, w.gain = player, w.mover.Best(w.responses, w.Cursor, w.Profile(), player)
	default:
		w.responded, w.gain = player, w.evaluator.constrained(w.Profile()).Best(w.responses, player)
	}
	return w.responses[action], w.gain
}

// GainsFrom returns the gains of the players from one on, as far as the last BestResponse has left them at hand.
// NaN is one that it has not. They hold until the next BestResponse or Move.
func (w *walk) GainsFrom(player int) []float64 {
	if w.model.Joint != nil {
		return nil
	}
	return w.turns.GainsFrom(player)
}

func (w *walk) Move(action int, value float64) {
	w.responded = model.Nobody
	w.Cursor.Move(action, value)
	w.turns.Moved()
}

func (w *walk) Affected(dst []int, action int) (affected []int, all bool) {
	if w.model.Constraints != nil || slices.ContainsFunc(w.model.Features, func(f *model.Feature) bool { return (f.Totalled || f.Pools != nil) && f.Has(action) }) {
		return dst, true
	}
	links := w.model.Links()
	slots, _ := links.Holders(action)
	if 2*len(slots) > w.model.Size() {
		return dst, true
	}
	for _, slot := range slots {
		dst = append(dst, int(links.Slots[slot].Action))
	}
	return dst, false
}
