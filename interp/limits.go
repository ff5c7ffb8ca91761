package interp

import "github.com/alphagame/alphagame/interp/network"

// The limits, which docs/language.md states. Each is checked before the memory is taken.
const (
	maxFileSize     = 8 << 20
	maxLabels       = network.MaxNodes // in one set, and players in all
	maxEntries      = 100_000_000      // in all tables
	maxNodes        = 500_000          // distinct expressions once every let is written out
	maxDepth        = 100_000          // of such an expression
	maxLevels       = 64               // indices in force at once
	maxSteps        = 2_000_000_000    // terms visited, in all sums and tables
	maxCells        = network.MaxArcs  // weights and constants in the compiled utilities
	maxUnrolled     = 50_000_000       // terms of sums that must be written out, over all players
	maxInstructions = 4_000_000        // in one family's tape
	maxTapes        = 40_000_000       // instructions in all tapes
)
