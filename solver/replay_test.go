package solver_test

import (
	"context"
	"reflect"
	"sync/atomic"
	"testing"
	"time"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver"
	"github.com/slotplan/slotplan/solver/internal/jobgen"
)

func TestStepsReplayAPlan(t *testing.T) {
	eachSeed(t, 60, jobgen.Medium, func(r trial) {
		r.job.Options.TimeLimitMS = 8
		r.mustReplay(r.solve(messages.MethodBest, 8))
	})
}

// endsAfter is a context that is cancelled once it has been asked a number of times, so that where a search is
// interrupted depends on the seed and not on the scheduler.
type endsAfter struct {
	context.Context
	cancel context.CancelFunc
	looks  atomic.Int64
}

func (c *endsAfter) Err() error {
	if c.looks.Add(-1) < 0 {
		c.cancel()
	}
	return c.Context.Err()
}

func TestStepsReplayACancelledSolve(t *testing.T) {
	var interrupted atomic.Int64
	eachSeed(t, 150, jobgen.Medium, func(r trial) {
		ctx := &endsAfter{}
		ctx.Context, ctx.cancel = context.WithCancel(t.Context())
		defer ctx.cancel()
		ctx.looks.Store(int64(r.seed % 25))
		r.job.Options.TimeLimitMS = 200
		solution, err := solver.Solve(ctx, r.job, wholeBudget)
		if err != nil {
			r.failf("%v", err)
		}
		if solution.Solver.Stopped == messages.StoppedDeadline {
			interrupted.Add(1)
		}
		r.mustBeValid(solution)
		r.mustReplay(solution)
	})
	if *onlySeed == 0 && interrupted.Load() == 0 {
		t.Error("no solve was interrupted")
	}
}

func TestStepsReplayASolveThatMetItsDeadline(t *testing.T) {
	eachSeed(t, 100, jobgen.Medium, func(r trial) {
		solution, err := solver.Solve(t.Context(), r.job, solver.Options{TimeCap: time.Duration(1+r.seed%30) * 100 * time.Microsecond})
		if err != nil {
			r.failf("%v", err)
		}
		r.mustBeValid(solution)
		r.mustReplay(solution)
	})
}

// mustReplay solves the job again, up to the steps of a solution, and expects all but the time to be the same.
func (r trial) mustReplay(first solver.Solution) {
	r.t.Helper()
	again := r.solveUntil(first.Solver.Steps)
	first.Solver.SolveMS, again.Solver.SolveMS = 0, 0
	if first.Solver.Stopped != messages.StoppedProved && again.Solver.Stopped != messages.StoppedProved {
		again.Solver.Stopped = first.Solver.Stopped // a replay cannot know what stopped the first solve
	}
	if !reflect.DeepEqual(first, again) {
		r.failf("the replay differs:\n%+v %+v, bound %d\n%+v %+v, bound %d",
			first.Solver, first.Penalty, first.LowerBound, again.Solver, again.Penalty, again.LowerBound)
	}
}
