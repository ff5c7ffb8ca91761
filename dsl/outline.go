package dsl

import (
	"fmt"
	"strconv"
	"strings"
)

// outline returns the tree of file in prefix notation, one statement to a line. Two files mean the same if their
// outlines are equal.
func outline(file *File) string {
	var o outliner
	for _, statement := range file.Statements {
		o.node(statement)
		o.WriteByte('\n')
	}
	return o.String()
}

type outliner struct{ strings.Builder }

func (o *outliner) group(head string, parts ...Node) {
	o.WriteString("(" + head)
	for _, part := range parts {
		if part != nil {
			o.WriteByte(' ')
			o.node(part)
		}
	}
	o.WriteByte(')')
}

func appendNodes[N Node](nodes []Node, more []N) []Node {
	for _, n := range more {
		nodes = append(nodes, n)
	}
	return nodes
}

func (o *outliner) node(node Node) {
	switch n := node.(type) {
	case *Definition:
		parts := appendNodes(appendNodes([]Node{n.Symbol}, n.Domain), n.Arguments)
		o.group(fmt.Sprint("define:", n.Symbol.Kind), append(parts, n.Value)...)
	case *Player:
		o.group("player", appendNodes([]Node{n.Symbol}, n.Actions)...)
	case Choice:
		o.group("in", n.Symbol, n.Lower, n.Upper)
	case *Action:
		o.group("action", append(appendNodes([]Node{n.Symbol}, n.Domain), n.Filter, n.Lower, n.Upper)...)
	case *Constraint:
		parts := append(appendNodes([]Node{n.Symbol}, n.Domain), n.Filter)
		if n.On != nil {
			parts = append(parts, Option{Name: "on", Value: n.On})
		}
		o.group("constraint"+n.Op, append(parts, n.Left, n.Right)...)
	case *Utility:
		if n.Domain != nil {
			o.group(n.keyword(), *n.Domain, n.Value)
		} else {
			o.group(n.keyword(), n.Who, n.Value)
		}
	case *Welfare:
		o.group("welfare", n.Value)
	case *Potential:
		o.group("potential", n.Value)
	case Binder:
		if n.Index != nil {
			o.group("for", n.Index, n.Set)
		} else {
			o.group("for", n.Set)
		}
	case Option:
		o.group(n.Name+"=", n.Value)
	case *Symbol:
		o.WriteString(n.Name)
	case Expr:
		o.expr(n)
	}
}

func (o *outliner) expr(expr Expr) {
	switch e := expr.(type) {
	case *Number:
		o.WriteString(strconv.FormatFloat(e.Value, 'g', -1, 64))
	case *Text:
		o.WriteString(strconv.Quote(e.Value))
	case *Name:
		o.WriteString(e.Name)
	case *Index:
		o.group(e.Base.Name+"[]", appendNodes(nil, e.Indices)...)
	case *Call:
		o.group(e.Function.Name, appendNodes(appendNodes(nil, e.Arguments), e.Options)...)
	case *Reduction:
		o.group(e.Function.Name, append(appendNodes([]Node{e.Body}, e.Binders), e.Filter)...)
	case *Unary:
		o.group(e.Op, e.X)
	case *Binary:
		o.group(e.Op, e.X, e.Y)
	case *If:
		o.group("if", e.Condition, e.Then, e.Else)
	case *List:
		o.group("[]", appendNodes(nil, e.Items)...)
	case *Braces:
		o.group("{}", appendNodes(nil, e.Items)...)
	case *Record:
		o.group("{:}", appendNodes(nil, e.Fields)...)
	}
}
