//go:build !race

// The race detector maps more memory than any ulimit allows.

package cli

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func TestGameBeyondTheMemoryIsRefusedAtItsPlace(t *testing.T) {
	const (
		actions = "action a[P] in [0, 1]\n"
		peers   = actions + "utility[i in P] = a[i] * sum(G[i, j] * a[j] for j in P) - a[i]^2"
		onG     = "\nplayers P = nodes(G)\n" + peers
	)
	for name, c := range map[string]struct{ command, game, place string }{
		"generator": {"alpha", "network G = complete(19000)" + onG, "1:13"},
		"scratch":   {"check", "network G = preferential_attachment(9000000, 1)" + onG, "1:13"},
		"transform": {"check", "network G = symmetrize(complete(4500))" + onG, "1:13"},
		"formula":   {"check", "players P = 1..9000\nnetwork G[i in P, j in P] = uniform(0, 1)\n" + peers, "2:9"},
		"table":     {"check", "set S = 1..9000\nparam t[S, S] = uniform(0, 1)\nplayer p: x in [0, 1]\nutility[p] = t[1, 1] * x", "2:7"},
		"players":   {"check", "players P = 1..19000000\n" + actions + "utility[i in P] = a[i]", "1:9"},
		"weights":   {"check", "players P = 1..9000\n" + actions + "utility[i in P] = a[i] * sum(a[j] / (i + j) for j in P if j < i)", "3:26"},
		"unasked":   {"eval --at center --jacobian", "players P = 1..4800\nnetwork G = complete(4800)\n" + peers, "2:13"},
		"proof":     {"alpha", "network G = complete(4500)" + onG, "1:13"},
		"fits":      {"eval --at center", "network G = complete(4500)" + onG, ""},
	} {
		t.Run(name, func(t *testing.T) {
			path := filepath.Join(t.TempDir(), "large.game")
			must(t, os.WriteFile(path, []byte(c.game), 0o600))
			cmd, _, stderr := program(t, append(strings.Fields(c.command), path)...)
			cmd.Args = append([]string{"sh", "-c", `ulimit -d 480000 && ulimit -s 2000 && exec "$0" "$@"`, cmd.Path}, cmd.Args[1:]...)
			cmd.Path, cmd.Env = "/bin/sh", append(cmd.Env, "GOMAXPROCS=2") // each thread's stack counts
			must(t, cmd.Start())
			if c.place == "" {
				wantExit(t, cmd, exitDone)
				return
			}
			wantExit(t, cmd, exitBadInput)
			if !regexp.MustCompile(`^` + regexp.QuoteMeta(path) + `:` + c.place + `: .*memory.*, by ulimit -d\n`).MatchString(stderr.String()) {
				t.Errorf("got %s", stderr)
			}
		})
	}
}
