package construct

import (
	"math/bits"
	"slices"

	"github.com/slotplan/slotplan/solver/internal/model"
)

const (
	// maxRivals is how many partial allotments are kept for each number of TEU still lacking.
	maxRivals = 8
	// maxAllotWork ends the allotment of a location so large that it would crowd out the repairs.
	maxAllotWork = maxWork / 3
	// tieScale leaves room under a price for the size of the stacks used, which breaks ties.
	tieScale = 1 << 12
)

// offer is one way to use a stack.
type offer struct {
	quota
	room  room
	price int64
	// lone means that the odd 20' can go here.
	lone bool
}

// share is an allotment of the first few stacks.
type share struct {
	lack  room
	price int64
	lone  bool
	// from is the share that this one extends, and offer what it takes of the next stack.
	from, offer int32
}

// allot decides which stacks a batch is to use, and how high, before any box is placed: the cheapest choice, in
// stacks, ports and wasted plugs, that has room of every kind. It is a knapsack over the stacks, and knows the
// batch only by its sums. The answer is nil where no choice has the room.
func (c *builder) allot(batch []model.BoxID, load *cargo, thrifty bool) []quota {
	offers, rest := make([][]offer, len(c.stacks)), make([]room, len(c.stacks)+1)
	terms := c.termsOf(batch, load, thrifty)
	for s := len(offers) - 1; s >= 0; s-- {
		offers[s] = c.offers(s, load, terms)
		for k := range kinds {
			for i := range offers[s] {
				rest[s][k] = max(rest[s][k], offers[s][i].room[k])
			}
		}
		rest[s].add(&rest[s+1], 1)
	}
	k := &c.knapsack
	k.start(share{lack: load.need, lone: terms.lone})
	for s, limit := 0, min(c.limit, c.work+maxAllotWork); s < len(offers); s++ {
		if c.work += 2 * len(k.front) * len(offers[s]); c.work > limit {
			return nil
		}
		k.extend(offers[s], &rest[s+1])
	}
	return k.cheapest(offers)
}

// terms are what a batch pays for a stack.
type terms struct {
	ports         uint64
	waste         int64
	lone, thrifty bool
}

func (c *builder) termsOf(batch []model.BoxID, load *cargo, thrifty bool) terms {
	t := terms{ports: portSet(c.p, batch), thrifty: thrifty, lone: !c.p.WholeCells && load.need[shortRoom]%2 == 1}
	for _, b := range batch {
		t.waste = max(t.waste, int64(c.p.Boxes[b].Waste))
	}
	return t
}

// offers lists the ways to use a stack, of which the first is to leave it as it is.
func (c *builder) offers(s int, load *cargo, batch terms) []offer {
	stack, t, prices := &c.p.Stacks[s], &c.stacks[s].tally, &c.p.Prices
	list := make([]offer, 1, 4)
	if !c.stacks[s].score.Valid() {
		return list
	}
	opening := prices.Stack*int64(oneIf(t.PODs == 0)) + prices.Port*int64(oneIf(t.PODs&batch.ports == 0))
	overstow := prices.Overstow * int64(oneIf(int(t.Earliest()) < bits.TrailingZeros64(batch.ports)))
	size := int64(stack.Levels - t.Level)
	if !batch.thrifty {
		size = model.MaxLevels - size
	}
	uneven := t.Next[model.Fore] != t.Next[model.Aft]
	for variant := range 1 + oneIf(batch.lone && !uneven) {
		for levels := min(t.Next[model.Fore], t.Next[model.Aft]) + 1; levels <= stack.Levels; levels++ {
			o := offer{quota: quota{levels, variant == 1}, lone: variant == 1 || uneven}
			var slots model.Slots
			if o.room, slots = c.roomIn(s, t, o.quota, load); o.room[anyRoom] == 0 {
				continue
			}
			o.price = (opening+batch.waste*int64(count(slots&stack.Plugs))+overstow*int64(o.room[anyRoom]+1)/2)*tieScale + size
			if last := &list[len(list)-1]; last.price == o.price && last.lone == o.lone && o.room.shortfall(&last.room) == 0 {
				*last = o
			} else {
				list = append(list, o)
			}
		}
	}
	return list
}

type knapsack struct {
	shares []share
	// front indexes the shares of the stacks so far, and rivals those being made, by the TEU that they lack.
	front  []int32
	rivals []rivals
}

type rivals struct {
	count  int
	shares [maxRivals]int32
}

// start empties the knapsack, but for the share that has no stack yet. Every extension leaves the rivals empty.
func (k *knapsack) start(first share) {
	k.shares, k.front = append(slices.Grow(k.shares[:0], 64), first), append(k.front[:0], 0)
	lacks := int(first.lack[anyRoom]) + 1
	k.rivals = slices.Grow(k.rivals[:0], lacks)[:lacks]
}

// extend takes each share on by each offer of the next stack, where the stacks after it can supply the rest.
func (k *knapsack) extend(offers []offer, rest *room) {
	for _, from := range k.front {
		for i := range offers {
			o, last := &offers[i], &k.shares[from]
			next, viable := share{price: last.price + o.price, lone: last.lone && !o.lone, from: from, offer: int32(i)}, true
			for kind := 0; viable && kind < kinds; kind++ {
				next.lack[kind] = max(0, last.lack[kind]-o.room[kind])
				viable = next.lack[kind] <= rest[kind]
			}
			if viable {
				k.admit(&next)
			}
		}
	}
	k.front = k.front[:0]
	for i := range k.rivals {
		r := &k.rivals[i]
		k.front, r.count = append(k.front, r.shares[:r.count]...), 0
	}
}

func (a *share) beats(b *share) bool {
	if a.price > b.price || a.lone && !b.lone {
		return false
	}
	for kind := range kinds {
		if a.lack[kind] > b.lack[kind] {
			return false
		}
	}
	return true
}

// admit keeps a share unless a rival is as cheap and lacks no more. Where rivals are too many, the dearest goes.
func (k *knapsack) admit(next *share) {
	r, reuse := &k.rivals[next.lack[anyRoom]], int32(-1)
	for i := r.count - 1; i >= 0; i-- {
		switch rival := &k.shares[r.shares[i]]; {
		case rival.beats(next):
			return
		case next.beats(rival):
			r.count--
			reuse, r.shares[i] = r.shares[i], r.shares[r.count]
		}
	}
	switch {
	case r.count == maxRivals:
		dearest := slices.MaxFunc(r.shares[:], func(a, b int32) int { return lastIf(k.shares[a].price > k.shares[b].price) })
		if next.price < k.shares[dearest].price {
			k.shares[dearest] = *next
		}
		return
	case reuse < 0:
		reuse, k.shares = int32(len(k.shares)), append(k.shares, *next)
	default:
		k.shares[reuse] = *next
	}
	r.shares[r.count] = reuse
	r.count++
}

// cheapest reads back the best share that lacks nothing, or only a place for the odd 20'.
func (k *knapsack) cheapest(offers [][]offer) []quota {
	if len(k.front) == 0 {
		return nil
	}
	at := slices.MinFunc(k.front, func(i, j int32) int {
		a, b := &k.shares[i], &k.shares[j]
		if a.lone != b.lone {
			return lastIf(a.lone)
		}
		return lastIf(a.price >= b.price)
	})
	quotas := make([]quota, len(offers))
	for s := len(offers) - 1; s >= 0; s-- {
		quotas[s], at = offers[s][k.shares[at].offer].quota, k.shares[at].from
	}
	return quotas
}
