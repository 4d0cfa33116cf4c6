package model

import (
	"cmp"
	"slices"
)

// TopUp loads each box ashore that fits on top of a stack as the plan stands, dearest first and where it costs
// least. After it, no roll-out has an open slot that would take it.
func (w *Stowage) TopUp() {
	p, t := w.Problem, topping{Stowage: w}
	for _, b := range p.Free {
		if w.At[b].Aboard() {
			t.remember(b)
		} else if !p.Stranded(b) {
			t.waiting = append(t.waiting, b)
		}
	}
	if len(t.waiting) == 0 {
		return
	}
	slices.SortStableFunc(t.waiting, func(a, b BoxID) int { return cmp.Compare(p.Boxes[b].Ashore, p.Boxes[a].Ashore) })
	t.tops, t.barred = make([]top, len(w.Columns)), make([]barring, len(p.Reach)+1)
	for s := range t.tops {
		t.survey(s)
	}
	tried := make([]int, len(t.waiting))
	for seen := -1; seen < t.changes; {
		seen = t.changes
		for i, b := range t.waiting {
			if since := tried[i]; !w.At[b].Aboard() {
				tried[i] = t.changes
				t.loadOnTop(b, since)
			}
		}
	}
}

// topping is one run of TopUp. It only adds boxes, so a stack that has refused one refuses it until the stack changes.
type topping struct {
	*Stowage
	waiting []BoxID
	tops    []top
	// changes counts the surveys of stacks.
	changes int
	// hazardous and wide are the free boxes aboard that can clash. barred is by hazard.
	hazardous, wide []BoxID
	barred          []barring
}

// top is what is known of a stack since it last changed.
type top struct {
	changed int
	lowest  [2]int
	// below tallies the levels under the lowest empty slot.
	below Tally
	// levels is the height of the stack, and holes the number of empty slots under its boxes.
	levels, holes int
	penalty       int64
	// mates are, by side, the waiting 20's that the next slot would take, once listed; lightest is the least of them.
	mates    [2][]BoxID
	lightest [2]int64
}

// barring has a bit for each stack that the first few hazardous boxes close to a hazard.
type barring struct {
	stacks uint64
	seen   int
}

func (t *topping) survey(s int) {
	p, column := t.Problem, &t.Columns[s]
	t.changes++
	o := top{changed: t.changes, lowest: [2]int{t.lowestEmpty(s, Fore), t.lowestEmpty(s, Aft)}, below: p.Stacks[s].Base}
	o.levels, o.penalty = column.Top(p.Stacks[s].Levels), t.Score(s).Penalty
	p.Climb(s, &o.below, column, min(o.lowest[Fore], o.lowest[Aft]))
	for side, lowest := range o.lowest {
		for level, empty := lowest, 0; level < o.levels; level++ {
			if column[level][side] == None {
				empty++
			} else {
				o.holes, empty = o.holes+empty, 0
			}
		}
	}
	t.tops[s] = o
}

func (t *topping) remember(b BoxID) {
	box := &t.Problem.Boxes[b]
	if box.Hazard != 0 {
		t.hazardous = append(t.hazardous, b)
	}
	if box.Overhang != [2]bool{} {
		t.wide = append(t.wide, b)
	}
}

// clashes is [Stowage.Clashes], looking only at the boxes that matter.
func (t *topping) clashes(b BoxID, at Spot) bool {
	p, box := t.Problem, &t.Problem.Boxes[b]
	bar := &t.barred[box.Hazard]
	for ; box.Hazard != 0 && bar.seen < len(t.hazardous); bar.seen++ {
		other := t.hazardous[bar.seen]
		if s, reach := int(t.At[other].Stack), int(p.Reach[box.Hazard][p.Boxes[other].Hazard]); reach > 0 {
			bar.stacks |= (1<<min(s+reach, 63) - 1) &^ (1<<max(0, s-reach+1) - 1)
		}
	}
	hits := func(other BoxID) bool { return p.Clash(b, at, other, t.At[other]) }
	if bar.stacks>>at.Stack&1 != 0 || slices.ContainsFunc(t.wide, hits) {
		return true
	}
	for s := int(at.Stack) - 1; box.Overhang != [2]bool{} && s <= int(at.Stack)+1; s += 2 {
		for level := 0; s >= 0 && s < len(t.tops) && level < t.tops[s].levels; level++ {
			for _, other := range t.Columns[s][t.tops[s].levels-1-level] {
				if other != None && !p.Boxes[other].Fixed.Aboard() && hits(other) {
					return true
				}
			}
		}
	}
	return false
}

// scoreWith judges a stack with a box, and a mate beside it unless that is None.
func (t *topping) scoreWith(b, mate BoxID, at Spot) Score {
	p, s := t.Problem, int(at.Stack)
	column, tally := &t.Columns[s], t.tops[s].below
	cell := column[at.Level]
	column.Set(int(at.Level), int(at.Side), b, p.Boxes[b].Long)
	if mate != None {
		column[at.Level][1-at.Side] = mate
	}
	p.Climb(s, &tally, column, max(t.tops[s].levels, int(at.Level)+1))
	column[at.Level] = cell
	return p.Close(s, &tally)
}

// loadOnTop places b in a stack that has changed since it last tried, with a mate where it may not stand alone.
func (t *topping) loadOnTop(b BoxID, since int) {
	p := t.Problem
	best, bestMate, least := Ashore, None, int64(0)
	for s := range t.tops {
		o := &t.tops[s]
		if o.changed <= since || o.holes > 2 || o.below.Load+p.Stacks[s].Load(&p.Boxes[b]) > p.Stacks[s].MaxLoad {
			continue
		}
		for side := range 2 {
			at := p.rest(b, s, side, o.lowest)
			if !at.Aboard() || t.clashes(b, at) {
				continue
			}
			mate, score := t.complete(b, at)
			if added := score.Penalty - o.penalty; score.Valid() && (!best.Aboard() || added < least) {
				best, bestMate, least = at, mate, added
			}
		}
	}
	if !best.Aboard() {
		return
	}
	t.Put(b, best)
	t.remember(b)
	if bestMate != None {
		t.Put(bestMate, best.Beside())
		t.remember(bestMate)
	}
	t.survey(int(best.Stack))
}

// complete scores a stack with a box in it, and finds the mate that it needs to be valid, if any.
func (t *topping) complete(b BoxID, at Spot) (BoxID, Score) {
	p, s, beside := t.Problem, int(at.Stack), at.Beside()
	alone, stack, o := t.scoreWith(b, None, at), &p.Stacks[s], &t.tops[s]
	if alone.Valid() || !alone.Mendable() || !p.WholeCells || p.Boxes[b].Long || o.lowest[beside.Side] != int(at.Level) {
		return None, alone
	}
	mates, spare := t.matesAt(beside), stack.MaxLoad-o.below.Load-stack.Load(&p.Boxes[b])
	if o.lightest[beside.Side] > spare {
		return None, alone
	}
	// Whether a mate finishes the stack depends on its height alone.
	unfinishedBy := int32(-1)
	for _, mate := range mates {
		if mate == b || p.Boxes[mate].Height == unfinishedBy || t.At[mate].Aboard() || stack.Load(&p.Boxes[mate]) > spare || p.Clash(b, at, mate, beside) {
			continue
		}
		score := t.scoreWith(b, mate, at)
		if score.Valid() && !t.clashes(mate, beside) {
			return mate, score
		}
		if score.Unfinished > 0 {
			unfinishedBy = p.Boxes[mate].Height
		}
	}
	return None, alone
}

func (t *topping) matesAt(at Spot) []BoxID {
	p, s := t.Problem, int(at.Stack)
	o := &t.tops[s]
	if o.mates[at.Side] == nil {
		o.mates[at.Side], o.lightest[at.Side] = []BoxID{}, p.Stacks[s].MaxLoad+1
		for _, b := range t.waiting {
			if !t.At[b].Aboard() && !p.Boxes[b].Long && p.rest(b, s, int(at.Side), o.lowest) == at && !t.clashes(b, at) && t.scoreWith(b, None, at).Mendable() {
				o.mates[at.Side] = append(o.mates[at.Side], b)
				o.lightest[at.Side] = min(o.lightest[at.Side], p.Stacks[s].Load(&p.Boxes[b]))
			}
		}
	}
	return o.mates[at.Side]
}
