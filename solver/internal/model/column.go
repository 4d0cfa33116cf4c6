package model

// Column is what one stack holds, by level and side. A long box is on both sides of its level.
type Column [MaxLevels][2]BoxID

// EmptyColumn holds nothing.
func EmptyColumn() (c Column) {
	for level := range c {
		c[level] = [2]BoxID{None, None}
	}
	return c
}

func (c *Column) covered(level int) (slots Slots) {
	for side, b := range c[level] {
		if b != None {
			slots |= SlotAt(level, side)
		}
	}
	return slots
}

// Top is the number of levels up to and including the highest box.
func (c *Column) Top(levels int) int {
	for levels > 0 && c[levels-1] == [2]BoxID{None, None} {
		levels--
	}
	return levels
}

// Set writes a box, or None, to one side of a level, or to both for a long one.
func (c *Column) Set(level, side int, b BoxID, long bool) {
	c[level][side] = b
	if long {
		c[level][1-side] = b
	}
}

// Boxes yields each box once, with its spot, from the bottom up.
func (c *Column) Boxes(stack int) func(yield func(BoxID, Spot) bool) {
	return func(yield func(BoxID, Spot) bool) {
		for level, cell := range c {
			for side, b := range cell {
				if b == None || side == Aft && b == cell[Fore] {
					continue
				}
				if !yield(b, Spot{int8(stack), int8(level), int8(side)}) {
					return
				}
			}
		}
	}
}
