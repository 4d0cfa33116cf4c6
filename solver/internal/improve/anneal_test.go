package improve

import (
	"testing"
	"time"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/construct"
	"github.com/slotplan/slotplan/solver/internal/jobgen"
	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/rules"
)

func prepare(t *testing.T, job messages.Job) (*Annealer, *model.Stowage) {
	t.Helper()
	p := rules.Compile(&job)
	return New(p, model.NewClock(t.Context(), 1<<60, 1<<60, time.Time{})), construct.Build(p)
}

// A hot, lax run ends in a state that breaks rules, and in which every running sum has been changed many times.
func TestRunningSumsEqualAFreshCount(t *testing.T) {
	broken := 0
	for seed := uint64(1); seed <= 300; seed++ {
		a, w := prepare(t, jobgen.Medium(seed))
		if len(a.cargo) == 0 {
			continue
		}
		a.Run(w, w, Goal{Steps: 3000, Heat: 400, Firmness: 1, LaxStacks: true, Focus: int(seed % 3), Enough: model.Rank{Ashore: -1}})
		state, columns := w.Clone(), make([]model.Column, len(a.stacks))
		for s := range columns {
			columns[s] = a.stacks[s].column
		}
		state.Adopt(columns)
		running := [...]int64{a.rank.Ashore, a.rank.Penalty, a.clashes, a.overhangs, int64(a.invalid)}
		if !a.valid() {
			broken++
		}
		a.start(state)
		if fresh := [...]int64{a.rank.Ashore, a.rank.Penalty, a.clashes, a.overhangs, int64(a.invalid)}; running != fresh {
			t.Fatalf("seed %d: ashore, penalty, clashes, overhangs and invalid stacks run to %v, and count %v", seed, running, fresh)
		}
	}
	if broken < 10 {
		t.Errorf("only %d runs ended in a breach, so the counts of breaches are hardly tested", broken)
	}
}

// Going home is the one move that names a stack without drawing it from those in focus.
func TestAPatchChangesOnlyItsStacks(t *testing.T) {
	a, w := prepare(t, jobgen.Largest("replan", 1))
	for range 50 {
		before := w.Clone()
		a.Run(w, w, Goal{Steps: 5000, Heat: 60, Firmness: 100, Focus: 2})
		changed := 0
		for s := range a.stacks {
			if a.stacks[s].column != before.Columns[s] {
				changed++
			}
		}
		if changed > 2 {
			t.Fatalf("a run on 2 stacks changed %d", changed)
		}
	}
}

func TestARunAllocatesNothing(t *testing.T) {
	job, _ := jobgen.FullDeck(jobgen.Tight, 1)
	a, w := prepare(t, job)
	if n := testing.AllocsPerRun(5, func() { a.Run(w, w, Goal{Steps: 50_000, Heat: 80, Firmness: 30}) }); n > 0 {
		t.Errorf("a run allocates %v times", n)
	}
}
