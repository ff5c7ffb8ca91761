package cli

import (
	"errors"
	"path/filepath"

	"github.com/alphagame/alphagame/examples"
	"github.com/alphagame/alphagame/internal/render/present"
)

type examplesCommand struct {
	Names []string `arg:"" optional:"" predictor:"example" help:"Examples to write out, or paper for the games of the paper."`
	All   bool     `help:"Write out every example."`
	Out   string   `predictor:"file" placeholder:"FOLDER" help:"Where to write them (default: the working folder)."`
}

func (examplesCommand) Help() string {
	return `With no name or flag, it lists them. A game comes with the data that it reads. A file that you have edited is never overwritten.

Examples:

	alphagame examples
	alphagame examples partners
	alphagame examples --all --out games`
}

func (c *examplesCommand) Run(a *app) error {
	if c.All && c.Names != nil {
		return errors.New("give either names or --all")
	}
	if c.Names == nil && !c.All && c.Out == "" {
		a.show(nil, present.Examples(examples.List()))
		return nil
	}
	paths, err := examples.Write(filepath.Clean(c.Out), c.Names...)
	if err == nil {
		a.show(nil, present.Written(paths))
	}
	return err
}
