package bound

import (
	"github.com/slotplan/slotplan/solver/internal/pattern"
	"github.com/slotplan/slotplan/solver/internal/simplex"
)

// rows are what every plan keeps to that leaves boxes ashore for at most spare, the stranded aside.
func (b *Bounder) rows(catalog *pattern.Catalog, spare int64) []row {
	var rows []row
	for g, group := range catalog.Groups {
		rows = append(rows, row{[]term{{g, pattern.Exists, 1}}, simplex.Exactly, int64(len(group.Stacks))})
	}
	rows = append(rows, b.cargoRows(catalog, spare)...)

	// The graphs know no weights, and the program would take fractions of stacks. These rows make up for both.
	opened := func(s int) bool { return b.p.Stacks[s].FixedPODs != 0 }
	rows = append(rows, countRow(pattern.Opens, b.stacksNeeded(spare))...)
	rows = append(rows, loadRow(catalog, b.all, spare, pattern.Opens, opened)...)
	for pod := 0; catalog.CountsPODs && len(b.byPOD) > 1 && pod < len(b.byPOD); pod++ {
		present := func(s int) bool { return b.p.Stacks[s].FixedPODs>>pod&1 != 0 }
		rows = append(rows, countRow(pattern.PODTrait(pod), b.pairsNeeded(spare, pod))...)
		rows = append(rows, loadRow(catalog, b.byPOD[pod], spare, pattern.PODTrait(pod), present)...)
	}
	return rows
}

// cargoRows load each class once, and enough of those that may stay ashore.
func (b *Bounder) cargoRows(catalog *pattern.Catalog, spare int64) (rows []row) {
	enough := row{sense: simplex.AtLeast, rhs: -spare}
	for k, class := range catalog.Classes {
		each := row{[]term{{everyGroup, pattern.ClassTrait(k), 1}}, simplex.Exactly, int64(len(class.Boxes))}
		if cost := int64(b.p.Boxes[class.Boxes[0]].Ashore); cost <= spare {
			each.sense = simplex.AtMost
			enough.terms, enough.rhs = append(enough.terms, term{everyGroup, pattern.ClassTrait(k), cost}), enough.rhs+cost*each.rhs
		}
		rows = append(rows, each)
	}
	if enough.rhs > 0 {
		rows = append(rows, enough)
	}
	return rows
}

func countRow(trait pattern.Trait, least int) []row {
	if least == 0 {
		return nil
	}
	return []row{{[]term{{everyGroup, trait, 1}}, simplex.AtLeast, int64(least)}}
}

// loadRow asks that the stacks with a trait, and those that need none, can bear the cargo between them. It is left
// out where all bear the same, for then a count says as much.
func loadRow(catalog *pattern.Catalog, c *cargo, spare int64, trait pattern.Trait, free func(s int) bool) []row {
	need, most, differ := c.leastNeed(spare, byLoad), int64(0), false
	for s, room := range c.room {
		if free(s) {
			need -= room[byLoad]
		} else if room[byLoad] > 0 {
			differ = differ || most != 0 && most != room[byLoad]
			most = max(most, room[byLoad])
		}
	}
	if need <= 0 || !differ {
		return nil
	}
	// Small factors keep the program accurate. Rounding all of them up keeps the row true.
	unit := most/64 + 1
	r := row{sense: simplex.AtLeast, rhs: min((need+unit-1)/unit, 64*int64(len(c.room))+1)}
	for g, group := range catalog.Groups {
		if s := group.Stacks[0]; !free(s) {
			r.terms = append(r.terms, term{g, trait, (c.room[s][byLoad] + unit - 1) / unit})
		}
	}
	return []row{r}
}
