package analysis_test

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/analysis"
)

// reference is what other software found for a game of testdata/cases.
type reference struct {
	Players []string
	Eval    struct {
		At, Utilities, Gradient []float64
		Jacobian                [][]float64
		Potential               *float64
		Gap                     float64
	}
	Sharp, General maximum
	Equilibrium    []float64
}

type maximum struct {
	AtLeast float64  `json:"at_least"`
	AtMost  *float64 `json:"at_most"`
}

// gameFolders hold the named games. Those that other packages have are not copied here.
var gameFolders = []string{"testdata/cases", "testdata/large", "../dsl/testdata/games", "../internal/bench/games"}

func read(t *testing.T, name string) string {
	t.Helper()
	for _, folder := range gameFolders {
		if text, err := os.ReadFile(filepath.Join(folder, name+".game")); err == nil {
			return string(text)
		}
	}
	t.Fatalf("%s.game is in none of %v", name, gameFolders)
	return ""
}

func readJSON(t *testing.T, path string, into any) {
	t.Helper()
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, into)
	}
	if err != nil {
		t.Fatal(err)
	}
}

// eachGame runs a subtest for each file that matches a pattern, on the game of the same name.
func eachGame(t *testing.T, pattern string, test func(s *subject, path string)) {
	t.Parallel()
	paths, err := filepath.Glob(pattern)
	if len(paths) == 0 {
		t.Fatal("no games:", err)
	}
	for _, path := range paths {
		name := strings.TrimSuffix(filepath.Base(path), filepath.Ext(path))
		t.Run(name, func(t *testing.T) { test(compile(t, read(t, name)), path) })
	}
}

func eachReference(t *testing.T, test func(s *subject, want reference)) {
	eachGame(t, "testdata/cases/*.json", func(s *subject, path string) {
		var want reference
		readJSON(s.t, path, &want)
		test(s, want)
	})
}

func TestReferenceValues(t *testing.T) {
	eachReference(t, func(s *subject, want reference) {
		at, utilities := want.Eval.At, make([]float64, s.game.Size())
		if !slices.Equal(s.game.Players(), want.Players) {
			s.t.Fatalf("players = %v, want %v", s.game.Players(), want.Players)
		}
		s.Utilities(utilities, at)
		s.allNear("utilities", utilities, want.Eval.Utilities, 1e-8)
		s.allNear("gradient", s.slopes(at), want.Eval.Gradient, 1e-8)
		if want.Eval.Jacobian != nil {
			s.allNear("Jacobian", slices.Concat(s.JacobianRows(at)...), slices.Concat(want.Eval.Jacobian...), 1e-8)
		}
		if want.Eval.Potential != nil {
			s.near("φ", s.potential(at), *want.Eval.Potential, 1e-8)
		}
		gap := s.gap(at)
		s.allNear("the gap's ends", []float64{gap.Lower, gap.Upper}, []float64{want.Eval.Gap, want.Eval.Gap}, 1e-6)
		if want.Equilibrium != nil {
			s.atMost("the gap at the equilibrium", s.gap(want.Equilibrium).Upper, 1e-9)
		}
	})
}

func TestReferenceAlpha(t *testing.T) {
	eachReference(t, func(s *subject, want reference) {
		result := s.alpha(analysis.AlphaOptions{})
		s.closesOn("sharp", result.Sharp, want.Sharp)
		s.closesOn("general", result.General, want.General)
		if result.ExactPotential != (want.Sharp.AtLeast == 0) {
			s.t.Errorf("exact potential = %v", result.ExactPotential)
		}
		s.judge(result)
	})
}

func (s *subject) closesOn(what string, got analysis.Enclosure, want maximum) {
	s.t.Helper()
	const slack = 1e-7 // of the reference
	s.atMost(what+": the reference's lower end", want.AtLeast*(1-slack), got.Upper)
	if want.AtMost != nil {
		s.atMost(what+": the lower end", got.Lower, *want.AtMost*(1+slack))
	}
	if !got.Converged || got.Upper > got.Lower*1.00101+1e-12 {
		s.t.Errorf("%s is still from %v to %v", what, got.Lower, got.Upper)
	}
}

func TestReferenceFloors(t *testing.T) {
	for name, want := range map[string]float64{"two_players": 0.28125, "four_friends": 0.08, "rotation": 2} {
		s := compile(t, read(t, name))
		s.near("the floor of "+name, s.alpha(analysis.AlphaOptions{}).Floor.Value, want, 1e-4)
	}
}

func TestLinearQuadraticBound(t *testing.T) {
	s := compile(t, read(t, "four_friends"))
	s.near("lq", s.alpha(analysis.AlphaOptions{}).LQ, 0.16, 1e-9)

	// ½ ā (max w) ‖γG − γGᵀ‖∞ = ½ × 3 × 2 × 0.75, in an unusual spelling.
	s = compile(t, "player p: x in [1, 3]\nplayer q: y in [-1, 0]\nutility[p] = -(x - y)^2 / 2 + sin(y)\nutility[q] = y * (x - 2 * y) / 4")
	s.near("lq", s.alpha(analysis.AlphaOptions{}).LQ, 2.25, 1e-9)

	for _, text := range []string{read(t, "tullock"), pair("x * y - x^2", "-y^2 / 2"), pair("x * y^2 - x^2 / 2", "-y^2 / 2")} {
		if lq := compile(t, text).alpha(analysis.AlphaOptions{}).LQ; !math.IsNaN(lq) {
			t.Errorf("lq = %v for a game that is not linear-quadratic", lq)
		}
	}
}
