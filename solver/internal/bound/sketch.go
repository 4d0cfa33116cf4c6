package bound

import (
	"cmp"
	"slices"

	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/pattern"
)

// sketch is a plan by classes: for each class, the spots that it fills.
type sketch [][]model.Spot

// sketchOf gives each of some paths to a stack of its group.
func (m *master) sketchOf(paths []int) sketch {
	spots, taken := make(sketch, len(m.catalog.Classes)), make([]int, len(m.catalog.Groups))
	for _, column := range paths {
		p := &m.paths[column]
		spots.add(m.catalog.Groups[p.group].Stacks[taken[p.group]], p.fills)
		taken[p.group]++
	}
	return spots
}

func (k sketch) add(stack int, fills []*pattern.Fill) {
	for _, fill := range fills {
		for side, class := range fill.Class {
			if class != pattern.NoClass {
				k[class] = append(k[class], model.Spot{Stack: int8(stack), Level: fill.Level, Side: int8(side)})
			}
		}
	}
}

// draft gives a sketch its boxes: each its home where it can, and the heaviest of the rest to the stacks with the
// most weight to spare for each open spot. The draft may break rules, and leave holes.
func (k sketch) draft(p *model.Problem, catalog *pattern.Catalog) *model.Stowage {
	w := model.NewStowage(p)
	room, open, classOf := make([]int64, len(p.Stacks)), make([]int64, len(p.Stacks)), make([]int, len(p.Boxes))
	for s := range room {
		room[s] = p.Stacks[s].MaxLoad - p.Tally(s, &w.Columns[s]).Load
	}
	seat := func(id model.BoxID, i int) {
		at := k[classOf[id]][i]
		k[classOf[id]] = slices.Delete(k[classOf[id]], i, i+1)
		w.Put(id, at)
		room[at.Stack] -= p.Stacks[at.Stack].Load(&p.Boxes[id])
		open[at.Stack]--
	}
	var waiting []model.BoxID
	for class, spots := range k {
		for _, at := range spots {
			open[at.Stack]++
		}
		for _, id := range catalog.Classes[class].Boxes {
			classOf[id] = class
			if i := slices.Index(k[class], p.Boxes[id].Home); i >= 0 {
				seat(id, i)
			} else {
				waiting = append(waiting, id)
			}
		}
	}
	slices.SortStableFunc(waiting, func(a, b model.BoxID) int { return cmp.Compare(p.Boxes[b].Weight, p.Boxes[a].Weight) })
	for _, id := range waiting {
		if spots := k[classOf[id]]; len(spots) > 0 {
			seat(id, slices.Index(spots, slices.MaxFunc(spots, func(a, b model.Spot) int {
				return cmp.Compare(room[a.Stack]*open[b.Stack], room[b.Stack]*open[a.Stack])
			})))
		}
	}
	return w
}
