package cli

import (
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"github.com/alphagame/alphagame/examples"
	"github.com/alphagame/alphagame/internal/base/text"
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
		listExamples(a)
		return nil
	}
	paths, err := examples.Write(filepath.Clean(c.Out), c.Names...)
	if err != nil {
		return err
	}
	if a.JSON {
		a.printJSON(nil, object{{"files", paths}})
		return nil
	}
	page := a.page()
	if len(paths) > mostListed {
		page.Say("Wrote %s, such as %s.", text.Count(len(paths), "file"), paths[0])
	} else {
		page.Say("Wrote %s.", text.List(paths))
	}
	if first := slices.IndexFunc(paths, func(path string) bool { return filepath.Ext(path) == ".game" }); first >= 0 {
		page.Break()
		page.Verbatim("Next:  alphagame alpha " + paths[first] + "\n       alphagame solve " + paths[first])
	}
	return nil
}

func listExamples(a *app) {
	var all []object
	var rows [][]string
	for _, example := range examples.List() {
		all = append(all, object{{"name", example.Name}, {"summary", example.Summary}})
		if !strings.HasPrefix(example.Name, "paper/") {
			rows = append(rows, []string{example.Name, example.Summary})
		}
	}
	if a.JSON {
		a.printJSON(nil, object{{"examples", all}})
		return
	}
	page := a.page()
	page.Table(append(rows, []string{"paper", "The games behind the tables and figures of Rokade et al."}))
	page.Break()
	page.Say("alphagame examples NAME writes one into the working folder. A good first one is partners.")
}
