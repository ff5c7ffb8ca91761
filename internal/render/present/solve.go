package present

import (
	"fmt"
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/document"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/solvers"
)

// Solution is an assessed solution that has a best profile.
type Solution struct{ *solve.Solution }

// Compose implements document.Document.
func (p Solution) Compose(page *document.Page) {
	p.answer(page)
	if p.Best.Conflict != nil {
		return
	}
	if p.Request.Starts > 1 {
		page.Break()
		p.ranking(page)
	}
	page.Break()
	writeProfile(page, p.Game, p.Best.Profile, column{"utility", p.Values.Utilities, true})
	p.binding(page)
	page.Break()
	writeValues(page, p.Values, append(p.stability(), []string{"target", p.target()}, []string{"solver", p.run()})...)
}

// binding leaves out the multipliers of a profile that is no equilibrium, where they mean nothing.
func (p Solution) binding(page *document.Page) {
	var multipliers []float64
	if p.Best.Equilibrium {
		multipliers = p.Best.Multipliers
	}
	writeBinding(page, p.Game, p.Best.Feasibility, multipliers)
}

func (p Solution) answer(page *document.Page) {
	best, gap, target := p.Best, text.Upper(p.Best.Gap.Upper), text.Number(p.Best.Target)
	switch {
	case best.Conflict != nil:
		writeConflict(page, p.Game, best.Conflict)
	case best.Broken != nil && best.Status == solve.Failed:
		page.Headline("The solver failed. Its last good profile %s.", breach(p.Game, best.Feasibility))
	case best.Broken != nil:
		page.Headline("No equilibrium was verified. The best profile found %s.", breach(p.Game, best.Feasibility))
		page.Say("That does not show that the game is infeasible. %s", p.advice())
	case best.Status == solve.Failed:
		verdict := "misses the target"
		if p.Hollow() {
			verdict = "says nothing, since any profile meets the target of " + target
		} else if best.Verified {
			verdict = "meets the target"
		}
		page.Headline("The solver failed. Its last good profile has a gap of at most %s, which %s.", gap, verdict)
		p.worst(page)
	case !best.Verified:
		page.Headline("No equilibrium was verified. The best profile found has a gap of %s.", text.Range(best.Gap.Lower, best.Gap.Upper))
		page.Say("%s", temptation(p.Game, best.Profile, best.Gap))
		p.worst(page)
		page.Say("That does not show that the game has no equilibrium. %s", p.advice())
	case p.Hollow():
		page.Headline("No equilibrium was shown: the target of %s is so large that any profile meets it.", target)
		page.Say("%s No player can gain more than %s.", temptation(p.Game, best.Profile, best.Gap), gap)
		page.Say("The default solver and --tol look for a true equilibrium.")
		p.pointToBest(page)
	case best.Approximate():
		page.Headline("Approximate equilibrium, verified: no player can gain more than %s %s.", gap, alone(p.Game))
		page.Say("%s", temptation(p.Game, best.Profile, best.Gap))
	case best.Gap.Upper == 0:
		page.Headline("Equilibrium, verified: no player can gain anything %s.", alone(p.Game))
	default:
		page.Headline("Equilibrium, verified: no player can gain more than %s %s.", text.RoughUpper(best.Gap.Upper), alone(p.Game))
	}
	writeNotes(page, p.Caveats().Notes)
}

// pointToBest offers the way out of a target that α has made empty.
func (p Solution) pointToBest(page *document.Page) {
	if p.Best != nil && p.Hollow() && p.Best.Target <= p.Allowed() && p.Request.Bracket == nil && !p.AlphaGiven {
		page.Say("%s", tryBest)
	}
}

// worst names the player who keeps a profile from being verified, since another may gain more within its own target.
func (p Solution) worst(page *document.Page) {
	best := p.Best
	if best.Broken != nil {
		return
	}
	if words := doubt(p.Game, best.Verification); words != "" {
		page.Say("%s", words)
	} else if !best.Verified {
		page.Say("Player %s is furthest past its own target of %s, with a gain of %s.",
			playerName(p.Game, best.Worst), text.Number(best.Target), text.Range(best.WorstLower, best.WorstUpper))
	}
}

// Caveats returns those of the answer, if there is one.
func (p Solution) Caveats() (c Caveats) {
	if p.Best == nil || p.Best.Broken != nil {
		return c
	}
	c.Faults = warnings(p.Best.Gap.Obstacle, p.Best.Doubt)
	if !p.Best.Verified || p.Hollow() {
		return c
	}
	if p.Unbound > 0 {
		c.Notes = append(c.Notes, "The target is empty for "+atLeast(p.Game, p.Unbound)+", who meet it at any profile.")
	}
	c.Notes = slices.Concat(c.Notes, limitNotes(p.Game, "The "+p.name(), p.AtLimit), indifferenceNotes(p.Game, p.Best.Indifferent))
	return c
}

// name is what the answer may be called.
func (p Solution) name() string {
	switch {
	case !p.Best.Verified || p.Hollow():
		return "solver's answer"
	case p.Best.Approximate():
		return "approximate equilibrium"
	}
	return "equilibrium"
}

func (p Solution) advice() string {
	switch {
	case p.Best.Status == solvers.Cancelled:
		return "To go on from here another time, save the profile with --out and give it to --start."
	case p.Solver.Name != solve.DefaultSolver():
		return "The default solver tries more routes."
	}
	return "--opt effort=10 and --starts 20 search harder."
}

func (p Solution) ranking(page *document.Page) {
	const mostShown = 5
	n, from := len(p.Equilibria), text.Count(p.Tried, "start")
	missed := p.Tried
	for _, e := range p.Equilibria {
		missed -= e.Hits
	}
	if missed > 0 && n > 0 {
		from += ", of which " + text.Integer(missed) + " led to none"
	}
	if p.Loose > 0 {
		page.Say("From %s the solver met only its own target, which does not count as an equilibrium.", text.Count(p.Loose, "start"))
	}
	switch n {
	case 0:
		page.Say("This is the best of %s.", from)
		return
	case 1:
		page.Say("One equilibrium was found from %s. There may be others.", from)
		return
	}
	page.Say("%s distinct equilibria were found from %s. There may be others.", text.Integer(n), from)
	rows := [][]string{{"welfare", "starts", "profile"}}
	for _, e := range p.Equilibria[:min(n, mostShown)] {
		rows = append(rows, []string{text.Number(e.Welfare), text.Integer(e.Hits), pointText(p.Game, e.Profile)})
	}
	if n > mostShown {
		rows = append(rows, []string{fmt.Sprintf("and %s more, which --json lists", text.Integer(n-mostShown))})
	}
	page.Table(rows[0], rows[1:]...)
	page.Break()
	page.Say("The one of highest welfare:")
}

// target gives the target and where it comes from.
func (p Solution) target() string {
	words, kind := "a gap of "+text.Number(p.Best.Target), p.Solver.Target
	source := targetName(kind)
	if p.Best.Target > p.Allowed() || p.Allowed() == 0 {
		source = targetName(solvers.TargetTolerance)
	}
	if !p.Best.Verified && source == targetName(solvers.TargetTolerance) {
		words += " for player " + playerName(p.Game, p.Best.Worst)
	}
	words += ", from " + source
	switch {
	case kind == solvers.TargetTolerance:
	case !text.Finite(p.Alpha):
		words += ", since α has no proven bound"
	case p.AlphaGiven:
		words += ", with α = " + text.Number(p.Alpha) + " as given and not proven"
	default:
		words += ", with the proven α = " + text.Upper(p.Alpha)
	}
	if p.EmptyTarget {
		words += "; any profile meets it"
	}
	return words
}

func targetName(target solvers.Target) string {
	return map[solvers.Target]string{
		solvers.TargetTolerance:        "--tol",
		solvers.TargetAlpha:            "α",
		solvers.TargetTwiceAlpha:       "2α",
		solvers.TargetAlphaPlusEpsilon: "α + ε",
	}[target]
}

// run says who solved, and how it ended.
func (p Solution) run() string {
	return fmt.Sprintf("%s, %s after %s", text.Label(p.Solver.Name), p.status(), text.Count(p.Best.Iterations, "iteration"))
}

func (p Solution) status() string {
	switch {
	case p.Best.Status == solvers.IterationLimit:
		return "reached its limit"
	case p.Best.Status == solvers.Converged && !p.Best.Verified:
		return "claimed to have converged"
	}
	return text.Label(string(p.Best.Status))
}

// Data implements document.Document.
func (p Solution) Data() document.Object {
	result := append(document.Object{
		{"solver", p.Solver.Name},
		{"status", string(p.Best.Status)},
		{"iterations", p.Best.Iterations},
		{"verified", p.Best.Verified},
		{"approximate", p.Verdict().Approximate},
		{"stable", stableJSON[p.Stability()]},
		{"gap", gapJSON(p.Game, p.Best.Gap)},
		{"target", p.Best.Target},
		{"worst", document.Object{{"player", p.Game.Player(p.Best.Worst)}, {"lower", p.Best.WorstLower}, {"upper", p.Best.WorstUpper}}},
		{"empty_target", p.EmptyTarget},
		{"empty_target_players", p.Unbound},
		{"at_limit", len(p.AtLimit)},
		{"alpha", p.Alpha},
		{"alpha_given", p.AlphaGiven},
		{"failure", errorJSON(p.Failure)},
		{"profile", p.Best.Profile},
		{"conflict", constraintsJSON(p.Game, p.Best.Conflict)},
	}, slices.Concat(feasibilityJSON(p.Game, p.Best.Feasibility, p.Best.Multipliers), valuesJSON(p.Values))...)
	if p.Request.Starts <= 1 {
		return result
	}
	var equilibria []document.Object
	for _, e := range p.Equilibria {
		equilibria = append(equilibria, document.Object{{"welfare", e.Welfare}, {"starts", e.Hits}, {"gap", gapJSON(p.Game, e.Gap)}, {"profile", e.Profile}})
	}
	return append(result, document.Object{{"starts", p.Tried}, {"equilibria", equilibria}}...)
}
