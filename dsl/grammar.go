package dsl

import (
	"io"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// The grammar never backtracks: a rule that has taken a token is committed, and (?= …) decides the few cases
// that need two tokens. So parsing is linear, and it stops exactly at the token that is wrong.
//
// Operators form a flat chain, which builder.chain groups by precedence. A rule for each of the nine levels
// would make every operand pay for all of them.

type statementRule struct {
	Definition *definitionRule `parser:"  @@"`
	Player     *playerRule     `parser:"| @@"`
	Action     *actionRule     `parser:"| @@"`
	Utility    *utilityRule    `parser:"| @@"`
	Constraint *constraintRule `parser:"| @@"`
	Measure    *expressionRule `parser:"| ('welfare' | 'potential') '=' @@"`
}

type definitionRule struct {
	Keyword   string          `parser:"@('param' | 'set' | 'network' | 'players' | 'let')"`
	Name      lexer.Token     `parser:"@Name"`
	Domain    []*binderRule   `parser:"( '[' @@ (',' @@)* ']'"`
	Arguments []*nameRule     `parser:"| '(' @@ (',' @@)* ')' )?"`
	Value     *expressionRule `parser:"'=' @@"`
}

type playerRule struct {
	Name    lexer.Token   `parser:"'player' @Name ':'"`
	Actions []*choiceRule `parser:"@@ (',' @@)*"`
}

type choiceRule struct {
	Pos, EndPos lexer.Position

	Name     lexer.Token   `parser:"@Name"`
	Interval *intervalRule `parser:"@@"`
}

type actionRule struct {
	Name     lexer.Token   `parser:"'action' @Name"`
	Domain   *domainRule   `parser:"@@"`
	Interval *intervalRule `parser:"@@"`
}

type constraintRule struct {
	Name     lexer.Token     `parser:"'constraint' @Name"`
	Domain   *domainRule     `parser:"@@?"`
	On       *expressionRule `parser:"('on' @@)?"`
	Relation *expressionRule `parser:"':' @@"`
}

type domainRule struct {
	Binders []*binderRule   `parser:"'[' @@ (',' @@)*"`
	Filter  *expressionRule `parser:"('if' @@)? ']'"`
}

type intervalRule struct {
	Lower *expressionRule `parser:"'in' '[' @@"`
	Upper *expressionRule `parser:"',' @@ ']'"`
}

type utilityRule struct {
	Who   *binderRule     `parser:"('utility' | 'cost') '[' @@ ']'"`
	Value *expressionRule `parser:"'=' @@"`
}

type binderRule struct {
	Index *nameRule       `parser:"((?= Name 'in') @@ 'in')?"`
	Set   *expressionRule `parser:"@@"`
}

type nameRule struct {
	Name lexer.Token `parser:"@Name"`
}

type expressionRule struct {
	Pos, EndPos lexer.Position

	If    *ifRule      `parser:"  @@"`
	First *operandRule `parser:"| @@"`
	Links []*linkRule  `parser:"  @@*"`
}

type ifRule struct {
	Condition *expressionRule `parser:"'if' @@"`
	Then      *expressionRule `parser:"'then' @@"`
	Else      *expressionRule `parser:"'else' @@"`
}

type linkRule struct {
	Pos lexer.Position

	Operand *operandRule `parser:"('+' | '-' | '*' | '/' | '^' | '..' | '==' | '!=' | '<' | '<=' | '>' | '>=' | 'and' | 'or' | 'in' | 'not' 'in') @@"`
}

// operandRule captures no tokens, since the builder reads prefixes, names and literals from its own.
type operandRule struct {
	Pos, EndPos lexer.Position

	Indices   []*expressionRule `parser:"('-' | '+' | 'not')* ( Number | Text | Row | Name ( '[' @@ (',' @@)* ']'"`
	Arguments []*argumentRule   `parser:"  | '(' (@@ ((?! ',' ')') ',' @@)* ','?)? ')' )?"`
	Group     *expressionRule   `parser:"| '(' @@ ')'"`
	List      []*expressionRule `parser:"| '[' (@@ ((?! ',' ']') ',' @@)* ','?)? ']'"`
	Braces    []*memberRule     `parser:"| '{' (@@ ((?! ',' '}') ',' @@)* ','?)? '}' )"`
}

// memberRule is a member of a set, or with a key a field of a record.
type memberRule struct {
	Key   *keyRule        `parser:"((?= (Name | Text) ':') @@ ':')?"`
	Value *expressionRule `parser:"@@"`
}

type keyRule struct {
	Key lexer.Token `parser:"@(Name | Text)"`
}

type argumentRule struct {
	Option  *nameRule       `parser:"((?= Name '=') @@ '=')?"`
	Value   *expressionRule `parser:"@@"`
	Binders []*loopRule     `parser:"('for' @@ (('for' | ',') @@)*"`
	Filter  *expressionRule `parser:"  ('if' @@)? )?"`
}

type loopRule struct {
	Index *nameRule       `parser:"@@ 'in'"`
	Set   *expressionRule `parser:"@@"`
}

// The parsers are built on first use, because a plugin process never needs them.
var (
	statementParser  = sync.OnceValue(newParser[statementRule])
	expressionParser = sync.OnceValue(newParser[expressionRule])
)

// Prepare does the work that the first [Parse] would begin with, which takes longer than parsing most files.
// It is optional, and may run beside anything else.
func Prepare() { statementParser() }

func newParser[Rule any]() *participle.Parser[Rule] {
	return participle.MustBuild[Rule](participle.Lexer(tokenDefinition{}), participle.UseLookahead(0))
}

// match applies a parser to tokens. It returns the rule, or nil if they do not start with one, and how many it took.
func match[Rule any](parser *participle.Parser[Rule], tokens []token) (*Rule, int) {
	stream, err := lexer.Upgrade(&tokenStream{tokens: tokens})
	if err != nil {
		return nil, 0
	}
	rule, err := parser.ParseFromLexer(stream, participle.AllowTrailing(true))
	if err != nil {
		return nil, stream.Cursor()
	}
	return rule, stream.Cursor()
}

// tokenDefinition tells participle the names of the token kinds.
type tokenDefinition struct{}

func (tokenDefinition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF":    lexer.EOF,
		"Name":   lexer.TokenType(tokenName),
		"Number": lexer.TokenType(tokenNumber),
		"Text":   lexer.TokenType(tokenText),
		"Row":    lexer.TokenType(tokenRow),
	}
}

func (tokenDefinition) Lex(_ string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	tokens, err := tokenize(&Source{Text: string(text)})
	return &tokenStream{tokens: tokens}, err
}

// tokenStream feeds tokens to participle. The Offset of a position is the token's index.
type tokenStream struct {
	tokens []token
	next   int
}

func (s *tokenStream) Next() (lexer.Token, error) {
	position := lexer.Position{Offset: s.next}
	if s.next == len(s.tokens) {
		return lexer.EOFToken(position), nil
	}
	t := s.tokens[s.next]
	s.next++
	return lexer.Token{Type: lexer.TokenType(t.kind), Value: t.value, Pos: position}, nil
}
