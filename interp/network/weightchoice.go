package network

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

// weightNames are the columns and attributes that are the weight whatever else there is.
var weightNames = []string{"weight", "value"}

// A weightChoice finds the weight among the attributes of edges: the one that the option
// names, else weight, else value. It also tells which edges the option where keeps.
//
// The choice is known only at the end of the file. Rather than keep every attribute until then,
// it is guessed from the first edge, and in the rare case of a wrong guess the file is read again.
type weightChoice struct {
	option  string
	missing *float64
	where   []Condition
	known   *hindsight
	guess   string // "" for no weight
	guessed bool

	attributes  []*attribute // in order of first mention
	named       map[string]*attribute
	conditioned []*attribute // those that the option where names
	edges, kept int

	lacking input.Tally // edges without the weight
	absent  absentWeight
}

// absentWeight is what a format makes of an edge without the weight that others have.
type absentWeight int

const (
	absentIsUnknown      absentWeight = iota
	absentIsOneByCustom               // as in NetworkX's lists
	absentIsOneByDefault              // the specification says so, for the attribute named weight
)

type attribute struct {
	name     string
	numeric  bool // some edge has a number in it
	textual  bool // declared with a type that is not numeric
	last     attributeValue
	fallback attributeValue // the declared default

	fault     string // the first value of a kept edge that is not a number
	faultLine int
	matches   func([]byte) bool // nil unless the option where names it
}

type attributeValue struct {
	edge    int // from 1; for a default, 1 if there is one
	line    int
	number  float64
	fault   string // why it is no weight
	matches bool
}

func newWeightChoice(options ReadOptions, known *hindsight) weightChoice {
	w := weightChoice{option: options.Weight, missing: options.Missing, where: options.Where, known: known, named: map[string]*attribute{}}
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
	for _, condition := range w.where {
		if strings.EqualFold(condition.Column, a.name) {
			a.matches = condition.Matcher()
		}
	}
	if a.matches != nil {
		w.conditioned = append(w.conditioned, a)
	} else if len(w.attributes) >= most && !strings.EqualFold(a.name, w.option) && !slices.Contains(weightNames, strings.ToLower(a.name)) {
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

func (w *weightChoice) valueOf(a *attribute, written []byte, edge, line int) attributeValue {
	x, ok := table.ParseFloat(written)
	v := attributeValue{edge: edge, line: line, number: x, matches: a.matches != nil && a.matches(written)}
	switch {
	case ok:
		a.numeric = true
	case !table.IsMissing(string(written)):
		v.fault = text.Quote(written) + ", which is not a finite number; correct it, or choose another with the option weight"
	case w.missing != nil:
		v.number = *w.missing
	default:
		v.fault = text.Quote(written) + "; say what that counts as with the option missing"
	}
	return v
}

func (w *weightChoice) setDefault(a *attribute, written []byte, line int) {
	if len(written) > 0 {
		a.fallback = w.valueOf(a, written, 1, line)
	}
}

// offer records an attribute of the current edge.
func (w *weightChoice) offer(a *attribute, written []byte, line int) {
	v := w.valueOf(a, written, w.edges+1, line)
	if a.last.edge == v.edge && (a.last.number != v.number || a.last.fault != "") {
		v.fault = "given twice; correct it, or choose another with the option weight"
	}
	a.last = v
}

// value returns an attribute of the edge that has just ended.
func (w *weightChoice) value(a *attribute) (v attributeValue, found bool) {
	switch {
	case a == nil:
		return v, false
	case a.last.edge == w.edges:
		return a.last, true
	}
	return a.fallback, a.fallback.edge > 0
}

// endEdge returns the weight of the current edge, and whether the option where keeps it.
func (w *weightChoice) endEdge(line int) (weight float64, kept bool) {
	w.edges++
	met := 0
	for _, a := range w.conditioned {
		if v, _ := w.value(a); v.matches {
			met++
		}
	}
	if met < len(w.where) {
		return 0, false
	}
	w.kept++
	if !w.guessed {
		if likely := w.candidates(); len(likely) > 0 {
			w.guess = likely[0].name
		}
		w.guessed = true
	}
	if w.guess == "" {
		return 1, true
	}
	a := w.named[w.guess]
	v, found := w.value(a)
	switch {
	case !found && w.missing != nil:
		return *w.missing, true
	case !found:
		w.lacking.Add(line)
		return 1, true
	case v.fault != "" && a.fault == "":
		a.fault, a.faultLine = v.fault, v.line
	}
	return v.number, true
}

func (w *weightChoice) matching(keep func(*attribute) bool) []*attribute {
	return slices.DeleteFunc(slices.Clone(w.attributes), func(a *attribute) bool { return a.name == "" || !keep(a) })
}

// candidates returns the attributes with the best claim to be the weight.
func (w *weightChoice) candidates() []*attribute {
	if w.option == none {
		return nil
	}
	names := weightNames
	if w.option != "" {
		if exact := w.matching(func(a *attribute) bool { return a.name == w.option }); len(exact) > 0 {
			return exact
		}
		names = []string{w.option}
	}
	for _, name := range names {
		// An attribute may be declared for nodes and edges alike, and used only by nodes.
		found := w.matching(func(a *attribute) bool { return strings.EqualFold(a.name, name) && a.last.edge+a.fallback.edge > 0 })
		if len(found) > 0 {
			return found
		}
	}
	return nil
}

func attributeNames(attributes []*attribute) string {
	var names []string
	for _, a := range attributes {
		names = append(names, a.name)
	}
	return cmp.Or(text.QuoteAll(names), "none")
}

// confirm checks the guess at the end of the file, and accounts for the choice.
func (w *weightChoice) confirm(file *input.File) error {
	if w.edges == 0 {
		return nil
	}
	found := w.candidates()
	switch {
	case w.kept == 0:
		return file.Errorf(0, "no edge has the values that the option where asks for; the edges' attributes are %s", attributeNames(w.attributes))
	case len(found) > 1:
		return file.Errorf(0, "the weight could be any of the edge attributes %s; choose one with the option weight, or set it to %q", attributeNames(found), none)
	case len(found) == 0 && w.option != "" && w.option != none:
		return file.Errorf(0, "there is no edge attribute %s for the option weight: the edges have %s", text.Quote(w.option), attributeNames(w.attributes))
	case len(found) == 0:
		w.explainNoWeight(file)
		return nil
	}
	a := found[0]
	lack := fmt.Sprintf("the attribute %s is missing on %s, the first here", text.Quote(a.name), text.Count(w.lacking.Count, "edge"))
	switch {
	case a.name != w.guess:
		return w.readAgainWith(a.name)
	case a.fault != "":
		return file.Errorf(a.faultLine, "the weight, attribute %s, is %s", text.Quote(a.name), a.fault)
	case w.lacking.Count == 0, w.absent == absentIsOneByDefault && a.name == "weight":
	case w.absent == absentIsOneByCustom:
		file.Warnf(w.lacking.FirstLine, "%s; their weight is 1", lack)
	default:
		return file.Errorf(w.lacking.FirstLine, "%s; give their weight with the option missing, or set the option weight to %q", lack, none)
	}
	file.Notef("the weight is the attribute %s", text.Quote(a.name))
	return nil
}

func (w *weightChoice) explainNoWeight(file *input.File) {
	file.Notef("every weight is 1")
	unused := w.matching(func(a *attribute) bool { return a.numeric && !a.textual && a.matches == nil && !isIdentifier(a.name) })
	if w.option == "" && len(unused) > 0 {
		file.Warnf(0, "no attribute is called weight or value, so every weight is 1; to use %s, name it with the option weight, or set that to %q to confirm",
			attributeNames(unused), none)
	}
}
