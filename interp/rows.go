package interp

import (
	"slices"
	"sort"

	"github.com/alphagame/alphagame/autodiff/interval"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/interp/network"
)

// weightedSum compiles a sum whose weights differ between members, as the rows of a sparse matrix.
func (b *batch) weightedSum(n *node, t separated, s *scope) aggregate {
	a := aggregate{ownWeights: []float64{0}}
	f := b.feature(b.featureFormula(n, t, b.multiplied(n.args[2], t.feature)))
	var rows model.Matrix
	if g := b.matchingNetwork(n, t, s); g != nil {
		rows = model.Matrix{Start: g.Start, Column: g.Column, Weight: g.Weight}
		f.use(rows.Column)
	} else {
		rows, a.ownWeights = b.buildRows(f, n, t, s)
	}
	a.empty = func(member int) bool { return rows.Start[member] == rows.Start[member+1] }
	if len(rows.Column) == 0 {
		return a
	}

	a.others = b.graph.Variable(b.addInput(model.Input{Kind: model.Sum, Feature: f.Feature, Matrix: rows}))
	return a
}

// matchingNetwork returns a network whose rows are already the sum's, which spares copying it, or nil.
func (b *batch) matchingNetwork(n *node, t separated, s *scope) *network.Network {
	if len(t.weights) != 1 || t.weights[0].divides || t.group != b.group || t.group.several() || t.computed != nil || b.size() != b.group.labels.Len() {
		return nil
	}
	g, row := b.arcs(t.weights[0].node, n.level)
	if g == nil || !g.Nodes.Equal(b.group.labels) || !b.isOwnLabel(row, s) {
		return nil
	}
	members := n.args[0]
	if members.free == 0 {
		if all := b.set(members); !all.whole || !all.labels.Equal(g.Nodes) {
			return nil
		}
	} else if members.kind != call || members.function.Name != neighbors || members.args[0].value.object != g || members.args[1] != row {
		return nil
	}
	if slices.ContainsFunc(t.guards, func(guard *node) bool { return excluded(guard, n.level) != row }) {
		return nil
	}
	for node := range g.Nodes.Len() {
		if g.At(node, node) != 0 {
			return nil
		}
	}
	return g
}

func (b *batch) buildRows(f *feature, n *node, t separated, s *scope) (rows model.Matrix, ownWeights []float64) {
	l, weight := b.loopOver(n, t, t.guards), b.multiplied(n.args[2], t.weights)
	b.foreseeLoop(l, b.size())
	terms := b.termsOf(l, s)
	if b.used.cells+b.cells+terms.least > maxCells {
		b.failTooManyWeights(n)
	}
	rows.Column, rows.Weight = b.newArcs(n, terms)
	rows.Start, ownWeights = make([]int32, b.size()+1), make([]float64, b.size())
	for member := range b.size() {
		b.enter(s, member)
		start := len(rows.Column)
		b.visit(l, func(label value, _ float64) {
			position, w := b.holderOf(t, label), b.number(weight)
			if t.group == b.group && position == int(b.positions[member]) {
				ownWeights[member] = b.addWeights(ownWeights[member], w)
				return
			}
			if w == 0 {
				return
			}
			first, end, place := b.heldBy(f, t, position)
			if first < end {
				f.use([]int32{place})
			}
			for column := first; column < end; column++ {
				rows.Column, rows.Weight = b.roomForArc(n, rows.Column, rows.Weight)
				rows.Column, rows.Weight = append(rows.Column, int32(column)), append(rows.Weight, w)
			}
		})
		if !slices.IsSorted(rows.Column[start:]) {
			sort.Sort(byColumn{rows.Column[start:], rows.Weight[start:]})
		}
		if t.computed != nil {
			b.mergeRepeats(&rows, start)
		}
		b.reserve(n, len(rows.Column)-start)
		rows.Start[member+1] = int32(len(rows.Column))
	}
	return rows, ownWeights
}

// addWeights adds two weights of one action. If that rounds, the sum has to be written out.
func (b *batch) addWeights(x, y float64) float64 {
	b.inseparable = b.inseparable || interval.AddDown(x, y) != interval.AddUp(x, y)
	return x + y
}

// mergeRepeats adds up the weights of each column in the last row, which is sorted, and drops those that cancel.
func (b *batch) mergeRepeats(rows *model.Matrix, start int) {
	end := start
	for k := start; k < len(rows.Column); k++ {
		if end > start && rows.Column[end-1] == rows.Column[k] {
			rows.Weight[end-1] = b.addWeights(rows.Weight[end-1], rows.Weight[k])
		} else {
			rows.Column[end], rows.Weight[end] = rows.Column[k], rows.Weight[k]
			end++
		}
		if rows.Weight[end-1] == 0 {
			end--
		}
	}
	rows.Column, rows.Weight = rows.Column[:end], rows.Weight[:end]
}

// actionAt returns the position of a label in the group whose action a feature holds.
func (c *compiler) actionAt(feature *node, g *group, label value) int {
	position, found := label.positionIn(g.labels)
	for !found && feature.kind != action {
		feature = feature.args[slices.IndexFunc(feature.args, func(arg *node) bool { return arg.varies })]
	}
	if !found {
		c.failOutside(feature, label, g.axis())
	}
	return position
}

type byColumn struct {
	columns []int32
	weights []float64
}

func (r byColumn) Len() int           { return len(r.columns) }
func (r byColumn) Less(i, j int) bool { return r.columns[i] < r.columns[j] }
func (r byColumn) Swap(i, j int) {
	r.columns[i], r.columns[j] = r.columns[j], r.columns[i]
	r.weights[i], r.weights[j] = r.weights[j], r.weights[i]
}
