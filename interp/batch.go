package interp

import (
	"hash/maphash"
	"slices"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/base/memory"
	"github.com/alphagame/alphagame/internal/model"
)

// formula is an expression to compile for players of a group, whose label is the index of a level.
// Welfare has no group.
type formula struct {
	group *group
	level int
	index string
	body  *node
	// entry, if not nil, is the one action that body holds. The formula is then for entries of its array.
	entry *node
	// constraints, if not nil, is what the formula is for. It then has no group.
	constraints *constraints
}

// batch compiles a formula to one tape for several players. What differs between them becomes an input.
// If they differ in a way that a tape cannot follow, such as the branch of an if, the batch is split.
type batch struct {
	*compiler
	formula
	positions []int32
	graph     *autodiff.Graph
	inputs    []model.Input
	hashes    map[uint64][]int // the inputs, by a hash of their contents
	root      *scope
	cells     int
	unrolled  int  // terms, over all members
	delicate  bool // whether the sign of what is being lowered matters, as under a root
	written   int  // and in the tape

	unitRows model.Matrix // shared by the inputs that pick one action
	entries  map[loweredEntry]autodiff.Expr
	// inseparable says that the sum being lowered must be written out, as one with a term for an entry that does not exist.
	inseparable bool
}

// scope gives one index its value for each member of a batch.
type scope struct {
	parent *scope
	level  int
	name   string
	at     func(member int) value
	known  map[*node]autodiff.Expr // the nodes whose innermost index this is
}

func (s *scope) nested(level int, name string, at func(member int) value) *scope {
	return &scope{s, level, name, at, map[*node]autodiff.Expr{}}
}

// divergence is the panic that splits a batch, by a key for each member.
type divergence []int32

// maxSplits is how often a batch is split before each member gets its own tape, so that retrying stays cheap.
const maxSplits = 8

// families compiles a formula for the players at some positions.
func (c *compiler) families(f formula, positions []int32, splits int) (families []*model.Family) {
	family, keys := c.tryBatch(f, positions)
	if family != nil {
		return []*model.Family{family}
	}
	var parts [][]int32
	places := map[int32]int{}
	for member, key := range keys {
		if splits >= maxSplits {
			key = int32(member)
		}
		if _, known := places[key]; !known {
			places[key], parts = len(parts), append(parts, nil)
		}
		parts[places[key]] = append(parts[places[key]], positions[member])
	}
	for _, part := range parts {
		families = append(families, c.families(f, part, splits+1)...)
	}
	return families
}

func (c *compiler) tryBatch(f formula, positions []int32) (family *model.Family, keys divergence) {
	defer func() {
		c.active = 0
		if cause := recover(); cause != nil {
			var diverged bool
			if keys, diverged = cause.(divergence); !diverged {
				panic(cause)
			}
		}
	}()
	b := &batch{
		compiler: c, formula: f, positions: positions, graph: autodiff.NewGraph(),
		inputs: []model.Input{{Kind: model.Own}}, hashes: map[uint64][]int{},
	}
	b.entries = map[loweredEntry]autodiff.Expr{}
	siblings := b.addSiblings()
	if f.constraints != nil {
		b.numberConstraints()
	}
	b.root = b.rootScope()
	tape := b.graph.Compile(b.lower(f.body, b.root))
	c.used.cells, c.used.unrolled, c.used.instructions = c.used.cells+b.cells, c.used.unrolled+b.unrolled, c.used.instructions+tape.Len()
	family = &model.Family{Actions: make([]int32, len(positions)), Inputs: b.inputs, Tape: tape, Siblings: siblings}
	for member := range positions {
		family.Actions[member] = int32(b.own(member))
	}
	return family, nil
}

func (b *batch) size() int { return len(b.positions) }

// span returns a member's first action, and the one after its last.
func (b *batch) span(member int) (first, end int) {
	switch position := int(b.positions[member]); {
	case b.group == nil:
		return model.Nobody, model.Nobody
	case b.entry != nil:
		return b.entry.array.action(position), b.entry.array.action(position) + 1
	default:
		return b.group.span(position)
	}
}

// own returns the first action of a member.
func (b *batch) own(member int) int {
	first, _ := b.span(member)
	return first
}

// addSiblings makes the members' further actions the next inputs, and returns their number.
func (b *batch) addSiblings() int {
	if b.group == nil || !b.group.several() {
		return 0
	}
	count := int(b.agree(func(member int) int32 {
		first, end := b.span(member)
		return int32(end - first)
	}))
	for slot := 1; slot < count; slot++ {
		b.reserve(b.body, b.size())
		b.pick(b.group, func(member int) int { return b.own(member) + slot })
	}
	return count - 1
}

// pick returns the input that is one action of a group for each member.
func (b *batch) pick(g *group, action func(member int) int) autodiff.Expr {
	if b.unitRows.Start == nil {
		b.unitRows = model.Matrix{Start: upTo(b.size() + 1), Weight: slices.Repeat([]float64{1}, b.size())}
	}
	rows := b.unitRows
	rows.Column = make([]int32, b.size())
	for member := range rows.Column {
		rows.Column[member] = int32(action(member) - g.firstAction)
	}
	return b.graph.Variable(b.addInput(model.Input{Kind: model.Sum, Feature: b.identity(g).Feature, Matrix: rows}))
}

// rootScope gives the indices of the formula their values. The innermost is the player.
func (b *batch) rootScope() (s *scope) {
	if b.constraints != nil && b.constraints.indices != nil {
		return b.constraintScope()
	}
	if b.entry == nil {
		return s.nested(b.level, b.index, func(member int) value {
			if b.group == nil {
				return value{}
			}
			return value{position: int(b.positions[member]), object: b.group.labels}
		})
	}
	a := b.entry.array
	for level := range b.level {
		if along := slices.IndexFunc(b.entry.args[1:], func(arg *node) bool { return arg.isIndex(level) }); along >= 0 {
			s = s.nested(level, "", func(member int) value { return a.label(int(b.positions[member]), along) })
		}
	}
	return s.nested(b.level, b.index, func(member int) value {
		return value{position: a.owner(int(b.positions[member])), object: b.group.labels}
	})
}

// agree returns the key that all members have, and splits the batch if they differ.
func (b *batch) agree(key func(member int) int32) int32 {
	keys, same := divergence(memory.Make[int32](b.size())), true
	for member := range keys {
		keys[member] = key(member)
		same = same && keys[member] == keys[0]
	}
	if !same {
		panic(keys)
	}
	return keys[0]
}

// agreeOn is agree for a yes or no.
func (b *batch) agreeOn(test func(member int) bool) bool {
	return b.agree(func(member int) int32 { return int32(truth(test(member)).number) }) == 1
}

// enter sets the indices of a scope to one member's.
func (b *batch) enter(s *scope, member int) {
	if s.parent == nil {
		b.active = 0
	} else {
		b.enter(s.parent, member)
	}
	b.assign(s.level, s.name, s.at(member))
}

// decide returns the value of a condition, which the members must agree on.
func (b *batch) decide(condition *node, s *scope) bool {
	return b.agreeOn(func(member int) bool {
		b.enter(s, member)
		return b.holds(condition)
	})
}

// constants evaluates a node for each member, or once if it holds no index.
func (b *batch) constants(n *node, s *scope) []float64 {
	if n.free == 0 {
		b.active = 0
		return []float64{b.number(n)}
	}
	b.reserve(n, b.size())
	b.foreseeEach(n, s.level, b.size())
	values := memory.Make[float64](b.size())
	for member := range values {
		b.enter(s, member)
		b.spend(n, 1)
		values[member] = b.number(n)
	}
	return values
}

// reserve counts numbers that the compiled game will keep.
func (b *batch) reserve(at *node, cells int) {
	b.cells += cells
	if b.used.cells+b.cells > maxCells {
		b.failTooManyWeights(at)
	}
	b.need(at, nodeBytes+cells*cellBytes)
	if b.graph.Len() > maxInstructions || b.used.instructions+b.graph.Len() > maxTapes {
		b.failTooLarge(at)
	}
}

func (b *batch) failTooManyWeights(at *node) {
	b.active = 0
	b.fail(at, "a sum keeps a weight for each pair of players whose term counts; a filter or a sparse network leaves pairs out",
		"%s takes the compiled game past its size limit, of %d million weights", b.text(at), maxCells/1_000_000)
}

func (b *batch) failTooLarge(at *node) {
	b.active = 0
	b.fail(at, "a sum stays small if its terms are a weight times a function of one action, as in G[i, j] * log(a[j])",
		"%s takes the compiled game past its size limit", b.text(at))
}

// column returns a constant that may differ between members.
func (b *batch) column(values []float64) autodiff.Expr {
	if !slices.ContainsFunc(values, func(x float64) bool { return x != values[0] }) {
		return b.graph.Constant(values[0])
	}
	return b.graph.Parameter(b.addInput(model.Input{Kind: model.Column, Values: values}))
}

var inputSeed = maphash.MakeSeed()

// addInput returns the number of an input. Equal inputs are one, so that they can cancel.
func (b *batch) addInput(input model.Input) int {
	hash := maphash.Comparable(inputSeed, [5]any{input.Feature, few(input.Values), few(input.Cuts), few(input.Matrix.Column), few(input.Matrix.Weight)})
	for _, k := range b.hashes[hash] {
		other := b.inputs[k]
		if other.Kind == input.Kind && other.Feature == input.Feature && slices.Equal(other.Values, input.Values) &&
			slices.Equal(other.Matrix.Column, input.Matrix.Column) && slices.Equal(other.Matrix.Start, input.Matrix.Start) &&
			slices.Equal(other.Matrix.Weight, input.Matrix.Weight) && slices.Equal(other.Cuts, input.Cuts) {
			return k
		}
	}
	b.hashes[hash], b.inputs = append(b.hashes[hash], len(b.inputs)), append(b.inputs, input)
	return len(b.inputs) - 1
}

// few picks enough items of a list to tell most lists apart.
func few[T comparable](items []T) (picked [4]T) {
	for k := range min(len(picked), len(items)) {
		picked[k] = items[k*(len(items)-1)/min(len(picked)-1, max(len(items)-1, 1))]
	}
	return picked
}
