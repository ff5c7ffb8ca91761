package dsl

import (
	"fmt"
	"strings"
)

// listWords returns "a, b or c".
func listWords(words []string, conjunction string) string {
	if len(words) < 2 {
		return strings.Join(words, "")
	}
	last := len(words) - 1
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

func count(n int, one, many string) string {
	if n == 1 {
		return "1 " + one
	}
	return fmt.Sprintf("%d %s", n, many)
}

var typeNouns = map[Type]string{
	TypeNumber: "a number", TypeCondition: "a condition", TypeLabel: "a label", TypeText: "text", TypeSet: "a set",
	TypeNetwork: "a network", TypeData: "data from a file", typeWord: "a label", typeList: "a list",
}

var kindNouns = map[Kind]string{
	KindParam: "a parameter", KindSet: "a set", KindNetwork: "a network", KindPlayers: "a group of players",
	KindPlayer: "a player", KindAction: "an action", KindLet: "a named expression", KindIndex: "an index",
	KindArgument: "an argument", KindLabel: "a label", KindBuiltin: "a built-in",
}

// indexed returns an example such as "G[i, j]".
func indexed(name string, indices int) string {
	letters := []string{"i", "j", "k", "…"}
	return name + "[" + strings.Join(letters[:min(indices, len(letters))], ", ") + "]"
}
