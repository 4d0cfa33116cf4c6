package solver_test

import (
	"runtime"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver"
	"github.com/slotplan/slotplan/solver/internal/jobgen"
)

// BenchmarkLargestJob solves the largest job allowed, within the default time limit.
func BenchmarkLargestJob(b *testing.B) {
	for _, mix := range jobgen.Mixes {
		for _, method := range []messages.Method{messages.MethodFuzzy, messages.MethodBest} {
			b.Run(string(mix)+"/"+string(method), func(b *testing.B) {
				job := jobgen.Largest(mix, 1)
				job.Options.Method = method
				b.ReportAllocs()
				var solution solver.Solution
				for b.Loop() {
					solution = solveInTime(b, job)
				}
				var memory runtime.MemStats
				runtime.ReadMemStats(&memory)
				b.ReportMetric(float64(memory.HeapSys)/1e6, "peak-heap-MB")
				b.ReportMetric(float64(len(solution.RolledOut)), "ashore")
				b.ReportMetric(float64(solution.Penalty.Total), "penalty")
			})
		}
	}
}

// BenchmarkFullDeck solves a new full on-deck location with special cargo at each turn, within the default time
// limit. Each has a stow that leaves nothing ashore. Give the number of locations as -benchtime 100x.
func BenchmarkFullDeck(b *testing.B) {
	for _, limits := range []jobgen.Limits{jobgen.Uniform, jobgen.Tight} {
		b.Run(string(limits), func(b *testing.B) {
			var missed []uint64
			for seed := *firstSeed; b.Loop(); seed++ {
				b.StopTimer()
				job, _ := jobgen.FullDeck(limits, seed)
				b.StartTimer()
				if solveInTime(b, job).PlanStatus != messages.StatusPlanned {
					missed = append(missed, seed)
				}
			}
			b.ReportMetric(100-100*float64(len(missed))/float64(b.N), "%all-aboard")
			b.Logf("seeds with roll-outs: %v", missed)
		})
	}
}

func solveInTime(b *testing.B, job messages.Job) solver.Solution {
	b.Helper()
	solution, err := solver.Solve(b.Context(), job, solver.Options{})
	if err != nil {
		b.Fatalf("%s: %v", job.ID, err)
	}
	return solution
}
