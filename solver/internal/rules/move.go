package rules

import (
	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// moveRule prices each container aboard, not fixed, that is not where it was planned.
var moveRule = rule{check: checkMoves, compile: compileMoves}

func checkMoves(w *stow, v *Verdict) {
	for _, b := range w.aboard {
		if b.Fixed == nil && b.Planned != nil && !b.isAt(*b.Planned) {
			v.Penalty.Move += int64(w.prices.Move)
		}
	}
}

func compileMoves(c *compiler) {
	c.eachFree(func(b *box, entry *model.Box, _ []model.Slots) {
		if b.Planned == nil {
			return
		}
		entry.Move = int32(c.prices.Move)
		slot := slotOf(*b.Planned)
		if s, level := c.find(*b.Planned); s != nil && b.long() == (slot == messages.SlotFull) {
			entry.Home = spotOf(s, level, slot)
		}
	})
}
