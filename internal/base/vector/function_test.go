package vector

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

var references = []struct {
	name   string
	f      Function
	scalar func(float64) float64
	ulps   float64 // the errors of the kernel and of package math together
}{
	{"other", Other, math.Erf, 0},
	{"sqrt", Sqrt, math.Sqrt, 0},
	{"exp", Exp, math.Exp, 2},
	{"log", Log, math.Log, 2},
	{"log1p", Log1p, math.Log1p, 2},
	{"tanh", Tanh, math.Tanh, 4},
	{"sech2", Sech2, func(x float64) float64 { e := math.Exp(-2 * math.Abs(x)); return 4 * e / ((1 + e) * (1 + e)) }, 6},
	{"sigmoid", Sigmoid, func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }, 4},
	{"sin", Sin, math.Sin, 3},
	{"cos", Cos, math.Cos, 3},
}

func specialValues() []float64 {
	values := []float64{
		0, math.NaN(), math.Inf(1), 5e-324, 1e-310, 0x1p-1022, 1e-300, 1e-160, 1e-17, 0x1p-27, 0.5, 1, 2, math.Sqrt2, math.Sqrt2 / 2,
		math.Ln2 / 2, math.Pi / 2, math.Pi, 19, 20, 354, 373, 708, 709.4, 710, 745, 746, 1e6, 0x1p53, 1e300, math.MaxFloat64,
	}
	for _, x := range values {
		values = append(values, math.Nextafter(x, 0), math.Nextafter(x, math.Inf(1)))
	}
	for _, x := range values {
		values = append(values, -x)
	}
	return values
}

// arguments returns the special values, and n random ones of each of several kinds.
func arguments(n int) []float64 {
	random, values := rand.New(rand.NewPCG(1, 2)), specialValues()
	for range n {
		x := 2*random.Float64() - 1
		values = append(values, x, 4*x, 25*x, 800*x, 1e6*x, 1+x/1000, math.Ldexp(x, -random.IntN(70)), math.Float64frombits(random.Uint64()))
	}
	return values
}

func same(x, y float64) bool {
	return math.Float64bits(x) == math.Float64bits(y) || math.IsNaN(x) && math.IsNaN(y)
}

func ulp(x float64) float64 { return math.Abs(x) - math.Nextafter(math.Abs(x), 0) }

func TestFunctionsAgreeWithPackageMath(t *testing.T) {
	x := arguments(50_000)
	got := make([]float64, len(x))
	for _, r := range references {
		r.f.Map(got, x, r.scalar)
		for k, value := range x {
			want := r.scalar(value)
			allowed := r.ulps * ulp(want)
			if r.f == Sin || r.f == Cos {
				allowed += 1e-28 * math.Abs(value) // package math loses digits beside the zeros
			}
			if !same(got[k], want) && (want == 0 || math.IsInf(want, 0) || !(math.Abs(got[k]-want) <= allowed)) {
				t.Fatalf("%s(%v) = %v, want %v", r.name, value, got[k], want)
			}
		}
	}
}

// A game may sit on such a value, as sqrt(1 - cos(x)) does at 0.
func TestExactValuesAndLimits(t *testing.T) {
	x := arguments(20_000)
	for k := range 20_000 {
		x = append(x, float64(k)*1e-11, math.Pi/2+float64(k)*1e-11)
	}
	got := make([]float64, len(x))
	for _, r := range references {
		bounded := slices.Contains([]Function{Tanh, Sigmoid, Sin, Cos}, r.f)
		r.f.Map(got, x, r.scalar)
		for k, value := range x {
			if bounded && math.Abs(got[k]) > 1 || (value == 0 || value == 1 && r.f == Log) && !same(got[k], r.scalar(value)) {
				t.Fatalf("%s(%v) = %v", r.name, value, got[k])
			}
		}
	}
}

func TestFunctionsIgnoreBlockBoundaries(t *testing.T) {
	const untouched = 12345
	x := arguments(100)
	for _, r := range references {
		whole := make([]float64, len(x))
		r.f.Map(whole, x, r.scalar)
		for size := range 11 {
			for first := range len(x) - size {
				part := slices.Repeat([]float64{untouched}, size+4)
				r.f.Map(part[:size], x[first:], r.scalar)
				if !slices.EqualFunc(part[:size], whole[first:first+size], same) || slices.Min(part[size:]) != untouched || slices.Max(part[size:]) != untouched {
					t.Fatalf("%s of %v = %v, want %v and nothing more written", r.name, x[first:first+size], part, whole[first:first+size])
				}
			}
		}
	}
}

func TestArithmeticIsExactlyThePortable(t *testing.T) {
	var x, y []float64
	for _, first := range specialValues() {
		for _, second := range specialValues() {
			x, y = append(x, first), append(y, second)
		}
	}
	for name, forms := range map[string][2]func(dst, x, y []float64){
		"add": {Add, portable.add}, "sub": {Sub, portable.sub}, "mul": {Mul, portable.mul}, "div": {Div, portable.div},
	} {
		for spare := range 5 {
			got, want := make([]float64, len(x)), make([]float64, len(x))
			forms[0](got[:len(x)-spare], x, y)
			forms[1](want[:len(x)-spare], x, y)
			if !slices.EqualFunc(got, want, same) {
				t.Errorf("%s differs on %d elements", name, len(x)-spare)
			}
		}
	}
}

func BenchmarkFunctions(b *testing.B) {
	x, dst := make([]float64, 512), make([]float64, 512)
	for k := range x {
		x[k] = 2 * rand.Float64()
	}
	for _, r := range references[1:] {
		for k, f := range []Function{r.f, Other} {
			b.Run(r.name+[]string{"/kernel", "/scalar"}[k], func(b *testing.B) {
				for b.Loop() {
					f.Map(dst, x, r.scalar)
				}
			})
		}
	}
}
