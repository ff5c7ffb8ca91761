package text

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
		{NumberCell(0.00007796326934128572), "7.796326934128572e-05"},
		{NumberCell(-0.012345678901234568), "-1.2345678901234568e-02"},
		{NumberCell(0.0001) + NumberCell(math.NaN()), "0.0001"},
		{Integer(-123456), "-123,456"},
		{Count(1, "player"), "1 player"},
		{Count(1000000, "player"), "1,000,000 players"},
		{List([]string{"a", "b", "c"}), "a, b and c"},
		{Safe("a\x1b[2J\r\u009b\u202e\xff\n\tb"), "a�[2J����\n\tb"},
		{Label("two\nlines"), "two lines"},
		{Label(strings.Repeat("é", 50) + "[7]"), strings.Repeat("é", 26) + "…" + strings.Repeat("é", 10) + "[7]"},
		{Cell("=1+1"), "'=1+1"},
		{Cell("\t@SUM(A1)"), "'\t@SUM(A1)"},
		{Cell("-1+2"), "'-1+2"},
		{Cell("-1.5e3"), "-1.5e3"},
		{Cell("a=b"), "a=b"},
		{Cell("a;=1+1;-2"), "a;'=1+1;-2"},
		{Either([]string{"a", "b"}), "a or b"},
		{CountOf(2, "index", "indices"), "2 indices"},
		{Grouped(1e6) + " " + Grouped(2e20), "1,000,000 2e+20"},
		{Some([]string{"a", "b"}, 1002), "a, b and 1,000 more"},
		{QuoteAll([]string{"a\n", strings.Repeat("b", 61)}), `"a\n", "` + strings.Repeat("b", 60) + `…"`},
	} {
		if c[0] != c[1] {
			t.Errorf("got %q, want %q", c[0], c[1])
		}
	}
}
