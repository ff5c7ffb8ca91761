package plugins

import (
	"context"
	"errors"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/solvers"
)

// countingModel counts the questions that the host answers.
type countingModel struct {
	ringModel
	questions *int
}

func (m countingModel) BestResponses(responses, gains, a []float64) {
	*m.questions++
	m.ringModel.BestResponses(responses, gains, a)
}

func TestModel(t *testing.T) {
	t.Parallel()
	client := startRole(t, "ring-reader", Config{})
	for _, c := range []struct {
		name            string
		version, blocks int64
		questions       int
	}{
		{"small", 1, 0, 0},
		{"of another version", 2, 100, 60},
		{"500 MB", 1, 500_000_000 / blockSize, 0},
	} {
		p, questions := ringProblem(2), 0
		p.Game = countingModel{ringModel{ring: newRing(2), version: c.version, blocks: c.blocks}, &questions}
		if got := solve(t, client, p).Profile; !slices.Equal(got, []float64{0.5, 0.5}) || questions != c.questions {
			t.Errorf("%s: got %v after %d questions, want the equilibrium after %d", c.name, got, questions, c.questions)
		}
	}
}

func TestCancelDuringTheModel(t *testing.T) {
	t.Parallel()
	client := startRole(t, "ring-reader", patient)
	ctx, cancel := context.WithCancel(t.Context())
	p := ringProblem(2)
	p.Game = ringModel{ring: newRing(2), version: 1, blocks: 1 << 40, afterBlock: func() error { cancel(); return nil }}
	if got, err := client.Solve(ctx, p); err != nil || got.Status != solvers.Cancelled || !slices.Equal(got.Profile, p.Start) {
		t.Errorf("got %v, %v, want the start", got, err)
	}
	solve(t, client, ringProblem(2))
}

func TestModelThatCannotBeWritten(t *testing.T) {
	t.Parallel()
	p := ringProblem(2)
	p.Game = ringModel{ring: newRing(2), version: 1, blocks: 1, afterBlock: func() error { return errors.New("out of ink") }}
	_, err := startRole(t, "ring-reader", Config{}).Solve(t.Context(), p)
	wantFailure(t, err, "could not be given the model: out of ink")
}
