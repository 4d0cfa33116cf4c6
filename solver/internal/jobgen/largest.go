package jobgen

import "github.com/slotplan/slotplan/messages"

// Mix names a kind of cargo for [Largest].
type Mix string

// Mixes lists them all.
var Mixes = []Mix{"plain", "overfull", "heavy", "dangerous", "replan", "special", "everything"}

var mixTraits = map[Mix]trait{
	"plain":      twenties | reefers,
	"overfull":   reefers | mixedHeights | priorities,
	"heavy":      twenties | wholeCells | tightWeight | tightHeight | twentyLimits,
	"dangerous":  twenties | onDeck | dangerousGoods | ownSegregation | forbiddenClasses,
	"replan":     twenties | reefers | fixedBelow | planned,
	"special":    twenties | onDeck | outsize | topOnly | overWidth | yardTimes,
	"everything": allTraits &^ fixedCarelessly,
}

// Largest makes a job with the most stacks, tiers, ports and containers that a job may have.
func Largest(mix Mix, seed uint64) messages.Job {
	d := newDraft("largest-"+string(mix), seed)
	d.size = size{messages.MaxStacks, messages.MaxTiers, messages.MaxPorts, messages.MaxContainers, messages.MaxContainers}
	d.traits, d.cargoMix, d.stacksMix = mixTraits[mix], varied, varied
	d.compose()
	switch mix {
	case "heavy":
		for i := range d.job.Location.Stacks {
			d.job.Location.Stacks[i].MaxWeightKg = 150_000
		}
	case "dangerous":
		for i := range d.job.Containers {
			d.job.Containers[i].IMDG = []string{pick(d, d.classes...), pick(d, d.classes...)}
		}
	}
	return d.finish()
}
