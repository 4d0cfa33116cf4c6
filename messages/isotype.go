package messages

import (
	"fmt"
	"strings"

	"github.com/slotplan/slotplan/messages/internal/spell"
)

// SizeType is what an ISO 6346 size and type code says about a container.
type SizeType struct {
	// Code is the ISO code in capitals. For a trade name it is the code that the name stands for.
	Code     string
	LengthFt int
	// HeightM is 0 where the code gives only a least height, or none.
	HeightM    Metres
	PalletWide bool
	// ReeferType is a container with a cooling unit. Whether that runs, the code does not say.
	ReeferType bool
}

const (
	lowHeight      Metres = 2.438
	standardHeight Metres = 2.591
	middleHeight   Metres = 2.743
	highCubeHeight Metres = 2.896
	halfHeight     Metres = 1.295
	quarterHeight  Metres = 1.219
)

// tradeNames come before ISO codes: read as one, 40HC would be an 8' insulated box, and 45HC a 40'.
var tradeNames = map[string]string{
	"20DV": "22G1", "20GP": "22G1", "20DC": "22G1", "20ST": "22G1", "20HC": "25G1", "20HQ": "25G1",
	"20RF": "22R1", "20RH": "25R1", "20OT": "22U1", "20FR": "22P1", "20TK": "22T0",
	"40DV": "42G1", "40GP": "42G1", "40DC": "42G1", "40ST": "42G1", "40HC": "45G1", "40HQ": "45G1",
	"40RH": "45R1", "40HR": "45R1", "40RQ": "45R1", "40RF": "42R1", "40OT": "42U1", "40FR": "42P1", "40TK": "42T0",
	"40PW": "4EG1", "45HC": "L5G1", "45HQ": "L5G1", "45RH": "L5R1", "45PW": "LEG1",
}

var (
	isoLengths = map[byte]int{'2': 20, '4': 40, 'L': 45, '5': 45, '9': 45}
	isoHeights = map[byte]Metres{
		'0': lowHeight, '2': standardHeight, '4': middleHeight, '5': highCubeHeight, '6': 0, '8': halfHeight, '9': quarterHeight,
		'C': standardHeight, 'D': middleHeight, 'E': highCubeHeight, 'F': 0,
		'L': standardHeight, 'M': middleHeight, 'N': highCubeHeight, 'P': 0,
	}
	// oldHeights are those of the all-digit codes of 1984. Where one stands for a range, this is its top.
	oldHeights = [10]Metres{
		lowHeight, lowHeight, standardHeight, standardHeight, highCubeHeight, highCubeHeight,
		halfHeight, halfHeight, halfHeight, quarterHeight,
	}
)

// ParseSizeType reads an ISO 6346 code, present ("45R1") or old ("4532"), or a trade name such as "40HC" or "20' DV".
// It fails on lengths other than 20', 40' and 45'.
func ParseSizeType(text string) (SizeType, error) {
	code := strings.Map(func(r rune) rune {
		if strings.ContainsRune(" '’-/", r) {
			return -1
		}
		return r
	}, strings.ToUpper(text))
	if iso, ok := tradeNames[code]; ok {
		code = iso
	}
	unknown := func() (SizeType, error) {
		return SizeType{}, fmt.Errorf("%s is no ISO 6346 size and type, such as 22G1 or 45R1", spell.Quote(text))
	}
	if len(code) != 4 || !isDigit(code[3]) && code[3]-'A' >= 26 {
		return unknown()
	}
	t := SizeType{Code: code, LengthFt: isoLengths[code[0]]}
	height, isHeight := isoHeights[code[1]]
	switch {
	case code == "9999":
		return unknown()
	case code[1:] == "999": // the old way to say that only the length is known
	case isDigit(code[1]) && isDigit(code[2]) && isDigit(code[3]):
		t.HeightM, t.ReeferType = oldHeights[code[1]-'0'], code[2] == '3' || code[2] == '4'
	case code[1] == '0' && !isDigit(code[3]):
		// Far more likely a trade name that we do not know, "40" and two letters, than a container 8' high.
		return unknown()
	case isHeight && strings.IndexByte("GVBSUPTKRHNAW", code[2]) >= 0:
		t.HeightM, t.PalletWide, t.ReeferType = height, !isDigit(code[1]), code[2] == 'R'
	default:
		return unknown()
	}
	if t.LengthFt == 0 {
		return SizeType{}, fmt.Errorf("%s is not 20', 40' or 45' long, and no other length is planned", spell.Quote(text))
	}
	return t, nil
}

func isDigit(c byte) bool { return c-'0' <= 9 }
