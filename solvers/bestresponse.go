package solvers

import (
	"context"
	"slices"
)

// bestResponse is Algorithm 1 of Rokade et al.: one player at a time moves to a best response, but only
// to gain more than α + ε. Each move raises the α-potential by ε, so the moves come to an end (Theorem 1).
//
// An iteration is one move. A player is asked again only after a move that affects it, so a move costs
// the mover's degree in best responses. By default the order is cyclic, ε is α, and the limit is
// 10,000 moves plus 500 for each player.
type bestResponse struct{}

func (bestResponse) Describe() Info {
	return Info{
		Name:    "best-response",
		Version: builtinVersion,
		Summary: "players take turns to best-respond while they gain more than α + ε (Algorithm 1)",
		Target:  TargetAlphaPlusEpsilon,
		Handles: Handles{SeveralActions: true, Unbounded: true, Constraints: true},
		Options: []Option{
			{
				Name: "order", Type: Choice, Default: "cyclic", Words: []string{"cyclic", "first", "random", "greedy"},
				Help: "who moves, of those who can gain: the next, the lowest-numbered, any, or the one who gains most",
			},
			{Name: "epsilon", Type: Number, Help: "the gain beyond α that a move needs (default α)"},
			stopOption(),
			limitOption("the most moves (default 10000, plus 500 for each player unless stop=paper)"),
		},
	}
}

func (bestResponse) Solve(ctx context.Context, p Problem) (Result, error) {
	r, err := begin(ctx, p, usualLimit+500*len(p.Start))
	if err != nil {
		return Result{}, err
	}
	x := p.Start
	if !r.constraints.ProjectAll(x) {
		return r.result(x, false), nil // no single move need lead into the feasible set
	}
	allowed := p.Alpha + p.Options.Number("epsilon", p.Alpha)
	turns := newOrder(p.Options["order"], r.players(), r.random)

	// Each round starts afresh, since the target follows the profile and a walk's sums gather rounding.
	for {
		threshold := func(int) float64 { return allowed }
		if !r.byPaper {
			threshold = r.thresholds(allowed, x)
		}
		if r.halted() {
			return r.finish(x, allowed), nil
		}
		if r.takeTurns(x, turns, threshold, max(len(x), 1000)) {
			return r.rest(x, allowed), nil
		}
	}
}

// thresholds returns the gain that each player needs in order to move from x.
func (r *run) thresholds(allowed float64, x []float64) func(player int) float64 {
	r.retarget(allowed, x)
	return func(player int) float64 { return r.targets[player] }
}

// takeTurns makes up to the given number of moves from x, each gaining more than the threshold.
// It reports whether the dynamics have come to rest: nobody moved, or the paper's test is in use and passes.
func (r *run) takeTurns(x []float64, turns order, threshold func(player int) float64, moves int) (atRest bool) {
	made, still := 0, false
	content := r.respondInTurn(x, turns, threshold, func(slight bool) bool {
		made++
		r.advance(x)
		still = r.byPaper && slight
		return !still && made < moves
	})
	return still || content && made == 0
}

// respondInTurn moves one player at a time, for as long as moved returns true. That hears whether the paper's test
// finds the move slight. It reports whether it ended because nobody can gain more than the threshold.
func (r *run) respondInTurn(x []float64, turns order, threshold func(player int) float64, moved func(slight bool) bool) (content bool) {
	walk, responses := r.Game.Walk(x), r.vector()
	// Most players who are asked will not move, and a walk that answers for many at once can tell so at a glance.
	foresight, foresees := walk.(interface{ GainsFrom(player int) []float64 })
	var foreseen []float64 // the gains of the players from asked on
	asked := 0
	respond := func(player int) (gain float64) {
		first, end := r.starts[player], r.starts[player+1]
		if r.cancelled() {
			return 0
		}
		r.work.responses += end - first
		for action := first; action < end; action++ {
			responses[action], gain = walk.BestResponse(action)
		}
		if !(gain > threshold(player)) {
			return 0
		}
		for action := first; action < end; action++ {
			responses[action] = r.clamp(action, responses[action])
		}
		if slices.Equal(responses[first:end], x[first:end]) {
			return 0
		}
		return gain
	}
	ask := func(player int) (gain float64) {
		if k := player - asked; k >= 0 && k < len(foreseen) && foreseen[k] <= threshold(player) {
			r.work.responses++
			return 0
		}
		gain = respond(player)
		if foresees {
			asked, foreseen = player, foresight.GainsFrom(player)
		}
		return gain
	}
	turns.wakeAll()
	var affected []int
	for !r.halted() {
		player, found := turns.next(ask)
		if !found {
			return true
		}
		slight := true
		foreseen = nil
		for action := r.starts[player]; action < r.starts[player+1]; action++ {
			slight = slight && stillByPaper(x[action], responses[action])
			x[action] = responses[action]
			walk.Move(action, x[action])
		}
		if !moved(slight) {
			break
		}
		for action, all := r.starts[player], false; action < r.starts[player+1] && !all; action++ {
			affected, all = walk.Affected(affected[:0], action)
			if all {
				turns.wakeAll()
			}
			for _, other := range affected {
				turns.wake(r.owners[other])
			}
		}
	}
	return false
}
