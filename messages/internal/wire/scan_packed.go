package wire

import (
	"errors"
	"fmt"

	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

type packedScanner struct {
	*Document
	at int
	// open holds the lists and objects that have not ended yet.
	open  [MaxDepth]struct{ token, valuesLeft int }
	depth int
}

func (d *Document) scanPacked() error {
	s := packedScanner{Document: d}
	if err := s.scan(); err != nil {
		return fmt.Errorf("not JSON, and not valid MessagePack at byte %d: %w", s.at, err)
	}
	return nil
}

func (s *packedScanner) scan() error {
	err := s.value()
	for err == nil && s.depth > 0 {
		parent := &s.open[s.depth-1]
		if parent.valuesLeft == 0 {
			s.tokens[parent.token].to = uint32(len(s.tokens))
			s.depth--
			continue
		}
		parent.valuesLeft--
		err = s.value()
	}
	if err == nil && s.at < len(s.source) {
		return errTrailing
	}
	return err
}

func (s *packedScanner) value() error {
	if s.at == len(s.source) {
		return errCutShort
	}
	if len(s.tokens) >= maxTokens {
		return errTooMany
	}
	code := s.source[s.at]
	s.at++
	switch {
	case msgpcode.IsFixedString(code):
		return s.take(kindText, uint64(code&msgpcode.FixedStrMask))
	case msgpcode.IsFixedNum(code):
		return s.numeral(0)
	case msgpcode.IsFixedMap(code):
		return s.begin(kindObject, uint64(code&msgpcode.FixedMapMask))
	case msgpcode.IsFixedArray(code):
		return s.begin(kindList, uint64(code&msgpcode.FixedArrayMask))
	default:
		return s.coded(code)
	}
}

// coded reads a value whose first byte is its type alone. Within a family, each next code doubles the width.
func (s *packedScanner) coded(code byte) error {
	switch code {
	case msgpcode.Nil:
		return s.take(kindNull, 0)
	case msgpcode.False:
		return s.take(kindFalse, 0)
	case msgpcode.True:
		return s.take(kindTrue, 0)
	case msgpcode.Float, msgpcode.Double:
		return s.numeral(4 << (code - msgpcode.Float))
	case msgpcode.Uint8, msgpcode.Uint16, msgpcode.Uint32, msgpcode.Uint64:
		return s.numeral(1 << (code - msgpcode.Uint8))
	case msgpcode.Int8, msgpcode.Int16, msgpcode.Int32, msgpcode.Int64:
		return s.numeral(1 << (code - msgpcode.Int8))
	case msgpcode.Str8, msgpcode.Str16, msgpcode.Str32:
		return s.sized(kindText, 1<<(code-msgpcode.Str8))
	case msgpcode.Bin8, msgpcode.Bin16, msgpcode.Bin32: // Some encoders write all text as binary.
		return s.sized(kindText, 1<<(code-msgpcode.Bin8))
	case msgpcode.Array16, msgpcode.Array32:
		return s.sized(kindList, 2<<(code-msgpcode.Array16))
	case msgpcode.Map16, msgpcode.Map32:
		return s.sized(kindObject, 2<<(code-msgpcode.Map16))
	case msgpcode.Ext8, msgpcode.Ext16, msgpcode.Ext32:
		return s.sized(kindExtension, 1<<(code-msgpcode.Ext8))
	case msgpcode.FixExt1, msgpcode.FixExt2, msgpcode.FixExt4, msgpcode.FixExt8, msgpcode.FixExt16:
		return s.extension(1 << (code - msgpcode.FixExt1))
	default:
		return errors.New("0xc1 starts no value")
	}
}

func (s *packedScanner) sized(k kind, width int) error {
	if width > len(s.source)-s.at {
		return errCutShort
	}
	size := bigEndian(s.source[s.at : s.at+width])
	s.at += width
	switch k {
	case kindText:
		return s.take(k, size)
	case kindExtension:
		return s.extension(size)
	default:
		return s.begin(k, size)
	}
}

func (s *packedScanner) extension(size uint64) error {
	const undefined = "\x00\x00" // as JavaScript's msgpackr writes it
	if size == 1 && len(s.source)-s.at >= 2 && s.source[s.at:s.at+2] == undefined {
		return s.take(kindNull, 2)
	}
	return s.take(kindExtension, 1+size)
}

// numeral takes a number together with its type code.
func (s *packedScanner) numeral(width uint64) error {
	s.at--
	return s.take(kindNumber, 1+width)
}

func (s *packedScanner) take(k kind, size uint64) error {
	if left := len(s.source) - s.at; size > uint64(left) {
		return fmt.Errorf("a value claims %d bytes, and %d are left", size, left)
	}
	s.add(k, s.at, s.at+int(size))
	s.at += int(size)
	return nil
}

func (s *packedScanner) begin(k kind, count uint64) error {
	values := count
	if k == kindObject {
		values *= 2
	}
	if left := len(s.source) - s.at; values > uint64(left) {
		return fmt.Errorf("a list or object claims %d items, and %d bytes are left", count, left)
	}
	if s.depth == MaxDepth {
		return errTooDeep
	}
	s.open[s.depth].token, s.open[s.depth].valuesLeft = len(s.tokens), int(values)
	s.depth++
	s.add(k, int(count), 0)
	return nil
}
