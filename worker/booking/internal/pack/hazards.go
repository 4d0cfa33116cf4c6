package pack

import (
	"fmt"
	"strings"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver"
)

// reaches knows how far apart dangerous goods must be. It learns that from the checker, so that the rules stand in one place.
type reaches struct {
	// rules and classes number the different rules of locations, and lists of classes.
	rules, classes map[string]int
	known          map[[3]int]int
}

func newReaches() *reaches {
	return &reaches{map[string]int{}, map[string]int{}, map[[3]int]int{}}
}

func number(numbers map[string]int, name string) int {
	if _, known := numbers[name]; !known {
		numbers[name] = len(numbers) + 1
	}
	return numbers[name]
}

func (r *reaches) rulesOf(job *messages.Job) int {
	return number(r.rules, fmt.Sprint(job.Location.Deck, job.Rules.Segregation))
}

// hazardOf is 0 for a harmless container.
func (r *reaches) hazardOf(c *messages.Container) int {
	if len(c.IMDG) == 0 {
		return 0
	}
	return number(r.classes, strings.Join(c.IMDG, "\x00"))
}

// between is the least difference of two stacks' indexes that the containers need: 0 if they mix.
func (r *reaches) between(h *hold, a, b *piece) int {
	key := [3]int{h.rules, a.hazard, b.hazard}
	reach, known := r.known[key]
	if !known {
		for reach < messages.MaxStacks && tooClose(h.job, a.IMDG, b.IMDG, reach) {
			reach++
		}
		r.known[key] = reach
	}
	return reach
}

// tooClose has the checker judge two containers of these classes, so many stacks apart, in an empty location.
func tooClose(like *messages.Job, a, b []string, apart int) bool {
	job := messages.Job{
		Rotation: []string{"port"}, Location: messages.Location{Deck: like.Location.Deck},
		Rules: messages.Rules{Segregation: like.Rules.Segregation},
	}
	for row := range apart + 1 {
		job.Location.Stacks = append(job.Location.Stacks,
			messages.Stack{Row: row, MaxWeightKg: 2, MaxHeightM: 2, Cells: []messages.Cell{{Tier: 0}, {Tier: 1}}})
	}
	for i, classes := range [][]string{a, b} {
		job.Containers = append(job.Containers,
			messages.Container{ID: fmt.Sprint(i), LengthFt: 40, HeightM: 1, WeightKg: 1, POD: "port", IMDG: classes})
	}
	placements := []messages.Placement{
		{Container: "0", Position: messages.Position{Slot: messages.SlotFull}},
		{Container: "1", Position: messages.Position{Row: apart, Tier: count(apart == 0), Slot: messages.SlotFull}},
	}
	return len(solver.Check(job, placements, nil).Faults) > 0
}
