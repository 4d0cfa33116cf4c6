package rules

import (
	"strconv"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// heightRule: each side of a stack is within its height limit. Over-height counts, and so does the hull under a
// side that starts higher.
var heightRule = rule{
	check:    checkHeight,
	refusals: []refusal{{messages.ReasonHeight, refuseHeight}},
	compile:  compileHeight,
}

// hullStep is what a side counts for each cell that it lacks beneath its floor.
const hullStep messages.Metres = 2.591

func (b *box) height() int64 { return b.HeightM.Units() + b.Over.HeightM.Units() }

// heightBelow is the height of a side beneath a level.
func (s *stack) heightBelow(level, side int) int64 {
	height := int64(min(level, s.floor[side])) * hullStep.Units()
	for i := range level {
		if b := s.cells[i].holds[side]; b != nil {
			height += b.height()
		}
	}
	return height
}

func (s *stack) height(side int) int64 { return s.heightBelow(len(s.cells), side) }

func checkHeight(w *stow, v *Verdict) {
	for i := range w.stacks {
		s := &w.stacks[i]
		if height := max(s.height(0), s.height(1)); len(s.boxes) > 0 && height > s.MaxHeightM.Units() {
			v.faultStack(messages.ReasonHeight, s, "is too high: %s, with a limit of %s", metres(height), metres(s.MaxHeightM.Units()))
		}
	}
}

func refuseHeight(_ *stow, o opening) func() string {
	heights := [2]int64{o.stack.height(0), o.stack.height(1)}
	for _, side := range sidesOf(o.slot) {
		heights[side] += o.height()
	}
	if over := max(heights[0], heights[1]) - o.stack.MaxHeightM.Units(); over > 0 {
		return words("it would take row %d %s past its height limit of %s", o.stack.Row, metres(over), metres(o.stack.MaxHeightM.Units()))
	}
	return nil
}

func compileHeight(c *compiler) {
	c.eachBox(func(b *box, entry *model.Box) { entry.Height = int32(b.height()) })
	for i := range c.stacks {
		s, entry := &c.stacks[i], &c.p.Stacks[i]
		entry.MaxHeight = int32(s.MaxHeightM.Units())
		var room [2]int32
		for side := range entry.Hull {
			entry.Hull[side] = int32(int64(s.floor[side]) * hullStep.Units())
			room[side] = entry.MaxHeight - int32(s.height(side))
		}
		c.eachFree(func(_ *box, b *model.Box, takes []model.Slots) {
			if b.Height > max(room[0], room[1]) || min(room[0], room[1]) < 0 || b.Long && b.Height > min(room[0], room[1]) {
				takes[i] = 0
			}
		})
	}
}

// metres prints a height that is in whole units.
type metres int64

func (m metres) String() string {
	return strconv.FormatFloat(float64(m)/messages.UnitsPerMetre, 'f', -1, 64) + " m"
}
