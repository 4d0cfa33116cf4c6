package model

import (
	"cmp"
	"slices"
)

// Next is the spot at which a box would come to rest on one side of a stack: the lowest empty one that is
// supported along the box's length. It is Ashore where there is none, or the slot does not take the box.
func (w *Stowage) Next(b BoxID, s, side int) Spot {
	p := w.Problem
	level := w.lowestEmpty(s, side)
	if p.Boxes[b].Long && (side != Fore || level != w.lowestEmpty(s, Aft)) || level >= p.Stacks[s].Levels || !p.Takes(b, s).Has(level, side) {
		return Ashore
	}
	return Spot{int8(s), int8(level), int8(side)}
}

func (w *Stowage) lowestEmpty(s, side int) int {
	stack := &w.Problem.Stacks[s]
	level := stack.Floor[side]
	for level < stack.Levels && w.Columns[s][level][side] != None {
		level++
	}
	return level
}

// TopUp loads each box ashore that fits on top of a stack as the plan stands, dearest first and where it costs
// least. After it, no roll-out has an open slot that would take it.
func (w *Stowage) TopUp() {
	p := w.Problem
	var waiting []BoxID
	for _, b := range p.Free {
		if !w.At[b].Aboard() && !p.Stranded(b) {
			waiting = append(waiting, b)
		}
	}
	slices.SortStableFunc(waiting, func(a, b BoxID) int { return cmp.Compare(p.Boxes[b].Ashore, p.Boxes[a].Ashore) })
	for loaded := true; loaded; {
		loaded = false
		for _, b := range waiting {
			loaded = !w.At[b].Aboard() && w.loadOnTop(b, waiting) || loaded
		}
	}
}

// loadOnTop places b, with a mate from among those waiting where it may not stand alone.
func (w *Stowage) loadOnTop(b BoxID, waiting []BoxID) bool {
	best, bestMate, least := Ashore, None, int64(0)
	for s := range w.Columns {
		for side := range 2 {
			at := w.Next(b, s, side)
			if !at.Aboard() || w.Clashes(b, at) {
				continue
			}
			before := w.Score(s).Penalty
			w.Put(b, at)
			mate, score := w.complete(at, waiting)
			w.Lift(b)
			if added := score.Penalty - before; score.Valid() && (!best.Aboard() || added < least) {
				best, bestMate, least = at, mate, added
			}
		}
	}
	if best.Aboard() {
		w.Put(b, best)
		if bestMate != None {
			w.Put(bestMate, best.Beside())
		}
	}
	return best.Aboard()
}

// complete scores the stack of a box just placed, and finds the mate that it needs to be valid, if any.
func (w *Stowage) complete(at Spot, waiting []BoxID) (BoxID, Score) {
	s, beside := int(at.Stack), at.Beside()
	alone := w.Score(s)
	if alone.Valid() || !alone.Mendable() || !w.Problem.WholeCells || w.Columns[s][at.Level][beside.Side] != None {
		return None, alone
	}
	for _, mate := range waiting {
		if w.At[mate].Aboard() || w.Problem.Boxes[mate].Long || w.Next(mate, s, int(beside.Side)) != beside {
			continue
		}
		w.Put(mate, beside)
		score := w.Score(s)
		w.Lift(mate)
		if score.Valid() && !w.Clashes(mate, beside) {
			return mate, score
		}
	}
	return None, alone
}

// Beside is the other side of the spot's cell.
func (s Spot) Beside() Spot { return Spot{s.Stack, s.Level, 1 - s.Side} }
