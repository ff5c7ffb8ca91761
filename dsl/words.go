package dsl

import "strings"

var typeNouns = map[Type]string{
	TypeNumber: "a number", TypeCondition: "a condition", TypeLabel: "a label", TypeText: "text", TypeSet: "a set",
	TypeNetwork: "a network", TypeData: "data from a file", typeWord: "a label", typeList: "a list",
}

var kindNouns = map[Kind]string{
	KindParam: "a parameter", KindSet: "a set", KindNetwork: "a network", KindPlayers: "a group of players",
	KindPlayer: "a player", KindAction: "an action", KindLet: "a named expression", KindIndex: "an index",
	KindArgument: "an argument", KindLabel: "a label", KindBuiltin: "a built-in",
}

func (u *Utility) keyword() string {
	if u.Cost {
		return "cost"
	}
	return "utility"
}

// indexed returns an example such as "G[i, j]".
func indexed(name string, indices int) string {
	letters := []string{"i", "j", "k", "…"}
	return name + "[" + strings.Join(letters[:min(indices, len(letters))], ", ") + "]"
}
