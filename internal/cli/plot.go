package cli

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"reflect"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/plot"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/interp"
)

type plotCommand struct {
	Files []string `arg:"" name:"file" predictor:"file" help:"A .game file, or CSV files that sweep or solve --trace wrote."`
	Out   string   `required:"" predictor:"file" placeholder:"FILE" help:"The figure, as .svg, .png or .pdf."`
	gamePlotFlags
	curveFlags
	Where []string `sep:"none" placeholder:"COLUMN=VALUE" help:"Keep only these rows. May be repeated."`
	labelFlags
}

func (plotCommand) Help() string {
	return `A game of two players is drawn as best responses over the potential, and any other as a heat map of the mismatch behind α. --show network draws its network, with nodes sized by action. Rows of CSV are drawn as curves, with the spread of their trials.

Examples:

	alphagame plot duopoly.game --out responses.pdf
	alphagame plot market.game --show mismatch --at center --out mismatch.svg
	alphagame plot peers.game --show network --title Effort --out class.pdf
	alphagame plot runs.csv --x n --y iterations --log-x --log-y --out runs.png
	alphagame plot cyclic.csv greedy.csv --y potential --out paths.svg`
}

func (c *plotCommand) Run(ctx context.Context, a *app) error {
	err := errors.Join(plot.CheckPath(c.Out), c.checkFlags(a))
	if err != nil {
		return err
	}
	var game *interp.Game
	inputs := c.Files
	if isGame(c.Files[0]) {
		if game, err = a.load(ctx, c.Files[0]); err != nil {
			return err
		}
		inputs = append(gameInputs(game), c.At)
	}
	if err := checkOutputs(inputs, output{c.Out, plot.FileKind}); err != nil {
		return err
	}
	var d present.Drawing
	if game != nil {
		d, err = c.drawGame(ctx, a, game)
	} else {
		d, err = c.drawRows(ctx, a)
	}
	if err != nil {
		return err
	}
	if err := c.saveFigure(a, d.Figure, c.Out); err != nil {
		return err
	}
	a.warnIfCutShort(ctx)
	d.Path = c.Out
	a.show(game, d)
	return nil
}

func isGame(path string) bool { return strings.EqualFold(filepath.Ext(path), ".game") }

// checkFlags refuses flags that the kind of file would leave without effect.
func (c *plotCommand) checkFlags(a *app) error {
	switch game := slices.ContainsFunc(c.Files, isGame); {
	case game && len(c.Files) > 1:
		return errors.New("a game is plotted alone; only CSV files can be joined")
	case game && (c.Where != nil || !reflect.ValueOf(c.curveFlags).IsZero()):
		return errors.New("the flags that choose rows, columns and axes are for CSV files, not for a game")
	case !game && (c.Show != "" || c.At != "" || c.best() || a.Set != nil):
		return errors.New("--show, --at, --potential and --set are for a .game file; --where chooses rows of CSV")
	case !slices.Contains([]string{"", showMismatch, showResponses, showNetwork}, c.Show):
		return fmt.Errorf("--show must be %s, %s or %s, not %q", showMismatch, showResponses, showNetwork, c.Show)
	}
	return c.checkNetworkFlags()
}

func (c *plotCommand) drawRows(ctx context.Context, a *app) (d present.Drawing, err error) {
	conditions, err := assignments("--where", c.Where)
	if err != nil {
		return d, err
	}
	defer a.progress("Reading the rows").Stop()
	table, err := plot.ReadTables(ctx, a.Encoding, c.Files...)
	if err != nil {
		return d, err
	}
	for _, column := range slices.Sorted(maps.Keys(conditions)) {
		if table, err = table.Where(column, conditions[column]); err != nil {
			return d, fmt.Errorf("--where: %w", err)
		}
	}
	d.Caption = "It shows " + text.Count(len(table.Rows), "row") + "."
	d.Figure, err = plot.Curves(table, plot.Columns(c.curveFlags))
	return d, err
}
