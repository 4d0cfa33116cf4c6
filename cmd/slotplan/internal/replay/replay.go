package replay

import (
	"context"
	"fmt"
	"iter"
	"runtime"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver"
	"github.com/slotplan/slotplan/worker/planner"
)

// Experiment replaces the recorded jobs' settings where it sets its own.
type Experiment struct {
	Method      messages.Method
	TimeLimitMS int
	Penalties   messages.Penalties
}

// alters reports whether the recorded plan was made in another way than it would be now.
func (e Experiment) alters(recorded *messages.Result) bool {
	if recorded.Status == messages.StatusRejected {
		return false
	}
	job := *recorded.Job
	job.Penalties = e.Penalties.Over(job.Penalties)
	return recorded.Solver.Version != solver.Version || job.Prices() != recorded.Job.Prices() ||
		e.Method != "" && e.Method != job.Options.Method || e.TimeLimitMS != 0 && e.TimeLimitMS != job.Options.TimeLimitMS
}

// Comparison is a recorded result beside the one that its predecessor and inputs give now.
type Comparison struct {
	Recorded, Computed messages.Result
	// Skipped says why nothing was computed.
	Skipped string
	// Experiment means that the solver's version or the settings differ, so the plans are allowed to.
	Experiment bool
	// Differences name the fields that differ.
	Differences []string
}

// Run computes the selected results again, on every processor, and gives them in the recorded order. Each starts
// from its recorded predecessor, so one difference does not spread to later revisions. An error ends it.
func Run(ctx context.Context, records Records, selection Selection, experiment Experiment) iter.Seq2[Comparison, error] {
	type outcome struct {
		comparison Comparison
		err        error
	}
	return func(yield func(Comparison, error) bool) {
		ctx, cancel := context.WithCancel(ctx)
		var running []chan outcome
		defer func() {
			cancel()
			for _, done := range running {
				<-done
			}
		}()
		drainTo := func(most int) bool {
			for len(running) > most {
				first := <-running[0]
				if running = running[1:]; !yield(first.comparison, first.err) || first.err != nil {
					return false
				}
			}
			return true
		}
		for s, err := range steps(records, selection) {
			done := make(chan outcome, 1)
			running = append(running, done)
			go func() {
				var comparison Comparison
				if err == nil {
					comparison, err = s.compute(ctx, experiment)
				}
				done <- outcome{comparison, err}
			}()
			if !drainTo(runtime.GOMAXPROCS(0) - 1) {
				return
			}
		}
		drainTo(0)
	}
}

func (s step) compute(ctx context.Context, e Experiment) (Comparison, error) {
	c := Comparison{Recorded: s.recorded, Skipped: s.obstacle(), Experiment: e.alters(&s.recorded)}
	if c.Skipped != "" {
		return c, ctx.Err()
	}
	var before *messages.Result
	if s.before != nil {
		decoded, err := messages.DecodeResult(s.before)
		if err != nil {
			return c, err
		}
		before = &decoded
	}
	options := planner.Options{Method: e.Method, TimeLimitMS: e.TimeLimitMS, Penalties: e.Penalties}
	if !c.Experiment && s.recorded.Status != messages.StatusRejected {
		options = planner.Options{StopAfter: &s.recorded.Solver.Steps}
	}
	outcome, err := planner.Next(ctx, s.recorded.Key(), before, s.inputs, options)
	if err != nil {
		return c, err
	}
	c.Computed = outcome.Result
	c.Differences = differences(&c.Recorded, &c.Computed, !c.Experiment)
	// A cancelled solve returns a plan too, which is not the one to compare.
	return c, ctx.Err()
}

// obstacle says why the step cannot be computed from its inputs alone.
func (s step) obstacle() string {
	if s.gap != "" || s.recorded.Status != messages.StatusRejected || len(s.recorded.Problems) == 0 {
		return s.gap
	}
	if code := s.recorded.Problems[0].Code; code == messages.CodeResultTooLarge || code == messages.CodeSolverFailed {
		return fmt.Sprintf("it was rejected for a reason outside its input (%s)", code)
	}
	return ""
}
