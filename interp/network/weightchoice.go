package network

import (
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

// weightNames are the columns and attributes that are the weight whatever else there is.
var weightNames = []string{"weight", "value"}

// A weightChoice finds the weight among the attributes of edges: the one that the option
// names, else weight, else value, else the only numeric one.
//
// That is known only at the end of the file. Rather than keep every attribute until then, the
// choice is guessed from the first edge, and in the rare case of a wrong guess the file is read
// again.
type weightChoice struct {
	option  string
	known   *hindsight
	guess   string // "" for no weight
	guessed bool

	attributes []*attribute // in order of first mention
	named      map[string]*attribute
	edges      int

	lacking      input.Tally // edges without the weight, which get 1
	oneByDefault bool        // the format says so, for the attribute named weight
}

type attribute struct {
	name           string
	numbers, texts int
	fault          string // the first value that is not a number
	faultLine      int
	edge           int // the last that had it, from 1
	value          float64
	fallback       *float64 // the declared default
	textual        bool     // declared with a type that is not numeric
}

func newWeightChoice(option string, known *hindsight) weightChoice {
	w := weightChoice{option: option, known: known, named: map[string]*attribute{}}
	if known.weight != nil {
		w.guess, w.guessed = *known.weight, true
	}
	return w
}

func (w *weightChoice) readAgainWith(attribute string) error {
	w.known.weight = &attribute
	return errReadAgain
}

// attribute returns the record of an attribute. Past a generous number, those that could not be
// asked for by name share one.
func (w *weightChoice) attribute(name []byte) *attribute {
	const most = 1000
	if a := w.named[string(name)]; a != nil {
		return a
	}
	a := &attribute{name: string(name)}
	if len(w.attributes) >= most && !strings.EqualFold(a.name, w.option) && !slices.Contains(weightNames, strings.ToLower(a.name)) {
		return w.attributes[most-1]
	}
	w.named[a.name], w.attributes = a, append(w.attributes, a)
	return a
}

// declare returns the record of an attribute with a type of GraphML or GEXF.
func (w *weightChoice) declare(name, kind string) *attribute {
	numeric := []string{"", "int", "integer", "long", "short", "byte", "float", "double", "bigdecimal", "biginteger"}
	a := w.attribute([]byte(name))
	a.textual = !slices.Contains(numeric, strings.ToLower(kind))
	return a
}

func (a *attribute) setDefault(value []byte, line int) {
	if x, ok := table.ParseFloat(value); ok {
		a.fallback = &x
	} else if len(value) > 0 {
		a.fault, a.faultLine = text.Quote(value)+" by default, which is not a finite number", line
	}
}

// offer records an attribute of the current edge.
func (w *weightChoice) offer(a *attribute, value []byte, line int) {
	x, ok := table.ParseFloat(value)
	if ok && a.edge != w.edges+1 {
		a.numbers++
		a.edge, a.value = w.edges+1, x
		return
	}
	if !ok && !table.IsMissing(string(value)) {
		a.texts++
	}
	if a.faultLine == 0 {
		a.fault, a.faultLine = text.Quote(value)+", which is not a finite number", line
		if ok {
			a.fault = "given twice"
		}
	}
}

// endEdge returns the weight of the current edge.
func (w *weightChoice) endEdge(line int) float64 {
	w.edges++
	if !w.guessed {
		if likely := w.candidates(); len(likely) > 0 {
			w.guess = likely[0].name
		}
		w.guessed = true
	}
	if w.guess == "" {
		return 1
	}
	a := w.named[w.guess]
	switch {
	case a != nil && a.edge == w.edges:
		return a.value
	case a != nil && a.fallback != nil:
		return *a.fallback
	}
	w.lacking.Add(line)
	return 1
}

// candidates returns the attributes with the best claim to be the weight.
func (w *weightChoice) candidates() []*attribute {
	matching := func(keep func(*attribute) bool) []*attribute {
		return slices.DeleteFunc(slices.Clone(w.attributes), func(a *attribute) bool { return a.name == "" || !keep(a) })
	}
	names := weightNames
	if w.option != "" {
		if exact := matching(func(a *attribute) bool { return a.name == w.option }); len(exact) > 0 {
			return exact
		}
		names = []string{w.option}
	}
	for _, name := range names {
		if found := matching(func(a *attribute) bool { return strings.EqualFold(a.name, name) }); len(found) > 0 {
			return found
		}
	}
	return matching(func(a *attribute) bool {
		return w.option == "" && !a.textual && !isIdentifier(a.name) && (a.numbers > 0 || a.fallback != nil) && a.numbers >= a.texts
	})
}

// confirm checks the guess at the end of the file, and accounts for the choice.
func (w *weightChoice) confirm(file *input.File) error {
	if w.edges == 0 {
		return nil
	}
	names := func(attributes []*attribute) string {
		var names []string
		for _, a := range attributes {
			names = append(names, a.name)
		}
		if names == nil {
			return "none"
		}
		return text.QuoteAll(names)
	}
	found := w.candidates()
	switch {
	case len(found) > 1:
		return file.Errorf(0, "the weight could be any of the edge attributes %s; choose one with the option weight, or set it to %q", names(found), noWeight)
	case len(found) == 0 && w.option != "" && !strings.EqualFold(w.option, noWeight):
		return file.Errorf(0, "there is no edge attribute %s for the option weight: the edges have %s", text.Quote(w.option), names(w.attributes))
	case len(found) == 0 && w.guess != "":
		return w.readAgainWith("")
	case len(found) == 0:
		file.Notef("every weight is 1")
		return nil
	}
	a := found[0]
	switch {
	case a.faultLine != 0:
		return file.Errorf(a.faultLine, "the weight, attribute %s, is %s; correct it, or choose another with the option weight", text.Quote(a.name), a.fault)
	case a.name != w.guess:
		return w.readAgainWith(a.name)
	case w.lacking.Count > 0 && (!w.oneByDefault || a.name != "weight"):
		file.Warnf(w.lacking.FirstLine, "the attribute %s is missing on %s, the first here; their weight is 1",
			text.Quote(a.name), text.Count(w.lacking.Count, "edge"))
	}
	file.Notef("the weight is the attribute %s", text.Quote(a.name))
	if w.option == "" {
		warnOfTimeAsWeight(file, a.name)
	}
	return nil
}

// isIdentifier reports whether a name is that of numbers which only tell rows or edges apart.
func isIdentifier(name string) bool {
	return slices.Contains([]string{"id", "edgeid", "key", "networkxkey", "index", "unnamed0", "row", "rowid", "label", "edgelabel", "name"}, table.Fold(name))
}

func warnOfTimeAsWeight(file *input.File, name string) {
	if slices.Contains([]string{"year", "date", "time", "timestamp", "month", "day", "period", "wave"}, table.Fold(name)) {
		file.Warnf(0, "%s is taken for the weight, as nothing else is numeric; confirm that with the option weight, or set it to %q", text.Quote(name), noWeight)
	}
}
