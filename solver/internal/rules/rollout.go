package rules

import (
	"fmt"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// opening is a container ashore, tried in an empty slot at the top of a stack.
type opening struct {
	// box is a copy that stands in the slot. The stow does not hold it.
	*box
	// mate is the lightest other 20' ashore, where the box may not stand alone in its cell; else nil.
	mate *box
}

// RollOuts says, for each container that a stowage leaves ashore, what is short. It reports the open slot that
// comes nearest to taking the container: the one that the fewest rules refuse.
func RollOuts(job *messages.Job, stowage *model.Stowage) []messages.RollOut {
	rolled := []messages.RollOut{}
	var q *quay
	for i, at := range stowage.At {
		if at.Aboard() {
			continue
		}
		if q == nil {
			q = newQuay(job, stowage)
		}
		reason, message := q.explain(&q.boxes[i])
		rolled = append(rolled, messages.RollOut{Container: job.Containers[i].ID, Reason: reason, Message: message})
	}
	return rolled
}

// quay is a finished stow, seen from the containers left ashore.
type quay struct {
	*stow
	// broken marks the stacks whose fixed containers break a rule.
	broken []bool
	// lightest are the two lightest 20's that wait ashore.
	lightest [2]*box
}

func newQuay(job *messages.Job, stowage *model.Stowage) *quay {
	q := &quay{stow: newStow(job), broken: make([]bool, len(stowage.Columns))}
	for i, at := range stowage.At {
		b := &q.boxes[i]
		switch {
		case at.Aboard():
			q.put(b, &q.stacks[at.Stack], int(at.Level), Position(job, stowage.Problem, model.BoxID(i), at).Slot)
		case b.long() || b.Hold:
		case q.lightest[0] == nil || b.WeightKg < q.lightest[0].WeightKg:
			q.lightest = [2]*box{b, q.lightest[0]}
		case q.lightest[1] == nil || b.WeightKg < q.lightest[1].WeightKg:
			q.lightest[1] = b
		}
	}
	q.settle()
	for s := range q.broken {
		q.broken[s] = stowage.Problem.Stacks[s].Frozen || !stowage.Score(s).Valid()
	}
	return q
}

func (q *quay) explain(b *box) (messages.Reason, string) {
	if b.Hold {
		return messages.ReasonHeld, "on hold; lift the hold to load it"
	}
	if !allowedOnDeck(q.job, b) {
		return messages.ReasonStow, wrongDeck(b)
	}
	if fit := q.fitLackedEverywhere(b); fit != "" {
		return messages.ReasonFit, fmt.Sprintf("no cell of this location fits %s; try another location", fitNames[fit])
	}
	nearest := miss{refused: len(all) + 1}
	for _, o := range q.openings(b) {
		if m := q.try(o); m.nearerThan(nearest) {
			nearest = m
		}
	}
	if nearest.why == nil {
		return messages.ReasonSlots, q.noSlot(b)
	}
	return nearest.reason, nearest.why()
}

// miss is how an opening fails: by how many refusals, and the first of them.
type miss struct {
	refused, order int
	reason         messages.Reason
	why            func() string
}

func (m miss) nearerThan(other miss) bool {
	return m.refused < other.refused || m.refused == other.refused && m.order < other.order
}

func (q *quay) try(o opening) (m miss) {
	if q.broken[o.stack.index] {
		return miss{refused: len(all), reason: messages.ReasonInfeasible, why: func() string {
			return fmt.Sprintf("row %d has room, but its fixed containers break a rule; mend that first", o.stack.Row)
		}}
	}
	for order, r := range all {
		for _, f := range r.refusals {
			if why := f.why(q.stow, o); why != nil {
				if m.refused++; m.refused == 1 {
					m.order, m.reason, m.why = order, f.reason, why
				}
			}
		}
	}
	if m.why == nil {
		return miss{refused: 1, order: len(all), reason: messages.ReasonWholeCells, why: func() string { return noMate(o) }}
	}
	return m
}

// openings lists the empty slots in which b would stand on something that can bear its length.
func (q *quay) openings(b *box) (found []opening) {
	slots := sideSlots[:]
	if b.long() {
		slots = []messages.Slot{messages.SlotFull}
	}
	for i := range q.stacks {
		s := &q.stacks[i]
		for _, slot := range slots {
			trial := *b
			trial.stack, trial.level, trial.slot = s, s.nextLevel(slot), slot
			if trial.level < len(s.cells) && takes(&trial) && (q.broken[i] || !hangs(&trial)) && longUnder(&trial) == nil {
				found = append(found, opening{&trial, q.mateFor(&trial)})
			}
		}
	}
	return found
}

// nextLevel is the lowest level above all that the slot's sides hold.
func (s *stack) nextLevel(slot messages.Slot) (next int) {
	for _, side := range sidesOf(slot) {
		level := len(s.cells)
		for level > s.floor[side] && s.cells[level-1].holds[side] == nil {
			level--
		}
		next = max(next, level)
	}
	return next
}

func (q *quay) mateFor(b *box) *box {
	if !needsMate(q.job, b) {
		return nil
	}
	if q.lightest[0] != nil && q.lightest[0].index == b.index {
		return q.lightest[1]
	}
	return q.lightest[0]
}

// words defers the formatting of a refusal.
func words(format string, args ...any) func() string {
	return func() string { return fmt.Sprintf(format, args...) }
}
