package pack

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver"
)

func randomContainer(random *rand.Rand, id int) messages.Container {
	return messages.Container{
		ID: fmt.Sprint(id), LengthFt: []int{20, 20, 40, 40, 45}[random.IntN(5)], HeightM: []messages.Metres{2.591, 2.591, 2.896}[random.IntN(3)],
		WeightKg: messages.Kilograms(2000 + random.IntN(28_000)), POD: []string{"A", "B"}[random.IntN(2)],
		Reefer: random.IntN(5) == 0, TopOnly: random.IntN(15) == 0,
	}
}

func randomStack(random *rand.Rand, row int) messages.Stack {
	stack := messages.Stack{Row: row, MaxWeightKg: 70_000, MaxHeightM: 10.8}
	if random.IntN(3) == 0 {
		stack.MaxWeight20Kg = new(messages.Kilograms(40_000))
	}
	plugs := [][]messages.Slot{nil, {messages.SlotFore}, {messages.SlotAft}, {messages.SlotFore, messages.SlotAft}}
	for tier := range 4 {
		cell := messages.Cell{Tier: tier, Plugs: plugs[random.IntN(4)], Blocked: random.IntN(20) == 0}
		if random.IntN(3) == 0 {
			cell.Fits = []messages.Fit{messages.Fit45}
		}
		stack.Cells = append(stack.Cells, cell)
	}
	if random.IntN(4) == 0 {
		stack.Cells[0] = messages.Cell{Slots: []messages.Slot{messages.SlotAft}}
	}
	return stack
}

// cheapestSlot has the checker try the job's last container in every slot.
func cheapestSlot(job messages.Job, plan messages.Plan, ashore []string) (penalty int64, fits bool) {
	last := job.Containers[len(job.Containers)-1]
	for _, stack := range job.Location.Stacks {
		for _, cell := range stack.Cells {
			for _, slot := range []messages.Slot{messages.SlotFore, messages.SlotAft, messages.SlotFull} {
				added := messages.Placement{Container: last.ID, Position: messages.Position{Row: stack.Row, Tier: cell.Tier, Slot: slot}}
				verdict := solver.Check(job, append(slices.Clone(plan.Placements), added), ashore)
				if more := verdict.Penalty.Total - plan.Penalty.Total; len(verdict.Faults) == 0 && (!fits || more < penalty) {
					penalty, fits = more, true
				}
			}
		}
	}
	return penalty, fits
}

// An estimate that is too low costs a trial. One that is too high could cost the best offer.
func TestOnTopAgreesWithTheChecker(t *testing.T) {
	const jobs = 2000
	fitting, wrong := 0, 0
	for seed := range uint64(jobs) {
		random := rand.New(rand.NewPCG(seed, 0))
		job := messages.Job{Call: "c", Rotation: []string{"A", "B"}, Options: messages.Options{Method: messages.MethodFuzzy}}
		job.Location = messages.Location{ID: "l", Stacks: []messages.Stack{randomStack(random, 0), randomStack(random, 1)}}
		for id := range random.IntN(9) {
			job.Containers = append(job.Containers, randomContainer(random, id))
		}
		job, err := job.Normalized()
		if err != nil {
			t.Fatal(err)
		}
		solution, err := solver.Solve(t.Context(), job, solver.Options{})
		if err != nil {
			t.Fatal(err)
		}
		var ashore []string
		for _, r := range solution.RolledOut {
			ashore = append(ashore, r.Container)
		}
		late := randomContainer(random, 99)
		got, gotFits := NewSite(&job, solution.Placements).OnTop([]messages.Container{late})
		job.Containers = append(job.Containers, late)
		want, fits := cheapestSlot(job, solution.Plan, ashore)
		if fits && (!gotFits || got > want) {
			t.Errorf("seed %d: estimated %d (fits: %t), and the checker finds a slot at %d", seed, got, gotFits, want)
		}
		fitting, wrong = fitting+count(fits), wrong+count(gotFits != fits || fits && got != want)
	}
	if fitting < jobs/3 || wrong > jobs/50 {
		t.Errorf("%d of %d containers fit, and %d estimates are wrong", fitting, jobs, wrong)
	}
}
