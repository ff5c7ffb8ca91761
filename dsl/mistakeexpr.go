package dsl

import (
	"fmt"
	"slices"
	"strings"
)

func (m mistake) missingOperand() Diagnostic {
	found, previous := m.found(), m.previous()
	switch {
	case found.is("if"):
		return problem(found, "an if within a larger expression needs parentheses").withHint("write (if … then … else …)")
	case previous.is("not") && tokenAt(m.tokens, m.at-2).endsOperand():
		return m.expected(`"in"`).withHint("write x not in S, or x != y")
	case previous.is(",") && m.inReduction():
		return m.expected("the name of an index").withHint(loopsHint)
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

func (m mistake) comesLater(word string) bool {
	return slices.ContainsFunc(m.tokens[m.at:], func(t token) bool { return t.is(word) })
}

// afterOperand explains a token that cannot follow a complete operand.
func (m mistake) afterOperand() Diagnostic {
	found := m.found()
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
	case found.is("=") && m.inStatement && m.tokens[0].is("constraint") && len(open) == 0:
		return problem(found, `unexpected "=" in a constraint`).withHint("write an equality with ==")
	case found.is("=") && bracket.is("{"):
		return problem(found, `unexpected "=" in braces`).withHint("to pair a column with a value, write {village: v}")
	case found.is("="):
		return problem(found, `unexpected "=" in an expression`).withHint("compare with ==")
	case found.is(":") && awaited == "":
		return problem(found, `unexpected ":"`).withHint("write a range as 1..n, and a sum as sum(a[j] for j in P)")
	case awaited != "" && (!found.startsOperand() || found.is("elif", "elseif", "otherwise") || !m.comesLater(awaited)):
		return m.expected(`"` + awaited + `"`).withHint("a choice has all three parts: if … then … else …")
	case found.startsOperand():
		return m.missingOperator(bracket)
	case found.is("for", "if") && m.inReduction():
		return problem(found, "unexpected %s", m.quoted(found)).
			withHint("a sum takes one filter, after the last for; join conditions with and")
	case found.is("if", "for") && m.inStatement && m.tokens[0].is("constraint") && len(open) == 0:
		return problem(found, "unexpected %s", m.quoted(found)).
			withHint("indices and their filter follow the name, as in constraint plant[i in P if i > 1]: …")
	case found.is("if", "else"):
		return problem(found, "unexpected %s", m.quoted(found)).
			withHint("write a choice as if c then x else y, and a filter as sum(a[j] for j in P if j != i)")
	case found.is("for"):
		return problem(found, `unexpected "for"`).
			withHint("write a sum as sum(a[j] for j in P if j != i), and a table as param c[i in P] = …")
	case inInterval && found.is(",", ")", "]"):
		return problem(found, "an interval has two bounds in square brackets").withHint("write [0, 1]; both ends belong to it")
	case found.is(",") && len(open) == 0:
		return problem(found, `unexpected ","`).withHint("write a decimal as 0.5, a list as [1, 2] and a set as {1, 2}")
	case found.is(",") && inHead:
		return m.expected(`"]"`).withHint("write %s", statementExamples[m.tokens[0].value])
	case found.closes() && len(open) == 0:
		return problem(found, "%s closes nothing", m.quoted(found))
	case found.kind == tokenEnd && len(open) > 0:
		return problem(bracket, "this %s is never closed", m.quoted(bracket)).withHint("add the missing %s", closers[bracket.value])
	case len(open) > 0:
		line, column := m.source.Position(bracket.Start)
		return m.expected(`"`+closers[bracket.value]+`"`).
			withHint("the %s at line %d, column %d is still open", bracket.value, line, column)
	}
	return problem(found, "unexpected %s", m.quoted(found))
}

// followsSumHead recognises the mistake in sum(j in P) a[j].
func (m mistake) followsSumHead() bool {
	if !m.previous().is(")") {
		return false
	}
	m.at--
	open := m.openBrackets()
	bracket := open[len(open)-1]
	return tokenAt(m.tokens, bracket-1).is("sum", "prod") && tokenAt(m.tokens, bracket+2).is("in")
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
	case isSumWithSubscript(previous.value) || previous.is("sum", "prod") || m.followsSumHead():
		return d.withHint(sumHint)
	case previous.kind == tokenName && found.is("{"):
		return d.withHint("write indices in square brackets, as in G[i, j], and arguments in round ones")
	case previous.is("log", "ln", "exp", "sqrt", "sin", "cos", "tan", "tanh"):
		return d.withHint("put the argument in round brackets, as in %s(x)", left)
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
