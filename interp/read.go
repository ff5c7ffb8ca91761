package interp

import (
	"path/filepath"
	"slices"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp/network"
)

var readOptions = []dsl.Parameter{
	{Name: "column", Type: dsl.TypeText}, {Name: "key", Type: dsl.TypeTexts}, {Name: "sheet", Type: dsl.TypeText},
	{Name: "source", Type: dsl.TypeText}, {Name: "target", Type: dsl.TypeText}, {Name: "weight", Type: dsl.TypeText},
	{Name: "format", Type: dsl.TypeText}, {Name: "directed", Type: dsl.TypeCondition}, {Name: "nodes", Type: dsl.TypeSet},
	{Name: "where", Type: dsl.TypeRecord}, {Name: "missing", Type: dsl.TypeNumber}, {Name: "encoding", Type: dsl.TypeText},
	{Name: "header", Type: dsl.TypeCondition}, {Name: "comments", Type: dsl.TypeCondition},
	{Name: "decimal", Type: dsl.TypeText}, {Name: "blank", Type: dsl.TypeText},
}

// commonReadOptions apply to every meaning of read.
var commonReadOptions = []string{"sheet", "where", "encoding", "header", "comments", "blank"}

// reader is one meaning of read.
type reader struct {
	what    string
	options []string
	read    func(c *compiler, r request) value
}

var readers = map[dsl.Type]reader{
	dsl.TypeNetwork: {"a network", []string{"source", "target", "weight", "directed", "nodes", "format", "missing", "decimal"}, (*compiler).readNetwork},
	dsl.TypeSet:     {"a set", []string{"column"}, (*compiler).readSet},
}

func (r reader) takes(option dsl.Option) bool {
	return slices.Contains(r.options, option.Name) || slices.Contains(commonReadOptions, option.Name)
}

// request is a call of read.
type request struct {
	*node
	path    string
	options map[string][]field
}

// field is the value of an option, or one item of it if it is a list or a record.
type field struct {
	key   string
	value *node
}

func (c *compiler) expandOption(e dsl.Expr, level int) (fields []field) {
	switch e := e.(type) {
	case *dsl.Record:
		for _, item := range e.Fields {
			fields = append(fields, field{item.Name, c.expand(item.Value, level)})
		}
	case *dsl.List:
		for _, item := range e.Items {
			fields = append(fields, field{value: c.expand(item, level)})
		}
	default:
		fields = []field{{value: c.expandAs(dsl.TypeSet, e, level)}}
	}
	return fields
}

func (c *compiler) expandRead(e *dsl.Call, path *node, level int) *node {
	reader, readable := readers[c.wanted]
	if !readable {
		c.fail(e, `write param cost[P] = read("file.csv", column = "cost"), players P = read(…) or network G = read(…)`,
			"read gives a column, a set or a network, and none fits here")
	}
	return c.expandReader(e, reader, path, level)
}

func (c *compiler) expandReader(e *dsl.Call, reader reader, path *node, level int) *node {
	args, options := []*node{path}, map[string][]field{}
	for _, option := range e.Options {
		if !reader.takes(option) {
			c.fail(option, "", "the option %s does not apply to reading %s", option.Name, reader.what)
		}
		options[option.Name] = c.expandOption(option.Value, level)
		for _, field := range options[option.Name] {
			args = append(args, field.value)
		}
	}
	data := c.make(e, shape{kind: call, function: &function{run: func(c *compiler, at *node) value {
		file := filepath.FromSlash(c.evaluate(path).String())
		if !filepath.IsAbs(file) {
			file = filepath.Join(filepath.Dir(c.source.Name), file)
		}
		if !slices.Contains(c.files, file) {
			c.files = append(c.files, file)
		}
		return reader.read(c, request{at, file, options})
	}}}, args...)
	if data.free != 0 {
		c.fail(e, "", "what read reads cannot depend on an index")
	}
	return data
}

func (c *compiler) option(r request, name string) string {
	if r.options[name] == nil {
		return ""
	}
	return c.evaluate(r.options[name][0].value).String()
}

func (c *compiler) truthOption(r request, name string) *bool {
	if r.options[name] == nil {
		return nil
	}
	return new(c.holds(r.options[name][0].value))
}

func (c *compiler) fileOptions(r request) network.FileOptions {
	options := network.FileOptions{
		Sheet: c.option(r, "sheet"), Encoding: c.option(r, "encoding"), Decimal: c.option(r, "decimal"), Blank: c.option(r, "blank"),
		Header: c.truthOption(r, "header"), Comments: c.truthOption(r, "comments"), Open: c.open,
	}
	if missing := r.options["missing"]; missing != nil {
		options.Missing = new(c.number(missing[0].value))
	}
	for _, field := range r.options["where"] {
		options.Where = append(options.Where, network.Condition{Column: field.key, Value: c.evaluate(field.value).String()})
	}
	return options
}

func (c *compiler) columnOptions(r request) network.ColumnOptions {
	options := network.ColumnOptions{FileOptions: c.fileOptions(r), Column: c.option(r, "column")}
	for _, field := range r.options["key"] {
		options.Keys = append(options.Keys, c.evaluate(field.value).String())
	}
	return options
}

func (c *compiler) conclude(r request, warnings []string, err error) {
	if err != nil {
		c.active = 0
		c.fail(r, hintFor(err), "%v", err)
	}
	for _, warning := range warnings {
		c.warn(r, "", warning)
	}
}

func (c *compiler) networkOptions(r request) network.ReadOptions {
	options := network.ReadOptions{
		Source: c.option(r, "source"), Target: c.option(r, "target"), Weight: c.option(r, "weight"),
		Format: c.option(r, "format"), Directed: c.truthOption(r, "directed"), FileOptions: c.fileOptions(r),
	}
	if nodes := r.options["nodes"]; nodes != nil {
		options.Nodes = c.labels(nodes[0].value)
	}
	return options
}

func (c *compiler) readNetwork(r request) value {
	reading, err := network.Read(c.ctx, r.path, c.networkOptions(r))
	c.conclude(r, nil, err)
	return c.adoptNetwork(r, reading)
}

func (c *compiler) adoptNetwork(r request, reading *network.Reading) value {
	c.conclude(r, reading.Warnings, nil)
	c.noteSize(r, reading.Network.Arcs()*network.ArcBytes)
	c.notes = append(c.notes, reading.Notes...)
	c.readNetworks = append(c.readNetworks, readNetwork{r.Where(), reading.Network})
	return value{object: reading.Network}
}

func (c *compiler) readSet(r request) value {
	labels, warnings, err := network.ReadLabels(c.ctx, r.path, c.columnOptions(r))
	c.conclude(r, warnings, err)
	return wholeSet(labels)
}
