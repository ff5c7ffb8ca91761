package cli

import (
	"fmt"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/display"
	"github.com/alphagame/alphagame/solvers"
)

// solvePage is the plain output of the command solve.
type solvePage struct {
	*display.Page
	solution
}

func (p solvePage) write() {
	p.answer()
	if p.planned > 1 {
		p.Break()
		p.ranking()
	}
	p.Break()
	writeProfile(p.Page, p.game, p.best.Profile, column{"utility", p.utilities})
	p.Break()
	p.Table(append(p.rows(),
		[]string{"target", p.target()},
		[]string{"solver", fmt.Sprintf("%s, %s after %s", text.Label(p.solver.Describe().Name), p.status(), text.Count(p.best.Iterations, "iteration"))},
	))
}

func (p solvePage) answer() {
	best, gap := p.best, text.Upper(p.best.Gap.Upper)
	switch {
	case best.Status == statusFailed:
		verdict := "misses"
		if best.Verified {
			verdict = "meets"
		}
		p.Headline("The solver failed. Its last good profile has a gap of at most %s, which %s the target.", gap, verdict)
	case !best.Verified:
		p.Headline("No equilibrium was verified. The best profile found has a gap of %s.", text.Range(best.Gap.Lower, best.Gap.Upper))
		p.Say("%s", temptation(p.game, best.Profile, best.Gap))
		p.Say("That does not show that the game has no equilibrium. %s", p.advice())
	case p.emptyTarget && best.Gap.Upper > p.rounding():
		p.Headline("Verified, but the target is so large that any profile meets it.")
		p.Say("%s No player can gain more than %s.", temptation(p.game, best.Profile, best.Gap), gap)
		p.Say("The default solver and --tol look for a true equilibrium.")
	case best.Gap.Upper > p.rounding():
		p.Headline("Approximate equilibrium, verified: no player can gain more than %s by moving alone.", gap)
		p.Say("%s", temptation(p.game, best.Profile, best.Gap))
	case best.Gap.Upper == 0:
		p.Headline("Equilibrium, verified: no player can gain anything by moving alone.")
	default:
		p.Headline("Equilibrium, verified: no player can gain more than %s by moving alone.", text.RoughUpper(best.Gap.Upper))
	}
}

// rounding is the gap up to which a profile is called an equilibrium without "approximate".
func (p solvePage) rounding() float64 { return solvers.DefaultTolerance * p.best.Gap.Scale }

func (p solvePage) advice() string {
	switch {
	case p.best.Status == solvers.Cancelled:
		return "To go on from here another time, save the profile with --out and give it to --start."
	case p.solver.Describe().Name != defaultSolver():
		return "The default solver tries more routes."
	}
	return "--opt effort=10 and --starts 20 search harder."
}

func (p solvePage) ranking() {
	const mostShown = 5
	n, from := len(p.equilibria), text.Count(p.tried, "start")
	missed := p.tried
	for _, e := range p.equilibria {
		missed -= e.hits
	}
	if missed > 0 && n > 0 {
		from += ", of which " + text.Integer(missed) + " led to none"
	}
	switch n {
	case 0:
		p.Say("This is the best of %s.", from)
		return
	case 1:
		p.Say("One equilibrium was found from %s. There may be others.", from)
		return
	}
	p.Say("%s distinct equilibria were found from %s. There may be others.", text.Integer(n), from)
	rows := [][]string{{"welfare", "starts", "profile"}}
	for _, e := range p.equilibria[:min(n, mostShown)] {
		rows = append(rows, []string{text.Number(e.welfare), text.Integer(e.hits), pointText(p.game, e.Profile)})
	}
	if n > mostShown {
		rows = append(rows, []string{fmt.Sprintf("and %s more, which --json lists", text.Integer(n-mostShown))})
	}
	p.Table(rows)
	p.Break()
	p.Say("The one of highest welfare:")
}

// target gives the target and where it comes from.
func (p solvePage) target() string {
	words, kind := "a gap of "+text.Number(p.best.Target), p.solver.Describe().Target
	source := targetName(kind)
	if p.best.Target <= p.tolerance*p.best.Gap.Scale {
		source = targetName(solvers.TargetTolerance)
	}
	words += ", from " + source
	switch {
	case kind == solvers.TargetTolerance:
	case !text.Finite(p.alpha):
		words += ", since α has no proven bound"
	case p.alphaGiven:
		words += ", with α = " + text.Number(p.alpha) + " as given and not proven"
	default:
		words += ", with the proven α = " + text.Upper(p.alpha)
	}
	if p.emptyTarget {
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

func (p solvePage) status() string {
	switch {
	case p.best.Status == solvers.IterationLimit:
		return "reached its limit"
	case p.best.Status == solvers.Converged && !p.best.Verified:
		return "claimed to have converged"
	}
	return text.Label(string(p.best.Status))
}
