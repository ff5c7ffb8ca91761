package main

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

const tableHead = "| Work | alphagame | Against | Ratio | Target | Met |\n| --- | --- | --- | --- | --- | --- |\n"

// row is a line of the table. One without a target is there for comparison.
type row struct {
	work, ours, against, ratio, target string
	met                                bool
}

func (r row) String() string {
	verdict := ""
	if r.target != "" {
		verdict = map[bool]string{true: "yes", false: "**no**"}[r.met]
	}
	return "| " + strings.Join([]string{r.work, r.ours, r.against, r.ratio, r.target, verdict}, " | ") + " |"
}

// compare sets two times in seconds side by side.
func compare(work string, ours float64, peer string, theirs float64) row {
	r := row{work: work, ours: duration(ours), against: peer + ": " + duration(theirs), ratio: figure(theirs/ours) + "× faster"}
	if ours > theirs {
		r.ratio = figure(ours/theirs) + "× slower"
	}
	return r
}

// faster holds us to being some times as fast as a peer.
func faster(times float64, work string, ours float64, peer string, theirs float64) row {
	r := compare(work, ours, peer, theirs)
	r.target, r.met = fmt.Sprintf("%g× faster", times), ours*times <= theirs
	if times == 1 {
		r.target = "no slower"
	}
	return r
}

// within holds us to some times a peer's time.
func within(times float64, work string, ours float64, peer string, theirs float64) row {
	r := compare(work, ours, peer, theirs)
	r.target, r.met = fmt.Sprintf("within %g×", times), ours <= theirs*times
	return r
}

// figure rounds a positive number to three digits, or to a whole number if it has more.
func figure(x float64) string {
	return strconv.FormatFloat(x, 'f', min(max(2-int(math.Floor(math.Log10(x))), 0), 6), 64)
}

func duration(seconds float64) string {
	if seconds < 1 {
		return figure(1000*seconds) + " ms"
	}
	return figure(seconds) + " s"
}

func megabytes(bytes float64) string { return figure(bytes/1e6) + " MB" }
