package rules

import (
	"slices"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// plugRule: a reefer has a plug on a side that it covers. Any other container pays for each plug that it covers.
var plugRule = rule{
	check:    checkPlugs,
	refusals: []refusal{{messages.ReasonPlugs, refusePlug}},
	compile:  compilePlugs,
}

func plugsCovered(b *box) (n int) {
	for _, side := range sidesOf(b.slot) {
		if slices.Contains(b.cell().Plugs, sideSlots[side]) {
			n++
		}
	}
	return n
}

func checkPlugs(w *stow, v *Verdict) {
	for _, b := range w.aboard {
		switch n := plugsCovered(b); {
		case !b.Reefer:
			v.Penalty.Reefer += int64(n * w.prices.Reefer)
		case n == 0:
			v.faultBox(messages.ReasonPlugs, b, "is a reefer with no plug")
		}
	}
}

func refusePlug(_ *stow, o opening) func() string {
	if o.Reefer && plugsCovered(o.box) == 0 {
		return words("no slot with a plug is left for this reefer: row %d has room, but no power there; free a plug or try another location", o.stack.Row)
	}
	return nil
}

func compilePlugs(c *compiler) {
	for i := range c.stacks {
		for level, cell := range c.stacks[i].cells {
			for _, slot := range cell.Plugs {
				c.p.Stacks[i].Plugs |= model.SlotAt(level, sidesOf(slot)[0])
			}
		}
	}
	c.eachBox(func(b *box, entry *model.Box) {
		if entry.Reefer = b.Reefer; !b.Reefer {
			entry.Waste = int32(c.prices.Reefer)
		}
	})
	c.eachFree(func(b *box, _ *model.Box, takes []model.Slots) {
		for s := 0; b.Reefer && s < len(takes); s++ {
			powered := c.p.Stacks[s].Plugs
			if b.long() {
				powered |= powered >> 1
			}
			takes[s] &= powered
		}
	})
}
