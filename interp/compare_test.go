package interp_test

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/alphagame/alphagame/analysis"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp"
)

var randomGames = flag.Int("games", 150, "how many random games to compare with naive evaluation")

func TestRandomGamesMatchNaiveEvaluation(t *testing.T) {
	compared := 0
	for seed := range uint64(*randomGames) {
		text := randomGame(seed)
		if compareWithNaive(t, text, seed%2 == 0) {
			compared++
		}
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, text)
		}
	}
	if compared < *randomGames*2/3 {
		t.Errorf("only %d games of %d were defined", compared, *randomGames)
	}
}

// comparison is a compiled game beside its naive reading, at one profile.
type comparison struct {
	*testing.T
	naive   *naive
	random  *rand.Rand
	profile []float64
	movable []int
}

// compareWithNaive reports whether the game is defined, and so was compared.
func compareWithNaive(t *testing.T, text string, asIfLarge bool) (defined bool) {
	t.Helper()
	file, err := dsl.Parse("test.game", []byte(text))
	if err != nil {
		t.Fatal(err)
	}
	c := &comparison{T: t, naive: newNaive(file), random: rand.New(rand.NewPCG(1, 2))}
	game, _, err := interp.CompileCounting(t.Context(), text, asIfLarge)
	if defined = c.naive.defined(); err != nil && defined {
		t.Errorf("refused: %v", err)
	}
	if err != nil || !defined {
		return false
	}
	lower, upper := game.Bounds()
	for k := range lower {
		c.profile = append(c.profile, lower[k]+c.random.Float64()*(upper[k]-lower[k]))
		if lower[k] < upper[k] {
			c.movable = append(c.movable, k)
		}
	}
	evaluator := analysis.NewEvaluator(t.Context(), game)
	var wire bytes.Buffer
	if _, err := evaluator.WriteTo(&wire); err != nil {
		t.Fatal(err)
	}
	decoded, err := analysis.ReadGame(t.Context(), &wire)
	if err != nil {
		t.Fatal(err)
	}
	c.values(evaluator, decoded)
	c.enclosures(game.Compiled().Model)
	c.jacobians(evaluator, decoded)
	c.walk(evaluator)
	return true
}

func (n *naive) defined() (defined bool) {
	defer func() {
		if cause := recover(); cause != nil {
			if _, known := cause.(undefined); !known {
				panic(cause)
			}
		}
	}()
	profile := make([]float64, len(n.utilities))
	floats.Span(profile, 0.3, 0.4)
	n.at(profile, 0, 0)
	for _, utility := range n.utilities {
		utility()
	}
	if n.welfare != nil {
		n.number(n.welfare, nil)
	}
	return true
}

func (c *comparison) near(got, want float64, format string, args ...any) {
	c.Helper()
	if !(math.Abs(got-want) <= 1e-8*(1+math.Abs(want))) && !c.Failed() {
		c.Errorf("%s is %v, want %v", fmt.Sprintf(format, args...), got, want)
	}
}

func (c *comparison) utility(i, j int) jet {
	c.naive.at(c.profile, i, j)
	return c.naive.utilities[i]()
}

func (c *comparison) vector() []float64 { return make([]float64, len(c.profile)) }

func (c *comparison) values(evaluators ...*analysis.Evaluator) {
	for _, e := range evaluators {
		utilities, slopes := c.vector(), c.vector()
		e.Utilities(utilities, c.profile)
		e.Gradient(slopes, c.profile)
		for i := range c.profile {
			want := c.utility(i, i)
			c.near(utilities[i], want.value, "utility %d", i)
			if lower, upper := e.Bounds(); lower[i] < upper[i] {
				c.near(slopes[i], want.first, "slope %d", i)
			}
		}
	}
	if c.naive.welfare != nil {
		c.near(evaluators[0].Welfare(c.profile), c.naive.number(c.naive.welfare, nil).value, "welfare")
	}
}

func (c *comparison) enclosures(m *model.Model) {
	atPoint := m.Enclose(c.profile, c.profile).Evaluate(m.Utilities, model.Value)
	for i, onBox := range m.Ranges().Evaluate(m.Utilities, model.Value) {
		want := c.utility(i, i).value
		c.near(atPoint[i].Lo, want, "the lower end of utility %d", i)
		c.near(atPoint[i].Hi, want, "the upper end of utility %d", i)
		c.near(onBox.Clamp(want), want, "the range of utility %d", i)
	}
}

// jacobians compares some rows with naive ones, and the products with all the rows.
func (c *comparison) jacobians(evaluators ...*analysis.Evaluator) {
	v := c.vector()
	for k := range v {
		v[k] = c.random.NormFloat64()
	}
	rows := evaluators[0].JacobianRows(c.profile)
	for _, i := range c.movable {
		for _, j := range c.movable {
			if c.random.IntN(len(rows)*len(rows)) < 150 {
				c.near(rows[i][j], c.utility(i, j).both, "the cross partial %d, %d", i, j)
			}
		}
	}
	for _, e := range evaluators {
		product, transposed, want := c.vector(), c.vector(), c.vector()
		jacobian := e.Jacobian(c.profile)
		jacobian.Mul(product, v)
		jacobian.MulTransposed(transposed, v)
		for i, row := range rows {
			c.near(product[i], floats.Dot(row, v), "entry %d of J v", i)
			floats.AddScaled(want, v[i], row)
		}
		for i := range want {
			c.near(transposed[i], want[i], "entry %d of Jᵀ v", i)
		}
	}
}

// walk makes some best responses, and checks each gain.
func (c *comparison) walk(e *analysis.Evaluator) {
	walk := e.Walk(c.profile)
	for range 4 {
		i := c.movable[c.random.IntN(len(c.movable))]
		response, gain := walk.BestResponse(i)
		before := c.utility(i, i).value
		c.profile[i] = response
		c.near(before+gain, c.utility(i, i).value, "utility %d after its best response", i)
		walk.Move(i, response)
	}
}
