package dsl

import "strings"

// Parse reads the contents of a .game file, which messages call by name. The text is UTF-8, or UTF-16 with a
// byte order mark. The error is a [Diagnostics] with the first mistake of each statement.
func Parse(name string, data []byte) (*File, error) {
	source, err := decode(name, data)
	if err != nil {
		return nil, err
	}
	tokens, err := tokenize(source)
	if err != nil {
		return nil, err
	}
	file, r := &File{Source: source}, &reporter{source: source}
	for _, tokens := range splitStatements(tokens) {
		if r.full() {
			break
		}
		if d := checkDepth(tokens); d != nil {
			r.report(*d)
			continue
		}
		rule, taken := match(statementParser(), tokens)
		if rule == nil || taken < len(tokens) {
			r.report(mistake{reporter: r, tokens: tokens, at: taken, complete: rule != nil, inStatement: true}.explain())
			continue
		}
		file.Statements = append(file.Statements, builder{r, tokens}.statement(rule))
	}
	if err := r.diagnostics().Err(); err != nil {
		return nil, err
	}
	return file, nil
}

// ParseExpr reads one expression, such as the value in --set name=value. Its spans are offsets in text, and its
// names are not resolved. The error is a [Diagnostics] whose Source is called "value".
func ParseExpr(text string) (Expr, error) {
	r := &reporter{source: &Source{Name: "value", Text: text}}
	if len(text) > maxFileSize {
		return nil, Diagnostics{{Message: "the value is too long", Hint: dataFileHint}}
	}
	if strings.TrimSpace(text) == "" {
		return nil, Diagnostics{{Message: "the value is empty"}}
	}
	tokens, err := tokenize(r.source)
	if err != nil {
		return nil, err
	}
	var expr Expr
	if d := checkDepth(tokens); d != nil {
		r.report(*d)
	} else if rule, taken := match(expressionParser(), tokens); rule == nil || taken < len(tokens) {
		r.report(mistake{reporter: r, tokens: tokens, at: taken, complete: rule != nil}.explain())
	} else {
		expr = builder{r, tokens}.expression(rule)
	}
	if err := r.diagnostics().Err(); err != nil {
		return nil, err
	}
	return expr, nil
}

// tokenize returns the tokens of source without its comments.
func tokenize(source *Source) ([]token, error) {
	var tokens []token
	scanned := 0
	for t := range scan(source.Text) {
		if scanned++; scanned > maxTokens {
			d := problem(t, "the file is too long: the limit is %d names, numbers, symbols and comments", maxTokens)
			d.Source, d.Hint = source, dataFileHint
			return nil, Diagnostics{d}
		}
		if t.kind != tokenComment {
			tokens = append(tokens, t)
		}
	}
	return tokens, nil
}
