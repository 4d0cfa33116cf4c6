package exact

import (
	"github.com/slotplan/slotplan/solver/internal/bound"
	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/pattern"
)

// outlook is what the stacks from each one on still offer. Its lists have one more entry than there are stacks.
type outlook struct {
	p *model.Problem
	// cost is what those stacks pay at least, and room what they hold at most.
	cost []int64
	room []bound.Amounts
	// leaving lists the boxes whose last chance is the stack before.
	leaving [][]model.BoxID
	needs   []bound.Amounts
	// stepsPerCell is the work of judging one cell.
	stepsPerCell int64
}

func newOutlook(b *bound.Bounder, catalog *pattern.Catalog) *outlook {
	p := b.Problem()
	n := len(p.Stacks)
	o := &outlook{
		p: p, cost: make([]int64, n+1), room: make([]bound.Amounts, n+1), leaving: make([][]model.BoxID, n+1),
		needs: make([]bound.Amounts, len(p.Boxes)), stepsPerCell: 1,
	}
	if len(p.Reach) > 1 || p.Overhangs {
		o.stepsPerCell += int64(len(p.Free)) / 8
	}
	for s := n - 1; s >= 0; s-- {
		o.cost[s] = o.cost[s+1] + catalog.Groups[catalog.GroupOf[s]].Cost
		for measure, room := range b.Room(s) {
			o.room[s][measure] = o.room[s+1][measure] + room
		}
	}
	for _, id := range p.Free {
		after := n
		for after > 0 && p.Takes(id, after-1) == 0 {
			after--
		}
		if after > 0 {
			o.leaving[after], o.needs[id] = append(o.leaving[after], id), b.Need(id)
		}
	}
	return o
}

// lost is the cost of the boxes that have just missed their last chance.
func (o *outlook) lost(w *model.Stowage, stack int) (cost int64) {
	for _, id := range o.leaving[stack] {
		if !w.At[id].Aboard() {
			cost += int64(o.p.Boxes[id].Ashore)
		}
	}
	return cost
}

// fits reports whether the boxes still waiting might fit the stacks left, if some that cost up to spare stay ashore.
func (o *outlook) fits(stack int, spare int64, w *model.Stowage) bool {
	if spare < 0 {
		return false
	}
	var need, largest bound.Amounts
	cheapest := spare + 1
	for _, boxes := range o.leaving[stack+1:] {
		for _, id := range boxes {
			if w.At[id].Aboard() {
				continue
			}
			cheapest = min(cheapest, int64(o.p.Boxes[id].Ashore))
			for measure, n := range o.needs[id] {
				need[measure], largest[measure] = need[measure]+n, max(largest[measure], n)
			}
		}
	}
	for measure, room := range o.room[stack] {
		if need[measure]-spare/cheapest*largest[measure] > room {
			return false
		}
	}
	return true
}
