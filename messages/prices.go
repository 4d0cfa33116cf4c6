package messages

import (
	"maps"
	"slices"
	"strings"

	"github.com/slotplan/slotplan/messages/internal/spell"
)

// Penalties are the prices that a job sets. An absent one takes its default.
type Penalties struct {
	// Overstow is paid for each container above one that leaves at an earlier port.
	Overstow *int `json:"overstow,omitempty"`
	// Port is paid for each POD present in a stack.
	Port *int `json:"port,omitempty"`
	// Stack is paid for each stack in use.
	Stack *int `json:"stack,omitempty"`
	// Reefer is paid for each side with a plug that is covered by a container that is no reefer.
	Reefer *int `json:"reefer,omitempty"`
	// HalfCell is paid for each two-sided cell that holds one 20' alone.
	HalfCell *int `json:"half_cell,omitempty"`
	// Move is paid for each placed container, not fixed, that is not where it was planned.
	Move *int `json:"move,omitempty"`
	// Inversion is paid for each container over 2,000 kg heavier than what it stands on.
	Inversion *int `json:"inversion,omitempty"`
	// Yard is paid for each minute by which a container takes longer to come than one that stands on it.
	Yard *int `json:"yard,omitempty"`
}

// Prices are a job's [Penalties] with every default filled in.
type Prices struct {
	Overstow, Port, Stack, Reefer, HalfCell, Move, Inversion, Yard int
}

// Prices are what the job's plans pay.
func (j *Job) Prices() Prices {
	or := func(price *int, fallback int) int {
		if price == nil {
			return fallback
		}
		return *price
	}
	inversion := 0
	if j.Location.Deck == DeckOn {
		inversion = 15
	}
	p := j.Penalties
	return Prices{
		Overstow: or(p.Overstow, 100), Port: or(p.Port, 20), Stack: or(p.Stack, 10), Reefer: or(p.Reefer, 5),
		HalfCell: or(p.HalfCell, 50), Move: or(p.Move, 40), Inversion: or(p.Inversion, inversion), Yard: or(p.Yard, 1),
	}
}

// Penalties states every price, as a result's job does.
func (p Prices) Penalties() Penalties {
	return Penalties{
		Overstow: &p.Overstow, Port: &p.Port, Stack: &p.Stack, Reefer: &p.Reefer,
		HalfCell: &p.HalfCell, Move: &p.Move, Inversion: &p.Inversion, Yard: &p.Yard,
	}
}

// Over is these penalties, with those of base where they set none.
func (p Penalties) Over(base Penalties) Penalties {
	fallbacks := base.named()
	for i, price := range p.named() {
		if *price.value == nil {
			*price.value = *fallbacks[i].value
		}
	}
	return p
}

type namedPrice struct {
	name  string
	value **int
}

func (p *Penalties) named() [8]namedPrice {
	return [...]namedPrice{
		{"overstow", &p.Overstow}, {"port", &p.Port}, {"stack", &p.Stack}, {"reefer", &p.Reefer},
		{"half_cell", &p.HalfCell}, {"move", &p.Move}, {"inversion", &p.Inversion}, {"yard", &p.Yard},
	}
}

// PenaltiesOf reads prices by the names that they have in a message. The error is [Problems].
func PenaltiesOf(points map[string]int) (Penalties, error) {
	var p Penalties
	var problems Problems
	var names []string
	for _, price := range p.named() {
		if n, ok := points[price.name]; ok {
			scope{problems: &problems}.between(price.name, n, 0, MaxPrice)
			*price.value = &n
		}
		names = append(names, price.name)
	}
	for _, name := range slices.Sorted(maps.Keys(points)) {
		if !slices.Contains(names, name) {
			problems.add(CodeUnknownField, "", "%s is none of the prices %s", spell.Quote(name), strings.Join(names, ", "))
		}
	}
	return p, problems.orNil()
}
