package interp

import "context"

// CompileCounting compiles a game, and counts the terms visited. With asIfLarge it rearranges every sum that it can.
func CompileCounting(ctx context.Context, text string, asIfLarge bool) (game *Game, steps int, err error) {
	c := newCompiler(ctx, 1)
	if asIfLarge {
		c.sizes = thresholds{fewKinds: len(text) % 2 * usualSizes.fewKinds} // so that totals and pools are both tried
	}
	game, err = c.compile("test.game", []byte(text), Options{})
	return game, c.used.steps, err
}
