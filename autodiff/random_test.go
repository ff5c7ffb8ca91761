package autodiff_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/testkit/randomexpr"
)

// eachRandom calls test on many expressions, and stops at the first that fails.
func eachRandom(t *testing.T, test func(g *autodiff.Graph, e autodiff.Expr, r *rand.Rand)) {
	t.Helper()
	for seed := range uint64(2000) {
		g, r := autodiff.NewGraph(), rand.New(rand.NewPCG(seed, 0))
		e := randomexpr.New(g, r, 1+r.IntN(4))
		if test(g, e, r); t.Failed() {
			t.Fatalf("seed %d:\n%v", seed, g.Compile(e))
		}
	}
}

func valueAt(tape *autodiff.Tape, point []float64) float64 {
	machine := tape.Floats()
	machine.Run(point)
	return machine.Output(0)
}

func same(x, y float64) bool { return x == y || math.IsNaN(x) && math.IsNaN(y) }

// difference is a central difference of the fourth order.
func difference(tape *autodiff.Tape, point []float64, k int, step float64) float64 {
	at := func(steps float64) float64 {
		moved := slices.Clone(point)
		moved[k] += steps * step
		return valueAt(tape, moved)
	}
	return (8*(at(1)-at(-1)) - (at(2) - at(-2))) / (12 * step)
}

func TestThreeDerivativesAgreeWithFiniteDifferences(t *testing.T) {
	compared := 0
	eachRandom(t, func(g *autodiff.Graph, e autodiff.Expr, r *rand.Rand) {
		point := randomexpr.Point(r, randomexpr.Box(r))
		for order := 1; order <= 3; order++ {
			k, tape := r.IntN(randomexpr.Inputs), g.Compile(e)
			value, tame := randomexpr.At(g, e, point)
			coarse, fine := difference(tape, point, k, 2e-4), difference(tape, point, k, 1e-4)
			tolerance := 1e-7 * (1 + math.Abs(fine) + value.Magnitude())
			if !tame || !(math.Abs(coarse-fine) < tolerance) {
				return
			}
			e = g.Derivative(e, k)
			if _, tame := randomexpr.At(g, e, point); !tame {
				return
			}
			if got := valueAt(g.Compile(e), point); !(math.Abs(got-fine) <= 10*tolerance) {
				t.Errorf("derivative %d, by %d at %v, is %v, want %v", order, k, point, got, fine)
			}
			if e != autodiff.Zero {
				compared++
			}
		}
	})
	if compared < 1000 {
		t.Errorf("only %d derivatives were compared", compared)
	}
}

func TestGradientAgreesWithDerivative(t *testing.T) {
	eachRandom(t, func(g *autodiff.Graph, e autodiff.Expr, _ *rand.Rand) {
		var want []autodiff.Partial
		for k := range randomexpr.Inputs {
			if d := g.Derivative(e, k); d != autodiff.Zero {
				want = append(want, autodiff.Partial{Input: k, Expr: d})
			}
		}
		if got := g.Gradient(e); !slices.Equal(got, want) {
			t.Errorf("got %v, want %v", got, want)
		}
	})
}

func TestConstructorsKeepTheValue(t *testing.T) {
	ops := []autodiff.Op{autodiff.Add, autodiff.Sub, autodiff.Mul, autodiff.Div, autodiff.Min, autodiff.Max, autodiff.Neg, autodiff.Square}
	eachRandom(t, func(g *autodiff.Graph, e autodiff.Expr, r *rand.Rand) {
		point, parts := randomexpr.Point(r, randomexpr.Box(r)), g.Reachable(e)
		for range 10 {
			op, x, y := ops[r.IntN(len(ops))], parts[r.IntN(len(parts))], parts[r.IntN(len(parts))]
			parts = append(parts, g.Apply(op, x, y))
			left, leftTame := randomexpr.At(g, x, point)
			right, rightTame := randomexpr.At(g, y, point)
			got, _ := randomexpr.At(g, parts[len(parts)-1], point)
			if want := op.Enclose(left, right); leftTame && rightTame && (got.Hi < want.Lo || want.Hi < got.Lo) {
				t.Errorf("%v of %v and %v is %v", op, left, right, got)
			}
		}
	})
}

func TestEnclosuresHoldSampledValues(t *testing.T) {
	eachRandom(t, func(g *autodiff.Graph, e autodiff.Expr, r *rand.Rand) {
		box := randomexpr.Box(r)
		outputs := []autodiff.Expr{e, g.Derivative(e, 0), g.Derivative(g.Derivative(e, 0), 1)}
		machine := g.Compile(outputs...).Intervals()
		machine.Run(box)
		for k, output := range outputs {
			whole := machine.Output(k)
			if !(whole.Lo <= whole.Hi) {
				t.Errorf("output %d on %v is %v", k, box, whole)
			}
			for range 5 {
				point := randomexpr.Point(r, box)
				if value, tame := randomexpr.At(g, output, point); tame && (value.Hi < whole.Lo || whole.Hi < value.Lo) {
					t.Errorf("output %d is %v at %v, outside %v on %v", k, value, point, whole, box)
				}
			}
		}
	})
}

func TestBlocksAgreeWithFloats(t *testing.T) {
	eachRandom(t, func(g *autodiff.Graph, e autodiff.Expr, r *rand.Rand) {
		tape, box, n := g.Compile(e, g.Derivative(e, 0)), randomexpr.Box(r), 1+r.IntN(19)
		points, columns := make([][]float64, n), make([][]float64, randomexpr.Inputs)
		for i := range points {
			points[i] = randomexpr.Point(r, box)
			for k, x := range points[i] {
				columns[k] = append(columns[k], x)
			}
		}
		blocks, floats := tape.Blocks(20), tape.Floats()
		blocks.Run(n, columns)
		for i, point := range points {
			floats.Run(point)
			for k, output := range []autodiff.Expr{e, g.Derivative(e, 0)} {
				got, want := blocks.Output(k)[i], floats.Output(k)
				if _, tame := randomexpr.At(g, output, point); tame && !same(got, want) && !(math.Abs(got-want) <= 1e-7) {
					t.Errorf("output %d at %v is %v, want %v", k, point, got, want)
				}
			}
		}
	})
}

func TestTapesSurviveEncodingAndInlining(t *testing.T) {
	eachRandom(t, func(g *autodiff.Graph, e autodiff.Expr, r *rand.Rand) {
		tape, decoded := g.Compile(g.Derivative(e, 0), g.Mul(g.Rounded(0.1), g.Parameter(3)), e), new(autodiff.Tape)
		data, err := tape.MarshalBinary()
		if err == nil {
			err = decoded.UnmarshalBinary(data)
		}
		if err != nil || decoded.String() != tape.String() {
			t.Fatalf("decoded as\n%v%v", decoded, err)
		}
		other, point := autodiff.NewGraph(), randomexpr.Point(r, randomexpr.Box(r))
		got, _ := randomexpr.At(other, other.Inline(decoded, nil)[2], point)
		if want, tame := randomexpr.At(g, e, point); tame && (got.Hi < want.Lo || want.Hi < got.Lo) {
			t.Errorf("inlined, it is %v, want %v", got, want)
		}
	})
}

func FuzzDecode(f *testing.F) {
	for seed := range uint64(5) {
		g := autodiff.NewGraph()
		data, err := g.Compile(randomexpr.New(g, rand.New(rand.NewPCG(seed, 0)), 3)).MarshalBinary()
		if err != nil {
			f.Fatal(err)
		}
		f.Add(data)
		f.Add(data[:len(data)-3])
	}
	f.Add([]byte{0, 0, 0, 0})
	f.Fuzz(func(t *testing.T, data []byte) {
		var tape autodiff.Tape
		if tape.UnmarshalBinary(data) != nil || slices.ContainsFunc(tape.Inputs(), func(k int) bool { return k >= 8 }) {
			return
		}
		machine := tape.Intervals()
		machine.Run(slices.Repeat([]interval.Interval{{Lo: -1, Hi: 2}}, 8))
		tape.Blocks(tape.BlockSize()).Run(1, slices.Repeat([][]float64{{0.5}}, 8))
		for k := range autodiff.NewGraph().Inline(&tape, nil) {
			if y := machine.Output(k); !(y.Lo <= y.Hi) {
				t.Errorf("output %d is %v:\n%v", k, y, &tape)
			}
		}
	})
}
