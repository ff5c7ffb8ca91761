package docs_test

import (
	"math"
	"regexp"
	"strconv"
	"strings"
	"testing"
)

var token = regexp.MustCompile(`\d+(\.\d+)?(e-?\d+)?|\pL+|\S`)

// matches reports whether a page shows what was printed. A … stands for anything, and white space is free.
// Numbers may differ as they do between processors, and within the tolerance of the search for α.
func matches(shown, printed string) bool {
	return sameTokens(token.FindAllString(shown, -1), token.FindAllString(printed, -1))
}

func sameTokens(shown, printed []string) bool {
	switch {
	case len(shown) == 0:
		return len(printed) == 0
	case shown[0] == "…":
		return sameTokens(shown[1:], printed) || len(printed) > 0 && sameTokens(shown, printed[1:])
	}
	return len(printed) > 0 && sameToken(shown[0], printed[0]) && sameTokens(shown[1:], printed[1:])
}

func sameToken(shown, printed string) bool {
	x, errShown := strconv.ParseFloat(shown, 64)
	y, errPrinted := strconv.ParseFloat(printed, 64)
	if errShown != nil || errPrinted != nil {
		return shown == printed
	}
	if strings.Contains(shown, "e-") && x < 1e-12 { // a gap that is only rounding error
		return y < 1e-12
	}
	return math.Abs(x-y) <= 2e-3*x
}

func TestMatches(t *testing.T) {
	const printed = "α = 0.500001, proven.\nThe gap is 3e-31.\n"
	for shown, want := range map[string]bool{
		"α = 0.5, proven. The gap\nis 1.3e-32.": true,
		"…\nThe gap …":                          true,
		"α = 0.5, proven.":                      false,
		"α = 0.51, …":                           false,
		"α = -0.5, …":                           false,
		"… refuted …":                           false,
		"… is 1e-9.":                            false,
	} {
		if matches(shown, printed) != want {
			t.Errorf("matches(%q) is not %v", shown, want)
		}
	}
}
