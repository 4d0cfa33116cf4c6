package solver_test

import (
	"testing"

	"github.com/slotplan/slotplan/solver"
	"github.com/slotplan/slotplan/solver/internal/benchset"
	"github.com/slotplan/slotplan/solver/internal/jobgen"
	"github.com/slotplan/slotplan/solver/internal/model"
)

type quality struct{ atBest, proved, rolledOut int }

// qualityOf solves a set by steps alone, so the counts are the same on any machine.
func qualityOf(t *testing.T, set string, limitMS int) (q quality) {
	t.Helper()
	for _, in := range benchset.Read(t, set) {
		in.Job.Options.TimeLimitMS = limitMS
		plan, err := solver.Solve(t.Context(), in.Job, wholeBudget)
		if err != nil {
			t.Fatalf("%s: %v", in.Job.ID, err)
		}
		rank := model.Rank{Ashore: int64(len(plan.RolledOut)), Penalty: plan.Penalty.Total}
		if in.Best.Less(rank) && plan.Optimal || in.Best.Ashore <= rank.Ashore && in.Best.Penalty < plan.LowerBound {
			t.Errorf("%s: a known plan of %+v refutes %+v, optimal %v, bound %d", in.Job.ID, in.Best, rank, plan.Optimal, plan.LowerBound)
		}
		if !in.Best.Less(rank) {
			q.atBest++
		}
		if plan.Optimal {
			q.proved++
		}
		q.rolledOut += len(plan.RolledOut)
	}
	t.Logf("%s: %+v", set, q)
	return q
}

func TestIndustrialQualityDoesNotFall(t *testing.T) {
	if q := qualityOf(t, "industrial", 1000); q.atBest < 234 || q.proved < 233 || q.rolledOut > 1 {
		t.Errorf("got %+v, want all 234 at best known, 233 proved and 1 rolled out", q)
	}
}

func TestGeneratedQualityAtATenthOfTheBudgetDoesNotFall(t *testing.T) {
	if q := qualityOf(t, "generated", 100); q.atBest < 43 || q.rolledOut > 61 {
		t.Errorf("got %+v, want 43 at best known and no more than the best-known plans' 61 rolled out", q)
	}
}

func TestFullDecksGoAboard(t *testing.T) {
	for seed := range uint64(10) {
		job, _ := jobgen.FullDeck(jobgen.Tight, seed+1)
		plan, err := solver.Solve(t.Context(), job, solver.Options{StopAfter: new(int64(1_000_000))})
		if err != nil || len(plan.RolledOut) > 0 {
			t.Errorf("%s: rolled out %v, error %v", job.ID, plan.RolledOut, err)
		}
	}
}
