package plot

import (
	"bytes"
	"encoding/xml"
	"errors"
	"flag"
	"fmt"
	"image/png"
	"io"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/internal/base/atomicfile"
	"github.com/alphagame/alphagame/internal/study/solve"
)

var gallery = flag.String("gallery", "", "write every figure of the tests to this `folder`, in every format, to look at")

var (
	nan = math.NaN()
	inf = math.Inf(1)
)

var awkwardLabels = []string{
	`<script>alert("x")</script>`, "東京都", "Ελλάδα & Россия", "a\x00b\nc\x1b[31m\xff", `$\frac{1}{2}$`,
	strings.Repeat("The Worshipful Company of ", 400) + "Bakers",
}

// decay is a trace whose actions settle geometrically.
func decay(actions, iterations int, name func(int) string) *solve.Trace {
	t, profile := solve.NewTrace(actions, name), make([]float64, actions)
	for k := range iterations {
		left := math.Exp(-20 * float64(k) / float64(iterations))
		for i := range profile {
			profile[i] = (1 - left) * (2 + math.Sin(float64(i*i)))
		}
		t.Add(k, 1318*(1-left*left), 0, left*left, profile)
	}
	return t
}

func traceOf(potential, gap, action []float64) Figure {
	t := solve.NewTrace(1, numbered)
	for k := range potential {
		t.Add(k, potential[k], 0, gap[k], action[k:k+1])
	}
	return Convergence(t, 0, "target gap")
}

func numbered(i int) string { return fmt.Sprintf("q[%d]", i+1) }

func sweepTable() Table {
	t := Table{Header: strings.Fields("n trial seed solver alpha verified status iterations gap welfare potential seconds")}
	random := rand.New(rand.NewPCG(1, 2))
	for _, n := range []float64{10, 20, 50, 100, 200, 500} {
		for trial := range 20 {
			for k, solver := range []string{"best-response", "gradient-play", "newton"} {
				noise := math.Exp(0.3 * random.NormFloat64())
				t.Rows = append(t.Rows, strings.Fields(fmt.Sprintln(n, trial, trial, solver, noise/n, true, "converged",
					math.Round(noise*n/float64(1+3*k*k)), noise/n*float64(2-k), 13*n*noise, 0, 0.1)))
			}
		}
	}
	return t
}

func curvesOf(t *testing.T, table Table, columns Columns) Figure {
	t.Helper()
	figure, err := Curves(table, columns)
	if err != nil {
		t.Fatal(err)
	}
	return figure
}

func mismatchOf(labels []string, entry func(i, j int) float64) Figure {
	m := Mismatch{Labels: labels, Size: len(labels), Of: "player"}
	for i := range labels {
		m.Rows = append(m.Rows, make([]float64, len(labels)))
		for j := range i {
			m.Rows[i][j], m.Rows[j][i] = entry(i, j), -entry(i, j)
		}
	}
	return m.Figure()
}

func figures(t *testing.T) map[string]Figure {
	const huge, tiny = math.MaxFloat64, math.SmallestNonzeroFloat64
	awkward := Table{Header: []string{awkwardLabels[0], awkwardLabels[5]}}
	for i, label := range awkwardLabels {
		awkward.Rows = append(awkward.Rows, []string{label, fmt.Sprint(i)})
	}
	return map[string]Figure{
		"trace":          Convergence(decay(3, 60, numbered), 1e-9, "target gap"),
		"trace_wide":     Convergence(decay(100_000, 12, numbered), 1e-9, "target gap"),
		"trace_long":     Convergence(decay(8, 20_000, numbered), 1e-9, "target gap"),
		"trace_labels":   Convergence(decay(6, 12, func(i int) string { return awkwardLabels[i] }), 1e-9, "target gap"),
		"trace_empty":    traceOf(nil, nil, nil),
		"trace_point":    traceOf([]float64{0}, []float64{0}, []float64{-3}),
		"trace_constant": traceOf([]float64{1318, 1318 + 1e-12}, []float64{0.03, 0.03}, []float64{1e9, 1e9 + 1}),
		"trace_holes":    traceOf([]float64{-inf, 1, nan, 2, 3}, []float64{inf, 1, 1e-7, 0, -1}, []float64{nan, nan, nan, nan, nan}),
		"trace_extreme":  traceOf([]float64{-huge, huge}, []float64{huge, tiny}, []float64{tiny, 2 * tiny}),
		"sweep":          curvesOf(t, sweepTable(), Columns{LogX: true}),
		"sweep_log":      curvesOf(t, sweepTable(), Columns{Y: []string{"iterations"}, LogX: true, LogY: true, Mean: true}),
		"sweep_solvers":  curvesOf(t, sweepTable(), Columns{X: "solver", Y: []string{"iterations", "verified"}}),
		"sweep_overlay":  curvesOf(t, sweepTable(), Columns{Y: []string{"welfare", "iterations"}, Overlay: true}),
		"sweep_labels":   curvesOf(t, awkward, Columns{}),
		"histograms":     Histograms(Sample{"action", decay(1, 300, numbered).Potential}, Sample{"utility", []float64{2, 2, -inf}}),
		"mismatch":       mismatchOf(strings.Fields("Ada Ben Cleo Dev"), func(i, j int) float64 { return math.Sin(float64(i*i+j)) / 20 }),
		"mismatch_zero":  mismatchOf([]string{"x", "y"}, func(int, int) float64 { return 0 }),
		"mismatch_one":   mismatchOf([]string{"x"}, nil),
		"mismatch_holes": mismatchOf(awkwardLabels, func(i, j int) float64 { return []float64{nan, inf, 3e-9, -1.1e-8}[(i+j)%4] }),
		"mismatch_large": sampled(t, compile(t, ring500), slices.Repeat([]float64{0.5}, 500)).Figure(),
		"responses":      responsesOf(t, smooth, []float64{2.0 / 9, 5.0 / 9}, true).Figure(),
		"responses_jump": responsesOf(t, jumping, []float64{1, 0.5}, false).Figure(),
		"responses_log":  responsesOf(t, unlimited, []float64{1, 1}, true).Figure(),
	}
}

func render(t *testing.T, f Figure, format string) []byte {
	t.Helper()
	var out bytes.Buffer
	if err := formats[format](f, &out); err != nil {
		t.Fatal(err)
	}
	return out.Bytes()
}

// textOf parses a figure's SVG strictly, and returns its pieces of text.
func textOf(t *testing.T, f Figure) (texts []string) {
	t.Helper()
	decoder := xml.NewDecoder(bytes.NewReader(render(t, f, ".svg")))
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) {
			return texts
		} else if err != nil {
			t.Fatal(err)
		}
		switch token := token.(type) {
		case xml.CharData:
			if text := strings.TrimSpace(string(token)); text != "" {
				texts = append(texts, text)
			}
		case xml.StartElement:
			checkElement(t, token)
		}
	}
}

func checkElement(t *testing.T, element xml.StartElement) {
	t.Helper()
	if !slices.Contains([]string{"svg", "rect", "g", "path", "text", "image"}, element.Name.Local) {
		t.Errorf("unexpected element %s", element.Name.Local)
	}
	for _, a := range element.Attr {
		if a.Name.Local != "href" && (strings.Contains(a.Value, "NaN") || strings.Contains(a.Value, "Inf")) {
			t.Errorf("%s=%q", a.Name.Local, a.Value)
		}
	}
}

func TestAnyDataGivesASmallValidRepeatableFigure(t *testing.T) {
	again := figures(t)
	t.Run("that says what it shows and leaves out", func(t *testing.T) { checkWording(t, again) })
	for name, figure := range figures(t) {
		t.Run(name, func(t *testing.T) {
			if len(textOf(t, figure)) == 0 {
				t.Error("the SVG has no text")
			}
			for _, format := range []string{".svg", ".pdf"} {
				first := render(t, figure, format)
				if len(first) > 250<<10 {
					t.Errorf("%s has %d bytes", format, len(first))
				}
				if !bytes.Equal(first, render(t, again[name], format)) {
					t.Errorf("%s differs from run to run", format)
				}
			}
			for format := range formats {
				if *gallery != "" {
					save(t, figure, filepath.Join(*gallery, name+format))
				}
			}
		})
	}
}

func save(t *testing.T, f Figure, path string) []byte {
	t.Helper()
	if err := atomicfile.Write(path, func(w io.Writer) error { return f.Write(w, path) }); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func TestExtensionChoosesFormat(t *testing.T) {
	figure, folder := Convergence(decay(2, 5, numbered), 1e-9, "target gap"), t.TempDir()
	for name, start := range map[string]string{"a.svg": "<?xml", "a.PDF": "%PDF-", "a.png": "\x89PNG"} {
		if data := save(t, figure, filepath.Join(folder, name)); !bytes.HasPrefix(data, []byte(start)) {
			t.Errorf("%s starts with %q", name, data[:5])
		}
	}
	if size, err := png.DecodeConfig(bytes.NewReader(render(t, figure, ".png"))); err != nil || size.Width < 1950 {
		t.Errorf("the PNG is %d pixels wide: %v", size.Width, err)
	}
	if err := figure.Write(io.Discard, "a.jpg"); err == nil || !strings.Contains(err.Error(), ".svg, .png or .pdf") {
		t.Errorf("saving a.jpg: %v", err)
	}
}

func checkWording(t *testing.T, all map[string]Figure) {
	for name, wanted := range map[string][]string{
		"trace_labels":   {awkwardLabels[0], "東京都", "Ελλάδα & Россия", "a‹0›b c‹1B›[31m�", awkwardLabels[4]},
		"trace_wide":     {"30 of 100,000 actions", "potential φ"},
		"trace_holes":    {"Left out of potential φ: 2 points with no finite value.", "Left out of Nash gap: 1 point below 0 on a log axis."},
		"sweep":          {"α", "newton", "Median and quartiles of up to 20 runs a point."},
		"sweep_overlay":  {"n (newton)", "welfare, iterations"},
		"sweep_solvers":  {"n = 500", "share verified"},
		"histograms":     {"Left out of utility: 1 player with no finite value."},
		"mismatch_zero":  {"Every entry shown is 0 at this profile."},
		"mismatch_holes": {"Grey entries have no finite value."},
		"responses":      {"equilibrium"},
		"responses_jump": {"not a verified equilibrium"},
		"responses_log":  {"Only part of the box is shown, and φ is based at its middle."},
	} {
		texts := textOf(t, all[name])
		for _, text := range wanted {
			if !slices.Contains(texts, text) {
				t.Errorf("%s lacks %q among %q", name, text, texts)
			}
		}
	}
}

func TestInlineSVGTakesThePagesColoursButKeepsLabels(t *testing.T) {
	label := hex(ink) + ` "x"`
	element := mismatchOf([]string{label, "y"}, func(int, int) float64 { return 1 }).InlineSVG(`a "map"`)
	for _, wanted := range []string{`<svg role="img" aria-label="a &#34;map&#34;" `, "fill:currentColor", ">" + hex(ink) + " &#34;x&#34;<"} {
		if !strings.Contains(element, wanted) {
			t.Errorf("no %s in\n%s", wanted, element)
		}
	}
}
