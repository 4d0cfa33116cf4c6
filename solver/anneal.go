package solver

import (
	"math"
	"slices"

	"github.com/slotplan/slotplan/solver/internal/improve"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// The kinds of annealing run. Loading does best cool and strict. Saving does best where the plan melts and hazards
// may mix at first, so that they find new stacks. Whether weights should be lax too depends on the job, so runs
// take turns.
var (
	loadAny   = improve.Goal{Load: true, Heat: 15, Firmness: 2000, LaxStacks: true}
	loadAll   = []improve.Goal{loadAny, {Load: true, Heat: 30, Firmness: 30}}
	saveAll   = []improve.Goal{{Heat: 80, Firmness: 30, LaxStacks: true}, {Heat: 80, Firmness: 30}}
	savePatch = improve.Goal{Heat: 60, Firmness: 100, LaxStacks: true}
	// mendDraft keeps a draft's penalty, and easeDraft gives up a little of it.
	mendDraft = improve.Goal{Heat: 15, Firmness: 2000, LaxStacks: true, Hold: true}
	easeDraft = improve.Goal{Heat: 10, Firmness: 10_000}
)

// anneal runs from a draft for some steps, and keeps what it finds if that is better.
func (s *search) anneal(draft *model.Stowage, goal improve.Goal, steps int64) {
	goal.Steps = min(steps, s.clock.Budget()-s.clock.Steps())
	goal.Enough = model.Rank{Ashore: s.rank.Ashore, Penalty: s.floor.Penalty}
	if goal.Load {
		goal.Enough.Ashore = s.floor.Ashore
	}
	s.annealer.Run(s.best, draft, goal)
	s.rerank()
}

// repair tries to make a valid plan of a draft, which has less ashore than the best, or else a lower penalty.
func (s *search) repair(draft *model.Stowage, loads bool, turn int64) {
	if loads {
		s.anneal(draft, loadAny, turn)
		return
	}
	before := s.rank
	if s.anneal(draft, mendDraft, max(turn, patchSteps*int64(len(s.best.Problem.Free)))); s.rank == before {
		s.anneal(draft, easeDraft, turn)
	}
}

// Steps for each box: meltSteps let a melted plan set about as well as it was, and patchSteps do for a few stacks.
const (
	meltSteps  = 1500
	patchSteps = 300
)

// canMelt reports whether a turn is long enough for a run over the whole location.
func (s *search) canMelt(turn int64) bool { return turn >= meltSteps*int64(len(s.best.Problem.Free)) }

// patch anneals one small set of stacks after another, for some steps or while that is wanted.
func (s *search) patch(goal improve.Goal, steps int64, wanted func() bool) {
	p := s.best.Problem
	for until := s.clock.Steps() + steps; wanted() && s.clock.Steps() < until && s.clock.Spend(1); s.patches++ {
		goal.Focus = 2 + s.patches%4
		s.anneal(s.best, goal, min(steps, patchSteps*int64(1+goal.Focus*len(p.Free)/len(p.Stacks))))
	}
}

// mend tries to fill the gaps under fixed boxes, one stack at a time, and freezes the stacks where it cannot.
func (s *search) mend() {
	p := s.best.Problem
	broken := func() (stacks []int) {
		for stack := range p.Stacks {
			if !p.Stacks[stack].Frozen && !p.Score(stack, &s.best.Columns[stack]).Valid() {
				stacks = append(stacks, stack)
			}
		}
		return stacks
	}
	goal := improve.Goal{Load: true, Heat: 30, Firmness: 100, LaxStacks: true, Enough: model.Rank{Ashore: math.MaxInt32}}
	goal.Steps = min(s.clock.Budget()/4/int64(s.rank.Broken), 5000*int64(len(p.Free)))
	for _, stack := range broken() {
		if !s.clock.Spend(int64(len(p.Boxes) * len(p.Stacks) / 4)) {
			break
		}
		s.best.Problem = p.Freeze(slices.DeleteFunc(broken(), func(other int) bool { return other == stack }))
		improve.New(s.best.Problem, s.clock).Run(s.best, s.best, goal)
	}
	s.best.Problem = p
	s.best.TopUp()
	if left := broken(); len(left) > 0 && !s.clock.Stopped() {
		s.best.Problem, s.unfrozen = p.Freeze(left), s.bounder
	}
	s.count()
}
