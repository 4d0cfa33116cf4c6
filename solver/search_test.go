package solver_test

import (
	"context"
	"testing"
	"time"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver"
	"github.com/slotplan/slotplan/solver/internal/jobgen"
)

// Two alike 20's on sides of unequal height are no long container, and need not stand level.
func TestAPairOnUnevenSidesIsNotRuledOut(t *testing.T) {
	job, err := messages.DecodeJob([]byte(`{"call": "C", "rotation": ["P"], "location": {"id": "L", "stacks": [
		{"row": 1, "max_weight_kg": 90000, "max_height_m": 9, "cells": [{"tier": 2}, {"tier": 4}]},
		{"row": 2, "max_weight_kg": 90000, "max_height_m": 9, "cells": [{"tier": 2}]}]},
		"containers": [
		{"id": "low", "iso_type": "22G1", "weight_kg": 9000, "pod": "P", "fixed": {"row": 1, "tier": 2, "slot": "fore"}},
		{"id": "high", "iso_type": "25G1", "weight_kg": 9000, "pod": "P", "fixed": {"row": 1, "tier": 2, "slot": "aft"}},
		{"id": "A", "iso_type": "22G1", "weight_kg": 9000, "pod": "P", "planned": {"row": 2, "tier": 2, "slot": "fore"}},
		{"id": "B", "iso_type": "22G1", "weight_kg": 9000, "pod": "P", "planned": {"row": 2, "tier": 2, "slot": "aft"}}],
		"penalties": {"stack": 1000}}`))
	if err != nil {
		t.Fatal(err)
	}
	plan, err := solver.Solve(t.Context(), job, wholeBudget)
	if want := int64(1000 + 20 + 2*40); err != nil || plan.Penalty.Total != want || !plan.Optimal {
		t.Errorf("got a penalty of %d, optimal %v, error %v; want %d, proved", plan.Penalty.Total, plan.Optimal, err, want)
	}
}

// Whatever the budget leaves over at its end, the search ends, within it.
func TestEveryBudgetEnds(t *testing.T) {
	job, _ := jobgen.FullDeck(jobgen.Tight, 2)
	var before int64
	for job.Options.TimeLimitMS = 1; job.Options.TimeLimitMS <= 40; job.Options.TimeLimitMS++ {
		plan, err := solver.Solve(t.Context(), job, wholeBudget)
		if err != nil || plan.Solver.Stopped != messages.StoppedBudget || plan.Solver.Steps <= before/2 {
			t.Fatalf("%d ms: %+v after %d steps for one less, error %v", job.Options.TimeLimitMS, plan.Solver, before, err)
		}
		before = plan.Solver.Steps
	}
}

// BenchmarkCancel measures from the end of a context to the checked plan, on the largest job.
func BenchmarkCancel(b *testing.B) {
	job := jobgen.Largest("everything", 1)
	var total, worst time.Duration
	for i := 0; b.Loop(); i++ {
		ctx, cancel := context.WithTimeout(b.Context(), time.Duration(50+i%10*20)*time.Millisecond)
		if _, err := solver.Solve(ctx, job, solver.Options{}); err != nil {
			b.Fatal(err)
		}
		deadline, _ := ctx.Deadline()
		total, worst = total+time.Since(deadline), max(worst, time.Since(deadline))
		cancel()
	}
	b.ReportMetric(total.Seconds()*1000/float64(b.N), "mean-ms-late")
	b.ReportMetric(worst.Seconds()*1000, "worst-ms-late")
}
