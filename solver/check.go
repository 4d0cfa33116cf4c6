package solver

import (
	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/rules"
)

// Verdict is what [Check] finds in a plan.
type Verdict struct {
	// Faults are the rules that it breaks. A plan with none is valid.
	Faults []messages.Problem
	// Warnings are what no plan could mend, such as two fixed containers that are too close.
	Warnings []messages.Problem
	Penalty  messages.Penalty
	// AshoreCost is the cost of what it leaves ashore. Plans are ranked by this first, then by penalty.
	AshoreCost int
}

// Check judges anyone's plan for a normalized job by every rule. ashore lists the ids that the plan rolls out.
// It shares no code with the search, and every plan that [Solve] returns has passed it.
func Check(job messages.Job, placements []messages.Placement, ashore []string) Verdict {
	found := rules.Check(&job, placements, ashore)
	verdict := Verdict{Warnings: found.Warnings, Penalty: found.Penalty, AshoreCost: found.AshoreCost}
	for _, fault := range found.Faults {
		verdict.Faults = append(verdict.Faults, fault.Problem)
	}
	return verdict
}
