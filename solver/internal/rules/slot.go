package rules

import (
	"fmt"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// slotRule: a container is in a slot that takes its length, in a cell that is in service. A fixed one stays where it
// is, and one on hold stays ashore.
var slotRule = rule{check: checkSlots, compile: compileSlots}

func takes(b *box) bool {
	return !b.cell().Blocked && b.cell().Takes(b.slot) && b.long() == (b.slot == messages.SlotFull)
}

func checkSlots(w *stow, v *Verdict) {
	for _, b := range w.aboard {
		switch {
		case b.cell().Blocked:
			v.faultBox(messages.ReasonSlots, b, "is in a blocked cell")
		case !takes(b):
			v.faultBox(messages.ReasonSlots, b, "is in a slot that does not take a %d'", b.LengthFt)
		}
		if b.Hold {
			v.faultBox(messages.ReasonHeld, b, "is on hold, and must stay ashore")
		}
		if b.Fixed != nil && !b.isAt(*b.Fixed) {
			v.faultBox("fixed", b, "is fixed at row %d tier %d slot %s", b.Fixed.Row, b.Fixed.Tier, slotOf(*b.Fixed))
		}
	}
}

// noSlot explains a roll-out for which the location has no opening at all.
func (w *stow) noSlot(b *box) string {
	for i := range w.stacks {
		s := &w.stacks[i]
		level := s.nextLevel(messages.SlotFull)
		if level == len(s.cells) || s.cells[level].Blocked {
			continue
		}
		if b.long() && s.cells[level].Takes(messages.SlotFull) {
			return fmt.Sprintf("no slot for a %d': in row %d its two ends would not both be supported; add or cancel a 20'", b.LengthFt, s.Row)
		}
		return fmt.Sprintf("no slot for a %d': the empty cells, as in row %d, do not take or bear its length; try another location", b.LengthFt, s.Row)
	}
	return fmt.Sprintf("no slot for a %d': the location is full; cancel a container, raise this one's priority or try another location", b.LengthFt)
}

func compileSlots(c *compiler) {
	for i := range c.stacks {
		s, entry := &c.stacks[i], &c.p.Stacks[i]
		entry.Levels, entry.Floor = len(s.cells), s.floor
		var short, long model.Slots
		for level := range s.cells {
			cell := &s.cells[level]
			entry.Tier[level] = int32(cell.Tier)
			for side, slot := range sideSlots {
				if cell.has(side) {
					entry.Sides |= model.SlotAt(level, side)
				}
				if cell.Takes(slot) && !cell.Blocked && cell.holds[side] == nil {
					short |= model.SlotAt(level, side)
				}
			}
			if cell.Takes(messages.SlotFull) && !cell.Blocked && cell.holds == [2]*box{} {
				long |= model.SlotAt(level, model.Fore)
			}
		}
		c.eachFree(func(b *box, _ *model.Box, takes []model.Slots) {
			if takes[i] = short; b.long() {
				takes[i] = long
			}
		})
	}
}
