package messages

import "github.com/slotplan/slotplan/messages/internal/wire"

// Encoding is how a message is written. Both have the same field names, and times as RFC 3339 text.
type Encoding int

// The encodings.
const (
	JSON Encoding = iota
	MessagePack
)

// EncodingOf tells the encodings apart by the first byte.
func EncodingOf(data []byte) Encoding {
	if wire.IsPacked(data) {
		return MessagePack
	}
	return JSON
}

// ContentType is the value of the Content-Type header.
func (e Encoding) ContentType() string { return "application/" + e.String() }

func (e Encoding) String() string {
	if e == MessagePack {
		return "msgpack"
	}
	return "json"
}

// Encode writes any message of this package, or a pointer to one. It does not validate it. Absent fields are left
// out, null is never written, and JSON is compact, on one line.
func Encode(message any, encoding Encoding) ([]byte, error) {
	if encoding == MessagePack {
		return wire.Packed(message)
	}
	return wire.JSON(message)
}

// Transcode writes a message in an encoding without interpreting it, so an invalid message stays invalid in the same
// way. It fails on bad syntax, and on what JSON cannot hold.
func Transcode(data []byte, to Encoding) ([]byte, error) {
	document, err := wire.Scan(wire.UTF8(data))
	if err != nil {
		return nil, err
	}
	defer document.Release()
	return document.Transcode(to == MessagePack)
}
