package rules

import (
	"strings"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// forbidRule: no container is in a stack that bars one of its hazard classes. A class bars all its divisions.
var forbidRule = rule{
	check:    checkForbidden,
	refusals: []refusal{{messages.ReasonForbidden, refuseForbidden}},
	compile:  compileForbidden,
}

// barredClass is a class of the container that the stack bars, if any.
func barredClass(b *box, s *stack) string {
	for _, class := range b.IMDG {
		for _, barred := range s.Forbids {
			if strings.HasPrefix(class, barred) {
				return class
			}
		}
	}
	return ""
}

func checkForbidden(w *stow, v *Verdict) {
	for _, b := range w.aboard {
		if class := barredClass(b, b.stack); class != "" {
			v.faultBox(messages.ReasonForbidden, b, "is of class %s, which its stack bars", class)
		}
	}
}

func refuseForbidden(_ *stow, o opening) func() string {
	if class := barredClass(o.box, o.stack); class != "" {
		return words("row %d has room, but bars class %s; try another location", o.stack.Row, class)
	}
	return nil
}

func compileForbidden(c *compiler) {
	c.eachFree(func(b *box, _ *model.Box, takes []model.Slots) {
		for s := 0; len(b.IMDG) > 0 && s < len(takes); s++ {
			if barredClass(b, &c.stacks[s]) != "" {
				takes[s] = 0
			}
		}
	})
}
