package model

import (
	"context"
	"time"
)

// pollSteps is how many steps pass between two looks at the time: well under a millisecond.
const pollSteps = 4096

// Clock counts the steps of a search and says when to stop. All work is charged in steps, which depend on the job
// alone, so a search that is told to stop at the count where a deadline stopped another ends in the same state.
type Clock struct {
	ctx      context.Context
	deadline time.Time
	steps    int64
	limit    int64
	nextPoll int64
	late     bool
}

// NewClock stops at limit steps, when ctx ends, or at the deadline unless that is zero.
func NewClock(ctx context.Context, limit int64, deadline time.Time) *Clock {
	c := &Clock{ctx: ctx, limit: limit, deadline: deadline}
	c.poll()
	return c
}

// Spend charges n steps, at least one, and reports whether the search may go on.
func (c *Clock) Spend(n int64) bool {
	if c.Stopped() {
		return false
	}
	c.steps += max(n, 1)
	if c.steps >= c.nextPoll && c.steps < c.limit {
		c.poll()
	}
	return !c.Stopped()
}

func (c *Clock) poll() {
	c.nextPoll = c.steps + pollSteps
	if c.ctx.Err() != nil || !c.deadline.IsZero() && time.Now().After(c.deadline) {
		c.limit, c.late = c.steps, true
	}
}

// Steps is the number spent so far.
func (c *Clock) Steps() int64 { return c.steps }

// Stopped reports whether the search must end.
func (c *Clock) Stopped() bool { return c.steps >= c.limit }

// Late reports whether the deadline or the context stopped it.
func (c *Clock) Late() bool { return c.late }
