package pack

// propose draws an exchange around one piece: it moves, trades places, goes ashore, or its whole stack trades places.
func (a *annealer) propose(e *exchange, p *piece) bool {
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
	case len(to.pieces) == 0 || kind < 20 && to.verdict.halves < to.capacity:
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

// pick favours the pieces that are ashore, or where a limit is passed.
func (a *annealer) pick() *piece {
	if waiting := a.ashore.pieces; len(waiting) > 0 && a.below(16) == 0 {
		return waiting[a.below(len(waiting))]
	}
	for looks := 3; ; looks-- {
		if p := a.pieces[a.below(len(a.pieces))]; looks == 1 || p.in.strained() {
			return p
		}
	}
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

// strained reports whether the bin or its location is past a limit.
func (b *bin) strained() bool {
	return b.verdict.excess > 0 || b.hold != nil && min(b.hold.spareWeight, int64(b.hold.spareHalves)) < 0
}
