package response

import (
	"math"

	"github.com/alphagame/alphagame/internal/model"
)

// Turns finds the best responses of single actions on a walk. Best response in order asks many players for each one
// that moves, so where utilities are quadratic it answers for a window of them at once, which is several times faster.
// BenchmarkTurns compares the two ways.
type Turns struct {
	line   *Line
	cursor *model.Cursor
	rows   *model.Formulas

	family           int // of the window, or noFamily
	from, to         int // its members
	expected         int // the member after the one last asked for
	responses, gains [windowSize]float64
}

const (
	noFamily   = -1
	windowSize = 32
	windowWork = 200 // the most arcs and instructions a member, so that a window that goes unused costs little
)

// NewTurns returns the Turns of a cursor. Call Moved after each of its moves.
func (l *Line) NewTurns(cursor *model.Cursor) *Turns {
	return &Turns{line: l, cursor: cursor, rows: l.programs.model.Utilities, family: noFamily}
}

// Moved forgets the window.
func (t *Turns) Moved() { t.family = noFamily }

// Best is [Line.Best] at the cursor.
func (t *Turns) Best(action int) (best, gain float64) {
	family, member := t.rows.Index(action)
	if family == t.family && member >= t.from && member < t.to || t.open(action, family, member) {
		t.expected = member + 1
		if k := member - t.from; !math.IsNaN(t.gains[k]) {
			return t.responses[k], t.gains[k]
		}
	}
	return t.line.Best(t.cursor, action, t.cursor.Profile()[action])
}

// GainsFrom returns the gains of the actions from one on, as far as they are at hand. NaN is one that is not.
func (t *Turns) GainsFrom(action int) []float64 {
	family, member := t.rows.Index(action)
	if family != t.family || member < t.from || member >= t.to {
		return nil
	}
	gains := t.gains[member-t.from : t.to-t.from]
	if last := t.rows.Families[family].Actions[t.to-1]; int(last) != action+len(gains)-1 {
		return nil // other families' actions lie between
	}
	return gains
}

// open starts a window at a member, if members are being asked for in order. A gain is NaN where it has no answer.
func (t *Turns) open(action, family, member int) (opened bool) {
	f, _ := t.line.turnTo(action)
	if !t.line.quadratic {
		return false
	}
	inOrder := family == t.family && (member == t.expected || member == t.to)
	t.family, t.from, t.to, t.expected = family, member, member, member+1
	if !inOrder || len(f.Actions) < windowSize || !f.RunsWithin(windowWork) {
		return false
	}
	t.to = min(member+windowSize, len(f.Actions))
	actions := f.Actions[t.from:t.to]
	slopes, curvatures := t.responses[:len(actions)], t.gains[:len(actions)]
	t.cursor.Evaluate(slopes, f, model.Slope, member)
	t.cursor.Evaluate(curvatures, f, model.SlopeGradient, member)
	m, profile := t.line.programs.model, t.cursor.Profile()
	for k, own := range actions {
		p, span := bend{profile[own], slopes[k], curvatures[k]}, m.Interval(int(own))
		var best float64
		if p.curvature < 0 {
			best = p.vertex(span) // inlined, unlike best
		} else {
			best = p.best(span)
		}
		gain := p.rise(best)
		if math.IsNaN(gain - gain) { // as it is if the slope or the curvature is not finite
			gain = math.NaN()
		} else if gain <= 0 {
			gain = 0
		}
		t.responses[k], t.gains[k] = best, gain
	}
	return true
}
