// Alphagame proves a bound on α for a continuous game, solves it, and verifies the answer.
// The manual of its commands is docs/commands.md.
package main

import (
	"os"

	"github.com/alphagame/alphagame/internal/cli"
	"github.com/alphagame/alphagame/plugins"
)

// version is set for a release with -ldflags "-X main.version=v1.2.3". Otherwise the build information serves.
var version string

func main() {
	paceCollector() // before ServeBuiltin, so that the built-in solvers gain too
	plugins.ServeBuiltin()
	os.Exit(cli.Main(version))
}
