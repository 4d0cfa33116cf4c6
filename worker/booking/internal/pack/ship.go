package pack

import (
	"slices"

	"github.com/slotplan/slotplan/messages"
)

// Plan is a normalized job, and where its containers are.
type Plan struct {
	Job        *messages.Job
	Placements []messages.Placement
}

// ship is a sharing-out of containers over stacks, which may pass some limits while it is being improved.
type ship struct {
	holds  []*hold
	pieces []*piece
	// ashore is a bin with no stack.
	ashore  *bin
	reaches *reaches
	// ashorePoints is what a step of priority costs ashore.
	ashorePoints int64
}

// hold is a location, with the sums of the pieces in its bins.
type hold struct {
	*Site
	number, rules int
	bins          []*bin
	// served has the bits of the ports that it may get.
	served uint64
	// spareWeight and spareHalves are negative where it has too much.
	spareWeight int64
	spareHalves int
	// dangerous has the containers with a hazard, those that were there already too.
	dangerous []*piece
}

// bin is a stack and the pieces that it has been given.
type bin struct {
	*stack
	hold    *hold
	pieces  []*piece
	verdict verdict
}

// piece is a container to be shared out.
type piece struct {
	box
	in     *bin
	hazard int
	// ashoreCost is in points.
	ashoreCost int64
	// choices are the bins of the locations that serve its port.
	choices []*bin
}

// ashorePoints is far above any penalty that one container can cause.
func ashorePoints(prices messages.Prices) int64 {
	return 10 * int64(10*prices.Overstow+prices.Port+prices.Stack+prices.HalfCell+2*prices.Reefer+100)
}

func newShip(plans []Plan, containers []messages.Container) *ship {
	var rotation []string
	for _, plan := range plans {
		for _, port := range plan.Job.Rotation {
			if !slices.Contains(rotation, port) {
				rotation = append(rotation, port)
			}
		}
	}
	s := &ship{ashore: new(bin), reaches: newReaches()}
	choices := map[string][]*bin{}
	for i, plan := range plans {
		h := s.newHold(i, plan, rotation)
		s.holds, s.ashorePoints = append(s.holds, h), max(s.ashorePoints, ashorePoints(h.prices))
		for _, port := range plan.Job.Rotation {
			if Serves(plan.Job, port) {
				h.served |= portBit(rotation, port)
				choices[port] = append(choices[port], h.bins...)
			}
		}
	}
	for i := range containers {
		c := &containers[i]
		p := &piece{box: newBox(c, rotation), in: s.ashore, hazard: s.reaches.hazardOf(c), choices: choices[c.POD]}
		s.pieces = append(s.pieces, p)
	}
	return s
}

func (s *ship) newHold(number int, plan Plan, rotation []string) *hold {
	site := newSite(plan.Job, plan.Placements, rotation)
	h := &hold{Site: site, number: number, rules: s.reaches.rulesOf(plan.Job), spareWeight: max(0, site.WeightLeft()), spareHalves: site.halves}
	for i := range site.stacks {
		b := &bin{stack: &site.stacks[i], hold: h}
		if b.capacity > 0 {
			h.bins = append(h.bins, b)
		}
		for _, aboard := range b.dangerous {
			h.dangerous = append(h.dangerous, &piece{box: aboard, in: b, hazard: s.reaches.hazardOf(aboard.Container)})
		}
	}
	return h
}

// takes reports whether the pieces may be in the bin at all.
func (b *bin) takes(pieces []*piece) bool {
	for _, p := range pieces {
		if b.hold != nil && (b.hold.served&p.port == 0 || p.picky && !b.admits(&p.box)) {
			return false
		}
	}
	return true
}

// excess is by how much the hold would pass its limits with this much more.
func (h *hold) excess(weight int64, halves int) int64 {
	return overweight(weight-h.spareWeight) + excessPerHalfCell*int64(max(0, halves-h.spareHalves))
}

// put moves a piece, and keeps all sums true but the bins' verdicts.
func (s *ship) put(p *piece, to *bin) {
	if i := slices.Index(p.in.pieces, p); i >= 0 {
		last := len(p.in.pieces) - 1
		p.in.pieces[i] = p.in.pieces[last]
		p.in.pieces = p.in.pieces[:last]
	}
	if h := p.in.hold; h != nil {
		h.spareWeight, h.spareHalves = h.spareWeight+p.weight, h.spareHalves+p.halves+p.lost
		if p.hazard != 0 {
			h.dangerous = slices.DeleteFunc(h.dangerous, func(other *piece) bool { return other == p })
		}
	}
	p.in, to.pieces = to, append(to.pieces, p)
	if h := to.hold; h != nil {
		h.spareWeight, h.spareHalves = h.spareWeight-p.weight, h.spareHalves-p.halves-p.lost
		if p.hazard != 0 {
			h.dangerous = append(h.dangerous, p)
		}
	}
}
