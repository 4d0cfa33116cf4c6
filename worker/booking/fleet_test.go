package booking_test

import (
	"context"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/booking"
	"github.com/slotplan/slotplan/worker/planner"
)

var rotation = []string{"NEAR", "MID", "FAR"}

// bay is a location of so many stacks and tiers, with no limit that plain cargo would meet.
func bay(id string, stacks, tiers int, containers ...messages.Container) messages.Job {
	job := messages.Job{
		Call: "call", Rotation: rotation, Location: messages.Location{ID: id}, Containers: containers,
		Options: messages.Options{TimeLimitMS: 10_000},
	}
	for row := range stacks {
		stack := messages.Stack{Row: row, MaxWeightKg: 30_000 * messages.Kilograms(tiers), MaxHeightM: 3 * messages.Metres(tiers)}
		for tier := range tiers {
			stack.Cells = append(stack.Cells, messages.Cell{Tier: tier + 1})
		}
		job.Location.Stacks = append(job.Location.Stacks, stack)
	}
	return job
}

// shared gives the location a share. A weight of 0 is no limit.
func shared(job messages.Job, weight messages.Kilograms, pods ...string) messages.Job {
	if job.Location.Share = (&messages.Share{PODs: pods}); weight > 0 {
		job.Location.Share.MaxWeightKg = &weight
	}
	return job
}

// powered gives the lowest cells plugs.
func powered(job messages.Job) messages.Job {
	for i := range job.Location.Stacks {
		job.Location.Stacks[i].Cells[0].Plugs = []messages.Slot{messages.SlotAft}
	}
	return job
}

type trait func(*messages.Container)

func box(id, pod string, traits ...trait) messages.Container {
	c := messages.Container{ID: id, LengthFt: 40, HeightM: 2.591, WeightKg: 10_000, POD: pod}
	for _, set := range traits {
		set(&c)
	}
	return c
}

func short(c *messages.Container)  { c.LengthFt = 20 }
func reefer(c *messages.Container) { c.Reefer = true }
func tall(c *messages.Container)   { c.HeightM = 2.896 }
func urgent(c *messages.Container) { c.Priority = 100 }
func held(c *messages.Container)   { c.Hold = true }

func weighing(kg messages.Kilograms) trait { return func(c *messages.Container) { c.WeightKg = kg } }
func class(name string) trait              { return func(c *messages.Container) { c.IMDG = []string{name} } }

func boxes(prefix string, n int, pod string, traits ...trait) (containers []messages.Container) {
	for i := range n {
		containers = append(containers, box(fmt.Sprint(prefix, i), pod, traits...))
	}
	return containers
}

// fleet answers inputs as a worker does, with no server.
type fleet struct {
	*testing.T
	results map[string]messages.Result
}

func newFleet(t *testing.T, jobs ...messages.Job) *fleet {
	t.Helper()
	f := &fleet{t, map[string]messages.Result{}}
	for _, job := range jobs {
		if result := f.answer(job.Location.ID, messages.KindJob, job); result.Status == messages.StatusRejected {
			t.Fatal(result.Problems)
		}
	}
	return f
}

func (f *fleet) clone() *fleet { return &fleet{f.T, maps.Clone(f.results)} }

func (f *fleet) answer(location string, kind messages.Kind, input any) messages.Result {
	f.Helper()
	result := f.tryOut(location, kind, input)
	f.results[location] = result
	return result
}

func (f *fleet) tryOut(location string, kind messages.Kind, input any) messages.Result {
	f.Helper()
	body, err := messages.Encode(input, messages.JSON)
	if err != nil {
		f.Fatal(err)
	}
	last, key := f.results[location], messages.Key{Call: "call", Location: location}
	outcome, err := planner.Next(f.Context(), key, &last, []planner.Input{{Kind: kind, Body: body}}, planner.Options{})
	if err != nil {
		f.Fatal(err)
	}
	return outcome.Result
}

func (f *fleet) send(_ context.Context, key messages.Key, change messages.Change) (messages.Result, error) {
	return f.answer(key.Location, messages.KindChange, change), nil
}

func (f *fleet) call() *booking.Call { return booking.NewCall(slices.Collect(maps.Values(f.results))) }

func (f *fleet) offer(containers ...messages.Container) messages.Answer {
	f.Helper()
	answer, err := f.call().Answer(f.Context(), messages.Question{Offer: containers})
	if err != nil {
		f.Fatal(err)
	}
	return answer
}

// census lists the locations that have each container on their load list, and those that give it a slot.
func (f *fleet) census() (listed, planned map[string][]string) {
	listed, planned = map[string][]string{}, map[string][]string{}
	for _, location := range slices.Sorted(maps.Keys(f.results)) {
		for _, c := range f.results[location].Job.Containers {
			listed[c.ID] = append(listed[c.ID], location)
		}
		for _, p := range f.results[location].Placements {
			planned[p.Container] = append(planned[p.Container], location)
		}
	}
	return listed, planned
}

// checkShares holds each location's containers that are aboard, and were not before, against its share.
func (f *fleet) checkShares(before map[string][]string) {
	f.Helper()
	_, planned := f.census()
	for location, result := range f.results {
		share, weight, gained := result.Job.Location.Share, messages.Kilograms(0), false
		for _, c := range result.Job.Containers {
			if slices.Contains(planned[c.ID], location) {
				weight += c.WeightKg
				isNew := !slices.Contains(before[c.ID], location)
				if gained = gained || isNew; isNew && !slices.Contains(share.PODs, c.POD) {
					f.Errorf("%s got %s for %s", location, c.ID, c.POD)
				}
			}
		}
		if gained && share.MaxWeightKg != nil && weight > *share.MaxWeightKg {
			f.Errorf("%s has %.f kg, and a share of %.f", location, weight, *share.MaxWeightKg)
		}
	}
}

func randomBox(random *rand.Rand, id string) messages.Container {
	c := box(id, rotation[random.IntN(len(rotation))], weighing(messages.Kilograms(3000+random.IntN(27_000))))
	for _, set := range []trait{short, short, reefer, tall, tall, class("3"), class("5.1"), urgent} {
		if random.IntN(7) == 0 {
			set(&c)
		}
	}
	return c
}

// randomBay is small enough for every solve to end in a proof, and so at once.
func randomBay(random *rand.Rand, id string, mostContainers int) messages.Job {
	job := bay(id, 1+random.IntN(3), 1+random.IntN(3))
	for i := range job.Location.Stacks {
		job.Location.Stacks[i].MaxHeightM *= 0.92
		job.Location.Stacks[i].MaxWeightKg *= 0.75
	}
	if random.IntN(2) == 0 {
		job = powered(job)
	}
	job.Rules.WholeCells = random.IntN(5) == 0
	for i := range random.IntN(mostContainers + 1) {
		job.Containers = append(job.Containers, randomBox(random, fmt.Sprint(id, "-", i)))
	}
	first := random.IntN(len(rotation))
	return shared(job, messages.Kilograms(40_000*random.IntN(4)), rotation[first:first+1+random.IntN(len(rotation)-first)]...)
}

func randomFleet(t *testing.T, random *rand.Rand, mostContainers int) *fleet {
	var jobs []messages.Job
	for i := range 5 {
		jobs = append(jobs, randomBay(random, fmt.Sprint("bay", i), mostContainers))
	}
	return newFleet(t, jobs...)
}
