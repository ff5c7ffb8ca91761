package dsl

// splitStatements cuts tokens where a statement starts, so that an error in one does not hide those in the next.
func splitStatements(tokens []token) [][]token {
	var statements [][]token
	start, depth := 0, 0
	for i, t := range tokens {
		isDeclaredName := i == start+1 && tokens[start].isKeyword()
		afterOperand := tokenAt(tokens, i-1).endsOperand() && !isDeclaredName
		switch {
		case i == 0:
		case isDeclaredName && t.is("cost", "potential"): // "param", then "cost[P] = …" on the next line
		case tokens[start].is("constraint") && (t.is("on") || tokens[i-1].is("on") && tokenAt(tokens, i+1).is(":")):
		case startsStatement(tokens[i:], afterOperand, depth > 0):
			statements = append(statements, tokens[start:i])
			start, depth = i, 0
		}
		if t.opens() {
			depth++
		} else if t.closes() {
			depth--
		}
	}
	if len(tokens) > 0 {
		statements = append(statements, tokens[start:])
	}
	return statements
}

// startsStatement has work to do because statement keywords are not reserved: "set" may be a parameter.
// But no name follows an operand within an expression, so a keyword there starts a statement. After an unfinished
// statement, one starts at a keyword that begins its line and has the right tokens behind it.
func startsStatement(tokens []token, afterOperand, inBrackets bool) bool {
	switch t := tokens[0]; {
	case !t.isKeyword():
		return afterOperand && !inBrackets && lacksKeyword(tokens)
	case afterOperand && t.is("cost"): // a common name, so without its head it more likely lacks an operator
		return hasHead(tokens) || !inBrackets && lacksKeyword(tokens)
	case afterOperand:
		return t.startsLine() || hasHead(tokens)
	case t.is("constraint") && tokenAt(tokens, 1).isKeyword(): // a name that ends the statement before
		return false
	default:
		return t.startsLine() && hasHead(tokens) && !tokens[1].startsLine()
	}
}

// lacksKeyword tells a line with a missing or misspelt keyword from one with a missing operator.
func lacksKeyword(tokens []token) bool {
	if tokens[0].kind != tokenName || !tokens[0].startsLine() {
		return false
	}
	for i, t := range tokens[1:] {
		if t.startsLine() {
			break
		}
		if t.is("=", ":", ":=") || i == 0 && t.kind == tokenName {
			return true
		}
	}
	return false
}

// hasHead reports whether the keyword that tokens start with is followed by what its statement needs.
func hasHead(tokens []token) bool {
	next := tokenAt(tokens, 1)
	switch tokens[0].value {
	case "welfare", "potential":
		return next.is("=")
	case "utility", "cost":
		return next.is("[") && tokenAt(tokens, utilityHeadLength(tokens)).is("=")
	}
	return next.kind == tokenName
}

// utilityHeadLength returns the length of "utility[…]" or "cost[…]". It gives up at the next such head,
// to keep splitting linear.
func utilityHeadLength(tokens []token) int {
	depth := 0
	for i := 1; i < len(tokens); i++ {
		switch {
		case tokens[i].is(tokens[0].value) && tokenAt(tokens, i+1).is("["):
			return len(tokens)
		case tokens[i].opens():
			depth++
		case tokens[i].closes():
			if depth--; depth == 0 {
				return i + 1
			}
		}
	}
	return len(tokens)
}
