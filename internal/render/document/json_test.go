package document

import (
	"bufio"
	"encoding/json"
	"io"
	"math"
	"reflect"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/internal/base/text"
)

func TestJSONReadsBackExactly(t *testing.T) {
	numbers := []float64{0, 1, -0.1, 1e21, 1e-7, math.MaxFloat64, math.SmallestNonzeroFloat64, math.Nextafter(1, 2)}
	texts := []string{"", "plain", `a "b" \c`, "β₁ 北", "\x1b[31m\u009b\u202e\x7f\n"}
	var out strings.Builder
	buffer := bufio.NewWriter(&out)
	Object{
		{"numbers", numbers}, {"texts", texts}, {"odd", []float64{math.Inf(1), math.Inf(-1), math.NaN()}}, {"none", Object(nil)},
	}.WriteJSON(buffer)
	if err := buffer.Flush(); err != nil {
		t.Fatal(err)
	}
	var got struct {
		Numbers []float64
		Texts   []string
		Odd     []*float64
		None    any
	}
	if err := json.Unmarshal([]byte(out.String()), &got); err != nil {
		t.Fatalf("%v in %s", err, &out)
	}
	if !reflect.DeepEqual([]any{got.Numbers, got.Texts, got.Odd, got.None}, []any{numbers, texts, make([]*float64, 3), nil}) {
		t.Errorf("got %+v", got)
	}
	if text.Safe(out.String()) != out.String() {
		t.Errorf("a terminal would obey some of %q", out.String())
	}
}

func BenchmarkJSONOfAMillionNumbers(b *testing.B) {
	numbers := make([]float64, 1e6)
	for k := range numbers {
		numbers[k] = math.Sin(float64(k))
	}
	buffer := bufio.NewWriter(io.Discard)
	for b.Loop() {
		Object{{"profile", numbers}}.WriteJSON(buffer)
	}
}
