package dsl

import "strings"

// testBuiltins is a table like the one that the compiler passes to Check.
func testBuiltins() []Builtin {
	x, g := Parameter{"x", TypeNumber}, Parameter{"G", TypeNetwork}
	var all []Builtin
	add := func(names string, b Builtin) {
		for b.Name = range strings.FieldsSeq(names) {
			all = append(all, b)
		}
	}
	add("pi", Builtin{Result: TypeNumber})
	add("inf", Builtin{Result: TypeNumber, Infinite: true})
	add("true false", Builtin{Result: TypeCondition})
	add("exp log log1p sqrt sin cos tan atan sinh cosh tanh erf sigmoid softplus abs",
		Builtin{Parameters: []Parameter{x}, Result: TypeNumber, Smooth: true})
	add("min max", Builtin{Parameters: []Parameter{x, {"y", TypeNumber}}, Variadic: true, Result: TypeNumber, Smooth: true, Reduces: true})
	add("sum prod mean", Builtin{Result: TypeNumber, Smooth: true, Reduces: true})
	add("floor ceil round", Builtin{Parameters: []Parameter{x}, Result: TypeNumber})
	add("mod", Builtin{Parameters: []Parameter{x, {"y", TypeNumber}}, Result: TypeNumber})
	add("uniform normal", Builtin{Parameters: []Parameter{x, {"y", TypeNumber}}, Result: TypeNumber, Random: true})
	add("size", Builtin{Parameters: []Parameter{{"S", TypeSet}}, Result: TypeNumber})
	add("nodes", Builtin{Parameters: []Parameter{g}, Result: TypeSet})
	add("neighbors", Builtin{Parameters: []Parameter{g, {"i", TypeLabel}}, Result: TypeSet})
	add("read", Builtin{Parameters: []Parameter{{"path", TypeText}}, Result: TypeData, Options: []Parameter{
		{"column", TypeText}, {"key", TypeTexts}, {"directed", TypeCondition}, {"nodes", TypeSet}, {"where", TypeRecord},
	}})
	add("ring complete star erdos_renyi signed_complete block_model small_world", Builtin{
		Parameters: []Parameter{{"n", TypeNumber}, {"p", TypeNumber}, {"q", TypeNumber}}, Optional: 2, Result: TypeNetwork, Random: true,
	})
	add("transpose symmetrize row_normalize without_loops", Builtin{Parameters: []Parameter{g}, Result: TypeNetwork})
	return all
}
