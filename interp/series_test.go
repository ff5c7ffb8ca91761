package interp_test

import (
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/alphagame/alphagame/interp"
)

type textFile struct{ *strings.Reader }

func (textFile) Close() error { return nil }

func TestSeriesCompilesAgainOnlyWhatDraws(t *testing.T) {
	const text = "param top = 2\nparam unused = 1\nplayers P = 1..3\naction a[P] in [0, top]\nutility[i in P] = -a[i]^2\n"
	for top, draws := range map[string]bool{"3": false, "uniform(1, 2)": true} {
		opened := 0
		options := interp.Options{Set: map[string]string{"top": top}, Open: func(string) (io.ReadSeekCloser, error) {
			opened++
			return textFile{strings.NewReader(text)}, nil
		}}
		series := interp.NewSeries("test.game", options)
		var games []*interp.Game
		for seed := range uint64(3) {
			game, err := series.Load(t.Context(), seed)
			if err != nil {
				t.Fatal(err)
			}
			options.Seed = seed
			alone, err := interp.Compile(t.Context(), "test.game", []byte(text), options)
			if err != nil {
				t.Fatal(err)
			}
			_, got := game.Bounds()
			_, want := alone.Bounds()
			if !slices.Equal(got, want) || len(game.Warnings()) != 1 {
				t.Errorf("top = %s, seed %d: the limits are %v, not %v, with the warnings %v", top, seed, got, want, game.Warnings())
			}
			games = append(games, game)
		}
		if shared := games[0] == games[2]; shared == draws || opened != 1 {
			t.Errorf("top = %s: the file was opened %d times, and shared is %v", top, opened, shared)
		}
	}
}
