package interp

import (
	"context"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/internal/base/memory"
	"github.com/alphagame/alphagame/internal/bound/logdomain"
	"github.com/alphagame/alphagame/internal/model"
	"github.com/alphagame/alphagame/internal/table/input"
	"github.com/alphagame/alphagame/interp/network"
)

// compiler is the state of one Compile.
type compiler struct {
	ctx         context.Context
	source      *dsl.Source
	seed        uint64
	open        input.Opener
	data        map[string]Data
	sizes       thresholds
	diagnostics dsl.Diagnostics
	checked     dsl.Diagnostics // those that the checker gave
	// unrollsExponentials is set for a second try, once an aggregate of exponentials has been seen to leave the floats.
	unrollsExponentials bool

	recipe
	lifting *lifting // nil unless a table is lifted
	drafts  bool     // the game is only to be evaluated

	expander
	environment
	footprint
	random     *rand.Rand // the stream of the current declaration
	streams    []*stream  // of all so far
	notes      []string   // of the files that it has read
	files      []string   // all those read so far
	transposes map[*network.Network]*network.Network
	subsets    map[subset]bool // whether each holds
	positive   map[*node]bool  // whether each product has positive factors

	given      []string // the parameters that were set to other values than the file's
	show       []string
	statements []dsl.Statement
	utilities  []*dsl.Utility
	welfareAt  dsl.Span

	roster       roster
	networks     []Network
	readNetworks []readNetwork
	model        *model.Model
	features     featureTable
	origins      []dsl.Span // by the Origin of an instruction
	used         struct{ actions, chain, expansions, steps, entries, cells, unrolled, instructions int }
}

func newCompiler(ctx context.Context, seed uint64) *compiler {
	return &compiler{
		ctx: ctx, seed: seed, sizes: usualSizes, expander: newExpander(),
		transposes: map[*network.Network]*network.Network{}, subsets: map[subset]bool{}, positive: map[*node]bool{},
		model: &model.Model{Utilities: &model.Formulas{}}, origins: []dsl.Span{{}},
	}
}

// fault is the panic that abandons a statement. It never leaves this package.
// With no message, it follows from an error that has been reported, or from the context's end.
type fault struct{ dsl.Diagnostic }

// fail abandons the statement, naming the indices in force.
func (c *compiler) fail(at dsl.Node, hint, format string, args ...any) {
	message := fmt.Sprintf(format, args...)
	if indices := c.describeIndices(); len(indices) > 0 {
		message += ", where " + strings.Join(indices, " and ")
	}
	panic(fault{dsl.Diagnostic{Source: c.source, Span: at.Where(), Message: message, Hint: hint}})
}

func (c *compiler) warn(at dsl.Node, hint, message string) {
	c.diagnostics = append(c.diagnostics, dsl.Diagnostic{
		Severity: dsl.SeverityWarning, Source: c.source, Span: at.Where(), Message: message, Hint: hint,
	})
}

// attempt runs one step, records its fault if it has one, and reports whether it had none.
func (c *compiler) attempt(step func()) (succeeded bool) {
	defer func() {
		c.active, c.used.expansions = 0, 0
		switch cause := recover().(type) {
		case nil:
		case fault:
			repeated := slices.ContainsFunc(c.diagnostics, func(d dsl.Diagnostic) bool {
				return d.Span == cause.Span && d.Severity == dsl.SeverityError
			})
			if cause.Message != "" && !repeated {
				c.diagnostics = append(c.diagnostics, cause.Diagnostic)
			}
		case *memory.Shortage:
			c.diagnostics = append(c.diagnostics, dsl.Diagnostic{Source: c.source, Span: c.blamed, Message: cause.Error(), Hint: MemoryHint})
		default:
			panic(cause)
		}
	}()
	if c.ctx.Err() == nil {
		step()
	}
	return c.ctx.Err() == nil
}

// succeeds runs a step that is only a short cut, and so drops its fault if it has one.
func (c *compiler) succeeds(step func()) (succeeded bool) {
	defer func(active uint64) {
		c.active = active
		if cause := recover(); cause != nil {
			if _, isFault := cause.(fault); !isFault {
				panic(cause)
			}
		}
	}(c.active)
	step()
	return true
}

func (c *compiler) text(at dsl.Node) string { return c.source.Excerpt(at.Where()) }

func (c *compiler) compile(name string, text []byte, options Options) (*Game, error) {
	if err := c.check(name, text, options); err != nil {
		return nil, err
	}
	return c.run(c.statements)
}

// check does all that comes before the first value is computed.
func (c *compiler) check(name string, text []byte, options Options) error {
	file, err := dsl.Parse(name, text)
	if err == nil && options.Append != "" {
		file, err = dsl.Parse(name, []byte(file.Source.Text+"\n"+options.Append))
	}
	if err != nil {
		return err
	}
	values := options.Set
	c.open, c.show = options.Open, options.Show
	c.given = changedParameters(file, values)
	if file, err = c.admit(file, values, options.Data); err != nil {
		return err
	}
	c.source, c.diagnostics = file.Source, dsl.Check(file, signatures())
	if err := c.diagnostics.Err(); err != nil {
		return err
	}
	if err := checkShown(file, c.show); err != nil {
		return err
	}
	if c.recipe, err = newRecipe(file, options.Free, c.show); err != nil {
		return err
	}

	c.statements, c.checked = file.Statements, slices.Clone(c.diagnostics)
	return nil
}

func (c *compiler) run(statements []dsl.Statement) (*Game, error) {
	c.statements = statements
	var formulas []func() // nobody's, which wait until the actions are numbered
	sound := true
	for _, statement := range statements {
		switch s := statement.(type) {
		case *dsl.Definition:
			sound = c.attempt(func() { c.define(s) }) && sound
		case *dsl.Player:
			sound = c.attempt(func() { c.declarePlayer(s) }) && sound
		case *dsl.Action:
			sound = c.attempt(func() { c.declareActions(s) }) && sound
		case *dsl.Constraint:
			formulas = append(formulas, func() { c.declareConstraints(s) })
		case *dsl.Utility:
			c.utilities = append(c.utilities, s)
		case *dsl.Welfare:
			c.welfareAt = s.Span
			formulas = append(formulas, func() { c.model.Welfare = c.single(s.Value) })
		case *dsl.Potential:
			if c.drafts {
				continue
			}
			formulas = append(formulas, func() {
				c.model.Potential = &model.Potential{Rows: model.NewFormulas(0, c.model.Size(), nil), Whole: c.single(s.Value)}
			})
		}
	}
	c.roster.settle()
	sound = sound && c.attempt(c.requireActions)
	sound = sound && c.attempt(c.warnOfArcsLeftOut)
	for _, s := range c.utilities {
		sound = c.attempt(func() { c.declareUtility(s) }) && sound
	}
	for _, declare := range formulas {
		sound = c.attempt(declare) && sound
	}
	if c.model.Constraints.Count() == 0 {
		c.model.Constraints = nil
	}
	game := &Game{source: c.source, networks: c.networks, roster: new(c.roster)}
	if sound && c.attempt(c.requireUtilities) && c.attempt(c.buildFeatures) {
		if inAggregate := logdomain.Stabilise(c.model); inAggregate && !c.unrollsExponentials {
			second := c.again()
			second.unrollsExponentials = true
			if unrolled, err := second.run(statements); err == nil {
				return unrolled, nil
			}
		}
		splitRows(c.model)
		if c.drafts {
			c.model.Finish()
			game.compiled = &Compiled{Model: c.model}
		} else {
			c.closeIntervals()
			c.attempt(func() { c.examine(game) })
		}
		if game.compiled != nil {
			c.attempt(func() { c.listFree(game) })
			c.attempt(func() { c.compileShown(game) })
			c.attempt(c.requireMembers)
		}
	}
	slices.SortStableFunc(c.diagnostics, func(a, b dsl.Diagnostic) int { return a.Span.Start - b.Span.Start })
	if err := c.ctx.Err(); err != nil {
		return nil, err
	}
	if err := c.diagnostics.Err(); err != nil {
		return nil, err
	}
	for _, g := range c.roster.groups {
		g.served = nil // or every collection would scan a pointer for each player
	}
	game.warnings, game.files = c.diagnostics, c.files
	return game, nil
}

// again returns a compiler for another try at the same statements.
func (c *compiler) again() *compiler {
	second := newCompiler(c.ctx, c.seed)
	second.source, second.sizes, second.unrollsExponentials = c.source, c.sizes, c.unrollsExponentials
	second.statements, second.recipe, second.drafts = c.statements, c.recipe, c.drafts
	if c.kept != nil {
		second.files = c.files // which it will not read again
	}
	if c.lifting != nil {
		second.lifting = &lifting{table: c.lifting.table, derived: c.lifting.derived}
	}
	second.open, second.given, second.show = c.open, c.given, c.show
	second.checked, second.diagnostics, second.data = c.checked, slices.Clone(c.checked), c.data
	return second
}
