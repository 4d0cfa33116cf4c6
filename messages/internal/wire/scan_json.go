package wire

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"
)

type jsonScanner struct {
	*Document
	at int
	// open holds the tokens of the lists and objects that have not ended yet.
	open  [MaxDepth]int
	depth int
}

func (d *Document) scanJSON() error {
	s := jsonScanner{Document: d}
	if s.peek(); s.at == len(d.source) {
		return errNoContent
	}
	if err := s.scan(); err != nil {
		before := d.source[:s.at]
		column := 1 + utf8.RuneCountInString(before[strings.LastIndexByte(before, '\n')+1:])
		return fmt.Errorf("not valid JSON at line %d, column %d: %w", 1+strings.Count(before, "\n"), column, err)
	}
	return nil
}

func (s *jsonScanner) scan() error {
	err := s.value()
	for err == nil && s.depth > 0 {
		err = s.member()
	}
	if err != nil {
		return err
	}
	if s.peek(); s.at < len(s.source) {
		return errTrailing
	}
	return nil
}

// member reads the next item or pair of the innermost open value, or its end.
func (s *jsonScanner) member() error {
	parent := &s.tokens[s.open[s.depth-1]]
	isObject, end := parent.kind == kindObject, byte(']')
	if isObject {
		end = '}'
	}
	next := s.peek()
	if next == end {
		parent.to = uint32(len(s.tokens))
		s.at++
		s.depth--
		return nil
	}
	if parent.from > 0 {
		if next != ',' {
			return s.expected(fmt.Sprintf("a comma or %c", end))
		}
		s.at++
	}
	parent.from++
	if isObject {
		if err := s.key(); err != nil {
			return err
		}
	}
	return s.value()
}

func (s *jsonScanner) key() error {
	if s.peek() != '"' {
		return s.expected("a field name in double quotes")
	}
	if err := s.quoted(); err != nil {
		return err
	}
	if s.peek() != ':' {
		return s.expected("a colon")
	}
	s.at++
	return nil
}

func (s *jsonScanner) value() error {
	if len(s.tokens) >= maxTokens {
		return errTooMany
	}
	switch s.peek() {
	case '"':
		return s.quoted()
	case '{':
		return s.begin(kindObject)
	case '[':
		return s.begin(kindList)
	case 't':
		return s.word("true", kindTrue)
	case 'f':
		return s.word("false", kindFalse)
	case 'n':
		return s.word("null", kindNull)
	default:
		return s.numeral()
	}
}

func (s *jsonScanner) begin(k kind) error {
	if s.depth == MaxDepth {
		return errTooDeep
	}
	s.open[s.depth] = len(s.tokens)
	s.depth++
	s.at++
	s.add(k, 0, 0)
	return nil
}

func (s *jsonScanner) word(word string, k kind) error {
	if !strings.HasPrefix(s.source[s.at:], word) {
		return s.expected("a value")
	}
	s.at += len(word)
	s.add(k, 0, 0)
	return nil
}

func (s *jsonScanner) numeral() error {
	from := s.at
	s.accept("-")
	if !s.accept("0") && !s.digits() {
		return s.expected("a value")
	}
	if s.accept(".") && !s.digits() {
		return s.expected("a digit")
	}
	if s.accept("eE") {
		if s.accept("+-"); !s.digits() {
			return s.expected("a digit")
		}
	}
	s.add(kindNumber, from, s.at)
	return nil
}

func (s *jsonScanner) quoted() error {
	source, from, k := s.source, s.at+1, kindText
	for i := from; i < len(source); i++ {
		switch c := source[i]; {
		case c == '"':
			if k == kindEscapedText && !json.Valid([]byte(source[s.at:i+1])) {
				return errors.New(`this text has a bad escape; write a backslash as \\`)
			}
			s.add(k, from, i)
			s.at = i + 1
			return nil
		case c == '\\':
			k = kindEscapedText
			i++
		case c < ' ':
			return errors.New("this text has a line break or control character before its closing quote")
		}
	}
	return errCutShort
}

// unescape reads a quoted text whose escapes the scanner has passed. Bad UTF-8 is kept, for the binder to name.
func unescape(quoted string) string {
	var text string
	if !utf8.ValidString(quoted) || json.Unmarshal([]byte(quoted), &text) != nil {
		return quoted
	}
	return text
}

// peek skips blanks and returns the next byte, or 0 at the end.
func (s *jsonScanner) peek() byte {
	for ; s.at < len(s.source); s.at++ {
		if c := s.source[s.at]; !isBlank(c) {
			return c
		}
	}
	return 0
}

func (s *jsonScanner) accept(oneOf string) bool {
	if s.at < len(s.source) && (s.source[s.at] == oneOf[0] || s.source[s.at] == oneOf[len(oneOf)-1]) {
		s.at++
		return true
	}
	return false
}

func (s *jsonScanner) digits() bool {
	from := s.at
	s.at = skipDigits(s.source, from)
	return s.at > from
}

func (s *jsonScanner) expected(what string) error {
	if s.at == len(s.source) {
		return errCutShort
	}
	found, _ := utf8.DecodeRuneInString(s.source[s.at:])
	return fmt.Errorf("expected %s, found %q", what, found)
}

func skipDigits(text string, i int) int {
	for i < len(text) && text[i]-'0' <= 9 {
		i++
	}
	return i
}

func isBlank(c byte) bool { return c <= ' ' && (c == ' ' || c == '\n' || c == '\r' || c == '\t') }
