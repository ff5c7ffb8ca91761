package plot

import (
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"testing"
)

func tableOf(lines ...string) Table {
	t := Table{Header: strings.Split(lines[0], ",")}
	for _, line := range lines[1:] {
		t.Rows = append(t.Rows, strings.Split(line, ","))
	}
	return t
}

func TestDefaultColumns(t *testing.T) {
	for _, c := range []struct {
		table Table
		want  Columns
	}{
		{sweepTable(), Columns{X: "n", Y: []string{"alpha", "iterations", "gap", "welfare"}, By: []string{"solver"}}},
		{tableOf("iteration,gap,file", "0,1,a", "0,2,b"), Columns{X: "iteration", Y: []string{"gap"}, By: []string{"file"}}},
		{
			tableOf("trial,solver,options,gap,file", "1,a,,1,x", "1,b,step=1,1,y"),
			Columns{X: "solver", Y: []string{"gap"}, By: []string{"options"}},
		},
		{
			tableOf("g,trial,optimum,ratio,bound_network,bound_gamma", "1,1,9,1.1,,1.5", "2,1,9,1.2,,2"),
			Columns{X: "g", Y: []string{"ratio", "bound_gamma"}, By: []string{}, Overlay: true},
		},
		{tableOf("iteration,potential,gap", "0,1,2", "1,2,"), Columns{X: "iteration", Y: []string{"potential", "gap"}, By: []string{}}},
		{
			tableOf("G,fixed,g,trial,seed,alpha,lq,status,seconds", "star(5),1,1/2,1,1,3,,ok,1", "ring(5),1,1/3,1,1,4,,ok,1"),
			Columns{X: "g", Y: []string{"alpha"}, By: []string{"G"}},
		},
	} {
		if got, err := (Columns{}).complete(c.table); err != nil || !reflect.DeepEqual(got, c.want) {
			t.Errorf("%v: got %+v, %v", c.table.Header, got, err)
		}
	}
}

func TestSummaries(t *testing.T) {
	table := tableOf("n,y,verified", "5,10,true", "5,1,true", "5,,false", "5,2,true", "5,3,true", "2,7,false")
	deviation := math.Sqrt(50.0 / 3)
	for _, c := range []struct {
		columns Columns
		want    []float64 // low, centre and high at n = 5
	}{
		{Columns{X: "n", Y: []string{"y"}}, []float64{1.75, 2.5, 4.75}},
		{Columns{X: "n", Y: []string{"y"}, Mean: true}, []float64{4 - deviation, 4, 4 + deviation}},
	} {
		s, _ := newStudy(table, c.columns)
		drawn, err := s.chart(c.columns.Y, s.groups)
		if err != nil {
			t.Fatal(err)
		}
		line := drawn.curves[0]
		got := []float64{line.low[1], line.y[1], line.high[1]}
		if !slices.Equal(line.x, []float64{2, 5}) || !slices.EqualFunc(got, c.want, func(a, b float64) bool { return math.Abs(a-b) < 1e-12 }) {
			t.Errorf("%+v: got %v at %v, want %v", c.columns, got, line.x, c.want)
		}
		if !slices.Contains(s.notes(), "Left out of y: 1 row with no finite value.") {
			t.Errorf("notes: %q", s.notes())
		}
	}
	s, _ := newStudy(table, Columns{X: "n"})
	if drawn, _ := s.chart([]string{"verified"}, s.groups); !slices.Equal(drawn.curves[0].y, []float64{0, 0.8}) {
		t.Errorf("shares verified: %v", drawn.curves[0].y)
	}
}

func TestBadChoicesAreExplained(t *testing.T) {
	crowd := tableOf("x,y,z")
	for i := range 50_000 {
		crowd.Rows = append(crowd.Rows, []string{"1", "2", strconv.Itoa(i)})
	}
	for _, c := range []struct {
		table   Table
		columns Columns
		want    string
	}{
		{tableOf("n,y"), Columns{}, "no rows"},
		{tableOf("n,y", "1,a"), Columns{}, "no column of numbers"},
		{sweepTable(), Columns{Y: []string{"welfar"}}, `did you mean "welfare"`},
		{sweepTable(), Columns{Y: []string{"status"}}, `column "status" holds "converged" in data row 1`},
		{sweepTable(), Columns{X: "solver", LogX: true}, "cannot use a log axis"},
		{crowd, Columns{By: []string{"z"}}, "50,000 curves are too many"},
	} {
		if _, err := Curves(c.table, c.columns); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestBarsCountEveryValueOnce(t *testing.T) {
	outline := bars([]float64{0, 0.1, 0.5, 1, 1, 1})
	if want := []float64{0, 2, 2, 0, 0, 1, 1, 0, 0, 3, 3, 0}; !slices.Equal(outline.y, want) || outline.x[0] != 0 || outline.x[11] != 1 {
		t.Errorf("got %v at %v", outline.y, outline.x)
	}
}
