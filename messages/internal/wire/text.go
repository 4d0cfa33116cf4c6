package wire

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
)

var (
	markUTF8    = []byte{0xef, 0xbb, 0xbf}
	markUTF16LE = []byte{0xff, 0xfe}
	markUTF16BE = []byte{0xfe, 0xff}
)

// IsPacked tells MessagePack from text by the first byte: a map starts above ASCII, and never as a byte-order mark.
func IsPacked(data []byte) bool {
	return len(data) > 0 && data[0] >= 0x80 &&
		!bytes.HasPrefix(data, markUTF8) && !bytes.HasPrefix(data, markUTF16LE) && !bytes.HasPrefix(data, markUTF16BE)
}

// UTF8 undoes what editors and shells do to a text file: a byte-order mark, or UTF-16 with or without one. It leaves
// MessagePack as it is.
func UTF8(data []byte) []byte {
	if len(data) < 2 || IsPacked(data) {
		return data
	}
	switch {
	case bytes.HasPrefix(data, markUTF16LE), data[0] != 0 && data[1] == 0:
		data = fromUTF16(data, binary.LittleEndian)
	case bytes.HasPrefix(data, markUTF16BE), data[0] == 0 && data[1] != 0:
		data = fromUTF16(data, binary.BigEndian)
	}
	for bytes.HasPrefix(data, markUTF8) {
		data = data[len(markUTF8):]
	}
	return data
}

func fromUTF16(data []byte, order binary.ByteOrder) []byte {
	units := make([]uint16, len(data)/2)
	for i := range units {
		units[i] = order.Uint16(data[2*i:])
	}
	return []byte(string(utf16.Decode(units)))
}

// CompactSize is the size of a message without the blanks that lay JSON out.
func CompactSize(data []byte) int {
	if IsPacked(data) {
		return len(data)
	}
	size, inText := len(data), false
	for i := 0; i < len(data); i++ {
		switch c := data[i]; {
		case c == '"':
			inText = !inText
		case inText && c == '\\':
			i++
		case !inText && isBlank(c):
			size--
		}
	}
	return size
}
