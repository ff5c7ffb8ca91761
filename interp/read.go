package interp

import (
	"path/filepath"
	"slices"

	"github.com/alphagame/alphagame/dsl"
	"github.com/alphagame/alphagame/interp/network"
)

var readOptions = []dsl.Parameter{
	{Name: "column", Type: dsl.TypeText}, {Name: "key", Type: dsl.TypeText}, {Name: "sheet", Type: dsl.TypeText},
	{Name: "source", Type: dsl.TypeText}, {Name: "target", Type: dsl.TypeText}, {Name: "weight", Type: dsl.TypeText},
	{Name: "format", Type: dsl.TypeText}, {Name: "directed", Type: dsl.TypeCondition}, {Name: "nodes", Type: dsl.TypeSet},
	{Name: "encoding", Type: dsl.TypeText},
}

// reader is one meaning of read.
type reader struct {
	what    string
	options []string
	read    func(c *compiler, r request) value
}

var readers = map[dsl.Type]reader{
	dsl.TypeNetwork: {"a network", []string{"source", "target", "weight", "directed", "nodes", "format", "sheet", "encoding"}, (*compiler).readNetwork},
	dsl.TypeSet:     {"a set", []string{"column", "sheet", "encoding"}, (*compiler).readSet},
	dsl.TypeNumber:  {"a column", []string{"column", "key", "sheet", "encoding"}, (*compiler).readColumn},
}

// request is a call of read.
type request struct {
	*node
	path    string
	options map[string]*node
}

func (c *compiler) expandRead(e *dsl.Call, path *node, level int) *node {
	reader, readable := readers[c.wanted]
	if !readable || c.wanted == dsl.TypeNumber && c.columnSet == nil {
		c.fail(e, `write param cost[P] = read("file.csv", column = "cost"), players P = read(…) or network G = read(…)`,
			"read gives a column, a set or a network, and none fits here")
	}
	args, options := []*node{path}, map[string]*node{}
	for _, option := range e.Options {
		if !slices.Contains(reader.options, option.Name) {
			c.fail(option, "", "the option %s does not apply to reading %s", option.Name, reader.what)
		}
		options[option.Name] = c.expandAs(dsl.TypeSet, option.Value, level)
		args = append(args, options[option.Name])
	}
	if c.wanted == dsl.TypeNumber {
		options["nodes"] = c.columnSet.args[0]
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
	if c.wanted == dsl.TypeNumber {
		return c.make(e, shape{kind: lookup}, data, c.columnSet)
	}
	return data
}

func (c *compiler) option(r request, name string) string {
	if r.options[name] == nil {
		return ""
	}
	return c.evaluate(r.options[name]).String()
}

func (c *compiler) columnOptions(r request) network.ColumnOptions {
	return network.ColumnOptions{Column: c.option(r, "column"), Key: c.option(r, "key"), Sheet: c.option(r, "sheet"), Encoding: c.option(r, "encoding")}
}

func (c *compiler) conclude(r request, warnings []string, err error) {
	if err != nil {
		c.active = 0
		c.fail(r, "", "%v", err)
	}
	for _, warning := range warnings {
		c.warn(r, "", warning)
	}
}

func (c *compiler) readNetwork(r request) value {
	options := network.ReadOptions{
		Source: c.option(r, "source"), Target: c.option(r, "target"), Weight: c.option(r, "weight"),
		Format: c.option(r, "format"), Sheet: c.option(r, "sheet"), Encoding: c.option(r, "encoding"),
	}
	if directed := r.options["directed"]; directed != nil {
		options.Directed = new(c.holds(directed))
	}
	if nodes := r.options["nodes"]; nodes != nil {
		options.Nodes = c.labels(nodes)
	}
	reading, err := network.Read(c.ctx, r.path, options)
	c.conclude(r, nil, err)
	c.conclude(r, reading.Warnings, nil)
	c.notes = append(c.notes, reading.Notes...)
	return value{object: reading.Network}
}

func (c *compiler) readSet(r request) value {
	labels, warnings, err := network.ReadLabels(c.ctx, r.path, c.columnOptions(r))
	c.conclude(r, warnings, err)
	return wholeSet(labels)
}

func (c *compiler) readColumn(r request) value {
	labels := c.labels(r.options["nodes"])
	values, warnings, err := network.ReadColumn(c.ctx, r.path, labels, c.columnOptions(r))
	c.conclude(r, warnings, err)
	return value{object: &table{axes: []axis{{labels: labels}}, values: values}}
}
