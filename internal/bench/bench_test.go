package main

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/interp"
	"github.com/alphagame/alphagame/interp/network"
	"github.com/alphagame/alphagame/plugins"
)

func TestMain(m *testing.M) {
	plugins.ServeBuiltin()
	if depth := os.Getenv(holdVariable); depth != "" {
		hold(depth)
		return
	}
	m.Run()
}

func openLab(t *testing.T) *lab {
	l := &lab{players: 1000, runs: 1}
	if err := l.open(); err != nil {
		t.Fatal(err)
	}
	t.Cleanup(l.close)
	return l
}

func TestEveryGameCompiles(t *testing.T) {
	l := openLab(t)
	paths, _ := filepath.Glob(l.game("*"))
	if len(paths) == 0 {
		t.Fatal("no games were written")
	}
	for _, path := range paths {
		options := interp.Options{Seed: 1}
		if text, _ := os.ReadFile(path); strings.Contains(string(text), "param n =") {
			options.Set = map[string]string{"n": "20"}
		}
		if _, err := interp.Load(t.Context(), path, options); err != nil {
			t.Error(err)
		}
	}
}

func TestTheLoopByHandAgreesWithUs(t *testing.T) {
	p, err := openLab(t).ourPass(t.Context(), "sparse_peers", 1001, 1)
	if err != nil {
		t.Fatal(err)
	}
	gradient := make([]float64, 1001)
	p.byHand(gradient)
	if err := agree("the loop", p.gradient, gradient, gradientTolerance); err != nil {
		t.Error(err)
	}
	gradient[1000] += 1e-9
	if agree("the loop", p.gradient, gradient, gradientTolerance) == nil || agree("the loop", p.gradient, nil, 1) == nil {
		t.Error("a wrong gradient passes")
	}
}

func TestAPartPrintsItsRow(t *testing.T) {
	chosen, err := choose([]string{"plugin"})
	if err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := run(t.Context(), &out, &lab{players: 1000, runs: 1}, chosen); err != nil {
		t.Fatal(err)
	}
	if !strings.HasPrefix(out.String(), tableHead+"| `auto` in a plugin, 1,000 players |") {
		t.Errorf("got\n%s", &out)
	}
	if _, err := choose([]string{"plugins"}); err == nil {
		t.Error("an unknown part is accepted")
	}
}

func TestTheEdgeListHasDistinctArcs(t *testing.T) {
	path := filepath.Join(t.TempDir(), "edges.csv")
	if err := writeEdges(path, 1000); err != nil {
		t.Fatal(err)
	}
	read, err := network.Read(t.Context(), path, network.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	if len(read.Network.Column) != 10_000 || len(read.Warnings) > 0 {
		t.Errorf("read %d arcs, with the warnings %q", len(read.Network.Column), read.Warnings)
	}
}

func TestVerdicts(t *testing.T) {
	for want, r := range map[string]row{
		"| w | 50.0 ms | p: 1.25 s | 25.0× faster | 20× faster | yes |":                   faster(20, "w", 0.05, "p", 1.25),
		"| w | 100 ms | p: 1.25 s | 12.5× faster | 20× faster | **no** |":                 faster(20, "w", 0.1, "p", 1.25),
		"| w | 2.20 s | p: 2.00 s | 1.10× slower | within 1.2× | yes |":                   within(1.2, "w", 2.2, "p", 2),
		"| w | 3.00 s | p: 2.00 s | 1.50× slower | within 1.2× | **no** |":                within(1.2, "w", 3, "p", 2),
		"| w | 3.00 s | p: 2.00 s | 1.50× slower |  |  |":                                 compare("w", 3, "p", 2),
		"| w | 1300 MB | a tenth of the players: 100 MB | 13.0× | at most 12× | **no** |": growth(12, "w", 13e8, 1e8, megabytes),
	} {
		if r.String() != want {
			t.Errorf("got  %s\nwant %s", r, want)
		}
	}
}

const (
	holdVariable = "ALPHAGAME_BENCH_HOLD"
	heldBytes    = 100e6
)

func holder(depth string) *exec.Cmd {
	cmd := exec.Command(os.Args[0])
	cmd.Env = append(os.Environ(), holdVariable+"="+depth)
	return cmd
}

// hold fills some memory. A host then starts a plugin that does the same, and says so. Both stay until stdin ends.
func hold(depth string) {
	held := make([]byte, heldBytes)
	for k := 0; k < len(held); k += 1024 {
		held[k] = 1
	}
	if depth == "host" {
		plugin := holder("plugin")
		plugin.Stdin, plugin.Stdout = os.Stdin, os.Stdout
		_ = plugin.Run()
	} else {
		_, _ = os.Stdout.WriteString("\n")
		_, _ = os.Stdin.Read(held)
	}
	runtime.KeepAlive(held)
}

func TestMemoryCountsHostAndPlugin(t *testing.T) {
	if lists, _ := filepath.Glob("/proc/self/task/*/children"); lists == nil {
		t.Skip("this system does not list a process's children")
	}
	host := holder("host")
	in, errIn := host.StdinPipe()
	out, errOut := host.StdoutPipe()
	if err := errors.Join(errIn, errOut, host.Start()); err != nil {
		t.Fatal(err)
	}
	_, err := out.Read(make([]byte, 1))
	together, alone := resident(strconv.Itoa(host.Process.Pid))
	if err := errors.Join(err, in.Close(), host.Wait()); err != nil {
		t.Fatal(err)
	}
	if alone < heldBytes || together < 1.8*alone || together > 2.1*alone {
		t.Errorf("two processes of %v bytes hold %v together, and %v alone", heldBytes, together, alone)
	}
}
