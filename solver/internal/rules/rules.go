// Package rules holds every rule and price of a stow, one file each.
//
// A rule states itself three times: as a plain check of a finished plan, as the reason why a container cannot take
// an open slot, and as entries in the tables of package model. The checks share no code with the search, so each
// catches the other's mistakes.
package rules

import "github.com/slotplan/slotplan/messages"

// rule is one restriction or price. Any of its parts may be absent.
type rule struct {
	// check reports the faults and the penalty of a plan.
	check func(*stow, *Verdict)
	// refusals say why a container cannot join a plan.
	refusals []refusal
	// compile writes the rule into the tables.
	compile func(*compiler)
}

// refusal is one reason for a roll-out.
type refusal struct {
	reason messages.Reason
	// why tells the planner what keeps the container out of the opening, or is nil where nothing does.
	// The words are put together only for the one opening that is reported.
	why func(*stow, opening) func() string
}

// all lists the rules. Where two refuse equally near misses, the earlier one is given as the reason.
var all = []rule{
	slotRule, deckRule, fitRule, forbidRule, plugRule, segregationRule, overWidthRule, topOnlyRule,
	weightRule, heightRule, supportRule, levelRule, halfCellRule,
	portRule, moveRule, inversionRule, yardRule,
}
