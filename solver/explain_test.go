package solver_test

import (
	"maps"
	"slices"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver"
	"github.com/slotplan/slotplan/solver/internal/jobgen"
)

func TestAnExplanationsMovesGiveThePlan(t *testing.T) {
	eachSeed(t, 200, jobgen.Small, func(r trial) {
		plain := r.solve(messages.MethodFuzzy, 1)
		r.job.Options.Method = messages.MethodFuzzy
		explained, err := solver.Solve(t.Context(), r.job, solver.Options{Explain: true})
		if err != nil || plain.Explanation != nil || !slices.Equal(explained.Placements, plain.Placements) {
			r.failf("explaining gives %v, %v; not explaining gives %v, %v", explained.Placements, err, plain.Placements, plain.Explanation)
		}
		aboard := positionsOf(fixedOf(&r.job))
		for _, step := range explained.Explanation.Steps {
			for _, move := range step.Moves {
				if delete(aboard, move.Container); move.To != nil {
					aboard[move.Container] = *move.To
				}
			}
			for _, stack := range step.Eligible {
				if stack.Won != (stack.Row == aboard[step.Container].Row) {
					r.failf("%s went to %v, and the step says %+v", step.Container, aboard[step.Container], stack)
				}
			}
		}
		if !maps.Equal(aboard, positionsOf(plain.Placements)) {
			r.failf("the steps end at %v, and the plan is %v", aboard, plain.Placements)
		}
	})
}

func positionsOf(placements []messages.Placement) map[string]messages.Position {
	positions := map[string]messages.Position{}
	for _, p := range placements {
		positions[p.Container] = p.Position
	}
	return positions
}
