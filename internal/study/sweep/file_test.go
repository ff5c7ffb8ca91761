package sweep

import (
	"encoding/csv"
	"path/filepath"
	"strings"
	"testing"
)

// complete runs a sweep into a file, and returns its rows and how many the file already had.
func complete(t *testing.T, s *Sweep, path string) (rows []Row, kept int) {
	t.Helper()
	file, err := s.Open(path, "")
	must(t, err)
	rows, err = s.Run(t.Context(), file.Kept, file.Append)
	must(t, err)
	must(t, file.Close(rows))
	want := Line(Names(s.Columns))
	for _, row := range rows {
		want = append(want, s.Line(row)...)
	}
	if got := read(t, path); got != string(want) {
		t.Fatalf("the file has\n%s\nwant\n%s", got, want)
	}
	return rows, len(file.Kept)
}

func finished(t *testing.T, plan Plan) (s *Sweep, rows []Row, path string) {
	s, path = prepare(t, plan), filepath.Join(t.TempDir(), "rows.csv")
	rows, _ = complete(t, s, path)
	return s, rows, path
}

func TestResumesFromAnyByte(t *testing.T) {
	plan := peersPlan(t)
	plan.Trials = 1
	s, want, path := finished(t, plan)
	text := read(t, path)
	header := strings.IndexByte(text, '\n')
	cuts := []int{0, header, header + 1, len(text) - 2, len(text) - 1, len(text)}
	for cut := header + 2; cut < len(text); cut += 23 {
		cuts = append(cuts, cut)
	}
	for _, cut := range cuts {
		rows, kept := complete(t, s, write(t, t.TempDir(), "cut.csv", text[:cut]))
		if whole := max(strings.Count(text[:min(cut+1, len(text))], "\n")-1, 0); kept != whole || untimed(s, rows) != untimed(s, want) {
			t.Fatalf("cut at %d, it kept %d of %d rows and gave\n%s", cut, kept, whole, untimed(s, rows))
		}
	}
}

func TestJoinedShardsAreSortedAndCompleted(t *testing.T) {
	var joined string
	for _, index := range []int{2, 0, 0} {
		plan := peersPlan(t)
		plan.Shard = Shard{index, 3}
		_, _, path := finished(t, plan)
		joined += read(t, path)
	}
	s, want, _ := finished(t, peersPlan(t))
	rows, kept := complete(t, s, write(t, t.TempDir(), "all.csv", strings.ReplaceAll(joined, "\n", "\r\n")))
	if kept != 8 || untimed(s, rows) != untimed(s, want) {
		t.Errorf("it kept %d rows and gave\n%s", kept, untimed(s, rows))
	}
}

func TestResumesAfterASpreadsheetSavedIt(t *testing.T) {
	s, want, path := finished(t, peersPlan(t))
	half := strings.Join(strings.SplitAfter(read(t, path), "\n")[:7], "")
	for name, pairs := range map[string][]string{
		"Excel":           {"true", "TRUE", "\n", "\r\n", "0.05,", "5.00E-02,"},
		"Excel in Europe": {"=0.", "=0.", ",", ";", ".", ",", "true", "TRUE", "\n", ";\r\n"},
		"tabs":            {",", "\t", "gamma", "\ufeffgamma"},
	} {
		rows, kept := complete(t, s, write(t, t.TempDir(), "rows.csv", strings.NewReplacer(pairs...).Replace(half)))
		if kept != 6 || untimed(s, rows) != untimed(s, want) {
			t.Errorf("%s: it kept %d rows and gave\n%s", name, kept, untimed(s, rows))
		}
	}
}

func TestASweepCanGrow(t *testing.T) {
	plan := peersPlan(t)
	plan.Trials, plan.Axes = 2, []Axis{{"gamma", []string{"0.1"}}}
	plan.Study = &Solving{Start: "random", Choices: []Choice{{Solver: "newton"}}}
	_, _, path := finished(t, plan)
	s, want, _ := finished(t, peersPlan(t))
	if rows, kept := complete(t, s, path); kept != 2 || untimed(s, rows) != untimed(s, want) {
		t.Errorf("it kept %d rows and gave\n%s", kept, untimed(s, rows))
	}
}

func refuses(t *testing.T, s *Sweep, path, want string) {
	t.Helper()
	before := read(t, path)
	if _, err := s.Open(path, ""); err == nil || !strings.Contains(err.Error(), want) {
		t.Errorf("the error is %v; want %q", err, want)
	}
	if read(t, path) != before {
		t.Error("the file was changed")
	}
}

func TestRefusesRowsOfAnotherSweep(t *testing.T) {
	_, _, path := finished(t, peersPlan(t))
	solving := func(p *Plan) *Solving { return p.Study.(*Solving) }
	for name, change := range map[string]func(*Plan){
		"game":      func(p *Plan) { p.Path = write(t, t.TempDir(), "peers.game", strings.Replace(peers, "0.5", "0.6", 1)) },
		"set":       func(p *Plan) { p.Set = map[string]string{"n": "7"} },
		"values":    func(p *Plan) { p.Axes[0].Values[0] = "0.06" },
		"trials":    func(p *Plan) { p.Trials = 2 },
		"seed":      func(p *Plan) { p.Seed = 0 },
		"shard":     func(p *Plan) { p.Shard = Shard{0, 2} },
		"start":     func(p *Plan) { solving(p).Start = "center" },
		"tolerance": func(p *Plan) { solving(p).Common.Tolerance = 1e-3 },
		"alpha":     func(p *Plan) { solving(p).Common.Alpha = new(0.0) },
		"option":    func(p *Plan) { solving(p).Choices[1].Options["step"] = "0.4" },
	} {
		t.Run(name, func(t *testing.T) {
			plan := peersPlan(t)
			change(&plan)
			refuses(t, prepare(t, plan), path, "from another sweep")
		})
	}
}

func TestRefusesRowsOfOtherData(t *testing.T) {
	for name, c := range map[string]struct {
		argument string
		axes     []Axis
	}{
		"named":   {`"g.csv"`, nil},
		"pasted":  {`‘g.csv’`, nil},
		"varied":  {"file", []Axis{{"file", []string{"other.csv", "g.csv"}}}},
		"single":  {"file", []Axis{{"G", []string{`read('g.csv')`}}}},
		"replace": {"file", []Axis{{"G", []string{`read("g.csv")`}}}},
	} {
		t.Run(name, func(t *testing.T) {
			folder := t.TempDir()
			game := "# It's \"g.csv.\nparam file = \"other.csv\"" + strings.Replace(peers, "erdos_renyi(n, 0.5)", "read("+c.argument+")", 1)
			plan := Plan{Path: write(t, folder, "g.game", game), Axes: c.axes, Trials: 1, Study: &Alpha{}}
			write(t, folder, "other.csv", "source,target\na,b\n")
			write(t, folder, "g.csv", "source,target\na,b\nb,a\n")
			_, _, path := finished(t, plan)
			write(t, folder, "g.csv", "source,target\na,b\nb,c\n")
			refuses(t, prepare(t, plan), path, "from another sweep")
		})
	}
}

func TestRefusesOtherContents(t *testing.T) {
	s, _, path := finished(t, peersPlan(t))
	text := read(t, path)
	for contents, want := range map[string]string{
		"my thesis":                                   "not a result of this sweep",
		"a,b\n1,2\n":                                  "not a result of this sweep",
		strings.Repeat("x", 3<<20):                    "not a result of this sweep",
		text + "a note\n":                             "line 14 is damaged",
		text + "a note with no end":                   "line 14 is damaged",
		text[:len(text)-3] + "zz":                     "line 13 is from another sweep",
		strings.ToUpper(text) + "\n":                  "not a result of this sweep",
		strings.Replace(text, "true", "yes", 1):       "line 2 was changed in the column verified",
		strings.Replace(text, "\n0.05,", "\n0.5,", 1): "line 2 was changed in the column gamma",
		strings.Replace(text, "converged", "=1+1", 1): "line 2 was changed in the column status",
	} {
		refuses(t, s, write(t, t.TempDir(), "rows.csv", contents), want)
	}
}

func TestOneSweepAtATimeHasAFile(t *testing.T) {
	s, rows, path := finished(t, peersPlan(t))
	file, err := s.Open(path, "")
	must(t, err)
	refuses(t, s, path, "another sweep is writing")
	must(t, file.Close(rows))
}

// The files in testdata were written by the first release, with --vary as here, --trials 2 and --record alpha.
func TestStoredSweepsResumeWithTheirRows(t *testing.T) {
	for name, axis := range map[string]Axis{
		"numbers.csv": {"gamma", []string{"0.00001234567890123456", "-1/3"}},
		"paths.csv":   {"file", []string{"b.csv", `"a.csv"`}},
		"calls.csv":   {"G", []string{`read("b.csv")`, `read('b.csv')`}},
	} {
		stored := read(t, "testdata/"+name)
		s := prepare(t, Plan{Path: "testdata/stored.game", Axes: []Axis{axis}, Trials: 3, Seed: 1, Study: &Alpha{}})
		path := write(t, t.TempDir(), name, stored)
		rows, kept := complete(t, s, path)
		if kept != 4 || len(rows) != 6 {
			t.Fatalf("%s: kept %d rows of 4, and has %d of 6", name, kept, len(rows))
		}
		old, err := csv.NewReader(strings.NewReader(stored)).ReadAll()
		must(t, err)
		for k, row := range []Row{rows[0], rows[1], rows[3], rows[4]} {
			if cells := old[k+1]; row.Alpha != number(cells[3]) || row.Seconds != number(cells[9]) {
				t.Errorf("%s: %v became %s", name, cells, s.Line(row))
			}
		}
	}
}

func TestFilesAreReadOnce(t *testing.T) {
	folder := t.TempDir()
	game := strings.Replace(peers, "erdos_renyi(n, 0.5)", `read("g.csv")`, 1)
	write(t, folder, "g.csv", "source,target,weight\na,b,1\nb,a,2\n")
	plan := func() Plan {
		return Plan{
			Path: filepath.Join(folder, "g.game"), Axes: []Axis{{"gamma", []string{"0.1", "0.2"}}}, Trials: 2,
			Study: &Solving{Start: filepath.Join(folder, "start.txt"), Choices: []Choice{{Solver: "gradient-play"}}},
		}
	}
	write(t, folder, "g.game", game)
	write(t, folder, "start.txt", "0, 0")
	calm, disturbed := prepare(t, plan()), prepare(t, plan())
	want := untimed(calm, runAll(t, calm))
	write(t, folder, "g.csv", "source,target,weight\na,b,4\nb,a,1\n")
	write(t, folder, "g.game", "not a game")
	write(t, folder, "start.txt", "4, 4")
	if got := untimed(disturbed, runAll(t, disturbed)); got != want || strings.Count(got, ",converged,") != 4 {
		t.Errorf("got\n%s\nwant\n%s", got, want)
	}
}
