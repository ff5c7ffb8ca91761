package text

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/agnivade/levenshtein"
)

// longestWord bounds the work on absurd input, since an edit distance costs the product of the lengths.
const longestWord = 100

// Nearest returns the known name closest to word, if one is close enough to be a slip: the same but for letter
// case, one edit away for a word of three to five letters, or two for a longer one. Swapping two adjacent letters
// is one edit. Of equally close names it returns the first, and it never returns word itself.
func Nearest(word string, known []string) (string, bool) {
	length := utf8.RuneCountInString(word)
	if length > longestWord {
		return "", false
	}
	lower := strings.ToLower(word)
	best, bestEdits := "", min(length/3, 2)+1
	for _, name := range known {
		if difference := utf8.RuneCountInString(name) - length; name == word || max(difference, -difference) >= bestEdits {
			continue
		}
		if n := edits(lower, strings.ToLower(name)); n < bestEdits {
			best, bestEdits = name, n
		}
	}
	return best, best != ""
}

func edits(a, b string) int {
	n := levenshtein.ComputeDistance(a, b)
	if n == 2 && swapped([]rune(a), []rune(b)) {
		return 1
	}
	return n
}

// swapped reports whether exchanging two adjacent letters of a, which it may overwrite, gives b.
func swapped(a, b []rune) bool {
	for i := 0; i+1 < min(len(a), len(b)); i++ {
		if a[i] != b[i] {
			a[i], a[i+1] = a[i+1], a[i]
			return slices.Equal(a, b)
		}
	}
	return false
}
