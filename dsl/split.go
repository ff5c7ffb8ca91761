package dsl

// splitStatements cuts tokens where a statement starts, so that an error in one does not hide those in the next.
//
// Statement keywords are not reserved: "set" may be a parameter. But no name follows an operand within an
// expression, so a keyword there starts a statement. After an unfinished statement, one starts at a keyword that
// begins its line and has the right tokens behind it.
func splitStatements(tokens []token) [][]token {
	var statements [][]token
	start := 0
	for i := 1; i < len(tokens); i++ {
		if !tokens[i].isKeyword() {
			continue
		}
		isDeclaredName := i == start+1 && tokens[start].isKeyword()
		afterOperand := tokens[i-1].endsOperand() && !isDeclaredName
		if afterOperand && (tokens[i].startsLine() || hasHead(tokens[i:])) ||
			tokens[i].startsLine() && hasHead(tokens[i:]) && !tokens[i+1].startsLine() {
			statements = append(statements, tokens[start:i])
			start = i
		}
	}
	if len(tokens) > 0 {
		statements = append(statements, tokens[start:])
	}
	return statements
}

// hasHead reports whether the keyword that tokens start with is followed by what its statement needs.
func hasHead(tokens []token) bool {
	next := tokenAt(tokens, 1)
	switch tokens[0].value {
	case "welfare":
		return next.is("=")
	case "utility":
		return next.is("[") && tokenAt(tokens, utilityHeadLength(tokens)).is("=")
	}
	return next.kind == tokenName
}

// utilityHeadLength returns the length of "utility[…]". It gives up at the next "utility", to keep splitting linear.
func utilityHeadLength(tokens []token) int {
	depth := 0
	for i := 1; i < len(tokens) && !(tokens[i].is("utility") && tokenAt(tokens, i+1).is("[")); i++ {
		switch {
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
