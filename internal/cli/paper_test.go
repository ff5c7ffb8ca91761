//go:build unix

package cli

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// outputs is the JSON of the commands of one section, in order.
type outputs []any

// at returns the number at a path such as "0.summary.2.alpha_mean".
func (o outputs) at(format string, args ...any) float64 {
	var value any = []any(o)
	for step := range strings.SplitSeq(fmt.Sprintf(format, args...), ".") {
		value, _ = descend(value, step)
	}
	if number, ok := value.(float64); ok {
		return number
	}
	return math.NaN()
}

// paper stands for a figure of the paper's own, which no command prints.
const paper = math.MaxFloat64

// paperTables gives, for a row of each section's table, what each number in each cell after the first should be.
// A cell that has only the paper's own figures is nil.
var paperTables = map[string]func(o outputs, row int) [][]float64{
	"Figure 1": func(o outputs, row int) [][]float64 {
		figure := func(first int) float64 {
			utility := 0.0
			for player := range int(o.at("%d.utilities.length", first+2)) {
				utility = max(utility, math.Abs(o.at("%d.utilities.%d", first+2, player)))
			}
			return []float64{o.at("%d.norm_2", first), o.at("%d.norm_inf", first), o.at("%d.alpha", first+1), utility}[row]
		}
		return [][]float64{nil, {figure(0)}, nil, {figure(3)}}
	},
	"Table 1": func(o outputs, row int) [][]float64 {
		const trials = 100
		bound, within := []float64{2, 2, 4, 2, 1, 2}[row]/(40*40), 0.0
		for trial := range trials {
			if o.at("0.rows.%d.alpha", row*trials+trial) <= bound {
				within++
			}
		}
		return [][]float64{nil, {o.at("0.summary.%d.alpha_median", row)}, {within}}
	},
	"Figure 2": func(o outputs, row int) (cells [][]float64) {
		const largest = 4 * 6 // the first group of the last size
		for _, name := range []string{"alpha", "norm_2", "norm_inf"} {
			cells = append(cells, []float64{o.at("0.summary.%d.%s_mean", row, name), o.at("0.summary.%d.%s_mean", largest+row, name)})
		}
		return cells
	},
	"Table 2": func(o outputs, row int) [][]float64 {
		ours := [][]float64{{o.at("0.summary.0.alpha_mean")}, {o.at("0.summary.0.norm_2_mean")}, {o.at("0.summary.0.norm_inf_mean")}}
		return [][][]float64{nil, ours}[row]
	},
	"Table 3": func(o outputs, row int) [][]float64 {
		of := func(name string) float64 { return o.at("0.summary.%d.%s", row, name) }
		return [][]float64{{paper, 100 * of("share_converged")}, {paper, of("iterations_mean")}, {paper, of("welfare_mean")}, {100 * of("share_verified")}}
	},
	"Table 4": func(o outputs, row int) [][]float64 {
		return [][]float64{nil, {o.at("0.summary.%d.suboptimality_mean", row)}, {o.at("0.summary.%d.suboptimality_median", row)}}
	},
	"Figure 3": func(o outputs, row int) (cells [][]float64) {
		group := []int{0, 4, 8, 1, 5, 9}[row] // the table shows every other size, and has the sparse networks first
		for _, name := range []string{"ratio", "bound_eigenvalue", "bound_network", "bound_gamma"} {
			cells = append(cells, []float64{o.at("1.summary.%d.%s_mean", group, name)})
		}
		return cells
	},
}

// TestPaperTables runs the commands of docs/paper.md in full, and compares its tables with what they print.
func TestPaperTables(t *testing.T) {
	if os.Getenv("ALPHAGAME_LONG_TESTS") == "" {
		t.Skip("takes about a minute; set ALPHAGAME_LONG_TESTS=1, or run .ci/run paper")
	}
	folder := t.TempDir()
	stdoutOf(t, "examples", "paper", "--out", folder)
	tested := 0
	for section := range strings.SplitSeq(string(contentsOf(t, "../../docs/paper.md")), "\n## ") {
		rows := regexp.MustCompile(`(?m)^\| (.*) \|$`).FindAllStringSubmatch(section, -1)
		if rows == nil {
			continue
		}
		tested++
		title, _, _ := strings.Cut(section, ":")
		t.Run(title, func(t *testing.T) {
			printed := runSection(t, folder+"/paper", section)
			for k, row := range rows[2:] {
				for column, want := range paperTables[title](printed, k) {
					shown := strings.Split(strings.Split(row[1], " | ")[column+1], ", ")
					if want != nil && !slices.EqualFunc(shown, want, roundsTo) {
						t.Errorf("in the row %s, %v should be %v", row[0], shown, want)
					}
				}
			}
		})
	}
	if tested != len(paperTables) {
		t.Errorf("found %d tables of %d", tested, len(paperTables))
	}
}

// runSection runs the first block of commands in a section, each with --json.
func runSection(t *testing.T, folder, section string) (printed outputs) {
	_, script, _ := strings.Cut(section, "```sh\n")
	script, _, _ = strings.Cut(script, "```")
	cmd := exec.CommandContext(t.Context(), "sh", "-ec", `alphagame() { command alphagame "$@" --json; }`+"\n"+script)
	cmd.Dir = folder
	stdout, err := cmd.Output()
	must(t, err)
	for decoder := json.NewDecoder(bytes.NewReader(stdout)); decoder.More(); {
		printed = append(printed, nil)
		must(t, decoder.Decode(&printed[len(printed)-1]))
	}
	return printed
}

// roundsTo reports whether a figure is within half a unit of the last digit shown.
func roundsTo(shown string, figure float64) bool {
	shown = strings.TrimSuffix(shown, "%")
	value, err := strconv.ParseFloat(shown, 64)
	mantissa, exponent, _ := strings.Cut(shown, "e")
	_, decimals, _ := strings.Cut(mantissa, ".")
	power, _ := strconv.Atoi(exponent)
	return figure == paper || err == nil && math.Abs(figure-value) <= 0.501*math.Pow10(power-len(decimals))
}
