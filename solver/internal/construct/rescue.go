package construct

import (
	"cmp"
	"slices"

	"github.com/slotplan/slotplan/solver/internal/model"
)

// rescue gives the boxes ashore, dearest first, a last turn at the repairs, and then the places of cheaper ones.
func (c *builder) rescue() {
	for progress := true; progress && !c.spent(); {
		progress = false
		waiting := c.dearestWaiting()
		var failed []model.BoxID
		for i := 0; i < len(waiting) && !c.spent(); i++ {
			b := waiting[i]
			c.work += 1 + len(failed)/4
			if !c.ashore(b) || slices.ContainsFunc(failed, func(other model.BoxID) bool { return c.noEasier(b, other) }) {
				continue
			}
			if c.rescueBox(b, waiting) {
				progress = true
			} else {
				failed = append(failed, b)
			}
		}
	}
}

func (c *builder) dearestWaiting() []model.BoxID {
	waiting := c.waiting()
	slices.SortStableFunc(waiting, func(i, j model.BoxID) int {
		a, b := &c.p.Boxes[i], &c.p.Boxes[j]
		return cmp.Or(cmp.Compare(b.Ashore, a.Ashore), cmp.Compare(a.Weight, b.Weight))
	})
	c.work += 4 * len(waiting)
	return waiting
}

// noEasier reports whether a is as hard to place as b in every way, and no dearer.
func (c *builder) noEasier(i, j model.BoxID) bool {
	a, b := &c.p.Boxes[i], &c.p.Boxes[j]
	if !sameShape(a, b) || a.Weight < b.Weight || a.Ashore > b.Ashore {
		return false
	}
	for s, takes := range c.p.TakesRow(i) {
		if takes&^c.p.Takes(j, s) != 0 {
			return false
		}
	}
	return true
}

func (c *builder) rescueBox(b model.BoxID, waiting []model.BoxID) bool {
	lots := c.lotsWith(b, waiting)
	for _, l := range lots {
		if c.makeRoom(l, noLimit) {
			return true
		}
	}
	return slices.ContainsFunc(lots, c.oust)
}

// lotsWith is the ways in which a box ashore may go aboard: with the likeliest mates, and alone.
func (c *builder) lotsWith(id model.BoxID, waiting []model.BoxID) []lot {
	b, likest, lightest := &c.p.Boxes[id], model.None, model.None
	var least [2]int64
	for i := 0; i < len(waiting) && !b.Long; i++ {
		other, m := waiting[i], &c.p.Boxes[waiting[i]]
		if other == id || m.Long || !c.ashore(other) || !c.canShare(b, m) {
			continue
		}
		unlike := c.unlikeness(b, m)>>2<<1 + int64(oneIf(m.Reefer))
		if likest == model.None || unlike < least[0] {
			likest, least[0] = other, unlike
		}
		if lightest == model.None || m.Weight < least[1] {
			lightest, least[1] = other, m.Weight
		}
	}
	c.work += len(waiting) / 4
	return slices.Compact([]lot{{id, likest}, {id, lightest}, one(id)})
}

// outrank gives each waiting box the very slot of the cheapest box aboard that is cheaper, where it fits there. It
// is quick, so it runs even when the other repairs have used up their work.
func (c *builder) outrank() (changed bool) {
	waiting := c.dearestWaiting()
	if len(waiting) == 0 {
		return false
	}
	var aboard []model.BoxID
	for _, b := range c.ctl {
		if !c.ashore(b) && c.p.Boxes[b].Ashore < c.p.Boxes[waiting[0]].Ashore {
			aboard = append(aboard, b)
		}
	}
	slices.SortStableFunc(aboard, func(a, b model.BoxID) int { return cmp.Compare(c.p.Boxes[a].Ashore, c.p.Boxes[b].Ashore) })
	limit := max(c.work, maxWork) + maxWork/4
	for i := 0; i < len(waiting) && len(aboard) > 0 && c.work < limit; i++ {
		b := waiting[i]
		in, barred := c.bulkOf(one(b)), c.barred(b)
		for k, other := range aboard {
			if c.p.Boxes[other].Ashore >= c.p.Boxes[b].Ashore {
				break
			}
			if c.work += k & 1; !barred.has(int(c.w.At[other].Stack)) && c.replace(other, &in) {
				aboard, changed = slices.Delete(aboard, k, k+1), true
				break
			}
		}
	}
	return changed
}

func (c *builder) replace(old model.BoxID, in *bulk) bool {
	at, b := c.w.At[old], in.lot[0]
	s, long := int(at.Stack), c.p.Boxes[b].Long
	if c.p.Boxes[old].Long != long || !c.p.Takes(b, s).Has(int(at.Level), int(at.Side)) {
		return false
	}
	if out := c.bulkOf(one(old)); !c.admits(s, &out, in) {
		return false
	}
	d := draft{stack: s, column: c.w.Columns[s]}
	d.column.Set(int(at.Level), int(at.Side), b, long)
	if d.account = c.judge(s, &d.column); !d.score.Valid() || c.overhung(b, at) != model.None {
		return false
	}
	c.commit(&d)
	c.note(Step{Action: RollOut, Cause: CausePriority, Box: b})
	return true
}
