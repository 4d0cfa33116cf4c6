package construct

import (
	"cmp"
	"slices"

	"github.com/slotplan/slotplan/solver/internal/model"
)

// replanned starts from the standing plan, mends the stacks that a change has broken, and loads the rest by the
// paper's method. The plainest patch stands by, so that the result never ranks below it.
func (c *builder) replanned() *builder {
	base := slices.Clone(c.w.Columns)
	c.goHome()
	if c.rank() == (model.Rank{Penalty: c.penalty()}) && c.allHome() {
		return c
	}
	patch := c.fork()
	for s := range c.stacks {
		patch.cutDown(s, &base[s])
	}
	patch.topUp()
	for s := range c.stacks {
		c.mend(s)
	}
	c.fillGaps()
	c.load(c.shortlist(), nil)
	c.finish()
	if patch.rank().Less(c.rank()) {
		patch.finish()
		return patch
	}
	return c
}

func (c *builder) allHome() bool {
	return !slices.ContainsFunc(c.ctl, func(b model.BoxID) bool { return c.w.At[b] != c.p.Boxes[b].Home })
}

// goHome puts each box where the plan before had it, if that slot still takes it. Of two that clash, the dearer stays.
func (c *builder) goHome() {
	dearest := c.waiting()
	slices.SortStableFunc(dearest, func(a, b model.BoxID) int { return cmp.Compare(c.p.Boxes[b].Ashore, c.p.Boxes[a].Ashore) })
	for _, b := range dearest {
		home := c.p.Boxes[b].Home
		if !home.Aboard() || !c.p.Takes(b, int(home.Stack)).Has(int(home.Level), int(home.Side)) || !c.stacks[home.Stack].score.Valid() {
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

// cutDown takes a stack's boxes ashore from the top until it is valid, or holds no more than base.
func (c *builder) cutDown(s int, base *model.Column) {
	cause := causeOf(&c.stacks[s].score)
	for slot := 2*c.stacks[s].tally.Level - 1; slot >= 0 && !c.stacks[s].score.Valid(); slot-- {
		if b := c.w.Columns[s][slot/2][slot%2]; b != base[slot/2][slot%2] && c.free(b) {
			c.w.Lift(b)
			c.retally(s)
		}
	}
	c.noteMoves(RollOut, cause)
}

// mend makes a stack of the standing plan valid again by the cheapest steps: within the stack or from the quay,
// else by swaps with other stacks, and only then by leaving a box ashore.
func (c *builder) mend(s int) {
	for !c.stacks[s].score.Valid() && !c.w.Bare(s) {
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
			c.cutDown(s, &c.p.Stacks[s].Fixed)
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
