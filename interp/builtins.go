package interp

import (
	"math"
	"sync"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp/network"
)

// function is a built-in name. A Smooth one is an operation of package autodiff; the others have run.
type function struct {
	dsl.Builtin
	op  autodiff.Op
	run func(c *compiler, at *node) value
}

// builtins lists every built-in name. Smooth functions, generators and transforms come from their own tables.
func builtins() []*function {
	set, graph := dsl.Parameter{Name: "S", Type: dsl.TypeSet}, dsl.Parameter{Name: "G", Type: dsl.TypeNetwork}
	all := []*function{
		constant("pi", dsl.TypeNumber, numeric(math.Pi)),
		{
			Builtin: dsl.Builtin{Name: "inf", Result: dsl.TypeNumber, Infinite: true},
			run:     func(*compiler, *node) value { return numeric(math.Inf(1)) },
		},
		constant("true", dsl.TypeCondition, truth(true)),
		constant("false", dsl.TypeCondition, truth(false)),
		reducer("sum"), reducer("prod"), reducer("mean"),
		rounding("floor", math.Floor), rounding("ceil", math.Ceil), rounding("round", math.Round),
		{Builtin: dsl.Builtin{Name: "mod", Parameters: numbers("x", "m"), Result: dsl.TypeNumber, Steps: true}, run: (*compiler).mod},
		{Builtin: dsl.Builtin{Name: "uniform", Parameters: numbers("low", "high"), Result: dsl.TypeNumber, Random: true}, run: (*compiler).uniform},
		{Builtin: dsl.Builtin{Name: "normal", Parameters: numbers("mean", "deviation"), Result: dsl.TypeNumber, Random: true}, run: (*compiler).normal},
		{
			Builtin: dsl.Builtin{Name: "size", Parameters: []dsl.Parameter{set}, Result: dsl.TypeNumber},
			run:     func(c *compiler, at *node) value { return numeric(float64(c.set(at.args[0]).size())) },
		},
		{
			Builtin: dsl.Builtin{Name: "nodes", Parameters: []dsl.Parameter{graph}, Result: dsl.TypeSet},
			run:     func(c *compiler, at *node) value { return wholeSet(c.network(at.args[0]).Nodes) },
		},
		{
			Builtin: dsl.Builtin{Name: neighbors, Parameters: []dsl.Parameter{graph, {Name: "i", Type: dsl.TypeLabel}}, Result: dsl.TypeSet},
			run:     (*compiler).neighbors,
		},
		{
			Builtin: dsl.Builtin{Name: "remove", Parameters: []dsl.Parameter{graph, {Name: "k", Type: dsl.TypeLabel}}, Result: dsl.TypeNetwork},
			run:     (*compiler).remove,
		},
		{Builtin: dsl.Builtin{Name: "spectral_radius", Parameters: []dsl.Parameter{graph}, Result: dsl.TypeNumber}, run: (*compiler).spectralRadius},
		{Builtin: dsl.Builtin{Name: "read", Parameters: []dsl.Parameter{{Name: "path", Type: dsl.TypeText}}, Options: readOptions, Result: dsl.TypeData}},
	}
	for _, op := range autodiff.Functions() {
		pairwise := op.Arity() == 2
		all = append(all, &function{op: op, Builtin: dsl.Builtin{
			Name: op.String(), Parameters: numbers("x", "y")[:op.Arity()], Result: dsl.TypeNumber,
			Smooth: true, Variadic: pairwise, Reduces: pairwise,
		}})
	}
	for _, g := range network.Generators {
		all = append(all, &function{
			Builtin: dsl.Builtin{Name: g.Name, Parameters: numbers(g.Parameters...), Optional: g.Optional, Result: dsl.TypeNetwork, Random: true},
			run:     func(c *compiler, at *node) value { return c.generate(g, at) },
		})
	}
	for _, t := range network.Transforms {
		all = append(all, &function{
			Builtin: dsl.Builtin{Name: t.Name, Parameters: []dsl.Parameter{graph}, Result: dsl.TypeNetwork},
			run: func(c *compiler, at *node) value {
				return value{object: c.transform(at, c.network(at.args[0]), t.Apply)}
			},
		})
	}
	return all
}

const neighbors = "neighbors"

var builtinsByName struct {
	sync.Once
	functions map[string]*function
}

func functions() map[string]*function {
	builtinsByName.Do(func() {
		builtinsByName.functions = map[string]*function{}
		for _, f := range builtins() {
			builtinsByName.functions[f.Name] = f
		}
	})
	return builtinsByName.functions
}

func signatures() (all []dsl.Builtin) {
	for _, f := range builtins() {
		all = append(all, f.Builtin)
	}
	return all
}

func numbers(names ...string) (parameters []dsl.Parameter) {
	for _, name := range names {
		parameters = append(parameters, dsl.Parameter{Name: name, Type: dsl.TypeNumber})
	}
	return parameters
}

func constant(name string, result dsl.Type, v value) *function {
	return &function{Builtin: dsl.Builtin{Name: name, Result: result}, run: func(*compiler, *node) value { return v }}
}

func reducer(name string) *function {
	return &function{Builtin: dsl.Builtin{Name: name, Result: dsl.TypeNumber, Smooth: true, Reduces: true}}
}

func rounding(name string, round func(float64) float64) *function {
	return &function{
		Builtin: dsl.Builtin{Name: name, Parameters: numbers("x"), Result: dsl.TypeNumber, Steps: true},
		run:     func(c *compiler, at *node) value { return numeric(round(c.number(at.args[0]))) },
	}
}

// mod has the sign of the modulus, so that mod(i - 2, n) + 1 steps backwards round a ring.
func (c *compiler) mod(at *node) value {
	x, modulus := c.number(at.args[0]), c.number(at.args[1])
	rest := math.Mod(x, modulus)
	if rest != 0 && (rest < 0) != (modulus < 0) {
		rest += modulus
	}
	return c.finite(at, rest, x, modulus)
}

func (c *compiler) uniform(at *node) value {
	low, high := c.number(at.args[0]), c.number(at.args[1])
	if low > high {
		c.fail(at, "write the lower end first", "uniform(%g, %g) draws from an empty interval", low, high)
	}
	return c.finite(at, low+float64((high-low)*c.random.Float64()), low, high)
}

func (c *compiler) normal(at *node) value {
	mean, deviation := c.number(at.args[0]), c.number(at.args[1])
	if deviation < 0 {
		c.fail(at, "", "the standard deviation, %g, is negative", deviation)
	}
	return c.finite(at, mean+float64(deviation*c.random.NormFloat64()), mean, deviation)
}

func (c *compiler) neighbors(at *node) value {
	g := c.network(at.args[0])
	row := c.nodeOf(at, g, at.args[1])
	return value{object: &set{labels: g.Nodes, picks: g.Column[g.Start[row]:g.Start[row+1]]}}
}

func (c *compiler) generate(g network.Generator, at *node) value {
	args := make([][]float64, len(at.args))
	for k, arg := range at.args {
		if items, isList := c.evaluate(arg).object.(*list); isList {
			args[k] = c.numbersOf(arg, items)
		} else {
			args[k] = []float64{c.number(arg)}
		}
	}
	ctx, random := c.ctx, c.random
	return value{object: c.build(at, func() (*network.Network, error) { return g.Generate(ctx, random, args) })}
}
