package gametext

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/autodiff"
	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/model"
)

// A large potential is a sum over each of its families, whose constants and weights are in data files.

// mostLinkedRows is the language's limit on the terms of a sum that must be written out, as these rows must.
const mostLinkedRows = 300_000

// tabulator writes such a potential.
type tabulator struct {
	*script
	stem   string // of the names of the files
	i, j   string // the indices
	tables []*table
	files  []Data
}

// block is those members of a family whose actions differ only in their first index.
type block struct {
	*model.Family
	members []int32
	actions []int32
	single  bool // its one action has no index
}

// singleLabel stands for such an action in the data.
const singleLabel = "1"

// at returns what indexes the data of a block's member.
func (b *block) at(index string) string {
	if b.single {
		return singleLabel
	}
	return index
}

func tabulate(s *script, stem string) (string, []Data, error) {
	t := &tabulator{script: s, stem: stem, i: s.indexName("i"), j: s.indexName("j")}
	phi, linked := s.game.Compiled().Model.Potential, 0
	for _, f := range phi.Rows.Families {
		if slices.ContainsFunc(f.Inputs, func(input model.Input) bool { return input.Kind == model.Sum }) {
			linked += len(f.Actions)
		}
	}
	if linked > mostLinkedRows {
		return "", nil, fmt.Errorf("it links %s actions, and a declared potential can link at most %s; --potential best uses it without a file",
			text.Integer(linked), text.Integer(mostLinkedRows))
	}
	var terms []term
	for _, b := range t.blocks(phi.Rows.Families...) {
		if body := t.body(b, t.i); body != nil {
			terms = append(terms, term{text: t.over(b, t.i, joined(body, nextTerm+"  "))})
		}
	}
	if whole := phi.Whole; whole != nil {
		g := autodiff.NewGraph()
		total := func(k int) piece { return t.total(whole.Inputs[k]) }
		terms = append(terms, formula{script: s, graph: g, input: total}.spell(g.Inline(whole.Tape, nil)[0])...)
	}
	statements, err := s.finish(terms)
	return statements, t.files, err
}

func (t *tabulator) blocks(families ...*model.Family) (blocks []*block) {
	for _, f := range families {
		known := map[string]*block{}
		for member, action := range f.Actions {
			pattern := t.action(int(action), t.i)
			if known[pattern] == nil {
				known[pattern] = &block{Family: f, single: len(t.game.ActionLabels(int(action))) == 0}
				blocks = append(blocks, known[pattern])
			}
			b := known[pattern]
			b.members, b.actions = append(b.members, int32(member)), append(b.actions, action)
		}
	}
	return blocks
}

// featureBlocks gives a feature that is the action itself a formula too.
func (t *tabulator) featureBlocks(feature *model.Feature) []*block {
	if feature.Joint != nil { // its families give only its slopes
		t.fail(errAggregate)
		return nil
	}
	if !feature.Identity() {
		return t.blocks(feature.Families...)
	}
	g := autodiff.NewGraph()
	identity := &model.Family{Inputs: []model.Input{{Kind: model.Own}}, Tape: g.Compile(g.Variable(0))}
	for position := range feature.Count {
		identity.Actions = append(identity.Actions, int32(feature.First+position))
	}
	return t.blocks(identity)
}

// over spells the sum of a body over a block.
func (t *tabulator) over(b *block, index, body string) string {
	if b.single {
		return "(" + body + ")"
	}
	return t.call("sum", body+" for "+index+" in "+t.table(b.actions).set)
}

// body returns the terms of the formula of a block's member.
func (t *tabulator) body(b *block, index string) []term {
	g := autodiff.NewGraph()
	f := formula{script: t.script, graph: g}
	if !b.single {
		f.domain, f.index = "["+index+" in "+t.table(b.actions).set+"]", "["+index+"]"
	}
	f.input = func(k int) piece {
		switch b.Inputs[k].Kind {
		case model.Own:
			return piece{t.action(int(b.actions[0]), index), atom}
		case model.Column:
			return piece{t.column(t.table(b.actions), model.Pick(b.Inputs[k].Values, b.members)) + f.index, atom}
		}
		return piece{t.declare("let", "links", f.domain, t.weighted(b, b.Inputs[k])) + f.index, atom}
	}
	return f.spell(g.Inline(b.Tape, func(k int) autodiff.Expr {
		if b.Inputs[k].Kind != model.Column {
			return g.Variable(k)
		}
		if values := model.Pick(b.Inputs[k].Values, b.members); slices.Min(values) == slices.Max(values) {
			return g.Constant(values[0])
		}
		return g.Parameter(k)
	})[0])
}

var errAggregate = errors.New("it holds a sum that no data file can")

// weighted spells an input that is a weighted sum, with a network for each block of its feature.
func (t *tabulator) weighted(rows *block, input model.Input) string {
	if input.Kind != model.Sum {
		t.fail(errAggregate)
		return "0"
	}
	var terms []term
	for _, b := range t.featureBlocks(input.Feature) {
		if network := t.network(rows, input, b.actions); network != "" {
			body := fmt.Sprintf("%s[%s, %s] * (%s)", network, rows.at(t.i), b.at(t.j), joined(t.body(b, t.j), " "))
			terms = append(terms, term{text: t.over(b, t.j, body)})
		}
	}
	return joined(terms, nextTerm)
}

// total declares an input that is a total.
func (t *tabulator) total(input model.Input) piece {
	if input.Kind != model.Total {
		t.fail(errAggregate)
		return number(0)
	}
	var terms []term
	for _, b := range t.featureBlocks(input.Feature) {
		terms = append(terms, term{text: t.over(b, t.j, joined(t.body(b, t.j), " "))})
	}
	return piece{t.declare("let", "total", "", joined(terms, nextTerm)), atom}
}

// fileOf returns the name of the data file behind a new name.
func (t *tabulator) fileOf(name string) string {
	return t.stem + "." + strings.TrimPrefix(name, t.prefix) + ".csv"
}
