package rules

import (
	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// overWidthRule: an overhang of minOverhang or more empties the next stack on that side, from the container's own
// tier up. Under deck it cannot face the edge of the location.
var overWidthRule = rule{
	check:    checkOverWidth,
	refusals: []refusal{{messages.ReasonOverWidth, refuseOverWidth}},
	compile:  compileOverWidth,
}

const minOverhang messages.Metres = 0.05

// across is the step in the list of stacks towards port and towards starboard.
var across = [2]int{model.Port: -1, model.Starboard: 1}

func (b *box) overhangs(direction int) bool {
	over := [2]messages.Metres{model.Port: b.Over.PortM, model.Starboard: b.Over.StarboardM}
	return over[direction].Units() >= minOverhang.Units()
}

// beside is the next stack in a direction, or nil at the edge.
func (w *stow) beside(s *stack, direction int) *stack {
	if i := s.index + across[direction]; i >= 0 && i < len(w.stacks) {
		return &w.stacks[i]
	}
	return nil
}

func (w *stow) hitsEdge(b *box, s *stack) bool {
	return !onDeck(w.job) &&
		(b.overhangs(model.Port) && w.beside(s, model.Port) == nil || b.overhangs(model.Starboard) && w.beside(s, model.Starboard) == nil)
}

// inWayOf is a container in the room that b's overhang needs in one direction.
func (w *stow) inWayOf(b *box, direction int) *box {
	if s := w.beside(b.stack, direction); s != nil && b.overhangs(direction) {
		for _, other := range s.boxes {
			if other.cell().Tier >= b.cell().Tier {
				return other
			}
		}
	}
	return nil
}

// overhanging is a container, in one direction from b, whose overhang needs b's cell.
func (w *stow) overhanging(b *box, direction int) *box {
	if s := w.beside(b.stack, direction); s != nil {
		for _, other := range s.boxes {
			if other.overhangs(1-direction) && b.cell().Tier >= other.cell().Tier {
				return other
			}
		}
	}
	return nil
}

func checkOverWidth(w *stow, v *Verdict) {
	for _, b := range w.aboard {
		if w.hitsEdge(b, b.stack) {
			v.faultBox(messages.ReasonOverWidth, b, "overhangs the edge of a location under deck")
		}
		for direction := range across {
			if other := w.inWayOf(b, direction); other != nil {
				fault := v.faultBox(messages.ReasonOverWidth, b, "overhangs %s", other)
				fault.Stacks = append(fault.Stacks, other.stack.index)
			}
		}
	}
}

func refuseOverWidth(w *stow, o opening) func() string {
	if w.hitsEdge(o.box, o.stack) {
		return words("in row %d it would overhang the edge of a location under deck", o.stack.Row)
	}
	for direction := range across {
		if other := w.inWayOf(o.box, direction); other != nil {
			return words("in row %d it would overhang %s", o.stack.Row, other)
		}
		if wide := w.overhanging(o.box, direction); wide != nil {
			return words("the room in row %d is taken by the overhang of %s", o.stack.Row, wide)
		}
	}
	return nil
}

func compileOverWidth(c *compiler) {
	for _, fixed := range c.aboard {
		for direction := range across {
			if s := c.beside(fixed.stack, direction); s != nil && fixed.overhangs(direction) {
				taken := s.cellsWhere(func(cell *cell) bool { return cell.Tier >= fixed.cell().Tier })
				c.eachFree(func(_ *box, _ *model.Box, takes []model.Slots) { takes[s.index] &^= taken })
			}
		}
	}
	c.eachFree(func(b *box, entry *model.Box, takes []model.Slots) {
		entry.Overhang = [2]bool{b.overhangs(model.Port), b.overhangs(model.Starboard)}
		if entry.Overhang == [2]bool{} {
			return
		}
		c.p.Overhangs = true
		for s := range takes {
			takes[s] &= c.clearOfFixed(*b, &c.stacks[s])
		}
	})
}

// clearOfFixed is the cells of a stack in which an over-wide box would hit neither the edge nor a fixed container.
func (c *compiler) clearOfFixed(trial box, s *stack) (slots model.Slots) {
	trial.stack = s
	for trial.level = len(s.cells) - 1; trial.level >= 0; trial.level-- {
		if c.hitsEdge(&trial, s) || c.inWayOf(&trial, model.Port) != nil || c.inWayOf(&trial, model.Starboard) != nil {
			break
		}
		slots |= model.CellAt(trial.level)
	}
	return slots
}
