package network

import (
	"bytes"
	"hash/maphash"
	"math/bits"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/alphagame/alphagame/internal/base/text"
	"github.com/alphagame/alphagame/internal/table"
	"github.com/alphagame/alphagame/internal/table/input"
)

// warnOfOddLabels points out text labels that are probably not nodes, or not different ones.
func warnOfOddLabels(file *input.File, nodes fileNodes) {
	var texts, placeholders []int
	for i, label := range nodes.labels {
		if isTotal(label) || table.IsMissing(label) || isFragment(label) {
			placeholders = append(placeholders, i)
		} else if _, ok := canonicalInt(label); !ok && len(texts) <= 4 {
			texts = append(texts, i)
		}
	}
	list := func(some []int) string {
		var labels []string
		for _, i := range some {
			labels = append(labels, nodes.labels[i])
		}
		return text.QuoteAll(labels)
	}
	if placeholders != nil {
		file.Warnf(nodes.line(placeholders[0]), "read as a label, though it may be a missing value, a total or a stray cell: %s", list(placeholders))
	}
	if 0 < len(texts) && len(texts) <= 4 && nodes.count >= 2*len(texts)+len(placeholders) {
		file.Warnf(nodes.line(texts[0]), "the labels are integers, except for %s", list(texts))
	}
	if a, b, found := lookalikes(nodes.labels); found {
		file.Warnf(nodes.line(b), "%s and %s are read as different labels", text.Quote(nodes.labels[a]), text.Quote(nodes.labels[b]))
	}
}

// warnOfThousands points out a label such as 1.000 that is read as 1, beside a label 1.
func warnOfThousands(file *input.File, nodes fileNodes) {
	const groupDigits = 3
	seen := map[string]int{}
	for i, label := range nodes.labels {
		first := strings.TrimSuffix(label, ".000")
		if len(first) > groupDigits || first == "0" {
			continue
		}
		if earlier, found := seen[first]; found {
			file.Warnf(nodes.line(i), "%s and %s are read as one node; if the point groups thousands, leave it out",
				text.Quote(nodes.labels[earlier]), text.Quote(label))
			return
		}
		seen[first] = i
	}
}

// isFragment reports whether a label looks like a piece of a line that was cut in the wrong
// place, as "(1" is of "(1, 2)".
func isFragment(label string) bool {
	opening := strings.IndexByte("([{", label[0])
	return opening >= 0 && strings.IndexByte(label, ")]}"[opening]) < 0 || strings.HasSuffix(label, ":") || strings.Contains(label, "\n")
}

// lookalikes finds two labels with the same plain form. It compares hashes, all computed before
// any is looked up so that the cache misses overlap.
func lookalikes(labels []string) (a, b int, found bool) {
	hashes, seed := make([]uint64, len(labels)), maphash.MakeSeed()
	var plain []byte
	for i, label := range labels {
		plain = plainForm(plain, label)
		hashes[i] = maphash.Bytes(seed, plain) | 1<<63
	}
	seen := make([]uint64, 2<<bits.Len(uint(len(labels))))
	mask := uint64(len(seen) - 1)
	for i, hash := range hashes {
		at := hash & mask
		for ; seen[at] != 0; at = (at + 1) & mask {
			if seen[at] == hash {
				return slices.Index(hashes, hash), i, true
			}
		}
		seen[at] = hash
	}
	return 0, 0, false
}

// plainForm writes into buffer what is left of a label without its case, the width of its
// letters, doubled spaces, a final stop, and zeros that do not change a number.
func plainForm(buffer []byte, label string) []byte {
	if v, ok := wholeNumber(label); ok {
		return strconv.AppendInt(buffer[:0], v, 10)
	}
	if strings.ContainsFunc(label, func(r rune) bool { return r >= utf8.RuneSelf }) {
		label = strings.ToLower(norm.NFKC.String(label))
	}
	plain := buffer[:0]
	for i, c := range []byte(label) {
		switch {
		case 'A' <= c && c <= 'Z':
			plain = append(plain, c+'a'-'A')
		case c == '0' && len(plain) == 0 && i < len(label)-1, c == ' ' && i > 0 && label[i-1] == ' ':
		default:
			plain = append(plain, c)
		}
	}
	return bytes.TrimRight(plain, ".,;")
}
