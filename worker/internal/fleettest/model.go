package fleettest

import (
	"maps"

	"github.com/slotplan/slotplan/messages"
)

// cargo is all of a container that a workload varies.
type cargo struct {
	length       int
	weight       messages.Kilograms
	pod          string
	reefer, hold bool
}

// loadList is the plain model of a location. It is nil before the first job.
type loadList map[string]cargo

func cargoOf(c messages.Container) cargo {
	return cargo{c.LengthFt, c.WeightKg, c.POD, c.Reefer, c.Hold}
}

func listOf(job *messages.Job) loadList {
	if job == nil {
		return nil
	}
	list := loadList{}
	for _, c := range job.Containers {
		list[c.ID] = cargoOf(c)
	}
	return list
}

// apply takes one input by itself, and reports whether it is accepted. It knows what a Workload sends, and no more.
func (l loadList) apply(kind messages.Kind, body []byte) (loadList, bool) {
	if kind == messages.KindJob {
		job, err := messages.DecodeJob(body)
		if err != nil {
			return l, false
		}
		return listOf(&job), true
	}
	change, err := messages.DecodeChange(body)
	if err != nil || l == nil {
		return l, false
	}
	next := maps.Clone(l)
	for _, id := range change.Cancel {
		delete(next, id)
	}
	for _, c := range change.Add {
		if there, ok := next[c.ID]; ok && there != cargoOf(c) {
			return l, false
		}
		next[c.ID] = cargoOf(c)
	}
	for _, amendment := range change.Amend {
		c, ok := next[amendment.ID]
		if !ok {
			return l, false
		}
		if amendment.WeightKg != nil {
			c.weight = *amendment.WeightKg
		}
		if amendment.Hold != nil {
			c.hold = *amendment.Hold
		}
		next[amendment.ID] = c
	}
	return next, true
}
