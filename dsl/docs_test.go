package dsl

import (
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"testing"
)

func TestManualGamesAreCleanAndFormatted(t *testing.T) {
	games := regexp.MustCompile("(?s)```game\n(.*?)```").FindAllSubmatch(readFile(t, "../docs/language.md"), -1)
	if len(games) == 0 {
		t.Fatal("the manual has no games")
	}
	for _, game := range games {
		if ds := diagnose("manual", string(game[1])); len(ds) > 0 {
			t.Error(ds)
		}
		if formatted, err := Format("manual", game[1]); err != nil || !slices.Equal(formatted, game[1]) {
			t.Errorf("formatting gives\n%s%v", formatted, err)
		}
	}
}

func TestEditorGrammarMatchesTheScanner(t *testing.T) {
	var grammar struct {
		Repository map[string]struct{ Match string }
	}
	if err := json.Unmarshal(readFile(t, "../docs/editors/game.tmLanguage.json"), &grammar); err != nil {
		t.Fatal(err)
	}
	for rule, words := range map[string][]string{"statement": statementKeywords, "reserved": reservedWords} {
		if pattern := grammar.Repository[rule].Match; !strings.Contains(pattern, "("+strings.Join(words, "|")+")") {
			t.Errorf("the rule %s is %s, but the language has %v", rule, pattern, words)
		}
	}
	whole := map[tokenKind]*regexp.Regexp{}
	for kind, rule := range map[tokenKind]string{tokenName: "name", tokenNumber: "number", tokenText: "text", tokenComment: "comment"} {
		whole[kind] = regexp.MustCompile("^(?:" + grammar.Repository[rule].Match + ")$")
	}
	for _, path := range gameFiles(t, "games") {
		for token := range scan(string(readFile(t, path))) {
			if pattern := whole[token.kind]; pattern != nil && !pattern.MatchString(token.value) {
				t.Errorf("%s: %s does not match %s", path, token.value, pattern)
			}
		}
	}
}
