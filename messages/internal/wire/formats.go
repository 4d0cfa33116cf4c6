package wire

import (
	"bytes"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/vmihailenco/msgpack/v5"
)

type jsonFormat struct{ out *bytes.Buffer }

func newJSONFormat(out *bytes.Buffer) format { return jsonFormat{out} }

func (j jsonFormat) null()           { j.out.WriteString("null") }
func (j jsonFormat) whole(n int64)   { j.out.Write(strconv.AppendInt(j.out.AvailableBuffer(), n, 10)) }
func (j jsonFormat) boolean(b bool)  { j.out.WriteString(strconv.FormatBool(b)) }
func (j jsonFormat) beginList(int)   { j.out.WriteByte('[') }
func (j jsonFormat) endList()        { j.out.WriteByte(']') }
func (j jsonFormat) beginObject(int) { j.out.WriteByte('{') }
func (j jsonFormat) endObject()      { j.out.WriteByte('}') }

func (j jsonFormat) fraction(f float64) {
	j.out.Write(strconv.AppendFloat(j.out.AvailableBuffer(), f, 'f', -1, 64))
}

func (j jsonFormat) item(n int) {
	if n > 0 {
		j.out.WriteByte(',')
	}
}

func (j jsonFormat) key(n int, name string) {
	j.item(n)
	j.out.Write(append(appendQuoted(j.out.AvailableBuffer(), name), ':'))
}

func (j jsonFormat) text(s string) { j.out.Write(appendQuoted(j.out.AvailableBuffer(), s)) }

func appendQuoted(out []byte, s string) []byte {
	out = append(out, '"')
	for i := range len(s) {
		if c := s[i]; c < ' ' || c > '~' || c == '"' || c == '\\' {
			return append(appendEscaped(append(out, s[:i]...), s[i:]), '"')
		}
	}
	return append(append(out, s...), '"')
}

// appendEscaped also escapes what would steer a terminal, or end a line of JSON lines.
func appendEscaped(out []byte, s string) []byte {
	for _, r := range s {
		switch short := strings.IndexRune("\"\\\n\r\t", r); {
		case short >= 0:
			out = append(out, '\\', `"\nrt`[short])
		case unicode.IsControl(r) || r == '\u2028' || r == '\u2029':
			out = fmt.Appendf(out, `\u%04x`, r)
		default:
			out = utf8.AppendRune(out, r)
		}
	}
	return out
}

// packedFormat drops its encoder's errors: they come only from the writer, and a buffer has none.
type packedFormat struct{ out *msgpack.Encoder }

func newPackedFormat(out *bytes.Buffer) format { return packedFormat{msgpack.NewEncoder(out)} }

func (p packedFormat) null()                  { _ = p.out.EncodeNil() }
func (p packedFormat) whole(n int64)          { _ = p.out.EncodeInt(n) }
func (p packedFormat) fraction(f float64)     { _ = p.out.EncodeFloat64(f) }
func (p packedFormat) boolean(b bool)         { _ = p.out.EncodeBool(b) }
func (p packedFormat) beginList(items int)    { _ = p.out.EncodeArrayLen(items) }
func (p packedFormat) beginObject(pairs int)  { _ = p.out.EncodeMapLen(pairs) }
func (p packedFormat) key(_ int, name string) { p.text(name) }
func (packedFormat) item(int)                 {}
func (packedFormat) endList()                 {}
func (packedFormat) endObject()               {}

func (p packedFormat) text(s string) {
	if !utf8.ValidString(s) {
		s = string([]rune(s))
	}
	_ = p.out.EncodeString(s)
}
