package worker

import (
	"time"

	"github.com/slotplan/slotplan/worker/planner"
)

// quickSolve is a solve beside which the storing of its result takes long.
const quickSolve = 10 * time.Millisecond

// yieldSlot lets the next input be fetched while this lane stores what is likely its last result. Only as many lanes
// as there are slots may do so at once, so a server that stores nothing still stops the pulling.
func (l *lane) yieldSlot() {
	if l.yielded {
		return
	}
	select {
	case l.storing <- struct{}{}:
		l.yielded = true
		l.free(1)
	default:
	}
}

// leave gives back what the lane holds.
func (l *lane) leave() {
	if l.yielded {
		<-l.storing
	} else {
		l.free(1)
	}
}

// planSeated keeps the solves within the concurrency, even when a lane that has yielded its slot gets more to do.
func (l *lane) planSeated(inputs []planner.Input) (planner.Outcome, error) {
	l.seats <- struct{}{}
	defer func() { <-l.seats }()
	return l.plan(inputs)
}
