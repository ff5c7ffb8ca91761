package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/alphagame/alphagame/internal/render/plot"
)

// labelFlags put the user's words on a figure.
type labelFlags struct {
	Title  string   `placeholder:"TEXT" help:"A title above the figure."`
	XLabel string   `name:"x-label" placeholder:"TEXT" help:"The label of the horizontal axis."`
	YLabel []string `name:"y-label" sep:"none" placeholder:"TEXT" help:"The label of the vertical axis. Repeat it for each further panel."`
}

func (f labelFlags) labelsAxes() bool { return f.XLabel != "" || f.YLabel != nil }

// checkFigure checks the value of --plot, which is empty if no figure is wanted.
func (f labelFlags) checkFigure(path string) error {
	switch {
	case path != "":
		return plot.CheckPath(path)
	case f.Title != "" || f.labelsAxes():
		return errors.New("--title, --x-label and --y-label need --plot and a file")
	}
	return nil
}

func (f labelFlags) saveFigure(a *app, figure plot.Figure, path string) error {
	figure, err := figure.Labelled(plot.Labels{Title: f.Title, X: f.XLabel, Y: f.YLabel})
	if err != nil {
		return fmt.Errorf("--y-label: %w", err)
	}
	return a.draw(path, func(w io.Writer) error { return figure.Write(w, path) })
}
