package rules

import (
	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// deckRule: a container that is restricted to one side of the hatch covers stays on that side.
var deckRule = rule{
	check: checkDeck, compile: compileDeck,
	reason: messages.ReasonStow, bars: barDeck,
}

func onDeck(job *messages.Job) bool { return job.Location.Deck == messages.DeckOn }

func allowedOnDeck(job *messages.Job, b *box) bool {
	return b.Stow == "" || onDeck(job) == (b.Stow == messages.StowOnDeck)
}

func wrongDeck(b *box) string {
	if b.Stow == messages.StowOnDeck {
		return "may go on deck only, and this location is under deck"
	}
	return "may go under deck only, and this location is on deck"
}

func checkDeck(w *stow, v *Verdict) {
	for _, b := range w.aboard {
		if !allowedOnDeck(w.job, b) {
			v.faultBox(messages.ReasonStow, b, "%s", wrongDeck(b))
		}
	}
}

func barDeck(q *quay, b *box) string {
	if allowedOnDeck(q.job, b) {
		return ""
	}
	return "it " + wrongDeck(b) + "; try another location"
}

func compileDeck(c *compiler) {
	c.eachFree(func(b *box, _ *model.Box, takes []model.Slots) {
		if !allowedOnDeck(c.job, b) {
			clear(takes)
		}
	})
}
