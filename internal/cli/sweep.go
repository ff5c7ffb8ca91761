package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/render/plot"
	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/render/progress"
	"github.com/alphagame/alphagame/internal/study/solve"
	"github.com/alphagame/alphagame/internal/study/sweep"
)

type sweepCommand struct {
	gameFile
	sweepFlags
	Out           string `predictor:"file" placeholder:"FILE" help:"Keep the rows in this file. The same command again resumes it."`
	Summary       bool   `xor:"summary" help:"Print shares, means and medians in place of the rows."`
	SummaryCSV    bool   `xor:"summary" name:"summary-csv" help:"Print that summary as CSV."`
	ConvergedOnly bool   `help:"Take means and medians only over the trials in which every solver converged."`
	sweepPlotFlags
}

func (*sweepCommand) Help() string {
	return `Each point of the grid and each trial make an instance, and every solver runs on it from the same start. The rows are the same on any number of threads, and solve reproduces a row from its seed.

Examples:

	alphagame sweep peers.game --vary gamma=0:1:0.1 --trials 20 --out rows.csv --plot rows.pdf
	alphagame sweep peers.game --trials 100 --start random --solver newton --solver gradient-play:step=0.1 --summary
	alphagame sweep peers.game --vary n=10,50,200 --trials 100 --record alpha --shard 2/8`
}

func (c *sweepCommand) Run(ctx context.Context, a *app) error {
	if a.JSON && c.SummaryCSV {
		return errors.New("--json and --summary-csv cannot both have standard output")
	}
	c.Summary = c.Summary || a.LaTeX // the summary is the sweep's table
	if c.ConvergedOnly && c.Record != "solve" {
		return fmt.Errorf("--converged-only is about solvers, and --record %s runs none", c.Record)
	}
	if isStdout(c.Out) {
		c.Out = ""
	}
	plan, err := c.plan(a, c.File)
	if err != nil {
		return err
	}
	line := a.progress("Reading " + text.Label(c.File))
	s, err := sweep.Prepare(ctx, plan)
	line.Stop()
	if err != nil {
		return withFileHint(err, c.File)
	}
	defer s.Close()
	outputs := []output{{c.Out, sweep.FileKind}, {c.Plot, plot.FileKind}}
	if err := cmp.Or(c.checkPlot(s), checkOutputs(append(gameInputs(s.Sample), c.Start), outputs...)); err != nil {
		return err
	}
	a.warnOf(s.Sample)
	rows, err := c.collect(ctx, a, s)
	if err != nil {
		return err
	}
	a.warnOfRows(s, rows)
	if len(rows) < s.Size() {
		c.warnUnfinished(a, len(rows), s.Size())
	}
	result := present.Sweep{Sweep: s, Rows: rows, Path: c.Out, Summary: c.Summary, ConvergedOnly: c.ConvergedOnly}
	for _, warning := range result.Warnings() {
		a.warn("%s", warning)
	}
	plotErr := c.savePlot(a, result)
	if c.SummaryCSV {
		result.WriteSummaryCSV(a.stdout)
	} else if a.JSON || c.Summary || c.Out != "" { // otherwise the rows have been printed as they came
		a.show(s.Sample, result)
	}
	if plotErr == nil && len(rows) < s.Size() {
		return errAnswerIsNo
	}
	return plotErr
}

// isStdout reports whether a path is only another name for standard output, where rows cannot be resumed.
func isStdout(path string) bool {
	file, errFile := os.Stat(path)
	stdout, errStdout := os.Stdout.Stat()
	return path == "-" || errFile == nil && errStdout == nil && os.SameFile(file, stdout)
}

// collect makes the runs, and sends each row where it belongs as soon as it can.
func (c *sweepCommand) collect(ctx context.Context, a *app, s *sweep.Sweep) ([]sweep.Row, error) {
	line := a.progress("")
	defer line.Stop()
	run := func(kept []sweep.Row, finished func(sweep.Row) error) ([]sweep.Row, error) {
		done := len(kept)
		line.Set("%s", progress.Bar(done, s.Size()))
		return s.Run(ctx, kept, func(row sweep.Row) error {
			done++
			line.Set("%s", progress.Bar(done, s.Size()))
			return finished(row)
		})
	}
	switch {
	case c.Out != "":
		file, err := s.Open(c.Out, a.Encoding)
		if err != nil {
			return nil, err
		}
		if kept := len(file.Kept); kept > 0 {
			line.Above(func() {
				a.note("resuming %s, which has %s of the %s", c.Out, text.Integer(kept), text.Count(s.Size(), "row"))
			})
		}
		rows, err := run(file.Kept, file.Append)
		return rows, errors.Join(err, file.Close(rows))
	case a.JSON || c.Summary || c.SummaryCSV:
		return run(nil, func(sweep.Row) error { return nil })
	}
	if err := a.stream(line, sweep.Line(sweep.Names(s.Columns))); err != nil {
		return nil, err
	}
	written := 0
	write := func(row sweep.Row) error {
		written++
		return a.stream(line, s.Line(row))
	}
	rows, err := run(nil, s.InOrder(write))
	for err == nil && written < len(rows) { // these were waiting for a run that was interrupted
		err = write(rows[written])
	}
	return rows, err
}

// stream prints whole lines at once, out of the way of the progress.
func (a *app) stream(line *progress.Line, lines []byte) (err error) {
	if !progress.IsTerminal(os.Stdout) {
		line = nil
	}
	line.Above(func() {
		_, _ = a.stdout.Write(lines) // the fault stays for the flush
		err = a.stdout.Flush()
	})
	return err
}

// warnOfRows gives the warnings of other instances than the sample, and the first failure in full.
func (a *app) warnOfRows(s *sweep.Sweep, rows []sweep.Row) {
	const mostWarnings = 8
	seen := map[string]bool{}
	for _, warning := range s.Sample.Warnings() {
		seen[warning.Message] = true
	}
	var failed []sweep.Row
	for _, row := range rows {
		for _, warning := range row.Warnings {
			if !seen[warning.Message] && len(seen) < mostWarnings {
				seen[warning.Message] = true
				a.warn("with %s: %s", s.Place(row), warning.Message)
			}
		}
		if row.Status == solve.Failed {
			failed = append(failed, row)
		}
	}
	if len(failed) > 0 {
		first := failed[0]
		a.warn("%s of %s failed, and the column error says why; the first, with %s: %s",
			text.Integer(len(failed)), text.Count(len(rows), "run"), s.Place(first), first.Error)
		if first.Err != nil && first.Err.Error() != first.Error {
			a.note("%s", first.Err)
		}
	}
}

func (c *sweepCommand) warnUnfinished(a *app, done, total int) {
	remedy := "with --out, a sweep can be resumed"
	if c.Out != "" {
		remedy = fmt.Sprintf("the same command resumes %s", c.Out)
	}
	a.warn("stopped after %s of %s; %s", text.Integer(done), text.Count(total, "run"), remedy)
}
