package jacobian

import (
	"encoding/binary"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/model"
)

// form is the entry of two actions as a postfix program over a few leaves. Pairs with the same program
// differ only in their leaves' values, so what cancels for one cancels for all.
type form struct {
	*Matrix
	actions [2]int
	general bool // it stands for every pair of two classes, whatever arcs join these two
	// alike reports whether two constant leaves are equal in every pair that the form stands for.
	alike  func(a, b leaf) bool
	code   []byte
	leaves []leaf
	joint  bool // it holds a feature of several actions, which no form can write
}

// leaf is an input of a form.
type leaf struct {
	kind    leafKind
	side    int            // which of the two actions it belongs to
	feature *model.Feature // of a rest, or of a column that is a feature's
	input   int            // of a column or an aggregate
	value   float64        // of a column or a weight, for the form's own two actions
}

type leafKind uint8

const (
	actionLeaf    leafKind = iota
	aggregateLeaf          // a Sum, taken to vary freely
	restLeaf               // a Total without both actions
	columnLeaf             // this and the next are constants
	weightLeaf
)

// The instructions of a form. Each is followed by a number, which only the first two use.
const (
	pushLeaf = iota
	callKernel
	pushOne
	pushZero
	add
	subtract
	multiply
)

func (f *form) emit(instruction byte, number int) {
	f.code = binary.AppendUvarint(append(f.code, instruction), uint64(number))
}

// write fills in the code and the leaves.
func (f *form) write(action int, p pair) {
	f.actions, f.code, f.leaves = [2]int{action, p.other}, f.code[:0], f.leaves[:0]
	f.joint = false
	f.emit(pushZero, 0)
	f.writePartial(0, p.out, add)
	if f.mirror < 0 {
		f.writePartial(1, p.in, subtract)
	} else {
		f.writePartial(1, p.in, add)
	}
}

func (f *form) writePartial(side int, links []link, join byte) {
	family, member := f.formulas.Index(f.actions[side])
	holder := f.formulas.Families[family]
	for _, l := range links {
		kernel := f.kernels[family][l.input]
		for _, k := range kernel.inputs {
			f.writeInput(side, holder, member, k)
		}
		f.emit(callKernel, kernel.id)
		f.writeTerm(holder.Inputs[l.input].Feature, model.Slope, 1-side, l.weight)
		f.emit(multiply, 0)
		f.emit(join, 0)
	}
}

func (f *form) writeInput(side int, holder *model.Family, member, k int) {
	switch input := &holder.Inputs[k]; input.Kind {
	case model.Own:
		f.push(leaf{side: side})
	case model.Column:
		f.push(leaf{kind: columnLeaf, side: side, input: k, value: input.Values[member]})
	case model.Total:
		f.push(leaf{kind: restLeaf, feature: input.Feature})
		f.writeTerm(input.Feature, model.Value, 1-side, 1)
		f.emit(add, 0)
	case model.Pool:
		f.push(leaf{kind: aggregateLeaf, side: side, input: k})
	default:
		columns, weights := input.Matrix.Row(member)
		if !f.general && len(columns) == 1 && input.Feature.First+int(columns[0]) == f.actions[1-side] {
			f.writeTerm(input.Feature, model.Value, 1-side, weights[0])
		} else {
			f.push(leaf{kind: aggregateLeaf, side: side, input: k})
		}
	}
}

// writeTerm writes a weight times the Value or Slope of a feature of one side's action.
func (f *form) writeTerm(feature *model.Feature, which model.Program, side int, weight float64) {
	switch holder, member := feature.Locate(f.actions[side]); {
	case feature.Joint != nil:
		f.joint = true
	case holder != nil:
		kernel := f.features[holder][which]
		for _, k := range kernel.inputs {
			if k == 0 {
				f.push(leaf{side: side})
			} else {
				f.push(leaf{kind: columnLeaf, side: side, feature: feature, input: k, value: holder.Inputs[k].Values[member]})
			}
		}
		f.emit(callKernel, kernel.id)
	case !feature.Has(f.actions[side]):
		f.emit(pushZero, 0)
	case which == model.Slope:
		f.emit(pushOne, 0)
	default:
		f.push(leaf{side: side})
	}
	if weight != 1 {
		f.push(leaf{kind: weightLeaf, value: weight})
		f.emit(multiply, 0)
	}
}

func (f *form) push(l leaf) {
	for k, known := range f.leaves {
		if known == l || known.kind >= columnLeaf && l.kind >= columnLeaf && known.value == l.value && f.alike(known, l) {
			f.emit(pushLeaf, k)
			return
		}
	}
	f.emit(pushLeaf, len(f.leaves))
	f.leaves = append(f.leaves, l)
}

// build returns the form in a graph whose input k is leaf k.
func (f *form) build(g *autodiff.Graph) autodiff.Expr {
	var stack []autodiff.Expr
	for code := f.code; len(code) > 0; {
		number, size := binary.Uvarint(code[1:])
		instruction, k, top := code[0], int(number), len(stack)
		code = code[1+size:]
		switch instruction {
		case pushLeaf:
			stack = append(stack, g.Variable(k))
			if f.leaves[k].kind >= columnLeaf {
				stack[top] = g.Parameter(k)
			}
		case pushOne:
			stack = append(stack, autodiff.One)
		case pushZero:
			stack = append(stack, autodiff.Zero)
		case callKernel:
			kernel := f.distinct[k]
			base, next := top-len(kernel.inputs), 0
			// Inline asks for each input once, in the order of Tape.Inputs.
			result := g.Inline(kernel.tape, func(int) autodiff.Expr { next++; return stack[base+next-1] })[0]
			stack = append(stack[:base], result)
		default:
			op := [...]autodiff.Op{add: autodiff.Add, subtract: autodiff.Sub, multiply: autodiff.Mul}[instruction]
			stack = append(stack[:top-2], g.Apply(op, stack[top-2], stack[top-1]))
		}
	}
	return stack[0]
}
