package solver

import (
	"math"
	"slices"

	"github.com/slotplan/slotplan/solver/internal/bound"
	"github.com/slotplan/slotplan/solver/internal/improve"
	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/pattern"
)

// stepsPerMS turns a job's time limit into its budget.
const stepsPerMS = 8_000

var K = &improve.K
var Trace func(string, *search)

// search improves a plan and raises the bounds beneath it, in turns of growing length, until they meet.
type search struct {
	best *model.Stowage
	rank model.Rank
	// floor is a cost ashore that no plan goes below, and a penalty that none does with no more ashore than the best.
	floor model.Rank

	clock    *model.Clock
	bounder  *bound.Bounder
	annealer *improve.Annealer
	// catalog is nil until it is needed, and stays so where it would be too large.
	catalog *pattern.Catalog
	// catalogSteps is what the last try to build it was allowed, and detailed whether the finer one has been tried.
	catalogSteps int64
	detailed     bool
	runs         int
	// loading asks for less ashore, and saving for a lower penalty.
	loading, saving inquiry
}

func newSearch(first *model.Stowage, clock *model.Clock) *search {
	s := &search{best: first, clock: clock}
	s.restart()
	return s
}

// restart forgets what was known of another problem.
func (s *search) restart() {
	s.bounder, s.rank = bound.New(s.best.Problem), s.best.Rank()
	s.floor = model.Rank{Penalty: s.bounder.Penalty(s.rank.Ashore)}
	if s.rank.Ashore > 0 {
		s.floor.Ashore = s.bounder.Ashore()
	}
}

// rerank follows a change of the best plan.
func (s *search) rerank() {
	before := s.rank
	if s.rank = s.best.Rank(); s.rank.Ashore < before.Ashore {
		s.floor.Penalty = max(s.floor.Penalty, s.bounder.Penalty(s.rank.Ashore))
	}
}

func (s *search) allAboard() bool { return s.rank.Ashore <= s.floor.Ashore }
func (s *search) cheapest() bool  { return s.rank.Penalty <= s.floor.Penalty }
func (s *search) proved() bool    { return s.rank.Broken == 0 && s.allAboard() && s.cheapest() }
func (s *search) done() bool      { return s.proved() || s.clock.Stopped() }

func (s *search) lowerBound() int64 { return min(s.floor.Penalty, s.rank.Penalty) }

// firstTurn is the length of the first turn, in steps.
const firstTurn = 2000

func (s *search) run() {
	if s.rank.Broken > 0 {
		s.mend()
	}
	if s.done() {
		return
	}
	s.annealer = improve.New(s.best.Problem, s.clock)
	for turn := int64(firstTurn); !s.proved() && s.clock.Spend(1); {
		if s.load(turn) {
			continue
		}
		if !s.cheapest() {
			s.inquire(&s.saving, bound.Question{Ashore: s.rank.Ashore, Cutoff: s.rank.Penalty}, turn)
		}
		if !s.cheapest() {
			steps := turn
			if s.loadingFirst() {
				steps /= int64(K[26])
			}
			goal := improve.Goal{Steps: min(steps, s.clock.Budget()-s.clock.Steps()), Heat: int64(K[10]), Slack: int64(K[19])}
			if s.runs++; s.runs%K[27] == 0 {
				goal.Heat, goal.Slack = int64(K[28]), int64(K[29])
			}
			s.anneal(s.best, goal)
		}
		for !s.cheapest() && !s.loadingFirst() && s.clock.Steps() > s.clock.Budget()*int64(K[20])/100 && s.clock.Spend(1) {
			n := K[21] + int(s.clock.Steps()%3) - 1
			per := int64(n * len(s.best.Problem.Free) / len(s.best.Problem.Stacks))
			s.anneal(s.best, improve.Goal{Steps: per * 10 * int64(K[22]), Heat: int64(K[23]), Slack: int64(K[25]), Focus: n})
		}
		turn = min(turn*4, max(firstTurn, s.clock.Budget()/int64(K[16])))
	}
	s.best.TopUp()
	s.rerank()
}

// load tries to leave less ashore, or to prove that it cannot be done, and reports whether it got any further.
func (s *search) load(turn int64) bool {
	gap := s.rank.Ashore - s.floor.Ashore
	if s.loadingFirst() {
		s.anneal(s.best, improve.Goal{Load: true, Steps: turn * int64(K[17]) / 100, Heat: int64(K[14]), Slack: int64(K[24])})
	}
	if !s.allAboard() {
		target := s.rank.Ashore - 1
		if s.loading.duds == 0 {
			target = (s.floor.Ashore + target) / 2
		}
		s.inquire(&s.loading, bound.Question{Ashore: target, Cutoff: 1, AnyPenalty: true}, turn)
	}
	return s.rank.Ashore-s.floor.Ashore < gap
}

func (s *search) loadingFirst() bool {
	return !s.allAboard() && s.clock.Steps() < s.clock.Budget()*int64(K[30])/100
}

func (s *search) anneal(draft *model.Stowage, goal improve.Goal) {
	goal.Enough = model.Rank{Ashore: s.rank.Ashore, Penalty: s.floor.Penalty}
	if goal.Load {
		goal.Enough.Ashore = s.floor.Ashore
	}
	s.annealer.Run(s.best, draft, goal)
	s.rerank()
	if Trace != nil {
		Trace(map[bool]string{true: "load", false: "anneal"}[goal.Load], s)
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
	steps := min(s.clock.Budget()/4/int64(s.rank.Broken), 5000*int64(len(p.Free)))
	for _, stack := range broken() {
		s.best.Problem = p.Freeze(slices.DeleteFunc(broken(), func(other int) bool { return other == stack }))
		goal := improve.Goal{Load: true, Steps: steps, Heat: int64(K[14]), Slack: 100, Enough: model.Rank{Ashore: math.MaxInt32}}
		improve.New(s.best.Problem, s.clock).Run(s.best, s.best, goal)
	}
	s.best.Problem = p
	if !s.clock.Stopped() {
		s.best.Problem = p.Freeze(broken())
	}
	s.best.TopUp()
	s.restart()
}
