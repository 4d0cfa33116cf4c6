package solver_test

import (
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver"
	"github.com/slotplan/slotplan/solver/internal/jobgen"
	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/rules"
)

// Beyond the reach of brute force, a false proof or bound shows when a rival plan beats it.
func TestNoRivalPlanRefutesAProofOrBound(t *testing.T) {
	var proved atomic.Int64
	jobs := eachSeed(t, 200, jobgen.Modest, func(r trial) {
		solution := r.solve(messages.MethodBest, 15)
		rank := r.mustBeSound(solution).rank
		if solution.Optimal {
			proved.Add(1)
		}
		if rank.Broken > 0 {
			return
		}
		for name, rival := range map[string][]messages.Placement{"other prices": r.solveAtOtherPrices(), "a random walk": r.walkFrom(solution)} {
			found := judge(&r.job, rival)
			if !found.allowed {
				r.failf("%s led to an invalid plan: %v", name, found.Faults)
			}
			refutesBound := found.rank.Broken == 0 && found.rank.Ashore <= rank.Ashore && found.rank.Penalty < solution.LowerBound
			if refutesBound || solution.Optimal && found.rank.Less(rank) {
				r.failf("%+v is optimal %t with the bound %d, but %s led to %+v: %v", rank, solution.Optimal, solution.LowerBound, name, found.rank, rival)
			}
		}
	})
	t.Logf("%d of %d jobs were proved", proved.Load(), jobs)
}

// solveAtOtherPrices sends the search another way to a plan that is valid for the same job.
func (r trial) solveAtOtherPrices() []messages.Placement {
	prices := r.job.Prices()
	for _, price := range []*int{&prices.Port, &prices.Stack, &prices.Reefer, &prices.Inversion} {
		*price = min(*price+1, messages.MaxPrice)
	}
	r.job = r.job.Clone()
	r.job.Penalties = prices.Penalties()
	slices.Reverse(r.job.Containers)
	return r.solve(messages.MethodBest, 5).Placements
}

// walkFrom is a local search that believes no bound. It swaps containers, and moves one or two to the top of a stack,
// wherever the plan stays valid and gets little worse, and returns the best plan that it saw.
func (r trial) walkFrom(start solver.Solution) []messages.Placement {
	random, p := rand.New(rand.NewPCG(r.seed, 2)), rules.Compile(&r.job)
	now := stowageOf(&r.job, p, start.Placements)
	best, next, bestRank := now, now.Clone(), now.Rank()
	for step := 0; step < 4000 && len(p.Free) > 0; step++ {
		next.Adopt(now.Columns)
		for range 1 + random.IntN(2) {
			shake(next, random)
		}
		if !tablesAllow(next) {
			continue
		}
		rank, tolerated := next.Rank(), bestRank
		if rank.Less(bestRank) {
			best, bestRank = next.Clone(), rank
		}
		if tolerated.Penalty += 1 + random.Int64N(80); rank.Less(tolerated) {
			now = next.Clone()
		}
	}
	return rules.Placements(&r.job, best)
}

func shake(w *model.Stowage, random *rand.Rand) {
	p := w.Problem
	a, b := p.Free[random.IntN(len(p.Free))], p.Free[random.IntN(len(p.Free))]
	move := func(box model.BoxID, to model.Spot) {
		if w.At[box].Aboard() {
			w.Lift(box)
		}
		if to.Aboard() {
			w.Put(box, to)
		}
	}
	if here, there := w.At[a], w.At[b]; a != b && p.Boxes[a].Long == p.Boxes[b].Long && random.IntN(2) == 0 {
		move(a, model.Ashore)
		move(b, here)
		move(a, there)
	} else if to := w.Next(a, random.IntN(len(p.Stacks)), random.IntN(2)); to.Aboard() {
		move(a, to)
	}
}
