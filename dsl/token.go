package dsl

import "slices"

type tokenKind int

const (
	tokenEnd tokenKind = iota
	tokenName
	tokenNumber
	tokenText
	tokenRow    // a whole list of plain numbers, which spares the grammar the cells of a large matrix
	tokenSymbol // punctuation, an operator or a reserved word
	tokenComment
	tokenUnclosedText
	tokenInvalid // a character that the language has no use for
)

type token struct {
	Span
	value  string // a name is in NFC and a symbol in ASCII; text keeps its quotes
	kind   tokenKind
	breaks int // line breaks since the token before; the start of the file counts as one
}

var (
	statementKeywords = []string{
		"param", "set", "network", "players", "player", "action", "let", "utility", "cost", "constraint", "welfare", "potential",
	}
	reservedWords = []string{"in", "for", "if", "then", "else", "and", "or", "not"}
)

// The binding strengths of the operators, loosest first.
const (
	precedenceOr = iota + 1
	precedenceAnd
	precedenceNot
	precedenceComparison
	precedenceRange
	precedenceSum
	precedenceProduct
	precedenceSign
	precedencePower
)

// precedence returns the binding strength of a binary operator, and 0 for anything else.
func precedence(operator string) int {
	switch operator {
	case "or":
		return precedenceOr
	case "and":
		return precedenceAnd
	case "==", "!=", "<", "<=", ">", ">=", "in":
		return precedenceComparison
	case "..":
		return precedenceRange
	case "+", "-":
		return precedenceSum
	case "*", "/":
		return precedenceProduct
	case "^":
		return precedencePower
	}
	return 0
}

func (t token) is(values ...string) bool { return slices.Contains(values, t.value) }
func (t token) opens() bool              { return t.is("(", "[", "{") }
func (t token) closes() bool             { return t.is(")", "]", "}") }
func (t token) isBinary() bool           { return precedence(t.value) > 0 }
func (t token) isKeyword() bool          { return t.is(statementKeywords...) }
func (t token) isReserved() bool         { return t.is(reservedWords...) }
func (t token) startsLine() bool         { return t.breaks > 0 }

func (t token) isAtom() bool {
	return t.kind == tokenName || t.kind == tokenNumber || t.kind == tokenText || t.kind == tokenRow
}

func (t token) startsOperand() bool { return t.isAtom() || t.opens() }
func (t token) endsOperand() bool   { return t.isAtom() || t.closes() }

// tokenAt returns tokens[i], or an end token if there is none.
func tokenAt(tokens []token, i int) token {
	if i < 0 || i >= len(tokens) {
		return token{}
	}
	return tokens[i]
}
