package jobgen

import (
	"fmt"
	"math"
	"slices"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/rules"
)

// Limits says how near the limits of [FullDeck] are to its known stow.
type Limits string

const (
	// Uniform limits are the same for every stack, as on a ship: what the heaviest and the highest stack need.
	Uniform Limits = "uniform"
	// Tight limits are each stack's own load and 2% more.
	Tight Limits = "tight"
)

// specialPercent of a full deck's containers are dangerous, 45', pallet-wide, top-only, out of gauge or deck-only.
const specialPercent = 15

// FullDeck makes an on-deck location of 10 stacks by 8 tiers, with 15% special cargo, and a valid stow of all of it.
// That stow fills every cell but those that an overhang takes.
func FullDeck(limits Limits, seed uint64) (messages.Job, []messages.Placement) {
	d := newDraft("deck", seed)
	d.stacks, d.tiers, d.ports = 10, 8, d.between(2, 6)
	d.drawRules()
	d.job.Location.Deck = messages.DeckOn
	for _, row := range rows(d.stacks) {
		d.fillStack(row)
	}
	for special := 0; special*100 < len(d.job.Containers)*specialPercent; {
		// The kind is drawn first, so that those which fit few places are no rarer than the others.
		change := pick(d, d.specials()...)
		for range 40 {
			if d.trySpecial(change) {
				special++
				break
			}
		}
	}
	d.fitLimits(limits)
	stow := d.stow()
	return d.finish(), stow
}

// fillStack adds a full stack of plain containers and reefers, lighter on the whole towards the top.
func (d *draft) fillStack(row int) {
	s := messages.Stack{Row: row, MaxWeightKg: messages.MaxWeight, MaxHeightM: messages.MaxHeight}
	powered, short, roomy := pick(d, 0, 0, 1, 2, 3), pick(d, 0, 0, 1, 2, 3), d.chance(70)
	for level := range d.tiers {
		cell := messages.Cell{Tier: 82 + 2*level}
		if level < powered {
			cell.Plugs = slots{fore, aft}
		}
		if roomy && level >= 3 {
			cell.Fits = []messages.Fit{messages.Fit45, messages.FitPalletWide}
		}
		s.Cells = append(s.Cells, cell)
		length, height, taken := 40, pick(d, standard, highCube), slots{full}
		if level < short {
			length, height, taken = 20, standard, slots{fore, aft}
		}
		for _, slot := range taken {
			d.sketch = append(d.sketch, &messages.Position{Row: row, Tier: cell.Tier, Slot: slot})
			d.job.Containers = append(d.job.Containers, messages.Container{
				ID: fmt.Sprintf("C%d", len(d.sketch)), LengthFt: length, HeightM: height, POD: pick(d, d.job.Rotation...),
				WeightKg: messages.Kilograms(d.between(4000, 30_000-2500*level)), Reefer: level < powered && d.chance(60),
				YardMinutes: new(d.IntN(30)),
			})
		}
	}
	if d.chance(20) {
		s.Forbids = []string{pick(d, "1", "2", "3", "5")}
	}
	d.job.Location.Stacks = append(d.job.Location.Stacks, s)
}

func (d *draft) specials() []func(*messages.Container) {
	type box = *messages.Container
	dangerous := func(c box) { c.IMDG = []string{pick(d, realClasses[:15]...)} }
	return []func(box){
		dangerous, dangerous, dangerous,
		func(c box) { c.IMDG = []string{pick(d, "3", "5.1", "2.3"), pick(d, "6.1", "8")} },
		func(c box) { c.LengthFt, c.HeightM = 45, highCube },
		func(c box) { c.LengthFt, c.HeightM = 45, highCube },
		func(c box) { c.PalletWide = new(true) },
		func(c box) { c.Stow = messages.StowOnDeck },
		func(c box) { c.TopOnly = true },
		func(c box) { c.Over.HeightM = messages.Metres(d.between(2, 12)) / 10 },
		func(c box) { *pick(d, &c.Over.PortM, &c.Over.StarboardM) = 0.3 },
	}
}

// trySpecial changes a plain container, and keeps the change if the stow is still valid.
func (d *draft) trySpecial(change func(*messages.Container)) bool {
	cargo, sketch := d.job.Containers, d.sketch
	i := d.IntN(len(cargo))
	if IsSpecial(&cargo[i]) {
		return false
	}
	d.job.Containers, d.sketch = slices.Clone(cargo), slices.Clone(sketch)
	change(&d.job.Containers[i])
	d.clearOverhang(i)
	if len(rules.Check(&d.job, d.stow(), nil).Faults) > 0 {
		d.job.Containers, d.sketch = cargo, sketch
		return false
	}
	return true
}

// IsSpecial reports whether a container is more than a plain box or a reefer.
func IsSpecial(c *messages.Container) bool {
	return c.IMDG != nil || c.LengthFt == 45 || c.IsPalletWide() || c.Stow != "" || c.TopOnly || c.Over != messages.Over{}
}

// clearOverhang drops the plain container that an over-wide one in the top tier would hit.
func (d *draft) clearOverhang(wide int) {
	over, at, numbers := d.job.Containers[wide].Over, *d.sketch[wide], rows(d.stacks)
	beside := slices.Index(numbers, at.Row) + int(math.Copysign(1, float64(over.StarboardM-over.PortM)))
	if over.PortM == over.StarboardM || beside < 0 || beside >= len(numbers) {
		return
	}
	top := messages.Position{Row: numbers[beside], Tier: 82 + 2*(d.tiers-1), Slot: full}
	i := slices.IndexFunc(d.sketch, func(other *messages.Position) bool { return *other == top })
	if i >= 0 && at.Tier == top.Tier && !IsSpecial(&d.job.Containers[i]) {
		d.job.Containers, d.sketch = slices.Delete(d.job.Containers, i, i+1), slices.Delete(d.sketch, i, i+1)
	}
}

func (d *draft) stow() []messages.Placement {
	stow := make([]messages.Placement, len(d.sketch))
	for i, at := range d.sketch {
		stow[i] = messages.Placement{Container: d.job.Containers[i].ID, Position: *at}
	}
	return stow
}

func (d *draft) fitLimits(limits Limits) {
	stacks := d.job.Location.Stacks
	var most messages.Kilograms
	var highest messages.Metres
	for i := range stacks {
		s, p := &stacks[i], pile{}
		for n, at := range d.sketch {
			if at.Row == s.Row {
				p.add(s, &d.job.Containers[n])
			}
		}
		load, height := p.long+(p.short[0]+p.short[1])/2, max(p.height[0], p.height[1])
		most, highest = max(most, load), max(highest, height)
		s.MaxWeightKg, s.MaxHeightM = load*1.02, height*1.02
		s.MaxWeight20Kg = new(max(p.short[0], p.short[1], 30_000) * 1.02)
	}
	for i := 0; limits == Uniform && i < len(stacks); i++ {
		s := &stacks[i]
		s.MaxWeightKg, s.MaxHeightM, *s.MaxWeight20Kg = most, highest, 90_000
	}
}
