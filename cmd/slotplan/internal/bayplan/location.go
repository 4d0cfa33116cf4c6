package bayplan

import (
	"cmp"
	"slices"

	"github.com/slotplan/slotplan/messages"
)

// Location is one result, ready to draw.
type Location struct {
	ID     string
	Result messages.Result
	Totals Totals
	Ashore []Ashore
	// Moves is empty for a first plan, in which everything would be new.
	Moves  []Move
	ship   *Ship
	site   messages.Location
	stacks []*stack
	boxes  map[string]*box
}

// Ashore is a container that a plan leaves ashore.
type Ashore struct {
	messages.RollOut
	Location *Location
	// Cargo gives its type, weight and port.
	Cargo string
}

// Link is the address of the container in its location.
func (a Ashore) Link() string { return a.Location.ship.links(a.Location.ID, a.Container) }

// Move is a container that came, went or changed its place, with its positions written out.
type Move struct{ Container, From, To string }

// side is one half of a cell's length.
type side int

const (
	fore side = iota
	aft
)

var sides = [...]side{fore, aft}

func (s side) slot() messages.Slot { return [...]messages.Slot{messages.SlotFore, messages.SlotAft}[s] }

func has(cell messages.Cell, s side) bool {
	return cell.Takes(s.slot()) || cell.Takes(messages.SlotFull)
}

func covers(slot messages.Slot, s side) bool { return slot != (1 - s).slot() }

type stack struct {
	messages.Stack
	// cells run from the floor up.
	cells []*cell
}

type cell struct {
	messages.Cell
	// boxes holds a long container on both sides.
	boxes [2]*box
	// vacated names the container that the plan before had on each side.
	vacated [2]string
	// overhung means that a neighbour's over-width takes the cell.
	overhung bool
}

func (c *cell) plug(s side) bool { return slices.Contains(c.Plugs, s.slot()) }

// box is a container in its slot.
type box struct {
	*messages.Container
	at   messages.Position
	port *port
	// from is where the plan before had it, if it has moved.
	from                         *messages.Position
	came, overstows, highlighted bool
}

func (b *box) long() bool { return covers(b.at.Slot, fore) && covers(b.at.Slot, aft) }

func newLocation(ship *Ship, result messages.Result) *Location {
	l := &Location{ID: result.Location, Result: result, ship: ship, boxes: map[string]*box{}}
	l.Totals.Add(result)
	if result.Job == nil {
		return l
	}
	l.site = result.Job.Location
	for _, given := range l.site.Stacks {
		s := &stack{Stack: given}
		for _, c := range given.Cells {
			s.cells = append(s.cells, &cell{Cell: c})
		}
		slices.SortFunc(s.cells, func(a, b *cell) int { return cmp.Compare(a.Tier, b.Tier) })
		l.stacks = append(l.stacks, s)
	}
	containers := containersByID(result.Job)
	for _, placement := range result.Placements {
		l.place(containers[placement.Container], placement.Position)
	}
	for _, out := range result.RolledOut {
		l.Ashore = append(l.Ashore, Ashore{RollOut: out, Location: l, Cargo: cargo(containers[out.Container])})
	}
	l.markMoves()
	for i, s := range l.stacks {
		s.markOverstows(result.Job.Rotation)
		l.markOverhangs(i)
	}
	return l
}

func (l *Location) cell(at messages.Position) *cell {
	for _, s := range l.stacks {
		if s.Row == at.Row {
			return s.cell(at.Tier)
		}
	}
	return nil
}

func (s *stack) cell(tier int) *cell {
	for _, c := range s.cells {
		if c.Tier == tier {
			return c
		}
	}
	return nil
}

func (l *Location) place(container *messages.Container, at messages.Position) {
	c := l.cell(at)
	if container == nil || c == nil {
		return
	}
	b := &box{Container: container, at: at, port: l.ship.port(container.POD)}
	l.boxes[container.ID] = b
	b.port.containers++
	b.port.weightKg += container.WeightKg
	for _, s := range sides {
		if covers(at.Slot, s) {
			c.boxes[s] = b
		}
	}
}

func (l *Location) markMoves() {
	moves := l.Result.Moves
	first := len(moves) == len(l.boxes) && !slices.ContainsFunc(moves, func(m messages.Move) bool { return m.From != nil })
	if first {
		return
	}
	for _, move := range moves {
		l.Moves = append(l.Moves, Move{move.Container, l.positionOrNone(move.From), l.positionOrNone(move.To)})
		if b := l.boxes[move.Container]; b != nil {
			b.from, b.came = move.From, move.From == nil
		}
		if move.From == nil {
			continue
		}
		for _, s := range sides {
			if c := l.cell(*move.From); c != nil && covers(move.From.Slot, s) {
				c.vacated[s] = move.Container
			}
		}
	}
}

func (s *stack) markOverstows(rotation []string) {
	for _, side := range sides {
		earliest := len(rotation)
		for _, c := range s.cells {
			if b := c.boxes[side]; b != nil {
				leaves := slices.Index(rotation, b.POD)
				b.overstows = b.overstows || leaves > earliest
				earliest = min(earliest, leaves)
			}
		}
	}
}

// leastOverhang is the over-width from which a container takes its neighbour's cells.
const leastOverhang messages.Metres = 0.05

func (l *Location) markOverhangs(index int) {
	take := func(neighbour, tier int, over messages.Metres) {
		if over.Units() < leastOverhang.Units() || neighbour < 0 || neighbour >= len(l.stacks) {
			return
		}
		for _, c := range l.stacks[neighbour].cells {
			c.overhung = c.overhung || c.Tier >= tier
		}
	}
	for _, b := range l.stacks[index].boxes() {
		take(index-1, b.at.Tier, b.Over.PortM)
		take(index+1, b.at.Tier, b.Over.StarboardM)
	}
}

// boxes lists the stack's containers, each once.
func (s *stack) boxes() []*box {
	var boxes []*box
	for _, c := range s.cells {
		for _, b := range c.boxes {
			if b != nil {
				boxes = append(boxes, b)
			}
		}
	}
	return slices.Compact(boxes)
}

// Highlight makes a container stand out in the drawing, if it is aboard here.
func (l *Location) Highlight(container string) {
	if b := l.boxes[container]; b != nil {
		b.highlighted = true
	}
}

// Link is the location's address.
func (l *Location) Link() string { return l.ship.links(l.ID, "") }
