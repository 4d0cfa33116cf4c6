package pack

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"github.com/slotplan/slotplan/messages"
)

// The sides of a stack.
const (
	fore = iota
	aft
)

var sideSlots = [2]messages.Slot{messages.SlotFore, messages.SlotAft}

// stowed is a box that a plan has placed.
type stowed struct {
	box
	at messages.Position
}

// stack is the room above what a stack holds. New 20's go in first, and longer containers on them.
type stack struct {
	site  *Site
	index int
	// ports are those that it holds.
	ports uint64
	// dangerous are the boxes that it holds that have a hazard.
	dangerous []box
	// heights are those of the lower side and of the higher one, which has `steps` more cells filled or missing.
	heights   [2]int64
	steps     int
	maxHeight int64
	// weightLeft is in halves of a unit, and a unit of a 20' takes shortShare of them.
	weightLeft, shortShare int64
	// shortLeft is what the limit on 20's leaves, both sides together.
	shortLeft int64
	// rungs are indexed by the number of new 20's, and levels by cell, from the floor.
	rungs  []rung
	levels []level
	spots  []spot
	// capacity is the most that it can take, in 20' slots.
	capacity int
}

// rung is the state of a stack after some new 20's.
type rung struct {
	// plugs, wide and halfCells count the plugs that they cover, their pallet-wide slots and the cells left half full.
	plugs, wide, halfCells int
	// eitherSide is 1 where the last of them could take the side of its cell that has a plug, or the one that has none.
	// plugs then leaves that one out.
	eitherSide int
	// level is where a long container would stand, and longs how many could. That is none on uneven sides.
	level, longs int
}

// level counts what the cells beneath it have.
type level struct{ plugs, powered, fit45, wide int }

// side is the top of what one side of a stack holds.
type side struct {
	// next is the lowest free level.
	next           int
	height, shorts int64
	// long and closed say that no 20' may stand here, and that nothing may.
	long, closed bool
}

func hasSide(cell messages.Cell, side int) bool {
	return cell.Takes(messages.SlotFull) || cell.Takes(sideSlots[side])
}

func newStack(site *Site, index int, aboard []stowed, overhung int) stack {
	given := &site.job.Location.Stacks[index]
	cells := slices.SortedFunc(slices.Values(given.Cells), func(a, b messages.Cell) int { return cmp.Compare(a.Tier, b.Tier) })
	slices.SortStableFunc(aboard, func(a, b stowed) int { return cmp.Compare(a.at.Tier, b.at.Tier) })
	sides := [2]side{climb(cells, aboard, fore), climb(cells, aboard, aft)}
	low := count(sides[aft].next < sides[fore].next)
	s := stack{
		site: site, index: index, heights: [2]int64{sides[low].height, sides[1-low].height},
		steps: sides[1-low].next - sides[low].next, maxHeight: given.MaxHeightM.Units(),
		weightLeft: 2 * given.MaxWeightKg.Units(), shortShare: 2, shortLeft: math.MaxInt64,
	}
	if limit := given.MaxWeight20Kg; limit != nil {
		s.shortShare, s.shortLeft = 1, 2*limit.Units()-sides[fore].shorts-sides[aft].shorts
	}
	for _, b := range aboard {
		if len(b.IMDG) > 0 {
			s.dangerous = append(s.dangerous, b.box)
		}
		if s.ports |= b.port; b.short {
			s.weightLeft -= s.shortShare * b.weight
		} else {
			s.weightLeft -= 2 * b.weight
		}
	}
	if end := slices.IndexFunc(cells, func(c messages.Cell) bool { return c.Blocked || c.Tier >= overhung }); end >= 0 {
		cells = cells[:end]
	}
	s.levels, s.rungs, s.spots = countLevels(cells), countRungs(cells, sides), findSpots(cells, sides, aboard)
	for shorts, r := range s.rungs {
		s.capacity = max(s.capacity, shorts+2*r.longs)
	}
	return s
}

func climb(cells []messages.Cell, aboard []stowed, which int) (top side) {
	for top.next < len(cells) && !hasSide(cells[top.next], which) {
		top.next, top.height = top.next+1, top.height+standardHeight
	}
	for _, b := range aboard {
		if b.at.Slot == sideSlots[1-which] {
			continue
		}
		at := slices.IndexFunc(cells, func(c messages.Cell) bool { return c.Tier == b.at.Tier })
		top.closed = top.closed || b.top || at != top.next
		top.next, top.height, top.long = at+1, top.height+b.height, !b.short
		if b.short {
			top.shorts += b.weight
		}
	}
	return top
}

func countLevels(cells []messages.Cell) []level {
	levels := make([]level, len(cells)+1)
	for i, cell := range cells {
		below := levels[i]
		levels[i+1] = level{
			plugs: below.plugs + len(cell.Plugs), powered: below.powered + count(len(cell.Plugs) > 0),
			fit45: below.fit45 + count(slices.Contains(cell.Fits, messages.Fit45)),
			wide:  below.wide + count(slices.Contains(cell.Fits, messages.FitPalletWide)),
		}
	}
	return levels
}

// countRungs fills the stack with 20's, always on the lower side.
func countRungs(cells []messages.Cell, sides [2]side) (rungs []rung) {
	for r := (rung{}); ; {
		low := lowerSide(cells, sides)
		at, other := sides[low].next, sides[1-low]
		r.level, r.longs, r.halfCells = min(at, len(cells)), 0, 0
		for _, cell := range cells[min(r.level, other.next):min(max(at, other.next), len(cells))] {
			r.halfCells += count(hasSide(cell, fore) && hasSide(cell, aft))
		}
		for at == other.next && !sides[low].closed && !other.closed && at+r.longs < len(cells) && cells[at+r.longs].Takes(messages.SlotFull) {
			r.longs++
		}
		rungs = append(rungs, r)
		if !takesShort(cells, sides, low) {
			return rungs
		}
		r.plugs += count(slices.Contains(cells[at].Plugs, sideSlots[low]))
		r.eitherSide = count(at == other.next && len(cells[at].Plugs) == 1 && takesShort(cells, sides, 1-low))
		r.wide += count(slices.Contains(cells[at].Fits, messages.FitPalletWide))
		sides[low].next++
	}
}

func takesShort(cells []messages.Cell, sides [2]side, which int) bool {
	top := sides[which]
	return top.next < len(cells) && !top.closed && !top.long && cells[top.next].Takes(sideSlots[which])
}

// lowerSide is the side for the next 20'. Of two that are level, it is one that takes it, and has no plug to waste.
func lowerSide(cells []messages.Cell, sides [2]side) int {
	switch {
	case !takesShort(cells, sides, fore) || !takesShort(cells, sides, aft):
		return count(takesShort(cells, sides, aft) || !takesShort(cells, sides, fore) && sides[aft].next < sides[fore].next)
	case sides[fore].next != sides[aft].next:
		return count(sides[aft].next < sides[fore].next)
	default:
		return count(slices.Contains(cells[sides[fore].next].Plugs, messages.SlotFore))
	}
}

// admits reports whether the box may be in this stack at all, whatever else is.
func (s *stack) admits(b *box) bool {
	for _, class := range b.IMDG {
		barred := func(forbidden string) bool { return strings.HasPrefix(class, forbidden) }
		if slices.ContainsFunc(s.site.job.Location.Stacks[s.index].Forbids, barred) {
			return false
		}
	}
	return s.site.rightDeck(b.Container)
}
