package pack

import (
	"math/bits"

	"github.com/slotplan/slotplan/messages"
)

// Excess is measured in kilograms. These are the rates for what is not a weight.
const (
	excessPerHeightUnit = 2
	excessPerHalfCell   = 10_000
)

// verdict is what some new boxes would mean for a stack.
type verdict struct {
	// penalty is what they add to the plan's.
	penalty int64
	// excess is by how much they pass the limits that an exchange of boxes can mend by degrees.
	excess int64
	halves int
}

// group sums the new boxes of one length.
type group struct {
	n, reefers, is45, wide, tops, oddTops int
	weight, height                        int64
	ports, reeferPorts                    uint64
}

func (g *group) add(b *box) {
	g.n++
	g.weight += b.weight
	g.height += b.height
	g.ports |= b.port
	if b.reefer {
		g.reefers++
		g.reeferPorts |= b.port
	}
	g.is45 += count(b.is45)
	g.wide += count(b.wide)
	g.tops += count(b.top)
	g.oddTops += count(b.oddTop)
}

// judge is false where the stack has no slots of the right kind for the boxes.
func (s *stack) judge(boxes []*box) (verdict, bool) {
	if len(boxes) == 0 {
		return verdict{}, true
	}
	var shorts, longs group
	for _, b := range boxes {
		if b.short {
			shorts.add(b)
		} else {
			longs.add(b)
		}
	}
	if shorts.n >= len(s.rungs) || longs.n > s.rungs[shorts.n].longs {
		return verdict{}, false
	}
	r := &s.rungs[shorts.n]
	from, to := &s.levels[r.level], &s.levels[r.level+longs.n]
	powered, plugs := to.powered-from.powered, to.plugs-from.plugs
	if shorts.reefers > r.plugs+r.eitherSide || shorts.wide > r.wide || shorts.tops > 2 ||
		longs.reefers > powered || longs.is45 > to.fit45-from.fit45 || longs.wide > to.wide-from.wide || longs.tops > 1 ||
		longs.n > 0 && !s.bears(&shorts) {
		return verdict{}, false
	}
	wasted := max(0, r.plugs-shorts.reefers) + plugs - longs.reefers - min(longs.reefers, plugs-powered)
	prices := &s.site.prices
	v := verdict{halves: shorts.n + 2*longs.n, excess: s.excess(&shorts, &longs), penalty: int64(
		prices.Stack*count(s.ports == 0) + prices.Port*bits.OnesCount64((shorts.ports|longs.ports)&^s.ports) +
			prices.Reefer*wasted + prices.HalfCell*(r.halfCells-s.rungs[0].halfCells) +
			prices.Overstow*s.overstows(boxes, &shorts, &longs, powered))}
	if s.site.job.Rules.WholeCells {
		v.excess += int64(r.halfCells) * excessPerHalfCell
	}
	return v, true
}

// bears reports whether a long container can stand on these 20's.
func (s *stack) bears(shorts *group) bool {
	gap := s.heights[0] - s.heights[1] + int64(s.steps)*standardHeight
	uneven := max(gap, -gap) > levelWithin
	return shorts.tops == 0 && uneven == (shorts.oddTops%2 == 1)
}

func (s *stack) excess(shorts, longs *group) int64 {
	height := s.heights[0] + shorts.height
	if beyond := shorts.n - s.steps; beyond%2 == 1 {
		height = (height + s.heights[1] + shorts.height/int64(shorts.n)) / 2
	} else if beyond > 0 || longs.n > 0 {
		height = (height + s.heights[1]) / 2
	}
	weight := max((2*longs.weight+s.shortShare*shorts.weight-s.weightLeft+1)/2, shorts.weight-s.shortLeft)
	return overweight(weight) + excessPerHeightUnit*max(0, height+longs.height-s.maxHeight)
}

// overweight is the excess for so many weight units too many.
func overweight(units int64) int64 {
	return max(0, units+messages.UnitsPerKilogram-1) / messages.UnitsPerKilogram
}

// overstows counts the boxes that must stand above an earlier port: all stand on what the stack holds, long ones on
// 20's, and dry ones on reefers unless every cell has a plug.
func (s *stack) overstows(boxes []*box, shorts, longs *group, powered int) (n int) {
	all := s.ports | shorts.ports | longs.ports
	if all&(all-1) == 0 {
		return 0
	}
	for _, b := range boxes {
		beneath := s.ports
		switch {
		case b.short && !b.reefer:
			beneath |= shorts.reeferPorts
		case b.short:
		case b.reefer || powered == longs.n:
			beneath |= shorts.ports
		default:
			beneath |= shorts.ports | longs.reeferPorts
		}
		n += count(beneath&(b.port-1) != 0)
	}
	return n
}
