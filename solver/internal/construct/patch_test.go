package construct

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/rules"
)

// standing is a job whose containers are planned where the construction puts them.
func standing(job messages.Job) (messages.Job, *model.Stowage) {
	p := rules.Compile(&job)
	w, next := Build(p), job.Clone()
	for _, b := range p.Free {
		if next.Containers[b].Planned = nil; w.At[b].Aboard() {
			next.Containers[b].Planned = new(rules.Position(&job, p, b, w.At[b]))
		}
	}
	return next, w
}

// lateChanges each alter the container at an index.
var lateChanges = []struct {
	name  string
	apply func(job *messages.Job, i int)
}{
	{"cancel", func(job *messages.Job, i int) { job.Containers = slices.Delete(job.Containers, i, i+1) }},
	{"reweigh", func(job *messages.Job, i int) { job.Containers[i].WeightKg += 12_000 }},
	{"add", func(job *messages.Job, i int) {
		twin := job.Containers[i]
		twin.ID, twin.Planned = "late", nil
		job.Containers = append(job.Containers, twin)
	}},
}

// simplestPatch is the best rank that one step gives the standing plan: none, or any box put in any empty slot.
func simplestPatch(p *model.Problem, mended int) (best model.Rank, found bool) {
	w := model.NewStowage(p)
	for _, b := range p.Free {
		if home := p.Boxes[b].Home; home.Aboard() {
			w.Put(b, home)
		}
	}
	weigh := func() {
		for s := range w.Columns {
			if !w.Score(s).Valid() && !w.Bare(s) {
				return
			}
		}
		if rank := w.Rank(); rank.Broken <= mended && (!found || rank.Less(best)) {
			best, found = rank, true
		}
	}
	if weigh(); found {
		// A plan that is still valid needs no step but the loading of a newcomer.
		p = &model.Problem{Free: slices.DeleteFunc(slices.Clone(p.Free), func(b model.BoxID) bool { return w.At[b].Aboard() })}
	}
	for _, b := range p.Free {
		eachPlace(w, b, weigh)
	}
	return best, found
}

// eachPlace puts a box ashore, in each empty slot that takes it, and back again.
func eachPlace(w *model.Stowage, b model.BoxID, visit func()) {
	if from := w.At[b]; from.Aboard() {
		w.Lift(b)
		defer w.Put(b, from)
	}
	visit()
	for s := range w.Columns {
		for side := range 2 {
			if at := w.Next(b, s, side); at.Aboard() && (!w.Problem.Boxes[b].Long || w.Columns[s][at.Level] == emptyCell) && !w.Clashes(b, at) {
				w.Put(b, at)
				visit()
				w.Lift(b)
			}
		}
	}
}

func mustBeatThePatch(t *testing.T, job messages.Job, seed uint64) {
	t.Helper()
	before, w := standing(job)
	aboard := slices.DeleteFunc(slices.Clone(w.Problem.Free), func(b model.BoxID) bool { return !w.At[b].Aboard() })
	if len(aboard) < 2 {
		return
	}
	random := rand.New(rand.NewPCG(seed, 1))
	for _, change := range lateChanges {
		after := before.Clone()
		change.apply(&after, int(aboard[random.IntN(len(aboard))]))
		p := rules.Compile(&after)
		replan := Build(p)
		if fault := brokenPromise(replan); fault != "" {
			t.Errorf("%s, %s: %s", job.ID, change.name, fault)
		}
		if patch, found := simplestPatch(p, w.Rank().Broken); found && patch.Less(replan.Rank()) {
			t.Errorf("%s, %s: the replan ranks %+v, and the simplest patch %+v", job.ID, change.name, replan.Rank(), patch)
		}
	}
}

func TestReplansNeverRankBelowTheSimplestPatch(t *testing.T) {
	seed := uint64(0)
	eachRandomJob(func(job messages.Job) {
		seed++
		mustBeatThePatch(t, job, seed)
	})
}

func TestAnUnchangedJobComesBackUnchanged(t *testing.T) {
	eachRandomJob(func(job messages.Job) {
		again, w := standing(job)
		p := rules.Compile(&again)
		replan := Build(p)
		w.Problem = p
		// A replan cannot tell a roll-out from a newcomer, so it may yet find room for one, or mend a bare stack.
		before, after := w.Rank(), replan.Rank()
		if !slices.Equal(replan.At, w.At) && after.Broken >= before.Broken && after.Ashore >= before.Ashore {
			t.Errorf("%s: the plan of rank %+v became one of %+v", job.ID, before, after)
		}
	})
}
