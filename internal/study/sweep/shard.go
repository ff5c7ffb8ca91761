package sweep

import (
	"fmt"
	"strconv"
	"strings"
)

// Shard is one of Count parts of a sweep. Instances are dealt out in turn, so the parts cost about the same.
// The zero value is the whole sweep.
type Shard struct{ Index, Count int } // Index counts from 0

// ParseShard reads K/N, where K counts from 1.
func ParseShard(text string) (Shard, error) {
	part, parts, _ := strings.Cut(text, "/")
	k, errK := strconv.Atoi(part)
	n, errN := strconv.Atoi(parts)
	if errK != nil || errN != nil || k < 1 || k > n || n > maxRuns {
		return Shard{}, fmt.Errorf("write K/N with K from 1 to N, as in 2/8, and N at most %d", maxRuns)
	}
	return Shard{k - 1, n}, nil
}
