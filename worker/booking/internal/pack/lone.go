package pack

import (
	"slices"

	"github.com/slotplan/slotplan/messages"
)

// spot is the next slot for a 20' on one side of a stack. Sums would hide that the two sides differ, and for a 20' on
// its own the side decides.
type spot struct {
	plug, wide bool
	// height is that of the side beneath it, and shorts the weight of its 20's.
	height, shorts int64
	// beneath has the ports in the lower cells.
	beneath uint64
	// halfCells is 1 if a 20' here leaves a cell half full, and -1 if it fills one.
	halfCells int
}

func findSpots(cells []messages.Cell, sides [2]side, aboard []stowed) (spots []spot) {
	for which, top := range sides {
		if !takesShort(cells, sides, which) {
			continue
		}
		cell := cells[top.next]
		at := spot{
			plug: slices.Contains(cell.Plugs, sideSlots[which]), wide: slices.Contains(cell.Fits, messages.FitPalletWide),
			height: top.height, shorts: top.shorts, halfCells: count(hasSide(cell, 1-which)),
		}
		for _, b := range aboard {
			if b.at.Tier < cell.Tier {
				at.beneath |= b.port
			} else if b.at.Tier == cell.Tier {
				at.halfCells = -1
			}
		}
		spots = append(spots, at)
	}
	return spots
}

// judgeLone is the least penalty that a 20' adds on either side.
func (s *stack) judgeLone(b *box) (least int64, fits bool) {
	prices, limit := &s.site.prices, s.site.job.Location.Stacks[s.index].MaxWeight20Kg
	for _, at := range s.spots {
		if b.reefer && !at.plug || b.wide && !at.wide || at.height+b.height > s.maxHeight || s.shortShare*b.weight > s.weightLeft ||
			limit != nil && at.shorts+b.weight > limit.Units() || at.halfCells > 0 && s.site.job.Rules.WholeCells {
			continue
		}
		penalty := int64(prices.Stack*count(s.ports == 0) + prices.Port*count(s.ports&b.port == 0) + prices.Reefer*count(at.plug && !b.reefer) +
			prices.HalfCell*at.halfCells + prices.Overstow*count(at.beneath&(b.port-1) != 0))
		if !fits || penalty < least {
			least, fits = penalty, true
		}
	}
	return least, fits
}

// judgeOnTop is the penalty that a few boxes add within all limits.
func (s *stack) judgeOnTop(boxes []*box) (penalty int64, fits bool) {
	switch {
	case slices.ContainsFunc(boxes, func(b *box) bool { return !s.admits(b) }):
		return 0, false
	case len(boxes) == 1 && boxes[0].short:
		return s.judgeLone(boxes[0])
	}
	v, ok := s.judge(boxes)
	return v.penalty, ok && v.excess == 0
}
