package analysis_test

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"github.com/alphagame/alphagame/analysis"
)

func (s *subject) check() analysis.Guarantees {
	return analysis.Check(s.t.Context(), s.game, s.alpha(analysis.AlphaOptions{Effort: 1e-3}))
}

func byName(g analysis.Guarantees) map[string]analysis.Assumption {
	assumptions := map[string]analysis.Assumption{}
	for _, a := range g.Assumptions {
		assumptions[a.Name] = a
	}
	return assumptions
}

func TestCheckOfRandomGames(t *testing.T) {
	eachSeed(t, 6, func(t *testing.T, r *rand.Rand) {
		s := compile(t, pick(r, smallGame(r), smallGame(r), smallGame(r), largeGame(r, 14)))
		s.judgeGuarantees(s.check())
	})
}

// judgeGuarantees tests every claim about a smooth game.
func (s *subject) judgeGuarantees(g analysis.Guarantees) {
	assumptions := byName(g)
	if smooth := assumptions["smooth"]; smooth.Verdict == analysis.Refuted {
		s.t.Errorf("a smooth game is called rough: %s", smooth.Detail)
	}
	s.judgeConstants(g)
	s.judgeVerdicts(assumptions)
}

// overMovers returns the largest value for a player who can move.
func (s *subject) overMovers(value func(i int) float64) float64 {
	largest := math.Inf(-1)
	for i := range s.lower {
		if s.width(i) > 0 {
			largest = max(largest, value(i))
		}
	}
	return largest
}

func (s *subject) judgeConstants(g analysis.Guarantees) {
	assumptions := byName(g)
	s.atMost("|φ|", s.highest(func(at []float64) float64 { return math.Abs(s.Potential(at)) }), g.PotentialBound)
	if d := assumptions["gradient_bound"]; d.Verdict == analysis.Proven {
		s.atMost("a slope, against D", s.highest(func(at []float64) float64 {
			slopes := s.slopes(at)
			return s.overMovers(func(i int) float64 { return math.Abs(slopes[i]) })
		}), d.Value)
	}
	if l := assumptions["potential_smoothness"]; l.Verdict == analysis.Proven {
		for range 6 {
			s.atMost("the Hessian of φ, against L", s.hessianNorm(s.sample()), l.Value*(1+1e-3)+1e-4)
		}
	}
}

// hessianNorm differences the gradient of φ, towards the centre.
func (s *subject) hessianNorm(at []float64) float64 {
	n, gradient := len(at), s.potentialGradient(at)
	hessian := mat.NewDense(n, n, nil)
	for i := range n {
		step := math.Copysign(1e-6*s.width(i), s.place(i, 0.5)-at[i])
		for j, slope := range s.potentialGradient(with(at, i, at[i]+step)) {
			if s.width(i) > 0 && s.width(j) > 0 {
				hessian.Set(i, j, (slope-gradient[j])/step)
			}
		}
	}
	return spectralNorm(hessian)
}

func spectralNorm(m mat.Matrix) float64 {
	var svd mat.SVD
	if !svd.Factorize(m, mat.SVDNone) {
		return math.NaN()
	}
	return svd.Values(nil)[0]
}

// effects returns the Jacobian's diagonal, and its other entries for players who can move.
func (s *subject) effects(at []float64) (own []float64, cross *mat.Dense) {
	cross = mat.NewDense(len(at), len(at), nil)
	for i, row := range s.JacobianRows(at) {
		own = append(own, row[i])
		for j, entry := range row {
			if j != i && s.width(i) > 0 && s.width(j) > 0 {
				cross.Set(i, j, entry)
			}
		}
	}
	return own, cross
}

func (s *subject) judgeVerdicts(assumptions map[string]analysis.Assumption) {
	// Each assumption holds if its excess is negative everywhere.
	for _, c := range []struct {
		name   string
		excess func(own []float64, cross *mat.Dense, ratio float64) float64
	}{
		{"concave", func(own []float64, _ *mat.Dense, _ float64) float64 {
			return s.overMovers(func(i int) float64 { return own[i] })
		}},
		{"norm_inf", func(own []float64, cross *mat.Dense, ratio float64) float64 {
			return s.overMovers(func(i int) float64 { return floats.Norm(cross.RawRowView(i), 1) + ratio*own[i] })
		}},
		{"norm_2", func(own []float64, cross *mat.Dense, ratio float64) float64 {
			return spectralNorm(cross) + s.overMovers(func(i int) float64 { return ratio * own[i] })
		}},
	} {
		excess := func(ratio float64) func([]float64) float64 {
			return func(at []float64) float64 { own, cross := s.effects(at); return c.excess(own, cross, ratio) }
		}
		a := assumptions[c.name]
		switch a.Verdict {
		case analysis.Proven:
			s.atMost(c.name+" is proven, yet its excess", s.highest(excess(1)), 0)
		case analysis.Refuted:
			s.inBox(c.name, a.At)
			s.atMost(c.name+" is refuted, yet its margin", -excess(1)(a.At), 0)
		}
		if !math.IsNaN(a.Value) {
			s.atMost(c.name+": the excess over its value", s.highest(excess(a.Value)), 0)
		}
	}
}

func TestVerdicts(t *testing.T) {
	// A letter for each of smooth, concave, D, L, norm_inf, norm_2 and unique: proven, refuted, or - for not proven.
	for _, c := range []struct{ first, second, want string }{
		{"x * y / 2 - x^2 / 2", "-y^2 / 2", "ppppppp"},
		{"3 * x * y - x^2 / 2", "-3 * x * y - y^2 / 2", "pppprrp"},
		{"x * y - x^2 / 2", "x * y - y^2 / 2", "ppppr--"},
		{"2 * x * y - x^2 / 2", "2 * x * y - y^2 / 2", "pppprr-"},
		{"x * y", "-x * y", "pppprr-"},
		{"x^2", "-y^2", "prpprrp"},
		{"1e-9 * exp(-((x - 0.3137) / 1e-6)^2) - x^2", "-y^2", "prppr-p"},
		{"x * erf((y - 0.3137) / 1e-6) / 1e3 - x^2", "-y^2", "ppppr-p"},
		{"sqrt(x) - x", "-y^2", "rp--ppp"},
		{"abs(x - 0.5) - x^2", "-y^2", "r-p---p"},
		{"sqrt((x - 0.5)^2) - x^2", "-y^2", "r-.---p"},
		{"-sqrt(x) + 3 * x - x^2", "-y^2", "rr--r-p"},
		{"max(x, 0.5) - x^2 / 2", "-y^2", "r-p---r"},
		{"-abs(x - y) - x^2", "-abs(x - y) - y^2", "rpp----"},
		{"min(x, y) - x^2 / 4", "min(x, y) - y^2 / 4", "rpp----"},
	} {
		t.Run(c.first, func(t *testing.T) {
			g := compile(t, pair(c.first, c.second)).check()
			for k, a := range g.Assumptions {
				allowed := map[byte]string{'p': "proven", 'r': "refuted", '-': "refuted unknown", '.': "proven unknown"}[c.want[k]]
				if !strings.Contains(allowed, string(a.Verdict)) {
					t.Errorf("%s is %s, want %s", a.Name, a.Verdict, allowed)
				}
			}
		})
	}
}

func TestConstantsOfALinearGame(t *testing.T) {
	// Here φ = (x − ½)(y + ½)/4 − x²/2 − y²/2 + ¼, whose Hessian has the eigenvalues −1 ± ¼, and α = 1/8.
	s := compile(t, pair("x * y / 2 - x^2 / 2", "-y^2 / 2"))
	g := s.check()
	for name, want := range map[string]float64{"gradient_bound": 1, "potential_smoothness": 1.25, "norm_inf": 0.5, "norm_2": 0.5} {
		s.near(name, byName(g)[name].Value, want, 1e-9)
	}
	s.near("the bound on moves", g.Moves, math.Ceil(2*g.PotentialBound*8), 0)
	if !(g.Step > 0 && g.Step <= 1/1.25) {
		t.Errorf("the step is %v, want at most 1/L", g.Step)
	}
}
