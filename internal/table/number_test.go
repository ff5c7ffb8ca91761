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

func BenchmarkParseFloat(b *testing.B) {
	var cells [][]byte
	for k := range 1000 {
		cells = append(cells, strconv.AppendFloat(nil, float64(k*7919%10_000)/1e4, 'f', 4, 64))
	}
	for name, parse := range map[string]func([]byte) (float64, bool){"short": ParseFloat, "strconv": parseSlowly} {
		b.Run(name, func(b *testing.B) {
			for k := 0; b.Loop(); k++ {
				if _, ok := parse(cells[k%len(cells)]); !ok {
					b.Fatal("not a number")
				}
			}
		})
	}
}
