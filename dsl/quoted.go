package dsl

// Quoted returns the contents of each quoted text in a game or a value, in order. A game names its files in no other way.
func Quoted(source string) (texts []string) {
	for t := range scan(source) {
		if t.kind == tokenText {
			texts = append(texts, unquote(t.value))
		}
	}
	return texts
}
