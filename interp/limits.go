package interp

import "github.com/alphagame/alphagame/interp/network"

// The limits, which docs/language.md states. Each is checked before the memory is taken.
const (
	maxFileSize     = 8 << 20
	maxLabels       = network.MaxNodes // in one set, and players in all
	maxEntries      = 100_000_000      // in all tables
	maxNodes        = 500_000          // distinct expressions once every let is written out
	maxExpansions   = 3_000_000        // expressions read for one statement, with those read again
	maxDepth        = 100_000          // of such an expression
	maxChain        = 100_000          // entries of a family that each rest on the next
	maxLevels       = 64               // indices in force at once
	maxSteps        = 2_000_000_000    // terms visited, in all sums and tables
	maxCells        = network.MaxArcs  // weights and constants in the compiled utilities
	maxUnrolled     = 50_000_000       // terms of sums that must be written out, over all players
	maxTapeTerms    = 300_000          // and in one family's tape
	maxInstructions = 4_000_000        // in one family's tape
	maxTapes        = 40_000_000       // instructions in all tapes
)

// thresholds are the sizes from which a sum is rearranged to save work. Below them the modeller's form is kept,
// which cancels less in floating point.
type thresholds struct {
	manyTerms   int // powers of sums are multiplied out
	manyFactors int // a product is the exponential of a sum
	longSet     int // sums of constants share their work between players
	fewKinds    int // up to which each kind of player gets a total of its own, and not a pool
	manyPairs   int // over all members: a full matrix of weights is worth any effort to avoid
}

var usualSizes = thresholds{manyTerms: 64, manyFactors: 32, longSet: 1000, fewKinds: 32, manyPairs: 1 << 22}
