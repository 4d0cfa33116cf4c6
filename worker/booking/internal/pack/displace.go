package pack

import "slices"

// displace tries two exchanges as one: a piece from ashore takes the place of others, which go wherever they cost least.
// Each alone would be refused, as where two 20's must open a stack in a 20' bay to make room for a 40'.
// It returns about how many exchanges it has weighed.
func (a *annealer) displace() (work int) {
	var e exchange
	if !a.propose(&e, a.ashore.pieces[a.below(len(a.ashore.pieces))]) || len(e.out[1]) == 0 {
		return 1
	}
	c, ok := a.weigh(&e)
	if !ok {
		return 1
	}
	before := e.bins[1].verdict
	a.make(&e)
	evicted := e.out[1]
	to, price := a.cheapest(evicted)
	if to != nil && a.price(c)+price < 0 {
		a.insert(evicted, to)
	} else {
		slices.Reverse(e.bins[:]) // the same exchange the other way round undoes it
		e.verdicts = [2]verdict{before}
		a.make(&e)
	}
	return len(evicted[0].choices)
}

// cheapest is the bin, if any, in which pieces from ashore lower the cost most.
func (a *annealer) cheapest(pieces []*piece) (best *bin, price int64) {
	for _, b := range pieces[0].choices {
		if c, ok := a.weigh(a.boarding(pieces, b)); ok && a.price(c) < price {
			best, price = b, a.price(c)
		}
	}
	return best, price
}

func (a *annealer) insert(pieces []*piece, to *bin) {
	e := a.boarding(pieces, to)
	a.weigh(e)
	a.make(e)
}

func (a *annealer) boarding(pieces []*piece, to *bin) *exchange {
	e := &a.trial
	e.bins, e.out = [2]*bin{a.ashore, to}, [2][]*piece{append(e.out[0][:0], pieces...), e.out[1][:0]}
	return e
}
