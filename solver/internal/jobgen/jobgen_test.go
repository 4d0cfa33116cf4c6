package jobgen_test

import (
	"reflect"
	"slices"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/jobgen"
	"github.com/slotplan/slotplan/solver/internal/rules"
)

func TestASeedGivesOneJob(t *testing.T) {
	for seed := range uint64(50) {
		if !reflect.DeepEqual(jobgen.Medium(seed), jobgen.Medium(seed)) || reflect.DeepEqual(jobgen.Small(seed).Containers, jobgen.Small(seed+1).Containers) {
			t.Fatalf("seed %d does not decide its job", seed)
		}
	}
}

func TestLargestJobsAreAtTheLimits(t *testing.T) {
	for _, mix := range jobgen.Mixes {
		data, err := messages.Encode(jobgen.Largest(mix, 1), messages.JSON)
		if err != nil {
			t.Fatal(err)
		}
		job, err := messages.DecodeJob(data)
		if err != nil {
			t.Fatalf("%s: %v", mix, err)
		}
		stacks := job.Location.Stacks
		got := []int{len(stacks), len(stacks[0].Cells), len(job.Containers), len(job.Rotation)}
		if want := []int{messages.MaxStacks, messages.MaxTiers, messages.MaxContainers, messages.MaxPorts}; !slices.Equal(got, want) {
			t.Errorf("%s: stacks, tiers, containers and ports are %v; want %v", mix, got, want)
		}
	}
}

func TestAFullDeckHasAValidStow(t *testing.T) {
	for seed := range uint64(40) {
		job, stow := jobgen.FullDeck([]jobgen.Limits{jobgen.Uniform, jobgen.Tight}[seed%2], seed)
		if faults := rules.Check(&job, stow, nil).Faults; len(faults) > 0 {
			t.Errorf("seed %d: %v", seed, faults)
		}
		special := 0
		for i := range job.Containers {
			if jobgen.IsSpecial(&job.Containers[i]) {
				special++
			}
		}
		if percent := 100 * special / len(job.Containers); percent < 15 || percent > 16 || len(stow) < 76 {
			t.Errorf("seed %d: %d of %d containers are special", seed, special, len(job.Containers))
		}
	}
}
