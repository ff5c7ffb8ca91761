package dsl

import (
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/runenames"

	"github.com/alphagame/alphagame/internal/base/text"
)

// mistake is the place where the grammar stopped. It is explained from the tokens around it, since the parser's
// own message names grammar rules and only one of the ways to go on.
type mistake struct {
	*reporter
	tokens      []token
	at          int  // the index of the token that does not fit; len(tokens) if one is missing
	complete    bool // the tokens before it are a whole statement or expression
	inStatement bool // as opposed to a lone expression
}

var statementExamples = map[string]string{
	"param":      "param c = 2, or param c[P] = [1, 2, 3]",
	"set":        "set K = 1..3",
	"network":    `network G = read("edges.csv")`,
	"players":    "players P = 1..n, or players P = {north, south}",
	"player":     "player alice: x in [0, 1], or player alice: x in [0, 1], y in [0, 2]",
	"action":     "action a[P] in [0, 1], or action q[P, M] in [0, 1]; for a single player, player alice: x in [0, 1]",
	"let":        "let Q = …, let z[i in P] = …, or let f(x) = …",
	"utility":    "utility[i in P] = …, or utility[alice] = …",
	"cost":       "cost[i in P] = … for players who minimise, or param cost = … for a constant",
	"constraint": "constraint room: x + y <= 1, or constraint plant[i in P]: made[i] <= cap[i]",
	"welfare":    "welfare = sum(a[i] for i in P)",
	"potential":  "potential = x * y - x^2 - y^2",
}

var closers = map[string]string{"(": ")", "[": "]", "{": "}"}

func (m mistake) found() token    { return tokenAt(m.tokens, m.at) }
func (m mistake) previous() token { return tokenAt(m.tokens, m.at-1) }

func (m mistake) explain() Diagnostic {
	found := m.found()
	switch {
	case found.kind == tokenUnclosedText:
		return problem(found, "this text has no closing quotation mark").withHint("text ends on the line where it starts")
	case found.kind == tokenInvalid || foreignSymbols[found.value] != "":
		return m.foreignSymbol()
	case m.inStatement && m.at == 0:
		return m.unknownStatement()
	case m.inStatement && m.inHead():
		return m.badHead()
	case m.previous().is("for"):
		return m.expected("the name of an index").withHint("write sum(a[j] for j in P)")
	case m.previous().kind == tokenName && tokenAt(m.tokens, m.at-2).is("for") && !found.is("in"):
		return m.expected(`"in"`).withHint("write for %s in P, or for %[1]s in 1..n", m.excerpt(m.previous()))
	case m.previous().kind == tokenName && tokenAt(m.tokens, m.at-2).is(",") && !found.is("in") && m.inReduction():
		return m.expected(`"in"`).withHint(loopsHint)
	case m.previous().endsOperand():
		return m.afterOperand()
	}
	return m.missingOperand()
}

// expected says what should have come in place of the token found.
func (m mistake) expected(what string) Diagnostic {
	found := m.found()
	switch {
	case len(m.tokens) == 0:
		return Diagnostic{Message: "expected " + what}
	case found.kind == tokenEnd:
		return problem(m.previous(), "expected %s after %s", what, m.quoted(m.previous()))
	}
	return problem(found, "expected %s, found %s", what, m.quoted(found))
}

func (m mistake) quoted(t token) string {
	if t.kind == tokenText {
		return m.excerpt(t)
	}
	return `"` + m.excerpt(t) + `"`
}

func (m mistake) foreignSymbol() Diagnostic {
	found := m.found()
	d := problem(found, "unexpected %s", m.quoted(found))
	r, _ := utf8.DecodeRuneInString(found.value)
	if r < ' ' || r > '~' {
		d = problem(found, "unexpected character %#U", r)
		if name := runenames.Name(r); name != "" && !strings.HasPrefix(name, "<") {
			d.Message += " (" + strings.ToLower(name) + ")"
		}
		d.Hint = "delete it, or type it again as plain text"
	}
	if power := slices.Index([]rune(superscripts), r); power >= 0 {
		return d.withHint("write a power with ^, as in x^%d", power)
	}
	if open := m.openBrackets(); found.is(".", "\\") && len(open) > 0 && tokenAt(m.tokens, open[len(open)-1]-1).is("read") {
		return d.withHint(`a file name goes in quotes, as in read("edges.csv")`)
	}
	if hint := foreignSymbols[found.value]; hint != "" {
		d.Hint = hint
	}
	return d
}

func (m mistake) intendedKeyword() string {
	if keyword := foreignKeywords[strings.ToLower(m.found().value)]; keyword != "" {
		return keyword
	}
	keyword, _ := text.Nearest(m.found().value, statementKeywords)
	if keyword == "cost" {
		return "" // costs = … more likely lacks its param
	}
	return keyword
}

func (m mistake) unknownStatement() Diagnostic {
	found := m.found()
	d := problem(found, "a statement cannot start with %s", m.quoted(found))
	if keyword := m.intendedKeyword(); keyword != "" {
		return d.withHint("did you mean %s? Write %s", keyword, statementExamples[keyword])
	}
	if found.kind == tokenName && tokenAt(m.tokens, m.at+1).is("=", "[", "(") {
		return d.withHint("write param %s for a constant, or let %[1]s for an expression", m.excerpt(found))
	}
	return d.withHint("a statement starts with %s", text.Either(statementKeywords))
}

// openBrackets returns the indices of the brackets still open at the mistake, outermost first.
func (m mistake) openBrackets() []int {
	var open []int
	for i, t := range m.tokens[:m.at] {
		if t.opens() {
			open = append(open, i)
		} else if t.closes() {
			open = open[:len(open)-1]
		}
	}
	return open
}

// inHead reports whether the mistake is in the fixed part of a statement, outside any expression.
func (m mistake) inHead() bool {
	open := m.openBrackets()
	if len(open) > 0 {
		return open[0] == 2 && m.tokens[2].is("(") && !m.tokens[1].is("[", "=")
	}
	depth, end := 0, "="
	if m.tokens[0].is("constraint") {
		end = ":"
	}
	for _, t := range m.tokens[:m.at] {
		switch {
		case t.opens():
			depth++
		case t.closes():
			depth--
		case depth == 0 && t.is(end):
			return false
		}
	}
	return true
}

func (m mistake) badHead() Diagnostic {
	keyword, found, previous := m.tokens[0], m.found(), m.previous()
	what := `"="`
	switch {
	case m.complete && keyword.is("player") && found.kind == tokenName:
		what = `"," between actions`
	case m.complete:
		what = "the end of the statement"
	case keyword.is("utility", "cost") && m.at == 1, keyword.is("action") && m.at == 2, previous.is("in"):
		what = `"["`
	case keyword.is("welfare", "potential"):
	case m.at == 1 || previous.is(":", "(", ","):
		if found.isReserved() {
			return problem(found, "%s is a reserved word and cannot be a name", m.quoted(found))
		}
		if found.kind == tokenNumber {
			return m.expected("a name").withHint("a name starts with a letter, as in firm1; write %s", statementExamples[keyword.value])
		}
		what = "a name"
	case len(m.openBrackets()) > 0:
		what = `"," or ")"`
	case keyword.is("constraint") && m.at > 2 && previous.is("on"):
		what = "a player"
	case keyword.is("player") && m.at == 2, keyword.is("constraint"):
		what = `":"`
	case keyword.is("player", "action"):
		what = `"in"`
	}
	return m.expected(what).withHint("write %s", statementExamples[keyword.value])
}
