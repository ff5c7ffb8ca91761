package display

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

func TestRounding(t *testing.T) {
	for _, c := range []struct {
		x                    float64
		lower, number, upper string
	}{
		{0.75, "0.75", "0.75", "0.75"},
		{0.1, "0.1", "0.1", "0.1"},
		{math.Nextafter(0.75, 1), "0.75", "0.75", "0.750001"},
		{1.0 / 3, "0.333333", "0.333333", "0.333334"},
		{-1.0 / 3, "-0.333334", "-0.333333", "-0.333333"},
		{0.9999996, "0.999999", "1", "1"},
		{9.999991, "9.99999", "9.99999", "10"},
		{1.2345671e-9, "1.23456e-9", "1.23457e-9", "1.23457e-9"},
		{12345678, "1.23456e7", "1.23457e7", "1.23457e7"},
		{math.MaxFloat64, "1.79769e308", "1.79769e308", "∞"},
		{math.Copysign(0, -1), "0", "0", "0"},
		{math.Inf(-1), "-∞", "-∞", "-∞"},
		{math.NaN(), "undefined", "undefined", "undefined"},
	} {
		if lower, number, upper := Lower(c.x), Number(c.x), Upper(c.x); lower != c.lower || number != c.number || upper != c.upper {
			t.Errorf("%v: got %s, %s, %s", c.x, lower, number, upper)
		}
	}
}

func TestPrintedBoundsAreTrueAndClose(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	read := func(text string) float64 {
		x, err := strconv.ParseFloat(text, 64)
		if err != nil {
			t.Fatal(err)
		}
		return x
	}
	for range 5000 {
		x := math.Float64frombits(rng.Uint64())
		if !(math.Abs(x) < 1e308) {
			continue
		}
		lower, upper := read(Lower(x)), read(Upper(x))
		if lower > x || upper < x || read(RoughUpper(x)) < x || upper-lower > 1.1e-5*math.Abs(x) || read(Exact(x)) != x {
			t.Fatalf("%v: %s, rough %s, exact %s", x, Range(x, x), RoughUpper(x), Exact(x))
		}
	}
}

func TestTexts(t *testing.T) {
	for _, c := range [][2]string{
		{Range(0.5, 0.5), "0.5"},
		{Range(0, math.Inf(1)), "0 to ∞"},
		{Percent(0.12345), "12.3%"},
		{Exact(math.Inf(1)), ""},
		{Integer(-123456), "-123,456"},
		{Count(1, "player"), "1 player"},
		{Count(1000000, "player"), "1,000,000 players"},
		{List([]string{"a", "b", "c"}), "a, b and c"},
		{Text("a\x1b[2J\r\u009b\u202e\xff\n\tb"), "a�[2J����\n\tb"},
		{Label("two\nlines"), "two lines"},
		{Label(strings.Repeat("é", 50) + "[7]"), strings.Repeat("é", 26) + "…" + strings.Repeat("é", 10) + "[7]"},
		{Cell("=1+1"), "'=1+1"},
		{Cell("\t@SUM(A1)"), "'\t@SUM(A1)"},
		{Cell("-1+2"), "'-1+2"},
		{Cell("-1.5e3"), "-1.5e3"},
		{Cell("a=b"), "a=b"},
		{Cell("a;=1+1;-2"), "a;'=1+1;-2"},
		{Bar(1, 4), strings.Repeat("█", 6) + strings.Repeat("░", 18) + " 1/4"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}

func TestPageAlignsAndWraps(t *testing.T) {
	var out strings.Builder
	page, filler := NewPage(&out, false), strings.Repeat("x", lineWidth-3)
	page.Break()
	page.Say("%s a%s=%[2]s1", filler, Tie)
	page.Break()
	page.Break()
	page.Table([][]string{{"北京", "1", ""}, {"Rome", "22", filler[:85] + " wrapped"}})
	page.Break()
	want := filler + "\na = 1\n\n  北京  1\n  Rome  22  " + filler[:85] + "\n            wrapped\n"
	if out.String() != want {
		t.Errorf("got\n%s\nwant\n%s", &out, want)
	}
}

func TestBoldNeedsATerminalWithoutNoColor(t *testing.T) {
	for _, c := range []struct {
		terminal      bool
		noColor, want string
	}{{true, "", "\x1b[1mα\x1b[0m\n"}, {true, "1", "α\n"}, {false, "", "α\n"}} {
		t.Setenv("NO_COLOR", c.noColor)
		var out strings.Builder
		NewPage(&out, c.terminal).Headline("α")
		if out.String() != c.want {
			t.Errorf("%+v: got %q", c, &out)
		}
	}
}
