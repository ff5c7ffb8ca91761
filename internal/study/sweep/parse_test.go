package sweep

import (
	"maps"
	"slices"
	"strings"
	"testing"
)

func TestAxes(t *testing.T) {
	for text, want := range map[string]string{
		"n=10,50, 200":             "10|50|200",
		"g=0:1:0.1":                "0|0.1|0.2|0.3|0.4|0.5|0.6|0.7|0.8|0.9|1",
		"g=-0.3:0.3:0.1":           "-0.3|-0.2|-0.1|0|0.1|0.2|0.3",
		"g=1:0:-0.4":               "1|0.6|0.2",
		"g=0:1:1/3":                "0|0.3333333333333333|0.6666666666666666|1",
		"n=1:3,10,1e6:2e6:1e6":     "1|2|3|10|1000000|2000000",
		"n=5:5":                    "5",
		"G=ring(n, 2),[[0,1],[1]]": "ring(n, 2)|[[0,1],[1]]",
		`f="a,b:c.csv",C:\d.csv`:   `"a,b:c.csv"|C:\d.csv`,
	} {
		axis, err := ParseAxis(text)
		if got := strings.Join(axis.Values, "|"); err != nil || got != want {
			t.Errorf("%s gives %s, %v; want %s", text, got, err, want)
		}
	}
}

func TestFaultyAxes(t *testing.T) {
	for text, want := range map[string]string{
		"n":               "write a name",
		"=1":              "write a name",
		"n=":              "missing",
		"n=1,,2":          "missing",
		"n=1:3,2":         "2 comes twice",
		"n=0:1:0":         "step of 0",
		"n=1:0":           "steps away",
		"n=0:0.1:1":       "the order is from:to:step",
		"n=0:1:2:3":       "not a range",
		"n=0:x":           `"x" is not a number`,
		"n=0:1e999":       "not a number",
		"n=0:1:1/0":       "not a number",
		"n=0:1:1e-300":    "more than 1000000 values",
		"n=1:2:1/2/3":     "not a number",
		"n=0:1:1e-999999": "not a number",
	} {
		if _, err := ParseAxis(text); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s gives %v; want %q", text, err, want)
		}
	}
}

func TestChoices(t *testing.T) {
	for text, want := range map[string]Choice{
		"auto":                   {Solver: "auto"},
		"newton:a=1, b = x:y":    {"newton", map[string]string{"a": "1", "b": "x:y"}},
		`C:\bin\mine.exe`:        {Solver: `C:\bin\mine.exe`},
		`C:\bin\mine.exe:step=2`: {`C:\bin\mine.exe`, map[string]string{"step": "2"}},
	} {
		if got, err := ParseChoice(text); err != nil || got.Solver != want.Solver || !maps.Equal(got.Options, want.Options) {
			t.Errorf("%s gives %v, %v; want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"newton:", "newton:fast", "newton:a=1,a=2", "newton:=1"} {
		if got, err := ParseChoice(text); err == nil {
			t.Errorf("%s gives %v; want an error", text, got)
		}
	}
}

func TestFaultyShards(t *testing.T) {
	for _, text := range []string{"0/4", "5/4", "1", "1/0", "-1/2", "a/b", "1/2/3", "1/9223372036854775807"} {
		if got, err := ParseShard(text); err == nil {
			t.Errorf("%s gives %v; want an error", text, got)
		}
	}
}

func TestTextIsNeverAFormula(t *testing.T) {
	for text, want := range map[string]string{
		"=1+1":     "'=1+1",
		"\t@x":     "'@x",
		"-1/3":     "'-1/3",
		"-0.5":     "-0.5",
		"a;=1\n+2": "a;'=1 +2",
		"plain":    "plain",
	} {
		if got := textCell(text); got != want || textCell(got) != got {
			t.Errorf("%q is stored as %q, then as %q; want %q", text, got, textCell(got), want)
		}
	}
}

func TestParametersGiveWayToFixedColumns(t *testing.T) {
	got := Names(layout([]Axis{{Name: "alpha"}, {Name: "param_alpha"}, {Name: "n"}}, new(Solving).columns()))
	if want := []string{"param_alpha", "param_param_alpha", "n", "trial"}; !slices.Equal(got[:4], want) {
		t.Errorf("the columns are %v; want %v first", got, want)
	}
}
