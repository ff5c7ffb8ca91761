package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/interp/network"
)

type networkCommand struct {
	File string `arg:"" predictor:"file" help:"A network file, or a .game file."`
	readFlags
}

// readFlags are the options of read in the language.
type readFlags struct {
	Source   string `placeholder:"COLUMN" help:"The column that arcs leave from, by header or by number from 1."`
	Target   string `placeholder:"COLUMN" help:"The column that arcs lead to."`
	Weight   string `placeholder:"COLUMN" help:"The column or attribute of weights, or none."`
	Directed *bool  `negatable:"" help:"Whether an arc runs one way only, if the file does not say."`
	Format   string `placeholder:"NAME" help:"The format, such as edgelist or matrix, if the file leaves it open."`
	Sheet    string `placeholder:"NAME" help:"The sheet of a workbook."`
	Nodes    string `predictor:"file" placeholder:"1..N|FILE" help:"All nodes, isolated ones too: a range, or a table with their labels first."`

	NodesColumn string   `placeholder:"COLUMN" help:"The column of labels in the file of --nodes: a name, or a number if it has no header."`
	Where       []string `sep:"none" placeholder:"COLUMN=VALUE" help:"Read only the rows or edges with this value. May be repeated."`
	Missing     *float64 `placeholder:"X" help:"What a weight that is blank or NA counts as."`
	Blank       string   `placeholder:"TEXT" help:"A label that stands for no node, such as NA, or none."`
	Header      *bool    `negatable:"" help:"Whether the first row names the columns, if the file leaves it open."`
	Comments    *bool    `negatable:"" help:"Whether a line that starts with #, % or // is a comment."`
	Decimal     string   `placeholder:"MARK" help:"The decimal mark, if the numbers leave it open."`
}

func (networkCommand) Help() string {
	return `Shows how the file was understood, so that a misreading is seen before it changes α. Each flag is an option of read(…) in a .game file.

Examples:

	alphagame network friends.graphml
	alphagame network trade.csv --source exporter --target importer --weight value`
}

func (c *networkCommand) Run(ctx context.Context, a *app) error {
	game, networks, err := c.read(ctx, a)
	if err != nil {
		return err
	}
	line := a.progress("Measuring the network")
	defer line.Stop()
	described := make([]present.Network, len(networks))
	for k, n := range networks {
		described[k].Network = n
		if described[k].Summary, err = network.Summarize(ctx, n.Network); err != nil {
			return err
		}
	}
	line.Stop()
	a.show(game, present.Networks{File: c.File, All: described})
	return nil
}

// read returns the networks in the file, and the game if it is one.
func (c *networkCommand) read(ctx context.Context, a *app) (*interp.Game, []interp.Network, error) {
	if isGame(c.File) {
		if !reflect.ValueOf(c.readFlags).IsZero() || a.Encoding != "" {
			return nil, nil, errors.New(`a game says itself how its networks are read: write the options there, as in read("arcs.csv", source = "from")`)
		}
		game, err := a.load(ctx, c.File)
		if err != nil {
			return nil, nil, err
		}
		return game, game.Networks(), nil
	}
	if len(a.Set) > 0 {
		return nil, nil, fmt.Errorf("--set changes a .game file, and %s is data", c.File)
	}
	reading, err := c.readData(ctx, a)
	if err != nil {
		return nil, nil, err
	}
	for _, warning := range reading.Warnings {
		a.warn("%s", warning)
	}
	return nil, []interp.Network{{Name: c.File, Network: reading.Network, Notes: reading.Notes}}, nil
}

func (c *networkCommand) readData(ctx context.Context, a *app) (*network.Reading, error) {
	line := a.progress("Reading the nodes")
	nodes, warnings, err := c.nodes(ctx, a.Encoding)
	line.Stop()
	if err != nil {
		return nil, fmt.Errorf("--nodes: %w", err)
	}
	for _, warning := range warnings {
		a.warn("%s", warning)
	}
	options := network.FileOptions{
		Sheet: c.Sheet, Encoding: a.Encoding, Decimal: c.Decimal, Blank: c.Blank, Missing: c.Missing, Header: c.Header, Comments: c.Comments,
	}
	for _, condition := range c.Where {
		column, value, found := strings.Cut(condition, "=")
		if !found {
			return nil, fmt.Errorf("--where takes COLUMN=VALUE, not %s", text.Quote(condition))
		}
		options.Where = append(options.Where, network.Condition{Column: strings.TrimSpace(column), Value: strings.TrimSpace(value)})
	}
	defer a.progress("Reading " + text.Label(c.File)).Stop()
	return network.Read(ctx, c.File, network.ReadOptions{
		Source: c.Source, Target: c.Target, Weight: c.Weight, Format: c.Format, FileOptions: options, Directed: c.Directed, Nodes: nodes,
	})
}

func (f readFlags) nodes(ctx context.Context, encoding string) (labels *network.Labels, warnings []string, err error) {
	if f.Nodes == "" {
		return nil, nil, nil
	}
	from, to, _ := strings.Cut(f.Nodes, "..")
	first, firstErr := strconv.ParseInt(from, 10, 62)
	last, lastErr := strconv.ParseInt(to, 10, 62)
	switch {
	case firstErr != nil || lastErr != nil:
		options := network.ColumnOptions{Column: cmp.Or(f.NodesColumn, "1"), FileOptions: network.FileOptions{Encoding: encoding}}
		if _, err := strconv.Atoi(f.NodesColumn); err == nil {
			options.Header = new(false)
		}
		return network.ReadLabels(ctx, f.Nodes, options)
	case last < first || last-first >= network.MaxNodes:
		return nil, nil, fmt.Errorf("%s must hold from 1 to %s nodes", f.Nodes, text.Integer(network.MaxNodes))
	}
	return network.Range(first, int(last-first+1)), nil, nil
}
