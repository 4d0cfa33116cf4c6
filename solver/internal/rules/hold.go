package rules

import "github.com/slotplan/slotplan/messages"

// holdRule: a container on hold stays ashore. [Compile] leaves it out of those to load.
var holdRule = rule{check: checkHolds, reason: messages.ReasonHeld, bars: barHeld}

func checkHolds(w *stow, v *Verdict) {
	for _, b := range w.aboard {
		if b.Hold {
			v.faultBox(messages.ReasonHeld, b, "is on hold, and must stay ashore")
		}
	}
}

func barHeld(_ *quay, b *box) string {
	if b.Hold {
		return "on hold; lift the hold to load it"
	}
	return ""
}
