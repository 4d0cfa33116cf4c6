// Package spell words the parts of an error that repeat what a sender wrote.
package spell

import (
	"strconv"
	"strings"
	"unicode"
)

// longest is the most of a sender's text, in bytes, that is repeated or compared.
const longest = 80

// Quote makes text safe to print, and cuts it short where it is long.
func Quote(text string) string {
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	return strconv.Quote(text)
}

// Hint is `; did you mean "x"?` for the known name nearest to text, or empty where none is near.
func Hint[Name ~string](text string, known []Name) string {
	if name, ok := Nearest(text, known); ok {
		return "; did you mean " + Quote(string(name)) + "?"
	}
	return ""
}

// Nearest is the first of the known names that are the fewest slips away from text. Case and punctuation count for
// nothing. A name that only lacks its ending is near too, and so is one that has the text as a word: "weight" and
// "wieght" mean "weight_kg", though "height_m" is fewer letters away.
func Nearest[Name ~string](text string, known []Name) (nearest Name, found bool) {
	if len(text) > longest {
		return nearest, false
	}
	typed := fold(text)
	allowed := (len(typed) + 1) / 3
	best := 2 * (allowed + 1)
	for _, name := range known {
		if far := halfSlips(typed, string(name[:min(len(name), longest)]), allowed); far < best {
			nearest, found, best = name, true, far
		}
	}
	return nearest, found
}

// halfSlips counts in halves, so that a match with one word ranks just behind as good a match with a whole name.
func halfSlips(typed, name string, allowed int) int {
	folded := fold(name)
	slips := distance(typed, folded, allowed+1)
	if min(len(typed), len(folded)) >= 3 && (strings.HasPrefix(folded, typed) || strings.HasPrefix(typed, folded)) {
		slips = min(slips, allowed)
	}
	halves := 2 * slips
	for word := range strings.SplitSeq(name, "_") {
		if len(word) >= 4 && word != name {
			halves = min(halves, 2*distance(typed, fold(word), allowed+1)+1)
		}
	}
	return halves
}

func fold(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, text)
}

// distance counts the bytes to add, drop, replace or swap with a neighbour. It gives up at limit.
func distance(a, b string, limit int) int {
	if max(len(a)-len(b), len(b)-len(a)) >= limit || max(len(a), len(b)) > longest {
		return limit
	}
	var rows [3][longest + 1]int
	older, above, row := &rows[0], &rows[1], &rows[2]
	for j := range len(b) + 1 {
		above[j] = j
	}
	for i := 1; i <= len(a); i++ {
		row[0] = i
		least := i
		for j := 1; j <= len(b); j++ {
			row[j] = 1 + min(above[j], row[j-1], above[j-1])
			if a[i-1] == b[j-1] {
				row[j] = above[j-1]
			} else if i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1] {
				row[j] = min(row[j], older[j-2]+1)
			}
			least = min(least, row[j])
		}
		if least >= limit {
			return limit
		}
		older, above, row = above, row, older
	}
	return above[len(b)]
}
