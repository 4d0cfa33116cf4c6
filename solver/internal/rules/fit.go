package rules

import (
	"fmt"
	"slices"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// fitRule: a 45' or pallet-wide container is in a cell that has room for it.
var fitRule = rule{
	check: checkFits, compile: compileFits,
	reason: messages.ReasonFit, bars: barFit, refuses: refuseFit, refusal: noFit,
}

// outsize names a container that needs a roomier cell. It is empty for any other.
func outsize(b *box) string {
	switch {
	case b.LengthFt == 45 && b.IsPalletWide():
		return "a pallet-wide 45'"
	case b.LengthFt == 45:
		return "a 45'"
	case b.IsPalletWide():
		return "a pallet-wide container"
	}
	return ""
}

func (c *cell) fits(b *box) bool {
	return (b.LengthFt != 45 || slices.Contains(c.Fits, messages.Fit45)) && (!b.IsPalletWide() || slices.Contains(c.Fits, messages.FitPalletWide))
}

func checkFits(w *stow, v *Verdict) {
	for _, b := range w.aboard {
		if !b.cell().fits(b) {
			v.faultBox(messages.ReasonFit, b, "is in a cell that does not fit %s", outsize(b))
		}
	}
}

func barFit(q *quay, b *box) string {
	if kind := outsize(b); kind != "" && !q.anySlot(b, kind, func(at slotIn) bool { return at.cell().fits(b) }) {
		return fmt.Sprintf("no cell here fits %s; try another location", kind)
	}
	return ""
}

func refuseFit(_ *quay, b *box) int64 { return refusedIf(!b.cell().fits(b)) }

func noFit(_ *quay, b *box) string {
	return fmt.Sprintf("row %d has room at tier %d, but the cells that fit %s are taken or out of reach; try another location",
		b.stack.Row, b.cell().Tier, outsize(b))
}

func compileFits(c *compiler) {
	roomy := map[string][]model.Slots{}
	c.eachFree(func(b *box, _ *model.Box, takes []model.Slots) {
		kind := outsize(b)
		if kind == "" {
			return
		}
		for s := range takes {
			if len(roomy[kind]) == s {
				roomy[kind] = append(roomy[kind], c.stacks[s].cellsWhere(func(cell *cell) bool { return cell.fits(b) }))
			}
			takes[s] &= roomy[kind][s]
		}
	})
}
