package pattern

import (
	"math/bits"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// Trait is something that a path has a whole number of, and that can be given a price.
type Trait uint16

// The traits that every catalog has. The functions of this file give the others. Trait 0 pads a fill's list, and
// its price is always 0.
const (
	// Exists is had once by every path.
	Exists Trait = iota + 1
	// Opens is had by a path that puts something into an empty stack.
	Opens
	firstCell
	firstPOD   = firstCell + 2*model.MaxLevels
	firstSet   = firstPOD + messages.MaxPorts
	firstClass = firstSet + 1<<maxCountedPODs
)

// CellTrait is had by a path that puts a long box, or any 20', at a level.
func CellTrait(level int, long bool) Trait {
	if long {
		return firstCell + Trait(2*level+1)
	}
	return firstCell + Trait(2*level)
}

// PODTrait is had by a path that brings a port which the stack's fixed boxes lack.
func PODTrait(pod int) Trait { return firstPOD + Trait(pod) }

// setTrait is had by a path whose stack holds exactly these of the free boxes' ports.
func (c *Catalog) setTrait(pods uint64) Trait {
	trait := firstSet
	for i, rest := 0, c.pods; rest != 0; i, rest = i+1, rest&(rest-1) {
		if pods&rest&-rest != 0 {
			trait += 1 << i
		}
	}
	return trait
}

// SetTraits lists the traits for the sets of ports, where paths have them.
func (c *Catalog) SetTraits() (traits []Trait) {
	for set := 1; c.CountsPODs && set < 1<<bits.OnesCount64(c.pods); set++ {
		traits = append(traits, firstSet+Trait(set))
	}
	return traits
}

// ClassTrait is had once for each box of a class.
func ClassTrait(class int) Trait { return firstClass + Trait(class) }

// MixTrait is had by a path that holds the mix with this index in [Catalog.Mixes].
func (c *Catalog) MixTrait(mix int) Trait { return firstClass + Trait(len(c.Classes)+mix) }

// Traits is the length of a list of prices by trait.
func (c *Catalog) Traits() int { return int(c.MixTrait(len(c.Mixes))) }
