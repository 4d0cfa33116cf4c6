package rules_test

import (
	"testing"

	"github.com/slotplan/slotplan/solver/internal/jobgen"
	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/rules"
)

// BenchmarkLargestJob measures the work around a search, which no deadline can cut short.
func BenchmarkLargestJob(b *testing.B) {
	for _, mix := range jobgen.Mixes {
		job := jobgen.Largest(mix, 1)
		stowage := model.NewStowage(rules.Compile(&job))
		stowage.TopUp()
		b.Run(string(mix)+"/compile", func(b *testing.B) {
			for b.Loop() {
				rules.Compile(&job)
			}
		})
		b.Run(string(mix)+"/explain-and-check", func(b *testing.B) {
			for b.Loop() {
				var ashore []string
				for _, out := range rules.RollOuts(&job, stowage) {
					ashore = append(ashore, out.Container)
				}
				rules.Check(&job, rules.Placements(&job, stowage), ashore)
			}
		})
	}
}
