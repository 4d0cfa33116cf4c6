package rules

import (
	"slices"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// fitRule: a 45' or pallet-wide container is in a cell that has room for it.
var fitRule = rule{
	check:    checkFits,
	refusals: []refusal{{messages.ReasonFit, refuseFit}},
	compile:  compileFits,
}

var fitNames = map[messages.Fit]string{messages.Fit45: "a 45'", messages.FitPalletWide: "a pallet-wide container"}

// lackedFit is what a container needs and the cell lacks, if anything.
func lackedFit(b *box, c *cell) messages.Fit {
	switch {
	case b.LengthFt == 45 && !slices.Contains(c.Fits, messages.Fit45):
		return messages.Fit45
	case b.IsPalletWide() && !slices.Contains(c.Fits, messages.FitPalletWide):
		return messages.FitPalletWide
	}
	return ""
}

func (w *stow) fitLackedEverywhere(b *box) (lacked messages.Fit) {
	for i := range w.stacks {
		for level := range w.stacks[i].cells {
			if lacked = lackedFit(b, &w.stacks[i].cells[level]); lacked == "" {
				return ""
			}
		}
	}
	return lacked
}

func checkFits(w *stow, v *Verdict) {
	for _, b := range w.aboard {
		if fit := lackedFit(b, b.cell()); fit != "" {
			v.faultBox(messages.ReasonFit, b, "is in a cell that does not fit %s", fitNames[fit])
		}
	}
}

func refuseFit(_ *stow, o opening) func() string {
	if fit := lackedFit(o.box, o.cell()); fit != "" {
		return words("the cells that fit %s are taken or out of reach: row %d has room, but not of that kind", fitNames[fit], o.stack.Row)
	}
	return nil
}

func compileFits(c *compiler) {
	c.eachFree(func(b *box, _ *model.Box, takes []model.Slots) {
		if b.LengthFt != 45 && !b.IsPalletWide() {
			return
		}
		for s := range takes {
			takes[s] &= c.stacks[s].cellsWhere(func(cell *cell) bool { return lackedFit(b, cell) == "" })
		}
	})
}
