package planner_test

import (
	"maps"
	"slices"

	"github.com/slotplan/slotplan/messages"
)

// model is a load list of 40's that takes changes one by one, written from the manual and sharing no code with the
// planner. A zero position is none.
type model struct {
	boxes map[string]modelBox
	// accepted is the revision that answered the last accepted input.
	accepted int
}

type modelBox struct {
	weight         messages.Kilograms
	hold           bool
	fixed, planned messages.Position
}

var nowhere messages.Position

func boxesOf(job *messages.Job) map[string]modelBox {
	boxes := map[string]modelBox{}
	for _, c := range job.Containers {
		b := modelBox{weight: c.WeightKg, hold: c.Hold}
		if c.Fixed != nil {
			b.fixed = *c.Fixed
		}
		if c.Planned != nil {
			b.planned = *c.Planned
		}
		boxes[c.ID] = b
	}
	return boxes
}

func (m *model) publish(result *messages.Result) {
	for id, b := range m.boxes {
		if b.fixed == nowhere {
			b.planned = places(result)[id]
			m.boxes[id] = b
		}
	}
}

func (m *model) job(job messages.Job, revision int) bool {
	boxes := boxesOf(&job)
	for id, b := range m.boxes {
		if b.fixed != nowhere && boxes[id].fixed != b.fixed && !job.Reset {
			return false
		}
	}
	m.boxes, m.accepted = boxes, revision
	return true
}

func (m *model) change(c messages.Change, revision int) bool {
	if m.boxes == nil || c.IfRevision != nil && (*c.IfRevision < m.accepted || *c.IfRevision >= revision) {
		return false
	}
	next := model{maps.Clone(m.boxes), revision}
	if !next.names(c) || !next.list(c) || !next.fields(c) || !next.sound() {
		return false
	}
	*m = next
	return true
}

func (m *model) names(c messages.Change) bool {
	for _, r := range c.Rename {
		b, known := m.boxes[r.ID]
		if _, taken := m.boxes[r.To]; !known || taken && r.To != r.ID {
			return false
		}
		delete(m.boxes, r.ID)
		m.boxes[r.To] = b
	}
	for _, id := range c.Release {
		b, known := m.boxes[id]
		if !known {
			return false
		}
		if b.fixed != nowhere {
			m.boxes[id] = modelBox{weight: b.weight, planned: b.fixed}
		}
	}
	return true
}

func (m *model) list(c messages.Change) bool {
	if c.LoadList != nil {
		maps.DeleteFunc(m.boxes, func(id string, b modelBox) bool {
			return b.fixed == nowhere && !slices.ContainsFunc(c.LoadList, func(row messages.Amendment) bool { return row.ID == id })
		})
		for _, row := range c.LoadList {
			m.boxes[row.ID] = modelBox{weight: *row.WeightKg, fixed: m.boxes[row.ID].fixed, planned: m.boxes[row.ID].planned}
		}
	}
	for _, id := range c.Cancel {
		if m.boxes[id].fixed != nowhere {
			return false
		}
		delete(m.boxes, id)
	}
	for _, added := range c.Add {
		if b, there := m.boxes[added.ID]; !there {
			m.boxes[added.ID] = modelBox{weight: added.WeightKg}
		} else if b.weight != added.WeightKg || b.hold {
			return false
		}
	}
	return true
}

func (m *model) fields(c messages.Change) bool {
	for _, a := range c.Amend {
		b, known := m.boxes[a.ID]
		if !known {
			return false
		}
		b.weight, b.hold = *a.WeightKg, *a.Hold
		m.boxes[a.ID] = b
	}
	for _, f := range c.Fix {
		b, known := m.boxes[f.ID]
		if f.Row != nil {
			b.fixed = messages.Position{Row: *f.Row, Tier: *f.Tier, Slot: messages.SlotFull}
		} else if b.fixed == nowhere {
			b.fixed = b.planned
		}
		if !known || b.fixed == nowhere {
			return false
		}
		b.planned = nowhere
		m.boxes[f.ID] = b
	}
	return true
}

func (m *model) sound() bool {
	taken := map[messages.Position]bool{}
	for _, b := range m.boxes {
		if b.fixed != nowhere && (b.hold || taken[b.fixed] || b.fixed.Tier > 4) {
			return false
		}
		taken[b.fixed] = true
	}
	return true
}
