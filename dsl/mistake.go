package dsl

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/runenames"

	"github.com/alphagame/alphagame/internal/spell"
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
	"param":   "param c = 2, or param c[P] = [1, 2, 3]",
	"set":     "set K = 1..3",
	"network": `network G = read("edges.csv")`,
	"players": "players P = 1..n, or players P = {north, south}",
	"player":  "player alice: x in [0, 1]",
	"action":  "action a[P] in [0, 1]; for a single player, player alice: x in [0, 1]",
	"let":     "let Q = …, let z[i in P] = …, or let f(x) = …",
	"utility": "utility[i in P] = …, or utility[alice] = …",
	"welfare": "welfare = sum(a[i] for i in P)",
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
	case m.inStatement && (m.at == 0 || m.complete && m.looksLikeStatement()):
		return m.unknownStatement()
	case m.inStatement && m.inHead():
		return m.badHead()
	case m.previous().is("for"):
		return m.expected("the name of an index").withHint("write sum(a[j] for j in P)")
	case m.previous().kind == tokenName && tokenAt(m.tokens, m.at-2).is("for") && !found.is("in"):
		return m.expected("in").withHint("write for %s in P, or for %[1]s in 1..n", m.excerpt(m.previous()))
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
	if hint := foreignSymbols[found.value]; hint != "" {
		d.Hint = hint
	}
	return d
}

// looksLikeStatement tells a new line that lacks its keyword from one that lacks an operator.
func (m mistake) looksLikeStatement() bool {
	found := m.found()
	if found.kind != tokenName || !found.startsLine() {
		return false
	}
	for _, t := range m.tokens[m.at+1:] {
		if t.startsLine() {
			break
		}
		if t.is("=", ":", "in", ":=") {
			return true
		}
	}
	return tokenAt(m.tokens, m.at+1).kind == tokenName || m.intendedKeyword() != ""
}

func (m mistake) intendedKeyword() string {
	if keyword := foreignKeywords[strings.ToLower(m.found().value)]; keyword != "" {
		return keyword
	}
	keyword, _ := spell.Nearest(m.found().value, statementKeywords)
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
	return d.withHint("a statement starts with %s", listWords(statementKeywords, "or"))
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
	depth := 0
	for _, t := range m.tokens[:m.at] {
		switch {
		case t.opens():
			depth++
		case t.closes():
			depth--
		case depth == 0 && t.is("="):
			return false
		}
	}
	return true
}

func (m mistake) badHead() Diagnostic {
	keyword, found, previous := m.tokens[0], m.found(), m.previous()
	what := `"="`
	switch {
	case m.complete:
		what = "the end of the statement"
	case keyword.is("utility") && m.at == 1, keyword.is("action") && m.at == 2, previous.is("in"):
		what = `"["`
	case keyword.is("welfare"):
	case m.at == 1 || previous.is(":", "(", ","):
		if found.isReserved() {
			return problem(found, "%s is a reserved word and cannot be a name", m.quoted(found))
		}
		what = "a name"
	case len(m.openBrackets()) > 0:
		what = `"," or ")"`
	case keyword.is("player") && m.at == 2:
		what = `":"`
	case keyword.is("player", "action"):
		what = `"in"`
	}
	return m.expected(what).withHint("write %s", statementExamples[keyword.value])
}

func (m mistake) missingOperand() Diagnostic {
	found, previous := m.found(), m.previous()
	switch {
	case found.is("if"):
		return problem(found, "an if within a larger expression needs parentheses").withHint("write (if … then … else …)")
	case previous.is("not") && tokenAt(m.tokens, m.at-2).endsOperand():
		return m.expected(`"in"`).withHint("write x not in S, or x != y")
	case previous.is(",") && m.inReduction():
		return m.expected("the name of an index").withHint("write sum(… for j in P, k in K)")
	}
	return m.expected("a number, a name or an expression")
}

// enclosing returns the tokens from the innermost open bracket to the mistake. Of a closed pair it keeps the end.
func (m mistake) enclosing() []token {
	var tokens []token
	depth := 0
	for _, t := range slices.Backward(m.tokens[:m.at]) {
		if depth == 0 {
			tokens = append(tokens, t)
		}
		if t.closes() {
			depth++
		}
		if t.opens() {
			if depth--; depth < 0 {
				break
			}
		}
	}
	slices.Reverse(tokens)
	return tokens
}

func (m mistake) inReduction() bool {
	return slices.ContainsFunc(m.enclosing(), func(t token) bool { return t.is("for") })
}

// awaited returns "then" or "else" if the innermost unfinished if waits for it.
func (m mistake) awaited() string {
	pending := []string{""}
	var previous token
	for _, t := range m.enclosing() {
		switch {
		case t.is("if") && !previous.endsOperand(): // the if of a filter follows an operand
			pending = append(pending, "else", "then")
		case t.is(pending[len(pending)-1]):
			pending = pending[:len(pending)-1]
		}
		previous = t
	}
	return pending[len(pending)-1]
}

// afterOperand explains a token that cannot follow a complete operand.
func (m mistake) afterOperand() Diagnostic {
	found, previous := m.found(), m.previous()
	open := m.openBrackets()
	var bracket token
	if len(open) > 0 {
		bracket = m.tokens[open[len(open)-1]]
	}
	inHead := m.inStatement && len(open) == 1 && open[0] <= 2 && !m.tokens[1].is("=")
	inInterval := m.inStatement && len(open) == 1 && m.tokens[open[0]-1].is("in") && m.tokens[0].is("action", "player")
	awaited := m.awaited()
	switch {
	case found.is("=") && inHead:
		return m.expected(`"]"`).withHint("write %s", statementExamples[m.tokens[0].value])
	case found.is("="):
		return problem(found, `unexpected "=" in an expression`).withHint("compare with ==")
	case found.is(":") && awaited == "":
		return problem(found, `unexpected ":"`).withHint("write a range as 1..n, and a sum as sum(a[j] for j in P)")
	case awaited != "" && !found.startsOperand() || awaited == "then" || awaited == "else" && found.is("elif", "elseif", "otherwise"):
		return m.expected(`"` + awaited + `"`).withHint("a choice has all three parts: if … then … else …")
	case found.startsOperand():
		return m.missingOperator(bracket)
	case found.is("if", "else"):
		return problem(found, "unexpected %s", m.quoted(found)).
			withHint("write a choice as if c then x else y, and a filter as sum(a[j] for j in P if j != i)")
	case found.is("for"):
		return problem(found, `unexpected "for"`).
			withHint("write a sum as sum(a[j] for j in P if j != i), and a table as param c[i in P] = …")
	case inInterval && found.is(",", ")", "]"):
		return problem(found, "an interval has two bounds in square brackets").withHint("write [0, 1]; both ends belong to it")
	case found.is(",") && len(open) == 0 && previous.kind == tokenNumber:
		return problem(found, `unexpected ","`).withHint("write a decimal as 0.5, a list as [1, 2] and a set as {1, 2}")
	case found.is(",") && inHead:
		return m.expected(`"]"`).withHint("write %s", statementExamples[m.tokens[0].value])
	case found.closes() && len(open) == 0:
		return problem(found, "%s closes nothing", m.quoted(found))
	case found.kind == tokenEnd && len(open) > 0:
		return problem(bracket, "this %s is never closed", m.quoted(bracket)).withHint("add the missing %s", closers[bracket.value])
	case found.is(closers[bracket.value]) && m.inReduction():
		return m.expected(`"in"`).withHint("write sum(… for j in P, k in K)")
	case len(open) > 0:
		line, column := m.source.Position(bracket.Start)
		return m.expected(`"`+closers[bracket.value]+`"`).
			withHint("the %s at line %d, column %d is still open", bracket.value, line, column)
	}
	return problem(found, "unexpected %s", m.quoted(found))
}

// missingOperator explains two operands side by side, within the given bracket if there is one.
func (m mistake) missingOperator(bracket token) Diagnostic {
	found, previous := m.found(), m.previous()
	left, right := m.excerpt(previous), m.excerpt(found)
	d := problem(found, "missing operator between %s and %s", m.quoted(previous), m.quoted(found))
	listed := bracket.is("[", "{") && (found.kind != tokenName || bracket.is("{")) && !found.is("(")
	switch {
	case previous.is("]") && found.is("[") && previous.End == found.Start && !listed:
		return d.withHint("put all indices in one pair of brackets, as in G[i, j]")
	case foreignWords[found.value] != "":
		return d.withHint("%s", foreignWords[found.value])
	case previous.kind == tokenName && isSumWithSubscript(previous.value):
		return d.withHint(sumHint)
	case previous.kind == tokenName && strings.HasSuffix(previous.value, "_") && found.is("{"):
		return d.withHint("write indices in square brackets, as in G[i, j]")
	case previous.kind == tokenNumber && previous.End == found.Start && strings.HasPrefix(found.value, "_"):
		return d.withHint("write a number without separators, as in 10000 or 1e4")
	case listed || found.kind == tokenText || previous.kind == tokenText:
		d.Message = fmt.Sprintf("missing comma or operator between %s and %s", m.quoted(previous), m.quoted(found))
		return d.withHint("separate items with commas, multiply with *, and put a label with spaces in quotes")
	case previous.isAtom() && found.isAtom():
		return d.withHint("to multiply, write %s * %s", left, right)
	}
	return d.withHint("to multiply, write * between them")
}
