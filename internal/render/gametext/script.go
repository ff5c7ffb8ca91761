package gametext

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/interp"
)

// script collects the statements that follow a game's own. It keeps its first fault.
type script struct {
	game       *interp.Game
	source     string
	taken      map[string]bool // the names that the game declares
	prefix     string          // of every new name; it stands nowhere in the source
	counts     map[string]int  // of the new names, by stem
	statements []string
	err        error
}

func newScript(game *interp.Game, source string) *script {
	s := &script{game: game, source: source, taken: map[string]bool{}, prefix: "phi_", counts: map[string]int{}}
	for k := 2; strings.Contains(source, s.prefix); k++ {
		s.prefix = fmt.Sprintf("phi%d_", k)
	}
	for action := range game.Size() {
		s.taken[game.ActionGroup(action)] = true
	}
	for _, statement := range s.parse(source) {
		switch statement := statement.(type) {
		case *dsl.Definition:
			s.taken[statement.Symbol.Name] = true
		case *dsl.Player:
			s.taken[statement.Symbol.Name] = true
		}
	}
	return s
}

func (s *script) fail(err error) { s.err = cmp.Or(s.err, err) }

func (s *script) parse(source string) []dsl.Statement {
	file, err := dsl.Parse(s.game.Source().Name, []byte(source))
	if err != nil {
		s.fail(firstMessage(err))
		return nil
	}
	return file.Statements
}

func (s *script) name(stem string) string {
	s.counts[stem]++
	return s.prefix + stem + strconv.Itoa(s.counts[stem])
}

// declare adds a statement, and returns the name that it declares.
func (s *script) declare(keyword, stem, domain, value string) string {
	name := s.name(stem)
	s.statements = append(s.statements, keyword+" "+name+domain+" = "+value)
	return name
}

// call spells a call of a built-in.
func (s *script) call(function, arguments string) string {
	if s.taken[function] {
		s.fail(fmt.Errorf("it needs the built-in %s, which the game hides; give the game's own %[1]s another name", function))
	}
	return function + "(" + arguments + ")"
}

// indexName returns a name for an index that hides nothing.
func (s *script) indexName(usual string) string {
	if s.taken[usual] {
		return s.prefix + usual
	}
	return usual
}

const (
	// longestSum, in bytes, keeps a statement well within the language's limit on operators.
	longestSum = 16_000
	nextTerm   = "\n  "
)

// finish declares the potential, and returns all the statements.
func (s *script) finish(terms []term) (string, error) {
	var parts []term
	from, length := 0, 0
	for k, t := range terms {
		length += len(t.text)
		if length > longestSum {
			parts = append(parts, term{text: s.declare("let", "part", "", joined(terms[from:k+1], nextTerm))})
			from, length = k+1, 0
		}
	}
	all := strings.Join(append(s.statements, "potential = "+joined(append(parts, terms[from:]...), nextTerm)), "\n") + "\n"
	s.parse(s.source + "\n" + all)
	return all, s.err
}

// action spells an action. Unless first is empty, it stands for the first index.
func (s *script) action(action int, first string) string {
	var indices []string
	for k, label := range s.game.ActionLabels(action) {
		if k == 0 && first != "" {
			indices = append(indices, first)
		} else {
			indices = append(indices, s.label(label))
		}
	}
	if indices == nil {
		return s.game.ActionGroup(action)
	}
	return s.game.ActionGroup(action) + "[" + strings.Join(indices, ", ") + "]"
}

func (s *script) label(label string) string {
	const exactBits = 53 // a number of the language is a float
	if n, err := strconv.ParseInt(label, 10, exactBits); err == nil && strconv.FormatInt(n, 10) == label {
		return label
	}
	return s.quote(label)
}

func (s *script) quote(words string) string {
	quoted, err := quote(words)
	s.fail(err)
	return quoted
}

// quote chooses the marks that hold a text, since the language has no escapes.
func quote(words string) (string, error) {
	for _, mark := range []string{`"`, `'`} {
		quoted := mark + words + mark
		if slices.Equal(dsl.Quoted(quoted), []string{words}) && !strings.ContainsFunc(words, text.Disturbs) && !strings.Contains(words, mark) {
			return quoted, nil
		}
	}
	return "", fmt.Errorf("no quotes of the language can hold %s", text.Quote(words))
}
