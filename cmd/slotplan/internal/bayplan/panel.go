package bayplan

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/slotplan/slotplan/messages"
)

// panel is one picture of the overview: a bay with all its locations, or a location that has no place in one.
type panel struct {
	title     string
	bay       int
	locations []*Location
	frame     *frame
}

// frame is the grid that a panel is drawn on. Bays share one, so that they line up and the hull's shape shows.
type frame struct {
	rows []int
	// on and under are the tiers of each deck, from the top down.
	on, under []int
}

func (f *frame) add(l *Location) {
	for _, s := range l.stacks {
		if !slices.Contains(f.rows, s.Row) {
			f.rows = append(f.rows, s.Row)
		}
	}
	if l.site.Deck == messages.DeckOn {
		f.on = descending(append(f.on, l.tiers...))
	} else {
		f.under = descending(append(f.under, l.tiers...))
	}
}

func descending(numbers []int) []int {
	slices.Sort(numbers)
	slices.Reverse(numbers)
	return slices.Compact(numbers)
}

// level counts the grid's lines from the top down to a tier of the location.
func (f *frame) level(l *Location, tier int) int {
	if l.site.Deck == messages.DeckOn {
		return slices.Index(f.on, tier)
	}
	return len(f.on) + slices.Index(f.under, tier)
}

// portToStarboard orders rows as ISO 9711 numbers them: 04 02 00 01 03.
func portToStarboard(a, b int) int {
	offset := func(row int) int { return row * (2*(row%2) - 1) }
	return cmp.Compare(offset(a), offset(b))
}

func (l *Location) standardRows() bool {
	return slices.IsSortedFunc(l.stacks, func(a, b *stack) int { return portToStarboard(a.Row, b.Row) })
}

// overlaps reports whether two locations claim a cell of the same number, which one picture cannot show.
func (l *Location) overlaps(other *Location) bool {
	return l.deckName() == other.deckName() && l.anyStack(func(s *stack) bool {
		return slices.ContainsFunc(s.cells, func(c *cell) bool { return other.cell(messages.Position{Row: s.Row, Tier: c.Tier}) != nil })
	})
}

// panels sorts the locations into bays, and those that fit no bay's picture.
func (s *Ship) panels() (bays, others []*panel) {
	shared := &frame{}
	for _, l := range s.Locations {
		if len(l.stacks) == 0 {
			continue
		}
		last := len(bays) - 1
		sameBay := last >= 0 && bays[last].bay == l.site.Bay
		switch {
		case l.site.Bay == 0 || !l.standardRows() || sameBay && slices.ContainsFunc(bays[last].locations, l.overlaps):
			own := &frame{}
			own.add(l)
			others = append(others, &panel{title: l.ID, locations: []*Location{l}, frame: own})
			continue
		case sameBay:
			bays[last].locations = append(bays[last].locations, l)
		default:
			bays = append(bays, &panel{fmt.Sprintf("Bay %02d", l.site.Bay), l.site.Bay, []*Location{l}, shared})
		}
		shared.add(l)
	}
	slices.SortFunc(shared.rows, portToStarboard)
	return bays, others
}
