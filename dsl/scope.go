package dsl

import (
	"maps"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/alphagame/alphagame/internal/base/text"
)

// entity is what the checker knows of a declared name.
type entity struct {
	symbol    *Symbol
	value                // of the name, of one of its entries, or of a call
	indices   int        // how many it takes
	arguments []argument // of a let function
	builtin   *Builtin
	depth     int // of its definition with every name expanded
	used      bool
	hidden    *entity // what the name meant before
}

// argument sums up how a function's body uses one argument, so that a call is checked without visiting the body.
type argument struct {
	name    string
	fixedAs string // the role, if any, in which it must not depend on an action
	numeric bool   // it is used as a number
}

// declare adds a name for the rest of the file.
func (c *checker) declare(e *entity) {
	name := e.symbol.Name
	if earlier := c.names[name]; earlier != nil && earlier.builtin == nil {
		if !c.full() {
			c.report(problem(e.symbol, "%s is already declared", name).
				withHint("it is %s from line %d; choose another name", kindNouns[earlier.symbol.Kind], c.line(earlier.symbol)))
		}
		earlier.typ = typeUnknown // later uses may mean either
		return
	}
	e.hidden, c.names[name] = c.names[name], e
}

// bind adds an index or argument until the scope that began at the mark is closed.
func (c *checker) bind(symbol *Symbol, d dependence, mark int) {
	earlier := c.names[symbol.Name]
	switch {
	case earlier == nil:
	case slices.Contains(c.locals[mark:], earlier):
		c.report(problem(symbol, "%s is declared twice here", symbol.Name).withHint("give each its own name"))
	case earlier.symbol.Kind == KindIndex:
		c.warn(problem(symbol, "this %s hides the index %[1]s outside it", symbol.Name).
			withHint("give it another name, so that both can be used"))
	}
	e := &entity{symbol: symbol, value: value{TypeLabel, d}, hidden: earlier}
	c.names[symbol.Name], c.locals = e, append(c.locals, e)
}

// bindAll checks binders and adds their indices. Each set may use the indices before it.
func (c *checker) bindAll(binders []Binder) {
	mark := len(c.locals)
	for _, binder := range binders {
		c.set(binder.Set)
		if binder.Index != nil {
			c.bind(binder.Index, dependence{}, mark)
		}
	}
}

func (c *checker) closeScope(mark int) {
	for _, e := range slices.Backward(c.locals[mark:]) {
		if e.hidden == nil {
			delete(c.names, e.symbol.Name)
		} else {
			c.names[e.symbol.Name] = e.hidden
		}
	}
	c.locals = c.locals[:mark]
}

// resolve sets the Symbol of name. It returns nil if the name is unknown or its declaration was at fault.
func (c *checker) resolve(name *Name) *entity {
	e := c.names[name.Name]
	if e == nil {
		if !c.unknown[name.Name] && !c.full() {
			c.unknown[name.Name] = true
			c.report(c.explainUnknown(name))
		}
		return nil
	}
	name.Symbol, e.used = e.symbol, true
	if e.typ == typeUnknown {
		return nil
	}
	c.deepest = max(c.deepest, c.depth+e.depth)
	return e
}

// resolveIndexed is resolve for a name with indices, which may be the family being defined. A built-in of the same
// name keeps its other uses there, as in let max[i in P] = max(a[i], 0).
func (c *checker) resolveIndexed(name *Name) *entity {
	declared := c.names[name.Name]
	if c.family == nil || c.family.symbol.Name != name.Name || declared != nil && declared.builtin == nil {
		return c.resolve(name)
	}
	name.Symbol, c.family.used = c.family.symbol, true
	return c.family
}

func (c *checker) explainUnknown(name *Name) Diagnostic {
	word := c.excerpt(name)
	for _, symbol := range declaredSymbols(c.file) {
		switch current := c.statement.Where(); {
		case symbol.Name != name.Name:
		case current.Start <= symbol.Start && symbol.Start < current.End:
			return problem(name, "%s is used in its own definition", word).
				withHint("a definition can use only the names declared before it, and a let family its own entries, as in s[t - 1]")
		default:
			return problem(name, "%s is used before it is declared", word).
				withHint("move the declaration on line %d above this statement", c.line(symbol))
		}
	}
	return problem(name, "unknown name %s", word).withHint("%s", c.unknownHint(name))
}

func (c *checker) unknownHint(name *Name) string {
	word := name.Name
	if isSumWithSubscript(word) {
		return sumHint
	}
	if base, subscript, found := strings.Cut(word, "_"); found && c.names[base] != nil && c.names[base].indices > 0 {
		indices := strings.Split(subscript, "_")
		if len(indices) < c.names[base].indices && utf8.RuneCountInString(subscript) == c.names[base].indices {
			indices = strings.Split(subscript, "")
		}
		return "write indices in square brackets: " + base + "[" + strings.Join(indices, ", ") + "]"
	}
	nearest, _ := text.Nearest(word, c.knownNames())
	if hint := foreignNames[word]; hint != "" && (nearest == "" || c.names[nearest].builtin != nil) {
		return hint
	}
	if nearest != "" {
		return "did you mean " + nearest + "?"
	}
	if hint := c.joinedNamesHint(word); hint != "" {
		return hint
	}
	if c.inLabel == name || word == "i" || word == "j" {
		if utf8.RuneCountInString(word) > 1 {
			return `put a label from a data file in quotes: "` + word + `"`
		}
		return "an index must be bound, as in [" + word + " in P] after the declared name, or sum(… for " + word + " in P)"
	}
	if c.inText == name {
		return `put text in quotes: "` + word + `"`
	}
	return "declare it before its first use, with param or let"
}

// joinedNamesHint recognises two names written as one: xy for x * y, or ai for a[i].
func (c *checker) joinedNamesHint(word string) string {
	const longest = 40
	for i := range word[:min(len(word), longest)] {
		left, right := c.names[word[:i]], c.names[word[i:]]
		switch {
		case left == nil || left.builtin != nil:
		case left.indices == 1 && (right != nil && right.indices == 0 || numberLength(word[i:]) == len(word)-i):
			return "write indices in square brackets: " + word[:i] + "[" + word[i:] + "]"
		case right != nil && right.builtin == nil:
			return "to multiply, write " + word[:i] + " * " + word[i:]
		}
	}
	return ""
}

// knownNames returns the declared names and then the built-in ones, so that a tie favours the modeller's own.
func (c *checker) knownNames() []string {
	var declared, builtin []string
	for _, name := range slices.Sorted(maps.Keys(c.names)) {
		if c.names[name].builtin == nil {
			declared = append(declared, name)
		} else {
			builtin = append(builtin, name)
		}
	}
	return append(declared, builtin...)
}

func declaredSymbols(file *File) []*Symbol {
	var symbols []*Symbol
	for _, statement := range file.Statements {
		switch s := statement.(type) {
		case *Definition:
			if !s.IsEntry {
				symbols = append(symbols, s.Symbol)
			}
		case *Player:
			symbols = append(symbols, s.Symbol)
			for _, action := range s.Actions {
				symbols = append(symbols, action.Symbol)
			}
		case *Action:
			symbols = append(symbols, s.Symbol)
		}
	}
	return symbols
}
