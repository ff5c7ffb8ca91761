package analysis_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/analysis"
)

// A small effort leaves many enclosures open, and they must be as true as closed ones.
func someEffort(r *rand.Rand) analysis.AlphaOptions {
	return analysis.AlphaOptions{Effort: pick(r, 1e-9, 1e-3, 3e-3, 1e-2), Tolerance: pick(r, 0, 0, 1e-6)}
}

func TestAlphaOfRandomSmallGames(t *testing.T) {
	eachSeed(t, 30, func(t *testing.T, r *rand.Rand) {
		s := compile(t, smallGame(r))
		result := s.alpha(someEffort(r))
		s.judge(result)
		s.obeysDefinition(result.Sharp.Upper)
	})
}

// The method changes above 12 actions, and again above 200.
func TestAlphaOfRandomLargeGames(t *testing.T) {
	eachSeed(t, 10, func(t *testing.T, r *rand.Rand) {
		s, options := compile(t, largeGame(r, pick(r, 7, 13, 14, 20, 40, 201))), someEffort(r)
		options.SharpOnly = s.game.Size() > 200
		result := s.alpha(options)
		s.judge(result)
		s.obeysDefinition(result.Sharp.Upper)
	})
}

func TestAlphaOfEachLargeStructure(t *testing.T) {
	eachGame(t, "testdata/large/*.game", func(s *subject, _ string) { s.judge(s.alpha(analysis.AlphaOptions{Effort: 3e-3, SharpOnly: true})) })
}

// judge tests every claim of a result.
func (s *subject) judge(result analysis.AlphaResult) {
	s.t.Helper()
	sharp := func(i int, profile []float64) (sum, noise float64) {
		return s.mismatch(i, profile, func(j int) float64 { return s.width(i) * s.width(j) / 4 })
	}
	s.encloses("sharp", result.Sharp, sharp)
	if result.General.At != nil {
		widest := max(0, s.overMovers(s.width))
		s.encloses("general", result.General, func(i int, profile []float64) (sum, noise float64) {
			return s.mismatch(i, profile, func(int) float64 { return widest * widest / 2 })
		})
		s.enclosesGain(result.LargestGain)
	}
	for _, row := range result.Rows[:min(3, len(result.Rows))] {
		s.atMost("a row's ends", row.Lower, row.Upper)
		s.atMost("a sample of a row", s.highest(lessNoise(sharp, row.Player)), row.Upper)
	}
	for _, pair := range result.Pairs {
		row, column := s.cross(result.Sharp.Player, result.Sharp.At)
		s.near("a pair's mismatch", pair.Mismatch, row[pair.Other]-column[pair.Other], 1e-7)
	}
	if result.ExactPotential {
		s.atMost("α of an exact potential game", result.Sharp.Upper, 1e-11)
	}
	s.atMost("the floor", result.Floor.Value, result.Sharp.Upper)
	s.reachesFloor(result.Floor)
}

// rowFunc is a player's row at a profile, and its rounding error.
type rowFunc func(i int, profile []float64) (value, noise float64)

func lessNoise(row rowFunc, i int) func([]float64) float64 {
	return func(profile []float64) float64 { value, noise := row(i, profile); return value - noise }
}

func (s *subject) encloses(what string, e analysis.Enclosure, row rowFunc) {
	s.t.Helper()
	s.inBox(what, e.At)
	if !(0 <= e.Lower && e.Lower <= e.Upper) {
		s.t.Errorf("%s is from %v to %v", what, e.Lower, e.Upper)
	}
	if value, noise := row(e.Player, e.At); e.Lower > 0 {
		s.atMost(what+" at its witness", e.Lower, value+noise)
	}
	s.atMost(what+" near its witness", s.highest(lessNoise(row, e.Player), e.At), e.Upper)
	for _, i := range s.somePlayers() {
		s.atMost(what+" at a sample", s.highest(lessNoise(row, i)), e.Upper)
	}
}

func (s *subject) enclosesGain(e analysis.Enclosure) {
	s.t.Helper()
	s.atMost("the largest gain at its witness", e.Lower, min(e.Upper, s.gap(e.At).Upper))
	for _, i := range []int{e.Player, s.random.IntN(s.game.Size())} {
		s.atMost("a gain", s.highest(func(at []float64) float64 { return s.gainOnGrid(i, at, 2) }), e.Upper)
	}
}

// somePlayers returns all of a few players, or else the first, the last and one more.
func (s *subject) somePlayers() []int {
	if n := s.game.Size(); n > 6 {
		return []int{0, n - 1, s.random.IntN(n)}
	}
	return s.random.Perm(s.game.Size())
}

// gainOnGrid returns the most that a player gains by moving to the end of one of a number of equal steps.
func (s *subject) gainOnGrid(i int, profile []float64, steps int) (gain float64) {
	now := s.utility(i, profile)
	for step := range steps + 1 {
		if there := s.utility(i, with(profile, i, s.place(i, float64(step)/float64(steps)))); there-now > gain {
			gain = there - now
		}
	}
	return gain
}

// reachesFloor walks round the rectangle.
func (s *subject) reachesFloor(floor analysis.Rectangle) {
	s.t.Helper()
	if floor.Value == 0 {
		return
	}
	at, gains := slices.Clone(floor.At), 0.0
	at[floor.Players[0]], at[floor.Players[1]] = floor.Corners[0][0], floor.Corners[1][0]
	for move := range 4 {
		i := floor.Players[move%2]
		next := with(at, i, floor.Corners[move%2][1-move/2])
		s.inBox("a corner", next)
		at, gains = next, gains+s.utility(i, next)-s.utility(i, at)
	}
	if !math.IsNaN(gains) { // as at a corner where a term of one's own is log(0)
		s.atMost("the floor, against its rectangle", floor.Value, math.Abs(gains)/4)
	}
}

// obeysDefinition tests Definition 2: a move changes φ as it changes the mover's utility, to within α.
func (s *subject) obeysDefinition(alpha float64) {
	s.t.Helper()
	for range 12 {
		from, i := s.sample(), s.random.IntN(s.game.Size())
		to := with(from, i, s.sample()[i])
		gain, before, after := s.utility(i, to)-s.utility(i, from), s.potential(from), s.potential(to)
		if !math.IsInf(before, 0) && !math.IsInf(after, 0) && !math.IsNaN(gain-gain) {
			s.atMost("the error of φ in a move", math.Abs(after-before-gain), alpha+1e-9*(1+math.Abs(before)+math.Abs(after)))
		}
	}
}

func (s *subject) potential(profile []float64) float64 {
	s.t.Helper()
	value, _, err := analysis.Potential(s.t.Context(), s.game, profile, nil)
	if err != nil {
		s.t.Fatal(err)
	}
	return value
}

// The other tests trust the Jacobian, so this one ties it to the utilities.
func TestDerivativesMatchDifferences(t *testing.T) {
	eachSeed(t, 30, func(t *testing.T, r *rand.Rand) {
		s := compile(t, pick(r, smallGame(r), smallGame(r), largeGame(r, 14)))
		at := s.inside()
		rows := s.JacobianRows(at)
		for _, j := range s.somePlayers() {
			if s.width(j) == 0 {
				continue
			}
			row, column := s.cross(j, at)
			s.allNear("a row", rows[j], row, 1e-9)
			s.near("a slope", s.slopes(at)[j], difference(func(p []float64) float64 { return s.utility(j, p) }, at, j), 1e-5)
			for i := range at {
				s.near("a cross partial", column[i], difference(func(p []float64) float64 { return s.slopes(p)[i] }, at, j), 1e-5)
			}
		}
	})
}

// difference is a central difference of fourth order.
func difference(f func([]float64) float64, at []float64, j int) float64 {
	const h = 1e-4
	across := func(h float64) float64 { return f(with(at, j, at[j]+h)) - f(with(at, j, at[j]-h)) }
	return (8*across(h) - across(2*h)) / (12 * h)
}

// Each of these once misled the choice of the variable to split.
func TestNarrowPeaksConverge(t *testing.T) {
	for _, utilities := range [][2]string{{"tan(x * y)", "atan(x / (y + 0.001))"}, {"sin(500 * x * y) / 500", "y * cos(300 * x) / 300"}} {
		s := compile(t, "player a: x in [0, 1.5]\nplayer b: y in [0, 1]\nutility[a] = "+utilities[0]+"\nutility[b] = "+utilities[1])
		result := s.alpha(analysis.AlphaOptions{Effort: 0.01})
		if s.judge(result); !result.Sharp.Converged {
			t.Errorf("%v: still %v to %v", utilities, result.Sharp.Lower, result.Sharp.Upper)
		}
	}
}
