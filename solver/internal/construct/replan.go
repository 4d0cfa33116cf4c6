package construct

import (
	"cmp"
	"slices"

	"github.com/slotplan/slotplan/solver/internal/model"
)

// replanned starts from the standing plan, mends the stacks that a change has broken, and loads the rest by the
// paper's method. The plainest patch stands by, so that the result never ranks below it.
func (c *builder) replanned() *builder {
	gapsFirst := c.fork()
	c.goHome()
	patched := c.fork()
	patched.patch()
	c.mendAndLoad()
	if c.leavesGaps() && !c.spent() {
		// Nothing ashore fills them, but a box with a place elsewhere may.
		if gapsFirst.fillGaps(); gapsFirst.rank().Broken < c.rank().Broken {
			gapsFirst.goHome()
			gapsFirst.mendAndLoad()
			c = better(c, gapsFirst)
		}
	}
	if own, plain := c.rank(), patched.rank(); own.Less(plain) || own == plain && c.moves() <= patched.moves() {
		return c
	}
	patched.finish()
	return patched
}

func (c *builder) mendAndLoad() {
	for s := range c.stacks {
		c.mend(s)
	}
	c.fillGaps()
	c.load(c.shortlist(), nil)
	c.finish()
}

func (c *builder) leavesGaps() bool {
	for s := range c.stacks {
		if !c.stacks[s].score.Valid() && !c.p.Stacks[s].Frozen {
			return true
		}
	}
	return false
}

func (c *builder) moves() (n int) {
	for _, b := range c.ctl {
		n += oneIf(c.p.Boxes[b].Home.Aboard() && c.w.At[b] != c.p.Boxes[b].Home)
	}
	return n
}

// goHome puts each box where the plan before had it, if that slot still takes it. Of two that clash, the dearer stays.
func (c *builder) goHome() {
	dearest := c.waiting()
	slices.SortStableFunc(dearest, func(a, b model.BoxID) int { return cmp.Compare(c.p.Boxes[b].Ashore, c.p.Boxes[a].Ashore) })
	for _, b := range dearest {
		home := c.p.Boxes[b].Home
		if !home.Aboard() || !c.p.Takes(b, int(home.Stack)).Has(int(home.Level), int(home.Side)) {
			continue
		}
		cell := c.w.Columns[home.Stack][home.Level]
		if cell[home.Side] == model.None && (!c.p.Boxes[b].Long || cell == emptyCell) && !c.clashes(b, home) {
			c.w.Put(b, home)
		}
	}
	for s := range c.stacks {
		c.retally(s)
	}
	c.noteMoves(Keep, "")
}

// mend makes a stack of the standing plan valid again by the cheapest steps: within the stack or from the quay,
// else by swaps with other stacks, and only then by leaving a box ashore.
func (c *builder) mend(s int) {
	for c.unsound(s) {
		start, cause := c.fork(), causeOf(&c.stacks[s].score)
		own, found := c.bestOwnMend(s)
		if swap := c.bestSwap(s); swap.found && swap.strain == 0 && (!found || !own.score.Valid() || swap.change < own.score.Penalty-c.stacks[s].score.Penalty) {
			c.conclude(&swap, cause)
			return
		}
		if found {
			c.commit(&own)
			c.noteMoves(Fill, cause)
			continue
		}
		if c.relieve(s) {
			return
		}
		c.restore(start)
		if d, found := c.bestLoss(s, nothing, nothing, noLimit); found && c.permits(&d) {
			c.commit(&d)
			c.noteMoves(RollOut, cause)
		} else {
			c.cutDown(s)
		}
	}
}

// bestOwnMend drafts a stack with its holes filled by its own top boxes, or by boxes ashore. Those must go somewhere,
// so they come first; the tidying moves them on if that is cheaper.
func (c *builder) bestOwnMend(s int) (best draft, found bool) {
	best.account = c.stacks[s]
	lots, waiting := []lot{nothing}, c.dearestWaiting()
	for i := 0; i < len(waiting) && best.score.Unfinished > 0 && !c.spent(); i++ {
		lots = append(lots, c.lotsWith(waiting[i], waiting)...)
	}
	var d draft
	var loaded lot
	for _, in := range lots {
		if in != nothing && c.spent() || !c.refit(&d, s, nothing, in) || strain(&d.score) >= strain(&c.stacks[s].score) || in != nothing && !d.score.Valid() {
			continue
		}
		if (!found || loaded == nothing && d.score.Penalty <= best.score.Penalty || sounder(&d.score, &best.score)) && c.permits(&d) {
			best, loaded, found = d, in, true
		}
	}
	return best, found
}
