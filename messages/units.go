package messages

import "math"

// Metres is a length, exact to 0.1 mm.
type Metres float64

// Kilograms is a weight, exact to 10 g.
type Kilograms float64

// Whole units in one metre and in one kilogram. Every comparison is made in these, so that four containers of
// 2.59 m fit under 10.36 m on any processor.
const (
	UnitsPerMetre    = 10_000
	UnitsPerKilogram = 100
)

// Units is the length in tenths of a millimetre.
func (m Metres) Units() int64 { return int64(math.Round(float64(m) * UnitsPerMetre)) }

// Units is the weight in tens of grams.
func (k Kilograms) Units() int64 { return int64(math.Round(float64(k) * UnitsPerKilogram)) }

// Rounded is the nearest length that is a whole number of units.
func (m Metres) Rounded() Metres { return Metres(m.Units()) / UnitsPerMetre }

// Rounded is the nearest weight that is a whole number of units.
func (k Kilograms) Rounded() Kilograms { return Kilograms(k.Units()) / UnitsPerKilogram }
