package solver_test

import (
	"flag"
	"runtime"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver"
)

var (
	seedFactor = flag.Float64("seeds", 1, "run this many times the usual number of seeded jobs")
	firstSeed  = flag.Uint64("first-seed", 1, "the seed of the first job")
	onlySeed   = flag.Uint64("seed", 0, "run the job of this seed alone, and print it if it fails")
)

// eachSeed tests the jobs of many seeds on all processors, and returns how many. It gives up after a few failures.
func eachSeed(t *testing.T, usual int, generate func(seed uint64) messages.Job, test func(trial)) int {
	t.Helper()
	first, count := *firstSeed, uint64(float64(usual)**seedFactor)
	if *onlySeed != 0 {
		first, count = *onlySeed, 1
	}
	var next, failures atomic.Uint64
	var wg sync.WaitGroup
	for range runtime.GOMAXPROCS(0) {
		wg.Go(func() {
			for n := next.Add(1); n <= count && failures.Load() < 5; n = next.Add(1) {
				seed := first + n - 1
				trial{t, seed, generate(seed), &failures}.run(test)
			}
		})
	}
	wg.Wait()
	return int(count)
}

// trial is one seeded job under test.
type trial struct {
	t        *testing.T
	seed     uint64
	job      messages.Job
	failures *atomic.Uint64
}

// abandoned unwinds a trial that has failed. Trials are not subtests, since thousands would bury the verbose output.
type abandoned struct{}

func (r trial) run(test func(trial)) {
	defer func() {
		if cause := recover(); cause != nil && cause != (abandoned{}) {
			r.report("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	test(r)
}

// failf fails the test, and ends this trial.
func (r trial) failf(format string, args ...any) {
	r.t.Helper()
	r.report(format, args...)
	panic(abandoned{})
}

func (r trial) report(format string, args ...any) {
	r.t.Helper()
	r.failures.Add(1)
	r.t.Errorf("%s (rerun with -run %s -seed %d): "+format, append([]any{r.job.ID, r.t.Name(), r.seed}, args...)...)
	if *onlySeed != 0 {
		text, _ := messages.Encode(r.job, messages.JSON)
		r.t.Logf("%s", text)
	}
}

// solve spends the whole budget of a time limit, however long that takes, so that no test depends on the clock.
func (r trial) solve(method messages.Method, limitMS int) solver.Solution {
	r.t.Helper()
	job := r.job
	job.Options = messages.Options{Method: method, TimeLimitMS: limitMS}
	solution, err := solver.Solve(r.t.Context(), job, wholeBudget)
	if err != nil {
		r.failf("method %s: %v", method, err)
	}
	return solution
}

var wholeBudget = solver.Options{StopAfter: new(int64(1) << 62)}

// ashoreOf lists the job's containers that have no placement.
func ashoreOf(job *messages.Job, placements []messages.Placement) (ashore []string) {
	placed := make(map[string]bool, len(placements))
	for _, p := range placements {
		placed[p.Container] = true
	}
	for i := range job.Containers {
		if id := job.Containers[i].ID; !placed[id] {
			ashore = append(ashore, id)
		}
	}
	return ashore
}
