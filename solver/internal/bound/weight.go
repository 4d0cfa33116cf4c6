package bound

import (
	"slices"

	"github.com/slotplan/slotplan/solver/internal/pattern"
	"github.com/slotplan/slotplan/solver/internal/simplex"
)

// A stack that holds many boxes needs light ones, and there are only so many. Take any mark for the 20's and one for
// the long boxes, and call what a box weighs less than its mark its lightness. A stack whose mix, at the marks,
// would pass its limit needs that much lightness, and all stacks together cannot need more than the cargo has.
// With the right marks, this says all that weight says as long as boxes are thought of as divisible.

// mark is a load for a box of one length, and the lightness of all such boxes against it.
type mark struct{ load, lightness int64 }

// scales finds the rows of that kind that a program breaks.
type scales struct {
	catalog *pattern.Catalog
	marks   [2][]mark
	// room is the load that a stack of each group can still bear.
	room []int64
}

// maxMarks is how many marks are tried for each length.
const maxMarks = 24

func (b *Bounder) scales(catalog *pattern.Catalog) *scales {
	sc := &scales{catalog: catalog}
	var loads [2][]int64
	for _, id := range b.all.boxes {
		length := b.p.Boxes[id].Length()
		loads[length] = append(loads[length], b.all.need(id)[byLoad])
	}
	for length, sorted := range loads {
		slices.Sort(sorted)
		sc.marks[length] = []mark{{}}
		var lighter int64
		for i, load := range sorted {
			if (len(sorted)-1-i)%(len(sorted)/maxMarks+1) == 0 || i == 0 {
				sc.marks[length] = append(sc.marks[length], mark{load, int64(i)*load - lighter})
			}
			lighter += load
		}
		sc.marks[length] = slices.Compact(sc.marks[length])
	}
	for _, group := range catalog.Groups {
		sc.room = append(sc.room, b.all.room[group.Stacks[0]][byLoad])
	}
	return sc
}

// needed is the lightness that a mix needs in a stack of a group.
func (sc *scales) needed(group int, mix pattern.Mix, short, long mark) int64 {
	return max(0, int64(mix[0])*short.load+int64(mix[1])*long.load-sc.room[group])
}

// rowSize is about the right-hand side of a row, which keeps the program accurate.
const rowSize = 512

// unit is the load that counts as 1 in a row. Rounding every figure down keeps the row true.
func unit(short, long mark) int64 {
	return max(short.lightness+long.lightness, (short.load+long.load)/4)/rowSize + 1
}

// brokenRow is the row that some totals of traits break the most, if they break any. It returns its work in steps.
func (sc *scales) brokenRow(totals totals) (r row, found bool, steps int64) {
	type use struct {
		group int
		mix   pattern.Mix
		value int64
	}
	var uses []use
	for g := range sc.catalog.Groups {
		for i, mix := range sc.catalog.Mixes {
			if value := totals.of(g, sc.catalog.MixTrait(i)); value > 0 {
				uses = append(uses, use{g, mix, value})
			}
		}
	}
	var worst [2]mark
	most := int64(simplex.One / 2)
	for _, short := range sc.marks[0] {
		for _, long := range sc.marks[1] {
			u, rough := unit(short, long), int64(0)
			for _, each := range uses {
				rough += sc.needed(each.group, each.mix, short, long) * (each.value >> 20) >> 10
			}
			if rough+u <= short.lightness+long.lightness {
				continue
			}
			rhs := (short.lightness + long.lightness) / u
			excess := -rhs * simplex.One
			for _, each := range uses {
				excess += min(sc.needed(each.group, each.mix, short, long)/u, 2*rowSize) * each.value
			}
			if excess > most {
				worst, most, found = [2]mark{short, long}, excess, true
			}
		}
	}
	if found {
		r = sc.row(worst[0], worst[1])
	}
	return r, found, int64(len(sc.marks[0])*len(sc.marks[1])*(4+len(uses))) / 32
}

func (sc *scales) row(short, long mark) row {
	u := unit(short, long)
	r := row{sense: simplex.AtMost, rhs: (short.lightness + long.lightness) / u}
	for g := range sc.catalog.Groups {
		for i, mix := range sc.catalog.Mixes {
			if factor := min(sc.needed(g, mix, short, long)/u, 2*rowSize); factor > 0 {
				r.terms = append(r.terms, term{g, sc.catalog.MixTrait(i), factor})
			}
		}
	}
	return r
}
