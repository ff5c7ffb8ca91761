package dsl

// File is a parsed .game file. After [Check], every name in it is resolved.
type File struct {
	Source     *Source
	Statements []Statement
}

// Node is any part of the tree.
type Node interface{ Where() Span }

// Statement is one declaration: [*Definition], [*Player], [*Action], [*Constraint], [*Utility],
// [*Welfare] or [*Potential].
type Statement interface {
	Node
	statement()
}

// Definition is a param, set, network, players or let statement. Symbol.Kind says which.
type Definition struct {
	Span
	Symbol    *Symbol
	Domain    []Binder  // c[P], c[i in P, j in P]
	Arguments []*Symbol // let f(x, y)
	Value     Expr
	Recursive bool // set by Check for a let family that uses its own entries
	Numeric   bool // set by Check for a table that is read and used as numbers, so that text in its file is a mistake

	// Check sets these for a table that is followed by statements such as param b[3] = 0.5, and for those statements.
	// The Set of each of their binders is a label.
	Entries []*Definition
	IsEntry bool
}

// Player declares one player with its actions: player alice: x in [0, 1], y in [0, 2].
type Player struct {
	Span
	Symbol  *Symbol
	Actions []Choice
}

// Choice is one action of a [Player].
type Choice struct {
	Span
	Symbol       *Symbol
	Lower, Upper Expr
}

// Action declares actions for the players of a group: action q[i in P, m in M if sells[i, m] != 0] in [0, cap[i]].
type Action struct {
	Span
	Symbol       *Symbol
	Domain       []Binder // the first runs over the owners
	Filter       Expr     // nil if every entry exists
	Lower, Upper Expr
}

// Constraint limits the actions: constraint fits[i in P] on i: load <= buffer.
type Constraint struct {
	Span
	Symbol *Symbol
	Domain []Binder
	Filter Expr // nil if every entry exists
	On     Expr // the one player that it binds; nil for all whose actions it holds
	Left   Expr
	Op     string // <=, >= or ==
	Right  Expr
}

// Utility gives the utility of each player in Domain, or of the one that Who names.
type Utility struct {
	Span
	Domain *Binder // utility[i in P] and utility[P]
	Who    Expr    // utility[alice], utility[1], utility["New York"]
	Cost   bool    // it is written cost[…], and the utility is the negative of Value
	Value  Expr
}

// Welfare replaces the sum of utilities as the measure of welfare.
type Welfare struct {
	Span
	Value Expr
}

// Potential declares the game's own φ, in place of the integral.
type Potential struct {
	Span
	Value Expr
}

// Binder is "i in S", or a bare "S" with a nil Index.
type Binder struct {
	Span
	Index *Symbol
	Set   Expr
}

// Symbol is a declared name. Its Span is that of the name where it is declared.
type Symbol struct {
	Span
	Name string
	Kind Kind
}

// Kind says what a name stands for.
type Kind int

// The kinds of name.
const (
	KindParam      Kind = iota + 1
	KindSet             // set K = …
	KindNetwork         // network G = …
	KindPlayers         // players P = …
	KindPlayer          // player alice: …
	KindAction          // of a group or of a single player
	KindLet             // a named expression, family or function
	KindIndex           // bound by a Binder
	KindArgument        // of a let function
	KindLabel           // a bare word in braces
	KindBuiltin         // one of the Builtins given to Check
	KindConstraint      // no expression can refer to one
	KindUtility         // utility[i] in an expression
)

// Expr is an expression.
type Expr interface {
	Node
	expr()
}

// Number is a numeric literal.
type Number struct {
	Span
	Value float64
}

// Text is a quoted string.
type Text struct {
	Span
	Value string
}

// Name is a use of a name. Check sets Symbol.
type Name struct {
	Span
	Name   string
	Symbol *Symbol
}

// Index is a[i] or G[i, j].
type Index struct {
	Span
	Base    *Name
	Indices []Expr
}

// Call is f(x, y) or read(path, column = "cost").
type Call struct {
	Span
	Function  *Name
	Arguments []Expr
	Options   []Option
}

// Option is a named argument of a call, or a field of a record.
type Option struct {
	Span
	Name  string
	Value Expr
}

// Reduction is sum(Body for j in S if Filter), and likewise prod, mean, min and max.
type Reduction struct {
	Span
	Function *Name
	Body     Expr
	Binders  []Binder // "for j in S for k in T" or "for j in S, k in T", outermost first
	Filter   Expr     // nil if there is none
}

// Unary is "-" or "not" applied to X.
type Unary struct {
	Span
	Op string
	X  Expr
}

// Binary is X Op Y, where Op is one of or and == != < <= > >= .. + - * / ^.
type Binary struct {
	Span
	Op   string
	X, Y Expr
}

// If is "if Condition then Then else Else".
type If struct {
	Span
	Condition, Then, Else Expr
}

// List is [1, 2, 3]. A matrix is a List of Lists.
type List struct {
	Span
	Items []Expr
}

// Braces is a set written out: {north, "New York", 3}.
type Braces struct {
	Span
	Items []Expr
}

// Record pairs keys with labels, as the value of an option: {village: v, "survey year": 2020}.
type Record struct {
	Span
	Fields []Option
}

func (*Definition) statement() {}
func (*Player) statement()     {}
func (*Action) statement()     {}
func (*Constraint) statement() {}
func (*Utility) statement()    {}
func (*Welfare) statement()    {}
func (*Potential) statement()  {}

func (*Number) expr()    {}
func (*Text) expr()      {}
func (*Name) expr()      {}
func (*Index) expr()     {}
func (*Call) expr()      {}
func (*Reduction) expr() {}
func (*Unary) expr()     {}
func (*Binary) expr()    {}
func (*If) expr()        {}
func (*List) expr()      {}
func (*Braces) expr()    {}
func (*Record) expr()    {}
