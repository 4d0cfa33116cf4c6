package rules

import (
	"math"
	"strconv"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// weightRule: a stack is within its weight limit. Where it has a limit for each side's 20's, these rest on sockets
// of their own, and only half of their weight counts towards the main limit.
var weightRule = rule{
	check:    checkWeight,
	refusals: []refusal{{messages.ReasonWeight, refuseWeight}},
	compile:  compileWeight,
}

// burden is the weight on a stack, in whole units.
type burden struct {
	long  int64
	short [2]int64
}

func (s *stack) burden() (total burden) {
	for _, b := range s.boxes {
		total.add(b, sidesOf(b.slot)[0])
	}
	return total
}

func (t *burden) add(b *box, side int) {
	if b.long() {
		t.long += b.WeightKg.Units()
	} else {
		t.short[side] += b.WeightKg.Units()
	}
}

// excess is by how much a burden passes the stack's main limit, and its limit for 20's.
func (s *stack) excess(t burden) (main, short int64) {
	shorts := t.short[0] + t.short[1]
	if s.MaxWeight20Kg != nil {
		shorts = (shorts + 1) / 2
		short = max(t.short[0], t.short[1]) - s.MaxWeight20Kg.Units()
	}
	return t.long + shorts - s.MaxWeightKg.Units(), short
}

func checkWeight(w *stow, v *Verdict) {
	for i := range w.stacks {
		s := &w.stacks[i]
		main, short := s.excess(s.burden())
		if main > 0 {
			v.faultStack(messages.ReasonWeight, s, "is %s over its weight limit of %s", kilograms(main), kilograms(s.MaxWeightKg.Units()))
		}
		if short > 0 {
			v.faultStack(messages.ReasonWeight, s, "is %s over its limit of %s for one side's 20's", kilograms(short), kilograms(s.MaxWeight20Kg.Units()))
		}
	}
}

func refuseWeight(_ *stow, o opening) func() string {
	s, side, subject := o.stack, sidesOf(o.slot)[0], "it"
	total := s.burden()
	total.add(o.box, side)
	if main, short := s.excess(total); main <= 0 && short <= 0 && o.mate != nil {
		total.add(o.mate, 1-side)
		subject = "with the lightest 20' ashore to share its cell, it"
	}
	switch main, short := s.excess(total); {
	case main > 0:
		return words("%s would take row %d %s past its weight limit of %s", subject, s.Row, kilograms(main), kilograms(s.MaxWeightKg.Units()))
	case short > 0:
		return words("%s would take row %d %s past its limit of %s for one side's 20's", subject, s.Row, kilograms(short), kilograms(s.MaxWeight20Kg.Units()))
	}
	return nil
}

func compileWeight(c *compiler) {
	c.eachBox(func(b *box, entry *model.Box) { entry.Weight = b.WeightKg.Units() })
	for i := range c.stacks {
		s, entry := &c.stacks[i], &c.p.Stacks[i]
		entry.MaxLoad, entry.ShortShare, entry.MaxShort = 2*s.MaxWeightKg.Units(), 2, math.MaxInt64/4
		if s.MaxWeight20Kg != nil {
			entry.ShortShare, entry.MaxShort = 1, s.MaxWeight20Kg.Units()
		}
		fixed := s.burden()
		room := entry.MaxLoad - 2*fixed.long - entry.ShortShare*(fixed.short[0]+fixed.short[1])
		shortRoom := entry.MaxShort - min(fixed.short[0], fixed.short[1])
		c.eachFree(func(_ *box, b *model.Box, takes []model.Slots) {
			if entry.Load(b) > room || !b.Long && b.Weight > shortRoom {
				takes[i] = 0
			}
		})
	}
}

// kilograms prints a weight that is in whole units.
type kilograms int64

func (k kilograms) String() string {
	return strconv.FormatFloat(float64(k)/messages.UnitsPerKilogram, 'f', -1, 64) + " kg"
}
