package pack

import "slices"

// Costs are in parts of a point, so that small nudges can be whole numbers.
const (
	parts = 64
	// gathering is what a full stack pays for its first containers over its last ones. Without it, nothing would lead
	// the search towards a stack that is empty, and so free.
	gathering = 40 * parts
	// neighbours is paid by two containers in one location that need a distance. They cost the solver room, and a
	// planner sleep.
	neighbours = 20 * parts
)

// exchange sends some pieces from one bin to another, and some back.
type exchange struct {
	bins [2]*bin
	// out has the pieces that leave each bin.
	out      [2][]*piece
	verdicts [2]verdict
	scratch  []*box
}

// change is what an exchange adds to the cost, and to the excess.
type change struct{ cost, excess int64 }

// weigh is false if the exchange breaks a rule that has no degrees.
func (s *ship) weigh(e *exchange) (c change, ok bool) {
	var weight [2]int64
	var halves, room [2]int
	for i, out := range e.out {
		for _, p := range out {
			weight[i], halves[i], room[i] = weight[i]+p.weight, halves[i]+p.halves, room[i]+p.halves+p.lost
		}
	}
	for i, b := range e.bins {
		if b.hold != nil && (b.verdict.halves+halves[1-i]-halves[i] > b.capacity || !b.takes(e.out[1-i])) {
			return c, false
		}
	}
	for i, b := range e.bins {
		if b.hold == nil {
			c.cost += parts * (ashoreCost(e.out[1-i]) - ashoreCost(e.out[i]))
			continue
		}
		if e.verdicts[i], ok = b.judge(e.after(i)); !ok {
			return c, false
		}
		c.cost += b.cost(e.verdicts[i]) - b.cost(b.verdict)
		c.excess += e.verdicts[i].excess - b.verdict.excess
		if b.hold != e.bins[1-i].hold {
			c.excess += b.hold.excess(weight[1-i]-weight[i], room[1-i]-room[i]) - b.hold.excess(0, 0)
		}
	}
	pairs, ok := s.segregate(e)
	c.cost += neighbours * pairs
	return c, ok
}

// after lists what one of the bins would hold.
func (e *exchange) after(i int) []*box {
	boxes := e.scratch[:0]
	for _, p := range e.bins[i].pieces {
		if !slices.Contains(e.out[i], p) {
			boxes = append(boxes, &p.box)
		}
	}
	for _, p := range e.out[1-i] {
		boxes = append(boxes, &p.box)
	}
	e.scratch = boxes
	return boxes
}

func (b *bin) cost(v verdict) int64 {
	used, all := int64(v.halves), int64(b.capacity)
	return parts*v.penalty + gathering*used*(2*all-used)/(all*all)
}

func ashoreCost(pieces []*piece) (points int64) {
	for _, p := range pieces {
		points += p.ashoreCost
	}
	return points
}

// segregate counts the pairs that an exchange brings into one location, less those that it parts. It is false if a
// pair would be too close.
func (s *ship) segregate(e *exchange) (pairs int64, ok bool) {
	for i, out := range e.out {
		for _, p := range out {
			if p.hazard == 0 {
				continue
			}
			before, _ := s.conflicts(e, p, e.bins[i])
			after, apart := s.conflicts(e, p, e.bins[1-i])
			if pairs += after - before; !apart {
				return 0, false
			}
		}
	}
	return pairs, true
}

// conflicts counts the pieces of a bin's location that p needs a distance from, and reports whether it would have that.
func (s *ship) conflicts(e *exchange, p *piece, in *bin) (n int64, apart bool) {
	if in.hold == nil {
		return 0, true
	}
	apart = true
	for _, other := range in.hold.dangerous {
		at := other.in
		if slices.Contains(e.out[0], other) {
			at = e.bins[1]
		} else if slices.Contains(e.out[1], other) {
			at = e.bins[0]
		}
		if other == p || at.hold != in.hold {
			continue
		}
		reach := s.reaches.between(in.hold, p, other)
		n += int64(count(reach > 0))
		apart = apart && max(at.index-in.index, in.index-at.index) >= reach
	}
	return n, apart
}

// make carries out an exchange that has just been weighed.
func (s *ship) make(e *exchange) {
	for i, out := range e.out {
		for _, p := range out {
			s.put(p, e.bins[1-i])
		}
		e.bins[i].verdict = e.verdicts[i]
	}
}
