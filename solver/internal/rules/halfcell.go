package rules

import (
	"fmt"

	"github.com/slotplan/slotplan/messages"
)

// halfCellRule: a two-sided cell with one 20' alone has a price, and is forbidden where the job asks for whole cells.
var halfCellRule = rule{
	check:    checkHalfCells,
	refusals: []refusal{{messages.ReasonWholeCells, refuseHalfCell}},
	compile: func(c *compiler) {
		c.p.WholeCells, c.p.Prices.HalfCell = c.job.Rules.WholeCells, int64(c.prices.HalfCell)
	},
}

func (c *cell) halfFull() bool {
	return (c.holds[0] == nil) != (c.holds[1] == nil) && c.has(0) && c.has(1)
}

func checkHalfCells(w *stow, v *Verdict) {
	for _, b := range w.aboard {
		if !b.cell().halfFull() {
			continue
		}
		v.Penalty.HalfCell += int64(w.prices.HalfCell)
		if w.job.Rules.WholeCells {
			v.faultBox(messages.ReasonWholeCells, b, "is alone in its cell, and the job asks for whole cells").mendable = true
		}
	}
}

// needsMate reports whether a container ashore could take this slot only together with another 20'.
func needsMate(job *messages.Job, b *box) bool {
	c := b.cell()
	return job.Rules.WholeCells && !b.long() && c.has(0) && c.has(1) && c.holds == [2]*box{}
}

func refuseHalfCell(w *stow, o opening) func() string {
	if o.mate == nil && needsMate(w.job, o.box) {
		return words("the job asks for whole cells, and no other 20' is left to share one with it; add a 20' or allow half cells")
	}
	return nil
}

// noMate explains an opening that takes the container itself.
func noMate(o opening) string {
	return fmt.Sprintf("the job asks for whole cells, and none of the 20's ashore can share its cell in row %d", o.stack.Row)
}
