package messages

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/slotplan/slotplan/messages/internal/spell"
)

// scope checks the fields of one part of a message. Nearly every message is valid, so it spells out its path and its
// subject only for a problem.
type scope struct {
	problems *Problems
	// path is that of the part; nil is the message itself.
	path func() string
	// container is named in each message, where the part is one.
	container string
}

func (s scope) fail(code, field, format string, args ...any) {
	if s.problems.full() {
		return
	}
	path, message := field, fmt.Sprintf(format, args...)
	if s.path != nil {
		path = strings.TrimSuffix(s.path()+"."+field, ".")
	}
	if s.container != "" {
		message = "container " + spell.Quote(s.container) + ": " + message
	}
	*s.problems = append(*s.problems, Problem{code, path, message})
}

func item(list string, i int) string { return list + "[" + strconv.Itoa(i) + "]" }

func (s scope) id(field, id string) {
	switch {
	case id == "":
		s.fail(CodeMissing, field, "%s must not be empty", field)
	case len(id) > MaxIDBytes:
		s.fail(CodeTooLarge, field, "%s has %d bytes, and the limit is %d", field, len(id), MaxIDBytes)
	case !utf8.ValidString(id):
		s.fail(CodeInvalid, field, "%s is not UTF-8", field)
	}
}

// count reports whether a list is within its limit.
func (s scope) count(field string, n, limit int) bool {
	if n > limit {
		s.fail(CodeTooLarge, field, "%s has %d items, and the limit is %d", field, n, limit)
	}
	return n <= limit
}

func (s scope) between(field string, n, least, most int) {
	if n < least || n > most {
		s.fail(CodeOutOfRange, field, "%s is %d, and must be from %d to %d", field, n, least, most)
	}
}

// measure rounds a length or weight, which must be from 0 to most.
func measure[Unit interface {
	~float64
	Rounded() Unit
}](s scope, field string, value *Unit, most Unit) {
	switch {
	case value == nil:
	case *value >= 0 && *value <= most:
		*value = (*value).Rounded()
	default:
		s.fail(CodeOutOfRange, field, "%s is %g, and must be from 0 to %.0f", field, float64(*value), float64(most))
	}
}

func oneOf[Word ~string](s scope, field string, word Word, allowed ...Word) {
	if slices.Contains(allowed, word) {
		return
	}
	quoted := make([]string, len(allowed))
	for i, known := range allowed {
		quoted[i] = strconv.Quote(string(known))
	}
	s.fail(CodeInvalid, field, "%s is %s, and must be %s", field, spell.Quote(string(word)), strings.Join(quoted, " or "))
}

func eachOneOf[Word ~string](s scope, field string, words []Word, allowed ...Word) {
	for i, word := range words {
		if !slices.Contains(allowed, word) && !s.problems.full() {
			oneOf(s, item(field, i), word, allowed...)
		}
	}
}

func (p *Position) fillSlot() { p.Slot = cmp.Or(p.Slot, SlotFull) }
