package construct

import (
	"cmp"
	"slices"

	"github.com/slotplan/slotplan/solver/internal/model"
)

// fillHalfCells puts a 20' beside each that stands alone at the top of a stack (section 3.2), unless it would overstow.
func (c *builder) fillHalfCells() {
	for s := range c.stacks {
		t := &c.stacks[s].tally
		side := oneIf(t.Next[model.Aft] < t.Next[model.Fore])
		at := spot(s, t.Next[side], side)
		if t.Level != int(at.Level)+1 || !c.stacks[s].score.Valid() {
			continue
		}
		for _, b := range c.fillers(at) {
			o := option{at: at}
			if c.p.Boxes[b].POD <= t.Earliest() && !c.clashes(b, at) && c.fits(b, model.None, &o) {
				c.w.Put(b, at)
				c.stacks[s] = o.account
				c.note(Step{Action: Fill, Cause: CauseHalfCell, Box: b})
				break
			}
		}
	}
}

// maxFillWork bounds the attempts to fill the gaps of one stack.
const maxFillWork = maxWork / 40

// fillGaps fills the slots that fixed boxes need filled: those beneath them, and those beside a lone 20' where cells
// must be whole. Stacks that only 20's can mend choose first. A stack that cannot be mended stays bare.
func (c *builder) fillGaps() {
	for _, halves := range [...]bool{true, false} {
		for s := range c.stacks {
			if c.stacks[s].score.Valid() || c.p.Stacks[s].Frozen {
				continue
			}
			if gaps := c.gaps(s); halves == (count(gaps) != 2*count(gaps&c.longSlots[s])) {
				c.fillStack(s)
			}
		}
	}
}

func (c *builder) fillStack(s int) {
	// Boxes that suit their slots may be too heavy or too high together, so the second try takes the smallest first.
	for _, smallest := range [...]bool{false, true} {
		if c.fill(s, c.gaps(s), smallest, c.work+maxFillWork) {
			c.retally(s)
			c.noteMoves(Fill, CauseGap)
			return
		}
	}
}

// gaps is the empty slots of a stack that must not stay so.
func (c *builder) gaps(s int) (gaps model.Slots) {
	stack, column := &c.p.Stacks[s], &c.w.Columns[s]
	var covered [2]bool
	for level := stack.Levels - 1; level >= 0; level-- {
		if c.p.WholeCells && stack.TwoSided(level) && (covered != [2]bool{} || column[level] != emptyCell) {
			covered = [2]bool{true, true}
		}
		for side, b := range column[level] {
			if covered[side] = covered[side] || b != model.None; covered[side] && b == model.None && level >= stack.Floor[side] {
				gaps |= model.SlotAt(level, side)
			}
		}
	}
	return gaps
}

var emptyCell = [2]model.BoxID{model.None, model.None}

// fill takes the gaps from the bottom up, and goes back on a choice that leaves one unfilled or the stack tilted.
func (c *builder) fill(s int, gaps model.Slots, smallest bool, limit int) bool {
	if gaps == 0 {
		return c.judge(s, &c.w.Columns[s]).score.Valid()
	}
	at := lowest(s, gaps)
	fillers := c.fillers(at)
	if smallest {
		slices.SortStableFunc(fillers, func(i, j model.BoxID) int {
			a, b := &c.p.Boxes[i], &c.p.Boxes[j]
			return cmp.Or(cmp.Compare(a.Height, b.Height), cmp.Compare(a.Weight<<oneIf(b.Long), b.Weight<<oneIf(a.Long)))
		})
	}
	for _, b := range fillers {
		if c.clashes(b, at) {
			continue
		}
		filled := model.SlotAt(int(at.Level), int(at.Side))
		if c.p.Boxes[b].Long {
			filled = model.CellAt(int(at.Level))
		}
		c.w.Put(b, at)
		if c.judge(s, &c.w.Columns[s]).score.Mendable() && c.fill(s, gaps&^filled, smallest, limit) {
			return true
		}
		if c.w.Lift(b); c.work > limit {
			break
		}
	}
	return false
}

// filler is the best of the boxes of one shape for a slot, and the lightest of them.
type filler struct {
	best, lightest model.BoxID
	price          int64
}

// maxShapes bounds the kinds of box that are tried in one slot.
const maxShapes = 12

// fillers is the paper's list L for an empty slot, best first, cut down to two boxes of each shape.
func (c *builder) fillers(at model.Spot) []model.BoxID {
	var shapes []filler
	s, site := int(at.Stack), c.siteOf(at)
	for _, id := range c.ctl {
		b := &c.p.Boxes[id]
		if !c.ashore(id) || !c.p.Takes(id, s).Has(int(at.Level), int(at.Side)) || b.Long && site.beside != model.None {
			continue
		}
		price := c.priceAt(b, &site)
		i := slices.IndexFunc(shapes, func(f filler) bool { return sameShape(b, &c.p.Boxes[f.best]) })
		switch {
		case i >= 0:
		case len(shapes) < maxShapes || b.Home == at:
			i, shapes = len(shapes), append(shapes, filler{id, id, price})
		default:
			continue
		}
		if f := &shapes[i]; price < f.price {
			f.best, f.price = id, price
		}
		if f := &shapes[i]; b.Weight < c.p.Boxes[f.lightest].Weight {
			f.lightest = id
		}
	}
	c.work += len(c.ctl) / 2
	slices.SortStableFunc(shapes, func(a, b filler) int { return cmp.Compare(a.price, b.price) })
	list := make([]model.BoxID, len(shapes), 2*len(shapes))
	for i, f := range shapes {
		if list[i] = f.best; f.lightest != f.best {
			list = append(list, f.lightest)
		}
	}
	return list
}

func sameShape(a, b *model.Box) bool {
	return a.Long == b.Long && a.Height == b.Height && a.Hazard == b.Hazard && a.TopOnly == b.TopOnly && a.Overhang == b.Overhang
}

// site is what surrounds an empty slot.
type site struct {
	at     model.Spot
	beside model.BoxID
	// ports is those of the stack. earliest is the first below the slot, and latest the last above it.
	ports            uint64
	earliest, latest uint8
}

func (c *builder) siteOf(at model.Spot) site {
	column := &c.w.Columns[at.Stack]
	s := site{at: at, beside: column[at.Level][at.Beside().Side], earliest: 64}
	for b, there := range column.Boxes(int(at.Stack)) {
		pod := c.p.Boxes[b].POD
		s.ports |= 1 << pod
		if there.Level < at.Level {
			s.earliest = min(s.earliest, pod)
		} else if there.Level > at.Level {
			s.latest = max(s.latest, pod)
		}
	}
	return s
}

// priceAt estimates what a box adds to the penalty in a slot. A box at home comes first, and one that would leave a
// hole in the standing plan pays for a second move.
func (c *builder) priceAt(b *model.Box, s *site) int64 {
	if b.Home == s.at {
		return -1
	}
	prices := &c.p.Prices
	price := prices.Overstow*int64(oneIf(b.POD > s.earliest)+oneIf(b.POD < s.latest)) + prices.Port*int64(oneIf(s.ports>>b.POD&1 == 0))
	if c.p.Stacks[s.at.Stack].Plugs.Has(int(s.at.Level), int(s.at.Side)) {
		price += int64(b.Waste)
	}
	if s.beside != model.None && c.p.Boxes[s.beside].Height != b.Height {
		price += prices.HalfCell
	}
	if b.Home.Aboard() {
		price += int64(b.Move) * int64(1+oneIf(b.Home.Level < c.homeTops[b.Home.Stack]))
	}
	return price
}
