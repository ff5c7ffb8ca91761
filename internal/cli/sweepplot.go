package cli

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/plot"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/study/sweep"
)

type sweepPlotFlags struct {
	Plot string `predictor:"file" placeholder:"FILE" help:"Draw the rows as curves with their spread, to an .svg, .png or .pdf file."`
	curveFlags
	labelFlags
}

type curveFlags struct {
	X       string   `name:"x" placeholder:"COLUMN" help:"The column along the axis."`
	Y       []string `name:"y" placeholder:"COLUMN" help:"The columns to draw."`
	By      []string `placeholder:"COLUMN" help:"The columns that tell curves apart."`
	LogX    bool     `help:"Use a log axis for x."`
	LogY    bool     `help:"Use a log axis for y."`
	Mean    bool     `help:"Draw means and deviations in place of medians and quartiles."`
	Overlay bool     `help:"Draw all columns in one panel."`
}

// checkPlot finds what it can of a mistake before the runs are made.
func (f sweepPlotFlags) checkPlot(s *sweep.Sweep) error {
	columns := plot.Columns(f.curveFlags)
	if f.Plot == "" {
		if !reflect.ValueOf(columns).IsZero() {
			return errors.New("the flags that say what to draw need --plot and a file")
		}
		return f.checkFigure(f.Plot)
	}
	for _, name := range slices.Concat([]string{columns.X}, columns.Y, columns.By) {
		if name != "" && !slices.Contains(sweep.Names(s.Columns), name) {
			return fmt.Errorf("cannot plot %q: the columns are %s", name, text.List(sweep.Names(s.Columns)))
		}
	}
	return plot.CheckPath(f.Plot)
}

func (f sweepPlotFlags) savePlot(a *app, result present.Sweep) error {
	if f.Plot == "" || len(result.Rows) == 0 {
		return nil
	}
	figure, err := plot.Curves(result.Table(), plot.Columns(f.curveFlags))
	if err != nil {
		return fmt.Errorf("cannot plot the sweep: %w", err)
	}
	return f.saveFigure(a, figure, f.Plot)
}
