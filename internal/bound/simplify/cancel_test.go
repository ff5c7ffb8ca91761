package simplify

import (
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/dsl"
)

// parse builds an expression in x, y and z.
func parse(t *testing.T, g *autodiff.Graph, text string) autodiff.Expr {
	t.Helper()
	ops := map[string]autodiff.Op{"+": autodiff.Add, "-": autodiff.Sub, "*": autodiff.Mul, "/": autodiff.Div, "^": autodiff.Pow}
	for _, op := range autodiff.Functions() {
		ops[op.String()] = op
	}
	var build func(dsl.Expr) autodiff.Expr
	build = func(e dsl.Expr) autodiff.Expr {
		switch e := e.(type) {
		case *dsl.Name:
			return g.Variable(strings.Index("xyz", e.Name))
		case *dsl.Unary:
			return g.Neg(build(e.X))
		case *dsl.Binary:
			return g.Apply(ops[e.Op], build(e.X), build(e.Y))
		case *dsl.Call:
			return g.Apply(ops[e.Function.Name], build(e.Arguments[0]), build(e.Arguments[len(e.Arguments)-1]))
		}
		return g.Constant(e.(*dsl.Number).Value)
	}
	e, err := dsl.ParseExpr(text)
	if err != nil {
		t.Fatal(err)
	}
	return build(e)
}

var (
	positive = slices.Repeat([]interval.Interval{{Lo: 0.25, Hi: 1.25}}, 3)
	anySign  = slices.Repeat([]interval.Interval{{Lo: -1, Hi: 1}}, 3)
)

// equalities hold on the positive box.
var equalities = []string{
	"(2 - x) * (1 / (2 - x)) + log(2 - x) = 1 + log(2 - x)",
	"cos(x - y) = cos(y - x)", "sin(x - y) = -sin(y - x)", "tanh(0.1 * (x - y)) = -tanh(0.1 * y - x * 0.1)",
	"erf(x - y) + atan(x - z) = -erf(y - x) - atan(z - x)", "exp(-(x - y)^2) = exp(-(y - x)^2)", "cosh(x - y) = cosh(-x + y)",
	"(x + y)^3 = x^3 + 3 * x^2 * y + 3 * x * y^2 + y^3", "0.1 * x * (y + 0.3 * z) = 0.3 * z * x * 0.1 + y * x * 0.1",
	"(x + y + z)^9 = (z + y + x)^4 * (y + x + z)^5", "(x - y) * (x + y) / 3 = x^2 / 3 - y * y / 3", "(x * y + z)^70 = (z + y * x)^70",
	"x * y / (x + y) = 1 / (1 / x + 1 / y)", "x / (x + y) = 1 - y / (y + x)", "1 / (2 * x + 2 * y) = 0.5 / (y + x)",
	"1 / (x + y) - 1 / (x + y + 1) = 1 / ((x + y) * (1 + x + y))", "(x^2 - y^2) / (x + y) = x - y", "1 / (1 + x / y) = y / (x + y)",
	"sqrt(x * y) = sqrt(x) * y^0.5", "(x * y)^0.3 = x^0.3 * y^0.3", "sqrt(4 * x + 4 * y) = 2 * sqrt(y + x)", "(x + y)^1.5 = (x + y) * sqrt(x + y)",
	"sqrt(2 * x * y) = sqrt(2) * sqrt(y * x)", "sqrt((x + y)^2) = x + y", "sqrt((1 + x) * (1 + y)) = sqrt(1 + x) * sqrt(1 + y)",
	"((1 + x) * (1 + y))^0.3 = (1 + y)^0.3 * (1 + x)^0.3",
	"exp(x + y) = exp(x) * exp(y)", "exp(x - y) = 1 / exp(y - x)", "exp(2 * x * y) = exp(x * y)^2", "exp(log(x + y)) = x + y", "log(exp(x * y)) = x * y",
	"log(x * y) = log(x) + log(y)", "log1p(x * y) = log(y * x + 1)", "log((x + y)^2) = 2 * log(x + y)", "log((x + y) / y) = log(x + y) - log(y)",
	"log(sqrt(x + y)) = log(x + y) / 2", "2^(x + y) = 2^x * 2^y", "(x + y)^z = exp(z * log(y + x))", "log(2 * x + 2 * y) = log(2) + log(x + y)",
	"sigmoid(x - y) = 1 - sigmoid(y - x)", "sigmoid(x - y) = exp(x) / (exp(x) + exp(y))", "softplus(x - y) = log(1 + exp(x - y))",
	"tanh(x * y) = sinh(x * y) / cosh(x * y)",
	"tanh(x - y) = 2 * sigmoid(2 * x - 2 * y) - 1", "cosh(x + y)^2 - sinh(x + y)^2 = 1", "cosh(x - y) = cosh(x) * cosh(y) - sinh(x) * sinh(y)",
	"cos(x - y) = cos(x) * cos(y) + sin(x) * sin(y)", "sin(x * y)^2 + cos(x * y)^2 = 1", "sin(2 * x * y) = 2 * sin(x * y) * cos(x * y)",
	"tan(x * y) = sin(x * y) / cos(x * y)", "cos(x - y + 0.3) = cos(y - 0.3 - x)",
	"sin(x + y) + sin(x - y) = 2 * sin(x) * cos(y)", "cos(6 * (x - y)) = cos(6 * x) * cos(6 * y) + sin(6 * x) * sin(6 * y)",
	"abs(x - y) = abs(y - x)", "min(x, min(y, z)) = min(min(z, x), y)",
}

func TestWhatCancelsOnPaperCancels(t *testing.T) {
	for _, equality := range equalities {
		g := autodiff.NewGraph()
		left, right, _ := strings.Cut(equality, " = ")
		x, y := parse(t, g, left), parse(t, g, right)
		differences := []autodiff.Expr{g.Sub(x, y)}
		if !strings.HasPrefix(equality, "abs") && !strings.HasPrefix(equality, "min") {
			// As a mismatch has them.
			differences = append(differences, g.Sub(g.Derivative(g.Derivative(x, 0), 1), g.Derivative(g.Derivative(y, 1), 0)))
		}
		for k, difference := range differences {
			s := onBox(g, positive)
			if rest := s.enclose(s.Simplify(difference), 0); rest.Magnitude() > 1e-12 {
				t.Errorf("%s leaves %v in derivative %d", equality, rest, 2*k)
			}
		}
	}
}

func TestEqualCrossPartialsCancel(t *testing.T) {
	for _, text := range []string{
		"softplus(x - y) - softplus(y - x)", "log(exp(x) + exp(y)) - softplus(y - x)", "log(1 + x / (y + z)) - log(x + y + z) + log(y + z)",
		"x * (10 - x - y) - y * (10 - y - x)", "x / (x + y) + y / (x + y)", "x * y * (x + y)^-0.7 - y * x / (y + x)^0.7",
	} {
		g := autodiff.NewGraph()
		if rest := onBox(g, positive).Simplify(g.Derivative(g.Derivative(parse(t, g, text), 0), 1)); rest != autodiff.Zero {
			t.Errorf("%s leaves\n%v", text, g.Compile(rest))
		}
	}
}

func TestWhatHoldsOnlyForSomeSignsDoesNotCancel(t *testing.T) {
	for _, text := range []string{
		"sqrt(x^2) - x", "(x^2)^1.5 - x^3", "sqrt((x - y)^2) - x + y", "(x^66)^0.5 - x^33", "sqrt(x^2 * y^2) - x * y",
		"exp(log(x^2) / 2) - x", "abs(x * y) - x * y", "sqrt(1 - cos(x)^2) - sin(x)", "min(x, max(y, z)) - min(x, min(y, z))",
	} {
		g := autodiff.NewGraph()
		for k, form := range forms(onBox(g, anySign), parse(t, g, text)) {
			if form == autodiff.Zero {
				t.Errorf("form %d of %s is zero", k, text)
			}
		}
	}
}

func TestASmallPerturbationLeavesLittle(t *testing.T) {
	for _, text := range []string{
		"cos(x - y) - 1.001 * cos(y - x)", "(x + y)^2 - x^2 - 2.001 * x * y - y^2", "x / (x + y) + 1.001 * y / (x + y) - 1",
		"sigmoid(x - y) + sigmoid(y - x) - 1 + 0.001 * z", "0.1 * 3 * x * y - 0.3 * y * x",
	} {
		g := autodiff.NewGraph()
		s := onBox(g, positive)
		if rest := s.enclose(s.Simplify(parse(t, g, text)), 0); rest.Magnitude() > 0.01 || rest.Magnitude() == 0 {
			t.Errorf("%s leaves %v", text, rest)
		}
	}
}
