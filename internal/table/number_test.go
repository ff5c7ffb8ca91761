package table

import (
	"math"
	"strconv"
	"strings"
	"testing"
)

func FuzzParseFloatAgreesWithStrconv(f *testing.F) {
	for _, seed := range strings.Fields("0 -0 - . -. .5 5. 0.1 0.3 1.2.3 1-2 +1 1e5 1e999 NaN inf 0x10 1_0 999999999999999 .12345678901234 9007199254740993") {
		f.Add(seed)
	}
	f.Fuzz(func(t *testing.T, text string) {
		want, err := strconv.ParseFloat(text, 64)
		decimal := err == nil && !strings.ContainsAny(strings.ToLower(text), "nx_")
		if got, ok := ParseFloat([]byte(text)); ok != decimal || ok && math.Float64bits(got) != math.Float64bits(want) {
			t.Errorf("%q: got %v, %v; want %v, %v", text, got, ok, want, decimal)
		}
	})
}
