package exact

import (
	"cmp"
	"slices"

	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/pattern"
)

// choices spares the search the plans that differ from another only in name.
type choices struct {
	p *model.Problem
	// boxes lists each class, the heaviest first.
	boxes [][]model.BoxID
	// twin is the box before each one in its class, where the two agree in every table.
	twin []model.BoxID
	// anyOrder marks the classes whose boxes can trade places within a stack to no effect.
	anyOrder []bool
}

func newChoices(p *model.Problem, catalog *pattern.Catalog) *choices {
	c := &choices{p: p, twin: make([]model.BoxID, len(p.Boxes))}
	timed := p.Prices.Yard > 0 && slices.ContainsFunc(p.Boxes, func(b model.Box) bool { return b.Yard != model.NoYard })
	sideLimits := slices.ContainsFunc(p.Stacks, func(s model.Stack) bool { return s.MaxShort != model.NoLimit })
	for _, class := range catalog.Classes {
		boxes := slices.Clone(class.Boxes)
		slices.SortStableFunc(boxes, func(a, b model.BoxID) int { return cmp.Compare(p.Boxes[b].Weight, p.Boxes[a].Weight) })
		anyOrder := p.Prices.Inversion == 0 && !timed
		for i, id := range boxes {
			b := &p.Boxes[id]
			if c.twin[id] = model.None; i > 0 && *b == p.Boxes[boxes[i-1]] {
				c.twin[id] = boxes[i-1]
			}
			anyOrder = anyOrder && b.Move == 0 && b.Overhang == [2]bool{} && (b.Long || !sideLimits)
		}
		c.boxes, c.anyOrder = append(c.boxes, boxes), append(c.anyOrder, anyOrder)
	}
	return c
}

// first is the index from which a class's boxes are tried in a stack: where order is of no effect, they go in theirs.
func (c *choices) first(w *model.Stowage, class, stack int) int {
	boxes := c.boxes[class]
	for i := len(boxes) - 1; i >= 0 && c.anyOrder[class]; i-- {
		if int(w.At[boxes[i]].Stack) == stack {
			return i + 1
		}
	}
	return 0
}

// worthTrying reports whether a box is ashore, and the first such of its twins.
func (c *choices) worthTrying(w *model.Stowage, b model.BoxID) bool {
	return !w.At[b].Aboard() && (c.twin[b] == model.None || w.At[c.twin[b]].Aboard())
}
