package dsl

import "fmt"

// The limits on a file. They bound the time, memory and stack of every pass over the tree.
const (
	maxFileSize      = 8 << 20
	maxTokens        = 250_000 // with comments; a row of plain numbers is one token
	maxBrackets      = 200     // open at once
	maxOperators     = 10_000  // on any path from a statement down to a leaf
	maxExpandedDepth = 50_000  // of an expression with every name replaced by its definition
	maxLocals        = 32      // indices or arguments declared in one place
	maxErrors        = 20
	maxWarnings      = 20
)

const dataFileHint = `keep large tables and networks in data files, and load them with read("file.csv")`

// checkDepth refuses a statement that is nested too deeply. It works on tokens because the parser recurses,
// and a stack overflow cannot be caught. Counting every operator between two commas overestimates the depth.
func checkDepth(tokens []token) *Diagnostic {
	type level struct{ operators, inner, deepest int }
	levels := []level{{}}
	open := 0 // operators of all open levels
	for _, t := range tokens {
		top := &levels[len(levels)-1]
		switch {
		case t.opens():
			if len(levels) > maxBrackets {
				return &Diagnostic{
					Span:    t.Span,
					Message: fmt.Sprintf("brackets are nested too deeply: the limit is %d levels", maxBrackets),
					Hint:    "name the inner parts with let",
				}
			}
			levels = append(levels, level{})
			continue
		case t.closes() && len(levels) > 1:
			depth := max(top.deepest, top.operators+top.inner)
			open -= top.operators
			levels = levels[:len(levels)-1]
			top = &levels[len(levels)-1]
			top.inner = max(top.inner, depth)
		case t.is(","):
			open -= top.operators
			*top = level{deepest: max(top.deepest, top.operators+top.inner)}
		case t.is("if", "not") || t.isBinary():
			top.operators++
			open++
		}
		if open+top.inner > maxOperators {
			return &Diagnostic{
				Span:    t.Span,
				Message: fmt.Sprintf("the expression is too long or nested too deeply: the limit is %d operators", maxOperators),
				Hint:    "write a long sum as sum(… for j in S), and a long choice as a table",
			}
		}
	}
	return nil
}
