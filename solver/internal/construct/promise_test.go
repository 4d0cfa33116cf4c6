package construct

import (
	"fmt"
	"slices"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/jobgen"
	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/rules"
)

const randomJobs = 300

// eachRandomJob visits small and medium jobs with every mix of rules, and some full decks.
func eachRandomJob(visit func(job messages.Job)) {
	for seed := range uint64(randomJobs) {
		visit(jobgen.Small(seed))
		if seed%2 == 0 {
			visit(jobgen.Medium(seed))
		}
		if seed%50 == 0 {
			job, _ := jobgen.FullDeck(jobgen.Tight, seed)
			visit(job)
		}
	}
}

// brokenPromise says how a stowage falls short of what Build promises, if it does.
func brokenPromise(w *model.Stowage) string {
	held := model.NewStowage(w.Problem)
	if held.Adopt(w.Columns); !slices.Equal(held.At, w.At) {
		return "the boxes' spots differ from the columns"
	}
	for s := range w.Columns {
		if !w.Score(s).Valid() && !w.Bare(s) {
			return fmt.Sprintf("stack %d is neither valid nor bare: %+v", s, w.Score(s))
		}
		for b, at := range w.Columns[s].Boxes(s) {
			if w.At[b] != at || !w.Problem.Takes(b, s).Has(int(at.Level), int(at.Side)) {
				return fmt.Sprintf("box %d is aboard twice, or in a slot that does not take it", b)
			}
			if w.Clashes(b, at) {
				return fmt.Sprintf("box %d clashes", b)
			}
		}
	}
	if held.TopUp(); !slices.Equal(held.At, w.At) {
		return "a box ashore fits on top of a stack"
	}
	return ""
}

func TestBuildKeepsItsPromise(t *testing.T) {
	check := func(job messages.Job) {
		if fault := brokenPromise(Build(rules.Compile(&job))); fault != "" {
			t.Errorf("%s: %s", job.ID, fault)
		}
	}
	eachRandomJob(check)
	for _, mix := range jobgen.Mixes {
		check(jobgen.Largest(mix, 1))
	}
}

func TestStepsLeadToThePlan(t *testing.T) {
	eachRandomJob(func(job messages.Job) {
		p := rules.Compile(&job)
		w, steps := Explain(p)
		if !slices.Equal(w.At, Build(p).At) {
			t.Fatalf("%s: explaining changes the plan", job.ID)
		}
		at := model.NewStowage(p).At
		for i, step := range steps {
			for _, m := range step.Moves {
				if at[m.Box] != m.From {
					t.Fatalf("%s: step %d moves box %d from %v, but it is at %v", job.ID, i, m.Box, m.From, at[m.Box])
				}
				at[m.Box] = m.To
			}
			for _, c := range step.Candidates {
				if won := c.Stack == int(at[step.Box].Stack); won != (c.Passed == "") {
					t.Fatalf("%s: step %d puts its box at %v, and says of a stack %+v", job.ID, i, at[step.Box], c)
				}
			}
		}
		if !slices.Equal(at, w.At) {
			t.Fatalf("%s: the steps end at %v, and the plan is %v", job.ID, at, w.At)
		}
	})
}

func TestNoCheaperBoxHoldsASlotThatADearerOneFits(t *testing.T) {
	eachRandomJob(func(job messages.Job) {
		p := rules.Compile(&job)
		w := Build(p)
		for _, dear := range p.Free {
			for _, cheap := range p.Free {
				at := w.At[cheap]
				if w.At[dear].Aboard() || !at.Aboard() || p.Boxes[cheap].Ashore >= p.Boxes[dear].Ashore || p.Boxes[cheap].Long != p.Boxes[dear].Long {
					continue
				}
				w.Lift(cheap)
				w.Put(dear, at)
				if w.Score(int(at.Stack)).Valid() && !w.Clashes(dear, at) {
					t.Errorf("%s: box %d is ashore, and fits in place of the cheaper box %d", job.ID, dear, cheap)
					return
				}
				w.Lift(dear)
				w.Put(cheap, at)
			}
		}
	})
}

func BenchmarkLargestJob(b *testing.B) {
	for _, mix := range jobgen.Mixes {
		b.Run(string(mix), func(b *testing.B) {
			job := jobgen.Largest(mix, 1)
			p := rules.Compile(&job)
			for b.Loop() {
				Build(p)
			}
		})
	}
}
