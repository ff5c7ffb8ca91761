package text

import (
	"strings"
	"testing"
)

func TestNearest(t *testing.T) {
	known := []string{"G", "a", "beta", "gamma", "sum", "neighbors", "θ₁", "cost", "costs"}
	for word, want := range map[string]string{
		"gama":                   "gamma",
		"g":                      "G",
		"Θ₁":                     "θ₁",
		"bate":                   "",
		"btea":                   "beta",
		"smu":                    "sum",
		"neighbours":             "neighbors",
		"nieghbuors":             "",
		"naighbours":             "neighbors",
		"cosst":                  "cost",
		"cost":                   "costs",
		"b":                      "",
		"":                       "",
		strings.Repeat("a", 500): "",
	} {
		if got, ok := Nearest(word, known); got != want || ok != (want != "") {
			t.Errorf("Nearest(%q) = %q, %v, want %q", word, got, ok, want)
		}
	}
}
