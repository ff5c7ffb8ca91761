package dsl

// Type is the type of an expression.
type Type int

// The types.
const (
	TypeNumber Type = iota + 1 // an integer label is one too
	TypeCondition
	TypeLabel // any member of a set
	TypeText
	TypeSet
	TypeNetwork
	TypeData   // what read returns: a network, a set or a column, as its place demands
	TypeRecord // of an option: a [Record] written in place
	TypeTexts  // of an option: a text, or a [List] of texts written in place
)

// Builtin describes a built-in name to the checker.
type Builtin struct {
	Name       string
	Parameters []Parameter // nil for a constant such as pi
	Optional   int         // how many of the last Parameters may be left out
	Variadic   bool        // the last Parameter may be repeated
	Options    []Parameter // named arguments
	Result     Type
	Smooth     bool // its arguments may depend on actions
	Reduces    bool // it takes (expr for j in S); with nil Parameters, only that
	Infinite   bool // it may stand only as an end of an interval
	Steps      bool // it jumps as its arguments change
	Random     bool // it may stand only in a param or network statement
}

// Parameter is an argument of a Builtin.
type Parameter struct {
	Name string
	Type Type
}
