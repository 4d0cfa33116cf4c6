package wire

import (
	"math"
	"strconv"

	"github.com/vmihailenco/msgpack/v5/msgpcode"
)

// number is a value however it was written: 40, 40.0, 4e1, or an integer of any width.
type number struct {
	value float64
	// exact holds a whole number that fits an int64, which value alone would round.
	exact   int64
	isExact bool
}

func wholeNumber(n int64) number { return number{float64(n), n, true} }

func floatNumber(f float64) number {
	const exactUpTo = 1 << 53
	if f == math.Trunc(f) && math.Abs(f) <= exactUpTo {
		return wholeNumber(int64(f))
	}
	return number{value: f}
}

func jsonNumber(text string) number {
	if skipDigits(text, 1) == len(text) {
		if n, err := strconv.ParseInt(text, 10, 64); err == nil {
			return wholeNumber(n)
		}
	}
	f, _ := strconv.ParseFloat(text, 64) // The syntax is checked, and an overflow gives infinity.
	return floatNumber(f)
}

// packedNumber reads a number from its type code and the bytes that follow.
func packedNumber(raw string) number {
	code, bits := raw[0], bigEndian(raw[1:])
	switch {
	case msgpcode.IsFixedNum(code):
		return wholeNumber(int64(int8(code)))
	case code == msgpcode.Double:
		return floatNumber(math.Float64frombits(bits))
	case code == msgpcode.Float:
		// By way of its shortest spelling, so that 2.591 stays 2.591.
		f, _ := strconv.ParseFloat(strconv.FormatFloat(float64(math.Float32frombits(uint32(bits))), 'g', -1, 32), 64)
		return floatNumber(f)
	case code >= msgpcode.Int8:
		unused := 64 - 8*len(raw[1:])
		return wholeNumber(int64(bits<<unused) >> unused)
	case bits > math.MaxInt64:
		return number{value: float64(bits)}
	default:
		return wholeNumber(int64(bits))
	}
}

func bigEndian(raw string) uint64 {
	var n uint64
	for i := range len(raw) {
		n = n<<8 | uint64(raw[i])
	}
	return n
}
