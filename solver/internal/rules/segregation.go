package rules

import (
	"fmt"
	"slices"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// segregationRule: containers with hazards that do not mix have enough whole stacks between them, by the IMDG table
// and by the job's own rules. Between two fixed containers a conflict is only a warning: no plan can mend it.
var segregationRule = rule{
	check:    checkSegregation,
	refusals: []refusal{{messages.ReasonSegregation, refuseSegregation}},
	compile:  compileSegregation,
}

// hazards holds what a job's classes need of each other. Distances are reaches: the least difference between two
// stacks' indexes, so 0 is no rule, 1 another stack, and 2 one whole stack between.
type hazards struct {
	reach [][]int8
	// classes are each container's, as indexes of reach.
	classes [][]int
	// dangerous lists the containers aboard that have a class.
	dangerous []*box
}

// notTogether is further than any two stacks of one location are apart.
const notTogether = messages.MaxStacks

// hazards is worked out on first use, once the containers are in place.
func (w *stow) hazards() *hazards {
	if w.hazardTable != nil {
		return w.hazardTable
	}
	h := &hazards{classes: make([][]int, len(w.boxes))}
	var names []string
	for i := range w.boxes {
		b := &w.boxes[i]
		for _, name := range b.IMDG {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
			h.classes[i] = append(h.classes[i], slices.Index(names, name))
		}
		slices.Sort(h.classes[i])
		h.classes[i] = slices.Compact(h.classes[i])
		if len(b.IMDG) > 0 && b.stack != nil {
			h.dangerous = append(h.dangerous, b)
		}
	}
	h.reach = classReach(w.job, names)
	w.hazardTable = h
	return h
}

func classReach(job *messages.Job, names []string) [][]int8 {
	reach := make([][]int8, len(names))
	for i, a := range names {
		reach[i] = make([]int8, len(names))
		for j, b := range names {
			reach[i][j] = imdgTerm(a, b).reach(onDeck(job))
		}
	}
	for _, own := range job.Rules.Segregation {
		if a, b := slices.Index(names, own.Classes[0]), slices.Index(names, own.Classes[1]); a >= 0 && b >= 0 {
			reach[a][b] = max(reach[a][b], int8(min(own.StacksBetween, notTogether-1)+1))
			reach[b][a] = reach[a][b]
		}
	}
	return reach
}

// towards is the reach that a container needs from each class: the strictest of its own classes'.
func (h *hazards) towards(b *box) []int8 {
	row := make([]int8, len(h.reach))
	for _, class := range h.classes[b.index] {
		for other, reach := range h.reach[class] {
			row[other] = max(row[other], reach)
		}
	}
	return row
}

func (h *hazards) needed(towards []int8, other *box) (reach int8) {
	for _, class := range h.classes[other.index] {
		reach = max(reach, towards[class])
	}
	return reach
}

// tooClose yields the containers among others that b is too close to, with the reach that each needs.
func (h *hazards) tooClose(b *box, others []*box) func(yield func(*box, int8) bool) {
	return func(yield func(*box, int8) bool) {
		towards := h.towards(b)
		for _, other := range others {
			apart := max(b.stack.index-other.stack.index, other.stack.index-b.stack.index)
			if reach := h.needed(towards, other); apart < int(reach) && !yield(other, reach) {
				return
			}
		}
	}
}

func conflict(b, other *box, reach int8) string {
	need := fmt.Sprintf("need %d whole stacks between them", reach-1)
	switch reach {
	case 1:
		need = "may not share a stack"
	case 2:
		need = "need one whole stack between them"
	case notTogether:
		need = "may not share a location"
	}
	return fmt.Sprintf("too close to %s: classes %v and %v %s", other, b.IMDG, other.IMDG, need)
}

func checkSegregation(w *stow, v *Verdict) {
	h := w.hazards()
	for i, b := range h.dangerous {
		warned, faulted := false, false
		for other, reach := range h.tooClose(b, h.dangerous[:i]) {
			if bothFixed := b.Fixed != nil && other.Fixed != nil; bothFixed && !warned {
				warned = true
				v.warn(string(messages.ReasonSegregation), b, fmt.Sprintf("%s is %s; both are fixed", b, conflict(b, other, reach)))
			} else if !bothFixed && !faulted {
				faulted = true
				fault := v.faultBox(messages.ReasonSegregation, b, "is %s", conflict(b, other, reach))
				fault.Stacks = append(fault.Stacks, other.stack.index)
			}
		}
	}
}

func refuseSegregation(w *stow, o opening) func() string {
	if len(o.IMDG) == 0 {
		return nil
	}
	h := w.hazards()
	for other, reach := range h.tooClose(o.box, h.dangerous) {
		return func() string {
			return fmt.Sprintf("in row %d it would be %s", o.stack.Row, conflict(o.box, other, reach))
		}
	}
	return nil
}

// compileSegregation numbers the free boxes' different sets of classes, and closes the stacks near fixed conflicts.
func compileSegregation(c *compiler) {
	h := c.hazards()
	kinds := []*box{nil}
	c.eachFree(func(b *box, entry *model.Box, takes []model.Slots) {
		if len(b.IMDG) == 0 {
			return
		}
		kind := slices.IndexFunc(kinds, func(k *box) bool { return k != nil && slices.Equal(h.classes[k.index], h.classes[b.index]) })
		if kind < 0 {
			kind, kinds = len(kinds), append(kinds, b)
		}
		entry.Hazard = int16(kind)
		towards := h.towards(b)
		for _, fixed := range h.dangerous {
			if reach := int(h.needed(towards, fixed)); reach > 0 {
				clear(takes[max(0, fixed.stack.index-reach+1):min(len(takes), fixed.stack.index+reach)])
			}
		}
	})
	c.p.Reach = make([][]int8, len(kinds))
	c.p.Reach[0] = make([]int8, len(kinds))
	for i, a := range kinds[1:] {
		row, towards := make([]int8, len(kinds)), h.towards(a)
		for j, b := range kinds[1:] {
			row[j+1] = h.needed(towards, b)
		}
		c.p.Reach[i+1] = row
	}
}
