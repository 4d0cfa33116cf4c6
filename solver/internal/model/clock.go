package model

import (
	"context"
	"time"
)

// pollSteps is how many steps pass between two looks at the time: well under a millisecond.
const pollSteps = 4096

// Clock grants the steps of a search. Work is charged in steps, which depend on the job alone, and the search learns
// nothing from the clock but whether they were granted. So a search that is granted as many steps as another had
// when its deadline came ends in the same state.
type Clock struct {
	ctx           context.Context
	deadline      time.Time
	budget, limit int64
	steps         int64
	nextPoll      int64
	stopped, late bool
}

// NewClock grants steps within a budget, and within a limit, until ctx ends or the deadline comes, unless that is zero.
func NewClock(ctx context.Context, budget, limit int64, deadline time.Time) *Clock {
	return &Clock{ctx: ctx, budget: budget, limit: limit, deadline: deadline}
}

// Spend asks for n steps, at least one. Once it refuses, it refuses for good.
func (c *Clock) Spend(n int64) bool {
	steps := c.steps + max(n, 1)
	switch {
	case c.stopped || steps > c.budget:
		c.stopped = true
	case steps > c.limit || steps > c.nextPoll && c.overdue():
		c.stopped, c.late = true, true
	default:
		c.steps = steps
	}
	return !c.stopped
}

func (c *Clock) overdue() bool {
	c.nextPoll = c.steps + pollSteps
	return c.ctx.Err() != nil || !c.deadline.IsZero() && time.Now().After(c.deadline)
}

// Steps is the number granted so far.
func (c *Clock) Steps() int64 { return c.steps }

// Budget is the number that the search may plan on.
func (c *Clock) Budget() int64 { return c.budget }

// Stopped reports whether steps have been refused.
func (c *Clock) Stopped() bool { return c.stopped }

// Late reports whether they were refused with some of the budget left.
func (c *Clock) Late() bool { return c.late }
