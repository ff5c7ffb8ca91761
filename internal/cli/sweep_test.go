//go:build unix

package cli

import (
	"encoding/csv"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/alphagame/alphagame/internal/testkit/testenv"
)

const experiment = "../../examples/paper/signed_complete.game"

func smallSweep(trials string, more ...string) []string {
	return append([]string{
		"sweep", experiment, "--vary", "n=6,9", "--trials", trials, "--start", "random",
		"--solver", "best-response:order=random", "--solver", "gradient-play",
	}, more...)
}

func stdoutOf(t *testing.T, args ...string) string {
	t.Helper()
	cmd, stdout, _ := program(t, args...)
	must(t, cmd.Start())
	wantExit(t, cmd, exitDone)
	return stdout.String()
}

// untimedRows returns the lines of a sweep without the one column that may change.
func untimedRows(t *testing.T, text string) [][]string {
	t.Helper()
	lines, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	must(t, err)
	seconds := slices.Index(lines[0], "seconds")
	for k := range lines {
		lines[k] = slices.Delete(lines[k], seconds, seconds+1)
	}
	return lines
}

func wantRows(t *testing.T, path, want string) (text string) {
	t.Helper()
	data, err := os.ReadFile(path)
	must(t, err)
	if !reflect.DeepEqual(untimedRows(t, string(data)), untimedRows(t, want)) {
		t.Errorf("%s has\n%s\nwant\n%s", path, data, want)
	}
	return string(data)
}

func TestStoppedSweepResumesToTheSameRows(t *testing.T) {
	t.Parallel()
	want := stdoutOf(t, smallSweep("20", "--threads", "1")...)
	for signal, code := range map[syscall.Signal]int{syscall.SIGKILL: -1, syscall.SIGINT: exitInterrupted} {
		path := filepath.Join(t.TempDir(), "rows.csv")
		// A third solver never finishes, so each thread makes two rows and is then caught in the middle of a run.
		cmd, _, _ := program(t, smallSweep("20", "--out", path, "--threads", "3", "--solver", fakePath(t)+":act=wait")...)
		cmd.Env = append(cmd.Env, "TMPDIR="+t.TempDir()) // a process killed while it starts a plugin cannot tidy up
		must(t, cmd.Start())
		before := awaitLines(t, path, 7)
		must(t, cmd.Process.Signal(signal))
		wantExit(t, cmd, code)

		stdoutOf(t, smallSweep("20", "--out", path)...)
		after := wantRows(t, path, want)
		for line := range strings.Lines(before) {
			if !strings.Contains(after, line) {
				t.Errorf("after %v, this row was made again: %s", signal, line)
			}
		}
	}
}

func awaitLines(t *testing.T, path string, count int) string {
	for patience := time.Now().Add(time.Minute); time.Now().Before(patience); time.Sleep(5 * time.Millisecond) {
		if text, _ := os.ReadFile(path); strings.Count(string(text), "\n") >= count {
			return string(text)
		}
	}
	t.Fatalf("%s never had %d lines", path, count)
	return ""
}

func TestTimeoutLeavesASweepUnfinished(t *testing.T) {
	t.Parallel()
	stdout := runPastLoading(t, exitNo, "sweep", "testdata/games/pair.game", "--solver", fakePath(t)+":act=wait", "--json")
	if text := stdout.String(); !strings.Contains(text, `"complete": false`) || !strings.Contains(text, `"rows": []`) {
		t.Errorf("got %s", text)
	}
}

func TestShardsUnderGNUParallel(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	shards := smallSweep("4", "--shard", "{}/3", "--out", filepath.Join(folder, "part{}.csv"), ":::", "1", "2", "3")
	runOutside(t, exec.CommandContext(t.Context(), testenv.Parallel(t), append([]string{"--will-cite", "--quote", "alphagame"}, shards...)...))
	var joined []byte
	for _, name := range []string{"part1.csv", "part2.csv", "part3.csv"} {
		part, err := os.ReadFile(filepath.Join(folder, name))
		must(t, err)
		joined = append(joined, part...)
	}
	all := filepath.Join(folder, "all.csv")
	must(t, os.WriteFile(all, joined, 0o600))
	stdoutOf(t, smallSweep("4", "--out", all)...)
	if text := wantRows(t, all, stdoutOf(t, smallSweep("4")...)); len(text) != len(joined)-2*(strings.IndexByte(text, '\n')+1) {
		t.Errorf("the parts were\n%s\nand the whole is\n%s", joined, text)
	}
}

func runOutside(t *testing.T, cmd *exec.Cmd) {
	t.Helper()
	cmd.Env = append(os.Environ(), "PARALLEL_HOME="+t.TempDir(), "SLURM_CPUS_PER_TASK=1", "SLURM_ARRAY_TASK_ID=2")
	printed, err := cmd.CombinedOutput()
	findings := regexp.MustCompile(`warning: in \S+ of \S+ runs? `) // of the game, and no fault of the command
	if err != nil || strings.Contains(findings.ReplaceAllString(string(printed), ""), "warning") {
		t.Fatalf("%v ended with %v, and printed\n%s", cmd, err, printed)
	}
}

func TestSolveReproducesARow(t *testing.T) {
	t.Parallel()
	var swept struct{ Rows []map[string]any }
	must(t, json.Unmarshal([]byte(stdoutOf(t, smallSweep("3", "--seed", "50", "--json")...)), &swept))
	row := swept.Rows[10]
	var solved map[string]any
	must(t, json.Unmarshal([]byte(stdoutOf(t, "solve", experiment, "--json", "--set", "n=9", "--seed", strconv.Itoa(int(row["seed"].(float64))),
		"--start", "random", "--solver", "best-response", "--opt", "order=random")), &solved))
	solved["gap"] = solved["gap"].(map[string]any)["upper"]
	for _, key := range []string{"solver", "alpha", "verified", "status", "iterations", "gap", "welfare", "potential"} {
		if row[key] != solved[key] {
			t.Errorf("%s is %v in the row and %v from solve", key, row[key], solved[key])
		}
	}
}

// TestStudyPages runs the commands of the manual, with fewer trials and smaller networks.
func TestStudyPages(t *testing.T) {
	t.Parallel()
	blocks := regexp.MustCompile("(?s)```(?:sh|bash)\n(.*?)```")
	for page, needsParallel := range map[string]bool{"paper.md": false, "welfare.md": false, "sweeps.md": true} {
		t.Run(page, func(t *testing.T) {
			t.Parallel()
			if needsParallel {
				testenv.Parallel(t)
			}
			text, err := os.ReadFile(filepath.Join("../../docs", page))
			must(t, err)
			script := ""
			for _, block := range blocks.FindAllStringSubmatch(string(text), -1) {
				script += block[1]
			}
			if !strings.Contains(script, "alphagame sweep") {
				t.Fatal("found no sweep to run")
			}
			script = regexp.MustCompile(`--trials \d+`).ReplaceAllString(script, "--trials 2")
			cmd := exec.CommandContext(t.Context(), "sh", "-exc", strings.ReplaceAll(script, ",200,500,1000", ""))
			cmd.Dir = t.TempDir()
			runOutside(t, cmd)
		})
	}
}
