package rules

import (
	"slices"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// compiler is a job, with its fixed containers in place, and the tables that the rules write.
type compiler struct {
	*stow
	p *model.Problem
}

// Compile turns a normalized job into tables.
func Compile(job *messages.Job) *model.Problem {
	c := compiler{newStow(job), model.New(len(job.Containers), len(job.Location.Stacks))}
	for i := range c.boxes {
		b := &c.boxes[i]
		c.p.Boxes[i].Long, c.p.Boxes[i].Ashore = b.long(), int32(b.AshoreCost())
		switch {
		case b.Fixed != nil:
			c.fix(b)
		case !b.Hold:
			c.p.Free = append(c.p.Free, model.BoxID(i))
		}
	}
	for _, r := range all {
		if r.compile != nil {
			r.compile(&c)
		}
	}
	if len(c.aboard) > 0 {
		c.freeze()
	}
	c.p.Seal()
	return c.p
}

func (c *compiler) fix(b *box) {
	s, level := c.find(*b.Fixed)
	c.put(b, s, level, slotOf(*b.Fixed))
	id, at := model.BoxID(b.index), spotOf(s, level, b.slot)
	c.p.Boxes[id].Fixed = at
	c.p.Stacks[s.index].Fixed.Set(level, int(at.Side), id, b.long())
	c.p.TakesRow(id)[s.index] = model.SlotAt(level, int(at.Side))
}

func spotOf(s *stack, level int, slot messages.Slot) model.Spot {
	return model.Spot{Stack: int8(s.index), Level: int8(level), Side: int8(sidesOf(slot)[0])}
}

// eachFree visits each container to load, with its entry and the slots that take it, by stack.
func (c *compiler) eachFree(visit func(b *box, entry *model.Box, takes []model.Slots)) {
	for _, id := range c.p.Free {
		visit(&c.boxes[id], &c.p.Boxes[id], c.p.TakesRow(id))
	}
}

// closeStacks takes from each container to load the stacks that refuse it.
func (c *compiler) closeStacks(refuses func(*stack, *box) bool) {
	c.eachFree(func(b *box, _ *model.Box, takes []model.Slots) {
		for s := range takes {
			if refuses(&c.stacks[s], b) {
				takes[s] = 0
			}
		}
	})
}

// eachBox visits every container, with its entry.
func (c *compiler) eachBox(visit func(b *box, entry *model.Box)) {
	for i := range c.boxes {
		visit(&c.boxes[i], &c.p.Boxes[i])
	}
}

// cellsWhere is both sides of each of the stack's cells that passes the test.
func (s *stack) cellsWhere(test func(*cell) bool) (slots model.Slots) {
	for level := range s.cells {
		if test(&s.cells[level]) {
			slots |= model.CellAt(level)
		}
	}
	return slots
}

// Placements lists the boxes aboard in an order in which they can be loaded: level by level.
func Placements(job *messages.Job, w *model.Stowage) []messages.Placement {
	aboard := make([]model.BoxID, 0, len(w.At))
	for b, at := range w.At {
		if at.Aboard() {
			aboard = append(aboard, model.BoxID(b))
		}
	}
	order := func(b model.BoxID) int {
		at := w.At[b]
		return (int(w.Problem.Stacks[at.Stack].Tier[at.Level])*messages.MaxStacks+int(at.Stack))*2 + int(at.Side)
	}
	slices.SortFunc(aboard, func(a, b model.BoxID) int { return order(a) - order(b) })
	placements := make([]messages.Placement, len(aboard))
	for i, b := range aboard {
		placements[i] = messages.Placement{Container: job.Containers[b].ID, Position: Position(job, w.Problem, b, w.At[b])}
	}
	return placements
}

// Position names the spot of a box.
func Position(job *messages.Job, p *model.Problem, b model.BoxID, at model.Spot) messages.Position {
	slot := sideSlots[at.Side]
	if p.Boxes[b].Long {
		slot = messages.SlotFull
	}
	return messages.Position{Row: job.Location.Stacks[at.Stack].Row, Tier: int(p.Stacks[at.Stack].Tier[at.Level]), Slot: slot}
}
