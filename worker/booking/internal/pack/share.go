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

const (
	// stages is how often the search cools. In each it tries so many exchanges for one container, and at most so many in all.
	stages, triesEach, mostTries = 40, 10, 60_000
	// firstHeat is the most by which an exchange may raise the cost at first. It falls to nothing.
	firstHeat = 15 * parts
	// The price of a tonne of excess starts low, so that the search can cross a limit to get somewhere better. It
	// rises by so many per cent at each stage, until staying ashore is cheaper.
	firstExcessPrice, excessPriceRise = 2 * parts, 27
)

// Share gives each container the index of a plan, or [Ashore]. It seeks the least cost ashore and then the least
// penalty, within each location's share, by simulated annealing over stacks. The same input gives the same answer.
func Share(ctx context.Context, plans []Plan, containers []messages.Container) ([]int, error) {
	a := &annealer{ship: newShip(plans, containers), random: rand.NewPCG(1, 1), excessPrice: firstExcessPrice}
	a.priceAshore(false)
	a.start()
	// A small load list can afford a longer look.
	steps := min(mostTries, triesEach*max(len(a.pieces), min(2000, 10*len(a.pieces))))
	for stage := range stages {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		a.heat = firstHeat * int64(stages-1-stage) / int64(stages)
		a.priceAshore(stage < stages*7/8)
		a.run(steps)
		for work := 0; work < steps/4 && len(a.ashore.pieces) > 0; {
			work += a.displace()
		}
		a.excessPrice += a.excessPrice * excessPriceRise / 100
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

// priceAshore sets what each piece costs ashore. While heavy ones cost more, they trade places with ever lighter ones
// aboard, until one is light enough for what the shares have left.
func (a *annealer) priceAshore(byWeight bool) {
	const heaviest = 40_000 * messages.UnitsPerKilogram
	for _, p := range a.pieces {
		if p.ashoreCost = a.ashorePoints * int64(max(p.Priority, 1)); byWeight {
			p.ashoreCost += a.ashorePoints * 2 / 5 * min(p.weight, heaviest) / heaviest
		}
	}
}

// start puts the pieces, the hardest first and 20's two at a time, each where it costs least.
func (a *annealer) start() {
	queue := slices.Clone(a.pieces)
	slices.SortStableFunc(queue, func(p, q *piece) int {
		return cmp.Or(
			cmp.Compare(len(p.choices), len(q.choices)), cmp.Compare(count(q.reefer), count(p.reefer)), cmp.Compare(p.halves, q.halves), cmp.Compare(q.port, p.port),
			cmp.Compare(q.height, p.height), cmp.Compare(q.weight, p.weight),
		)
	})
	for len(queue) > 0 {
		n := 1
		if len(queue) > 1 && queue[0].short && queue[1].short && queue[0].port == queue[1].port && queue[0].hazard*queue[1].hazard == 0 {
			n = 2
		}
		if to, _ := a.cheapest(queue[:n]); to != nil {
			a.insert(queue[:n], to)
		} else {
			a.ashore.pieces = append(a.ashore.pieces, queue[:n]...)
		}
		queue = queue[n:]
	}
}

func (a *annealer) run(steps int) {
	e := &a.trial
	for range steps {
		if !a.propose(e, a.pick()) {
			continue
		}
		if c, ok := a.weigh(e); ok && a.price(c) <= a.heat*int64(a.below(256))>>8 {
			a.make(e)
		}
	}
}
