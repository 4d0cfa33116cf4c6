package benchmark

import (
	"errors"
	"slices"

	"github.com/slotplan/slotplan/messages"
)

// ErrNoStow marks an instance that came with no stow.
var ErrNoStow = errors.New("the instance has no stored stow")

// ReadStow returns the stow that came with an industrial instance, lowest tier first, and the containers that it
// leaves out. It is for testing checkers: some of these stows break the rules.
func ReadStow(data []byte) (placements []messages.Placement, ashore []string, err error) {
	f := split(data)
	job, err := f.job(Call)
	if err != nil {
		return nil, nil, err
	}
	if len(f.sections[stowAft]) == 0 {
		return nil, nil, ErrNoStow
	}
	n, _ := f.counts()
	placements = slices.Concat(f.side(stowFore, messages.SlotFore, n, job), f.side(stowAft, messages.SlotAft, n, job))
	if len(f.problems) > 0 {
		return nil, nil, f.problems
	}
	slices.SortStableFunc(placements, func(a, b messages.Placement) int { return a.Tier - b.Tier })
	// A long container is written on both sides.
	seen, placed := map[messages.Placement]bool{}, map[string]bool{}
	placements = slices.DeleteFunc(placements, func(p messages.Placement) bool {
		again := seen[p]
		seen[p], placed[p.Container] = true, true
		return again
	})
	for _, c := range job.Containers {
		if !placed[c.ID] {
			ashore = append(ashore, c.ID)
		}
	}
	return placements, ashore, nil
}

func (f *file) side(section string, slot messages.Slot, n counts, job messages.Job) []messages.Placement {
	var placements []messages.Placement
	for fromTop, row := range f.table(section, n.tiers, n.stacks) {
		for column := range row.words {
			number := f.whole(row, column, "container", -1, len(job.Containers))
			if number <= 0 {
				continue
			}
			c, at := job.Containers[number-1], messages.Position{Row: column + 1, Tier: n.tiers - fromTop, Slot: slot}
			if c.LengthFt > 20 {
				at.Slot = messages.SlotFull
			}
			placements = append(placements, messages.Placement{Container: c.ID, Position: at})
		}
	}
	return placements
}
