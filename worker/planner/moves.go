package planner

import (
	"github.com/slotplan/slotplan/messages"
)

// lineage follows the containers of the plan before through their renames, so that a new number is not a move.
type lineage struct {
	placements []messages.Placement
	// index has the place in placements of each container, by the id that it has now. It is nil where there
	// was no plan before.
	index map[string]int
}

func newLineage(last *messages.Result) lineage {
	if last.Job == nil {
		return lineage{}
	}
	l := lineage{last.Placements, make(map[string]int, len(last.Placements))}
	for i, p := range last.Placements {
		l.index[p.Container] = i
	}
	return l
}

func (l lineage) rename(r messages.Rename) {
	i, wasPlaced := l.index[r.ID]
	delete(l.index, r.ID)
	delete(l.index, r.To) // Whatever had that id before has been cancelled.
	if wasPlaced {
		l.index[r.To] = i
	}
}

// moves lists what went, in the order of the plan before, and then what moved or came, in loading order.
func (l lineage) moves(now []messages.Placement) []messages.Move {
	if l.index == nil {
		return nil
	}
	var went, others []messages.Move
	stays := make([]bool, len(l.placements))
	for _, p := range now {
		i, wasPlaced := l.index[p.Container]
		if !wasPlaced {
			others = append(others, messages.Move{Container: p.Container, To: new(p.Position)})
			continue
		}
		if stays[i] = true; l.placements[i].Position != p.Position {
			others = append(others, messages.Move{Container: p.Container, From: new(l.placements[i].Position), To: new(p.Position)})
		}
	}
	ids := l.ids()
	for i, p := range l.placements {
		if !stays[i] {
			went = append(went, messages.Move{Container: ids[i], From: new(p.Position)})
		}
	}
	return append(went, others...)
}

// ids gives each container of the plan before the last id that it had.
func (l lineage) ids() []string {
	ids := make([]string, len(l.placements))
	for i, p := range l.placements {
		ids[i] = p.Container
	}
	for id, i := range l.index {
		ids[i] = id
	}
	return ids
}
