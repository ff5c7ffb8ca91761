package interp_test

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/dsl"
)

// naive evaluates a game straight from its syntax, term by term, and shares nothing with the compiler.
// A value is a jet, a bool, a label as a string, or a set as a []string. Networks are matrix literals.
type naive struct {
	definitions map[string]*dsl.Definition
	sets        map[string][]string
	first       map[string]int      // by the name of an action: its first place in the profile
	owners      map[string][]string // and the labels of its group
	utilities   []func() jet
	welfare     dsl.Expr
	profile     []jet
}

// undefined is the panic of an expression that has no value.
type undefined string

type locals struct {
	outer *locals
	name  string
	value any
}

func newNaive(file *dsl.File) *naive {
	n := &naive{
		definitions: map[string]*dsl.Definition{}, sets: map[string][]string{}, first: map[string]int{}, owners: map[string][]string{},
	}
	actionOf := map[string]string{} // by the name of a group or single player
	declare := func(owner, action string, labels []string) {
		actionOf[owner], n.first[action], n.owners[action] = action, len(n.utilities), labels
		n.utilities = append(n.utilities, make([]func() jet, len(labels))...)
	}
	for _, statement := range file.Statements {
		switch s := statement.(type) {
		case *dsl.Definition:
			n.definitions[s.Symbol.Name] = s
		case *dsl.Player:
			declare(s.Symbol.Name, s.Actions[0].Symbol.Name, []string{s.Symbol.Name})
		case *dsl.Action:
			declare(s.Domain[0].Set.(*dsl.Name).Name, s.Symbol.Name, n.set(s.Domain[0].Set, nil))
		case *dsl.Utility:
			n.assign(s, actionOf)
		case *dsl.Welfare:
			n.welfare = s.Value
		}
	}
	return n
}

func (n *naive) assign(s *dsl.Utility, actionOf map[string]string) {
	var labels []string
	index, only := "", ""
	if s.Domain == nil {
		labels = []string{asLabel(n.eval(s.Who, nil))}
	} else {
		labels, index = n.set(s.Domain.Set, nil), s.Domain.Index.Name
		if group, isName := s.Domain.Set.(*dsl.Name); isName {
			only = actionOf[group.Name]
		}
	}
	for _, label := range labels {
		for action, owners := range n.owners {
			if k := slices.Index(owners, label); k >= 0 && (only == "" || only == action) {
				n.utilities[n.first[action]+k] = func() jet { return n.number(s.Value, &locals{nil, index, label}) }
			}
		}
	}
}

// at sets the profile, with derivatives by the actions first and second.
func (n *naive) at(profile []float64, first, second int) {
	n.profile = make([]jet, len(profile))
	for k, x := range profile {
		n.profile[k].value = x
	}
	n.profile[first].first, n.profile[second].second = 1, 1
}

func asLabel(v any) string {
	if x, isNumber := v.(jet); isNumber {
		return strconv.FormatFloat(x.value+0, 'f', -1, 64)
	}
	return v.(string)
}

func asNumber(v any) jet {
	if label, isLabel := v.(string); isLabel {
		x, err := strconv.ParseFloat(label, 64)
		if err != nil {
			panic(undefined(label + " is not a number"))
		}
		return jet{value: x}
	}
	return v.(jet)
}

func place(labels []string, v any) int {
	k := slices.Index(labels, asLabel(v))
	if k < 0 {
		panic(undefined(asLabel(v) + " is not in " + strings.Join(labels, " ")))
	}
	return k
}

func integers(first, last int) (labels []string) {
	for k := first; k <= last; k++ {
		labels = append(labels, strconv.Itoa(k))
	}
	return labels
}

func (n *naive) number(e dsl.Expr, in *locals) jet   { return asNumber(n.eval(e, in)) }
func (n *naive) set(e dsl.Expr, in *locals) []string { return n.eval(e, in).([]string) }
func (n *naive) holds(e dsl.Expr, in *locals) bool   { return n.eval(e, in).(bool) }

func (n *naive) all(exprs []dsl.Expr, in *locals) (values []any) {
	for _, e := range exprs {
		values = append(values, n.eval(e, in))
	}
	return values
}

func (n *naive) eval(e dsl.Expr, in *locals) any {
	switch e := e.(type) {
	case *dsl.Number:
		return jet{value: e.Value}
	case *dsl.Text:
		return e.Value
	case *dsl.Name:
		for l := in; l != nil; l = l.outer {
			if l.name == e.Name {
				return l.value
			}
		}
		return n.use(e.Name, nil)
	case *dsl.Index:
		return n.use(e.Base.Name, n.all(e.Indices, in))
	case *dsl.Call:
		return n.call(e, in)
	case *dsl.Reduction:
		return reduceJets(e.Function.Name, n.terms(e, e.Binders, in))
	case *dsl.Unary:
		if e.Op == "not" {
			return !n.holds(e.X, in)
		}
		return n.number(e.X, in).scale(-1)
	case *dsl.Binary:
		return n.binary(e, in)
	case *dsl.If:
		if n.holds(e.Condition, in) {
			return n.eval(e.Then, in)
		}
		return n.eval(e.Else, in)
	}
	var labels []string
	for _, item := range n.all(e.(*dsl.Braces).Items, in) {
		labels = append(labels, asLabel(item))
	}
	return labels
}

func (n *naive) use(name string, args []any) any {
	if owners, isAction := n.owners[name]; isAction {
		if args == nil {
			return n.profile[n.first[name]]
		}
		return n.profile[n.first[name]+place(owners, args[0])]
	}
	d := n.definitions[name]
	if d == nil {
		return name
	}
	if kind := d.Symbol.Kind; kind == dsl.KindSet || kind == dsl.KindPlayers {
		if n.sets[name] == nil {
			n.sets[name] = n.set(d.Value, nil)
		}
		return n.sets[name]
	}
	var in *locals
	value := d.Value
	for k, arg := range args {
		var position int
		switch {
		case d.Arguments != nil:
			in = &locals{in, d.Arguments[k].Name, arg}
		case d.Domain == nil:
			if position = int(asNumber(arg).value) - 1; position < 0 || position >= len(value.(*dsl.List).Items) {
				panic(undefined("not a node"))
			}
		default:
			position = place(n.set(d.Domain[k].Set, in), arg)
			if index := d.Domain[k].Index; index != nil {
				in = &locals{in, index.Name, arg}
			}
		}
		if list, isList := value.(*dsl.List); isList {
			value = list.Items[position]
		}
	}
	return n.eval(value, in)
}

func (n *naive) call(e *dsl.Call, in *locals) any {
	switch name := e.Function.Name; {
	case n.definitions[name] != nil:
		return n.use(name, n.all(e.Arguments, in))
	case name == "nodes" || name == "neighbors":
		network := e.Arguments[0].(*dsl.Name).Name
		return slices.DeleteFunc(integers(1, len(n.definitions[network].Value.(*dsl.List).Items)), func(j string) bool {
			return name == "neighbors" && n.use(network, []any{n.eval(e.Arguments[1], in), j}) == jet{}
		})
	case name == "size":
		return jet{value: float64(len(n.set(e.Arguments[0], in)))}
	}
	var args []jet
	for _, v := range n.all(e.Arguments, in) {
		args = append(args, asNumber(v))
	}
	switch name := e.Function.Name; name {
	case "min", "max":
		return reduceJets(name, args)
	case "mod":
		return jet{value: args[0].value - args[1].value*math.Floor(args[0].value/args[1].value)}
	default:
		return args[0].apply(name)
	}
}

func (n *naive) terms(e *dsl.Reduction, binders []dsl.Binder, in *locals) (terms []jet) {
	if len(binders) == 0 {
		if e.Filter != nil && !n.holds(e.Filter, in) {
			return nil
		}
		return []jet{n.number(e.Body, in)}
	}
	for _, label := range n.set(binders[0].Set, in) {
		terms = append(terms, n.terms(e, binders[1:], &locals{in, binders[0].Index.Name, label})...)
	}
	return terms
}

func (n *naive) binary(e *dsl.Binary, in *locals) any {
	switch e.Op {
	case "and":
		return n.holds(e.X, in) && n.holds(e.Y, in)
	case "or":
		return n.holds(e.X, in) || n.holds(e.Y, in)
	case "==", "!=":
		return (asLabel(n.eval(e.X, in)) == asLabel(n.eval(e.Y, in))) == (e.Op == "==")
	case "in":
		return slices.Contains(n.set(e.Y, in), asLabel(n.eval(e.X, in)))
	}
	x, y := n.number(e.X, in), n.number(e.Y, in)
	switch e.Op {
	case "+":
		return x.plus(y)
	case "-":
		return x.plus(y.scale(-1))
	case "*":
		return x.times(y)
	case "/":
		return x.over(y)
	case "^":
		return x.power(y)
	case "..":
		return integers(int(x.value), int(y.value))
	}
	return x.value < y.value && e.Op[0] == '<' || x.value > y.value && e.Op[0] == '>' || x.value == y.value && len(e.Op) == 2
}
