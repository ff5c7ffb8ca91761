package cli

import (
	"errors"
	"fmt"
	"slices"

	"github.com/alphagame/alphagame/internal/render/document"
)

// checkLaTeX refuses --latex where it would have no effect.
func (r *root) checkLaTeX(command string) error {
	switch {
	case !r.LaTeX:
		return nil
	case r.JSON || r.Sweep.SummaryCSV:
		return errors.New("--latex cannot share standard output with --json or --summary-csv")
	case slices.Contains([]string{"plot", "report", "fmt", "completion"}, command):
		return fmt.Errorf("--latex is for a command that prints tables, such as solve or sweep, and not for %s", command)
	}
	return nil
}

func (a *app) printLaTeX(result document.Document) {
	page := document.Page{Printed: true}
	result.Compose(&page)
	if page.WriteLaTeX(a.stdout) == 0 {
		a.warn("this result has no table, so --latex gives only comments")
	}
}
