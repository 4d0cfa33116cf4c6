package solver

import (
	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/construct"
	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/rules"
)

// Explanation tells how the fuzzy construction reached its plan. Its moves, made in order, give that plan, which
// method best may go on to improve.
type Explanation struct {
	Steps []Step `json:"steps,omitzero"`
}

// Step is one decision of the construction.
type Step struct {
	// Action is one of:
	//   - keep: containers start where the plan before had them
	//   - fill: a half-empty cell, or a gap under other containers, is filled
	//   - allot: the stacks to use are chosen, and how high
	//   - stow: a container goes to the stack that won, a 20' with its mate; with a cause, it goes in although it
	//     passes that limit, and swaps follow
	//   - yield: no stack's next slot takes the container, or it is a lone 20' that would shut longer ones out, so
	//     those after it go first
	//   - displace: it takes the place of others, which go elsewhere or ashore
	//   - patch: in a replan, this one move is better than the method's own repairs
	//   - swap: containers aboard change places
	//   - roll_out: containers go ashore, for a dearer one or to mend their stack
	Action string `json:"action"`
	// Cause is what made the step necessary, if anything: gap, half_cell, plugs, slots, height, weight, room,
	// priority, port (to gather one), order (within a stack) or penalty.
	Cause string `json:"cause,omitempty"`
	// Container is the one whose turn it was, if any.
	Container string `json:"container,omitempty"`
	// Eligible are the stacks that could take it.
	Eligible []EligibleStack `json:"eligible,omitzero"`
	// Allotted are the stacks chosen by an allot step.
	Allotted []AllottedStack `json:"allotted,omitzero"`
	// Moves have no From for a container that comes aboard, and no To for one that goes ashore.
	Moves []messages.Move `json:"moves,omitzero"`
}

// EligibleStack is the fuzzy system's view of one stack. Its inputs and score are in thousandths.
type EligibleStack struct {
	Row int `json:"row"`
	// Height, Weight, Port and Ports are the paper's He, We, Pe and Ne. Port is above 0 for an overstow.
	Height int `json:"height"`
	Weight int `json:"weight"`
	Port   int `json:"port"`
	Ports  int `json:"ports"`
	// Yard is the wait for the container beneath, as a share of the range of the job's yard times.
	Yard int `json:"yard,omitempty"`
	// Score is the stack goodness level.
	Score int  `json:"score"`
	Won   bool `json:"won,omitempty"`
	// Passed is why a stack lost: allotment (it is outside it), room (it would leave too little for the containers to
	// come), overstow, segregation (it would close more room to other hazards), base (the winner builds up to a slot
	// that another container waits for), empty (the winner is partly filled), plugs (it would waste one) or score
	// (lower, or equal and further to starboard).
	Passed string `json:"passed,omitempty"`
}

// AllottedStack is a stack to be filled up to and including a tier.
type AllottedStack struct {
	Row  int `json:"row"`
	Tier int `json:"tier"`
}

// firstPlan runs the fuzzy construction, and explains it if asked.
func firstPlan(job *messages.Job, p *model.Problem, explain bool) (*model.Stowage, *Explanation) {
	if !explain {
		return construct.Build(p), nil
	}
	stowage, steps := construct.Explain(p)
	e, explanation := explainer{job, p}, &Explanation{}
	for _, step := range steps {
		explanation.Steps = append(explanation.Steps, e.step(step))
	}
	return stowage, explanation
}

// explainer puts the construction's steps in the job's own names.
type explainer struct {
	job *messages.Job
	p   *model.Problem
}

func (e explainer) step(from construct.Step) Step {
	step := Step{Action: string(from.Action), Cause: string(from.Cause)}
	if from.Box != model.None {
		step.Container = e.job.Containers[from.Box].ID
	}
	for _, c := range from.Candidates {
		step.Eligible = append(step.Eligible, EligibleStack{
			Row: e.job.Location.Stacks[c.Stack].Row, Height: c.Height, Weight: c.Weight, Port: c.Port, Ports: c.Ports,
			Yard: c.Yard, Score: c.Goodness, Won: c.Passed == "", Passed: string(c.Passed),
		})
	}
	for s, levels := range from.Levels {
		if levels > 0 {
			step.Allotted = append(step.Allotted, AllottedStack{Row: e.job.Location.Stacks[s].Row, Tier: int(e.p.Stacks[s].Tier[levels-1])})
		}
	}
	for _, m := range from.Moves {
		step.Moves = append(step.Moves, messages.Move{Container: e.job.Containers[m.Box].ID, From: e.position(m.Box, m.From), To: e.position(m.Box, m.To)})
	}
	return step
}

func (e explainer) position(b model.BoxID, at model.Spot) *messages.Position {
	if !at.Aboard() {
		return nil
	}
	return new(rules.Position(e.job, e.p, b, at))
}
