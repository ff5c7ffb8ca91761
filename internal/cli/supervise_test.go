package cli

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/alphagame/alphagame/internal/render/present"
	"github.com/alphagame/alphagame/internal/study/profile"
	"github.com/alphagame/alphagame/interp"
)

func quietApp() (a *app, output *strings.Builder) {
	output = new(strings.Builder)
	return &app{stdout: bufio.NewWriter(output), stderr: output}, output
}

func TestAbandonedCommandIsHeardNoMore(t *testing.T) {
	t.Parallel()
	a, output := quietApp()
	ctx, cancel := context.WithCancel(t.Context())
	path, release, wrote := filepath.Join(t.TempDir(), "late"), make(chan struct{}), make(chan error)
	err := a.supervise(ctx, func(_ context.Context, a *app) error {
		a.note("early")
		cancel()
		<-release
		a.warn("late")
		a.show(nil, present.Written{"late"})
		wrote <- a.write(path, func(io.Writer) error { return nil })
		return nil
	})
	close(release)
	if !errors.Is(err, context.Canceled) || !errors.Is(<-wrote, errAbandoned) || output.String() != "early\n" {
		t.Errorf("got %v and %q", err, output)
	}
	if left, _ := os.ReadDir(filepath.Dir(path)); len(left) > 0 {
		t.Errorf("left %v", left)
	}
}

func TestCommandThatIsWritingIsNotAbandoned(t *testing.T) {
	t.Parallel()
	a, _ := quietApp()
	ctx, cancel := context.WithCancel(t.Context())
	path := filepath.Join(t.TempDir(), "slow")
	err := a.supervise(ctx, func(_ context.Context, a *app) error {
		return a.write(path, func(w io.Writer) error {
			cancel()
			time.Sleep(patience + patience/4)
			_, err := fmt.Fprint(w, "whole")
			return err
		})
	})
	if text, _ := os.ReadFile(path); err != nil || string(text) != "whole" {
		t.Errorf("got %v and %q", err, text)
	}
}

func TestAbandonedSolveKeepsItsProfile(t *testing.T) {
	game, err := interp.Load(t.Context(), "testdata/games/pair.game", interp.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{"saved.json", "saved.csv"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			a, output := quietApp()
			ctx, cancel := context.WithCancel(t.Context())
			c := &solveCommand{Out: filepath.Join(t.TempDir(), name)}
			_ = a.supervise(ctx, func(_ context.Context, a *app) error {
				c.keepIfAbandoned(a, game, []float64{0.25, 0.125})
				cancel()
				<-t.Context().Done()
				return nil
			})
			saved, err := profile.Choose(game, c.Out, "", 1)
			if err != nil || fmt.Sprint(saved) != "[0.25 0.125]" || !strings.Contains(output.String(), "unverified") {
				t.Errorf("got %v, %v and %q", saved, err, output)
			}
		})
	}
}
