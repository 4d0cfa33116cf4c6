package pack

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/slotplan/slotplan/messages"
)

// Ashore is the plan of a container that has none.
const Ashore = -1

var (
	// stages is how often the search cools, and tries how many exchanges it tries in each for one container.
	stages, tries = 40, 20
	// firstHeat is the most by which an exchange may raise the cost at first. It falls to nothing.
	firstHeat int64 = 6 * parts
	// The price of a tonne of excess starts low, so that the search can cross a limit to get somewhere better, and
	// rises by a fifth at each stage until staying ashore is cheaper.
	firstExcessPrice int64 = 2 * parts
)

// Share gives each container the index of a plan, or [Ashore]. It seeks the least cost ashore and then the least
// penalty, within each location's share, by simulated annealing over stacks. The same input gives the same answer.
func Share(ctx context.Context, plans []Plan, containers []messages.Container) ([]int, error) {
	a := &annealer{ship: newShip(plans, containers), random: rand.NewPCG(1, 1), excessPrice: firstExcessPrice}
	a.start()
	// A small load list can afford a longer look.
	steps := tries * max(len(a.pieces), min(1000, 20*len(a.pieces)))
	for stage := range stages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		a.heat = firstHeat * int64(stages-1-stage) / int64(stages)
		a.run(steps)
		a.excessPrice += a.excessPrice / 5
	}
	shares := make([]int, len(a.pieces))
	for i, p := range a.pieces {
		if shares[i] = Ashore; p.in.hold != nil {
			shares[i] = p.in.hold.number
		}
	}
	return shares, nil
}

type annealer struct {
	*ship
	random            *rand.PCG
	heat, excessPrice int64
	trial             exchange
}

// below is a random number from 0 to n-1.
func (a *annealer) below(n int) int { return int((a.random.Uint64() >> 32) * uint64(n) >> 32) }

func (a *annealer) price(c change) int64 { return c.cost + c.excess*a.excessPrice/1000 }

// start puts the pieces, the hardest first and 20's two at a time, each where it costs least.
func (a *annealer) start() {
	queue := slices.Clone(a.pieces)
	slices.SortStableFunc(queue, func(p, q *piece) int {
		return cmp.Or(
			cmp.Compare(count(q.reefer), count(p.reefer)), cmp.Compare(p.halves, q.halves), cmp.Compare(q.port, p.port),
			cmp.Compare(q.height, p.height), cmp.Compare(q.weight, p.weight),
		)
	})
	for len(queue) > 0 {
		n := 1
		if len(queue) > 1 && queue[0].short && queue[1].short && queue[0].port == queue[1].port && queue[0].hazard*queue[1].hazard == 0 {
			n = 2
		}
		if !a.insert(queue[:n]) {
			a.ashore.pieces = append(a.ashore.pieces, queue[:n]...)
		}
		queue = queue[n:]
	}
}

func (a *annealer) insert(pieces []*piece) bool {
	e := &a.trial
	e.out = [2][]*piece{append(e.out[0][:0], pieces...), e.out[1][:0]}
	var best *bin
	var least int64
	for _, b := range pieces[0].choices {
		e.bins = [2]*bin{a.ashore, b}
		if c, ok := a.weigh(e); ok && a.price(c) < least {
			best, least = b, a.price(c)
		}
	}
	if best != nil {
		e.bins[1] = best
		a.weigh(e)
		a.make(e)
	}
	return best != nil
}

func (a *annealer) run(steps int) {
	e := &a.trial
	for range steps {
		if !a.propose(e) {
			continue
		}
		if c, ok := a.weigh(e); ok && a.price(c) <= a.heat*int64(a.below(256))>>8 {
			a.make(e)
		}
	}
}

// propose draws an exchange around one piece: it moves, trades places, goes ashore, or its whole stack trades places.
func (a *annealer) propose(e *exchange) bool {
	p := a.pieces[a.below(len(a.pieces))]
	if waiting := a.ashore.pieces; len(waiting) > 0 && a.below(16) == 0 {
		p = waiting[a.below(len(waiting))]
	}
	if len(p.choices) == 0 {
		return false
	}
	from, to := p.in, p.choices[a.below(len(p.choices))]
	e.out[0], e.out[1] = append(e.out[0][:0], p), e.out[1][:0]
	switch kind := a.below(32); {
	case kind == 0 && from.hold != nil:
		e.out[0], e.out[1] = append(e.out[0][:0], from.pieces...), append(e.out[1], to.pieces...)
	case kind == 1:
		to = a.ashore
		a.addMate(&e.out[0])
	case len(to.pieces) == 0 || kind < 20 && to.verdict.halves < to.stack.halves:
		a.addMate(&e.out[0])
	default:
		q := to.pieces[a.below(len(to.pieces))]
		if e.out[1] = append(e.out[1], q); p.short != q.short || kind == 31 {
			a.addMate(&e.out[0])
			a.addMate(&e.out[1])
		}
	}
	e.bins = [2]*bin{from, to}
	return from != to
}

// addMate most often sends a second 20' of the same bin along with one.
func (a *annealer) addMate(out *[]*piece) {
	p := (*out)[0]
	if !p.short || a.below(8) == 0 {
		return
	}
	const looks = 16
	others := p.in.pieces
	for i, first := 0, a.below(len(others)); i < min(looks, len(others)); i++ {
		// Two dangerous ones from ashore have not been checked against each other.
		if q := others[(first+i)%len(others)]; q.short && q != p && (p.in.hold != nil || p.hazard*q.hazard == 0) {
			*out = append(*out, q)
			return
		}
	}
}
