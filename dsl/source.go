package dsl

// Source is the text of a .game file, decoded to UTF-8, with the name that messages call it by.
type Source struct {
	Name string
	Text string
}

// Span is a stretch of a Source in byte offsets. It excludes End. The zero Span is no place.
type Span struct{ Start, End int }

// Where returns s, so that embedding a Span makes a [Node].
func (s Span) Where() Span { return s }
