package analysis_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/interp"
)

func TestUndefinedInsideTheBoxIsRefused(t *testing.T) {
	for _, utility := range []string{"log(x - y + 0.5)", "1 / (x - 0.3137)", "sqrt(x - y)", "tan(2 * x)", "(x - 0.5)^0.5", "1 / (x - y)^2"} {
		_, err := interp.Compile(t.Context(), "test.game", []byte(pair(utility, "y")), interp.Options{})
		if err == nil || !strings.Contains(err.Error(), "test.game:3:") {
			t.Errorf("%s: the error is %v, want one on line 3", utility, err)
		}
	}
}

func TestRoughTermsThatAreTheirOwnPotential(t *testing.T) {
	for _, terms := range [][2]string{
		{"sqrt(x)", "0"}, {"log(x)", "log(1 - y)"}, {"abs(x - 0.3)", "max(y, 0.5)"}, {"x^0.3", "-1 / y"},
		{"min(x, y)", "min(y, x)"}, {"-abs(x - y)", "-abs(y - x)"}, {"sqrt(x * y)", "sqrt(x * y)"}, {"abs(y - 0.5)", "0"},
	} {
		t.Run(terms[0], func(t *testing.T) {
			s := compile(t, pair(terms[0]+" + x * y^2", terms[1]))
			result := s.alpha(analysis.AlphaOptions{})
			s.near("α", result.Sharp.Upper, 0.5, 1e-3)
			s.obeysDefinition(result.Sharp.Upper)
			s.reachesFloor(result.Floor)
			if result.Obstacle != nil {
				t.Error("an obstacle:", result.Obstacle.Message)
			}
		})
	}
}

func TestOtherRoughTermsHaveNoBound(t *testing.T) {
	for _, utilities := range [][2]string{
		{"-abs(x - y)", "0"}, {"sqrt((x - y)^2)", "0"}, {"min(x, y)", "2 * min(x, y)"}, {"min(x, y)", "max(x, y)"},
		{"max(0, 1 - x - y) * x", "max(0, 1 - x - y) * y"}, {"sqrt(x * y) - x", "x * y"}, {"y * log(x)", "0"},
		{"x / (x + y)", "y / (x + y)"}, {"x * sqrt(y)", "0"}, {"abs(x - y)", "abs(x - y + 1e-12)"},
	} {
		t.Run(utilities[0], func(t *testing.T) {
			s := compile(t, pair(utilities[0], utilities[1]))
			result := s.alpha(analysis.AlphaOptions{Effort: 0.01})
			if !math.IsInf(result.Sharp.Upper, 1) || !math.IsInf(result.General.Upper, 1) || result.ExactPotential || result.Obstacle == nil {
				t.Errorf("α = %v, general = %v, exact = %v, obstacle = %v", result.Sharp.Upper, result.General.Upper, result.ExactPotential, result.Obstacle)
			}
			s.reachesFloor(result.Floor)
			if g := analysis.Check(t.Context(), s.game, result); !math.IsInf(g.Moves, 1) || g.Step != 0 {
				t.Errorf("the theorems give %v moves and the step %v", g.Moves, g.Step)
			}
		})
	}
}

// roughGame returns a game of two players whose terms may have kinks, or be singular on the boundary.
func roughGame(r *rand.Rand) string {
	leaves := []formula{{"x", between(0, 1)}, {"y", between(0, 1)}}
	term := func() formula {
		a, b := pick(r, leaves...), pick(r, leaves...)
		return write(between(-0.3, 6), pick(r, "abs(%s - %s / 2)", "min(%s, 0.7 - %s)", "max(%s, %s^2)", "sqrt(%s * %s)", "sqrt(%s + %s)",
			"(%s^1.5 * %s)", "((%s + %s)^2.5)", "(sqrt(1 - %s) * %s^2)", "sqrt(%s^2 + %s^2)", "(abs(%s - 2) * %s)", "max(%s - 1, %s)"), a, b)
	}
	shared := pick(r, number(0), term(), smooth(r, 1, term(), leaves[0])).text
	utility := func() string { return shared + " + " + smooth(r, r.IntN(3), append(leaves, term())...).text }
	return pair(utility(), utility())
}

func TestRandomRoughGames(t *testing.T) {
	eachSeed(t, 50, func(t *testing.T, r *rand.Rand) {
		s := compile(t, roughGame(r))
		result := s.alpha(analysis.AlphaOptions{Effort: 1e-3})
		if (result.Obstacle != nil) != math.IsInf(result.Sharp.Upper, 1) {
			t.Errorf("α = %v, yet the obstacle is %v", result.Sharp.Upper, result.Obstacle)
		}
		if result.Obstacle == nil {
			s.obeysDefinition(result.Sharp.Upper + 1e-7)
		}
		s.reachesFloor(result.Floor)
		s.atMost("the floor", result.Floor.Value, result.Sharp.Upper)
		s.enclosesGain(result.LargestGain)
		s.judgeGap(s.inside())
	})
}

// Derivatives say nothing at a kink, so these claims are tested by secants.
func TestCheckOfRandomRoughGames(t *testing.T) {
	eachSeed(t, 5, func(t *testing.T, r *rand.Rand) {
		s := compile(t, strings.NewReplacer("[alice] =", "[alice] = -9 * x^2 +", "[bob] =", "[bob] = -9 * (y - 0.5)^2 +").Replace(roughGame(r)))
		g := s.check()
		proven := func(name string) bool { return byName(g)[name].Verdict == analysis.Proven }
		for range 300 {
			from, i := s.inside(), r.IntN(2)
			to := with(from, i, s.place(i, from[i]+r.NormFloat64()/30))
			first, last, distance := s.utility(i, from), s.utility(i, to), math.Abs(to[i]-from[i])
			if proven("concave") {
				s.atMost("a chord", (first+last)/2, s.utility(i, with(from, i, (from[i]+to[i])/2)))
			}
			if proven("gradient_bound") {
				s.atMost("a rise", math.Abs(last-first), byName(g)["gradient_bound"].Value*distance)
			}
			if proven("potential_smoothness") {
				s.atMost("a change of φ's gradient", floats.Distance(s.potentialGradient(from), s.potentialGradient(to), 2), byName(g)["potential_smoothness"].Value*distance+1e-7)
			}
			if proven("norm_inf") {
				before, _ := s.Walk(from).BestResponse(1 - i)
				after, _ := s.Walk(to).BestResponse(1 - i)
				s.atMost("a change of best response", math.Abs(after-before), distance+1e-7)
			}
			s.atMost("|φ|", math.Abs(s.potential(from)), g.PotentialBound)
		}
	})
}
