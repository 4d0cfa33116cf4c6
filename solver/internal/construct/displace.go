package construct

// displace gives a lot the place of a placed one, which goes to another stack or higher in its own: a reefer takes
// the plug of a dry box (section 3.3.1). It takes the cheapest way that adds less than limit to the penalty.
func (c *builder) displace(in *bulk, limit int64) bool {
	best, barred := trade{change: limit}, c.barred(in.lot[0])|c.barred(in.lot[1])
	var store [maxLots]bulk
	for s := 0; s < len(c.stacks) && !c.spent() && (!best.found || best.change > 0); s++ {
		if !c.takes(s, in) || barred.has(s) {
			continue
		}
		lots := c.lots(s, false, store[:])
		for i := range lots {
			if c.admits(s, &lots[i], in) {
				c.considerDisplacing(&best, s, &lots[i], in)
			}
		}
	}
	if best.found {
		c.commit(&best.here)
		c.commit(&best.there)
		c.note(Step{Action: Displace, Cause: c.lacks(in), Box: in.lot[0]})
	}
	return best.found
}

func (c *builder) considerDisplacing(best *trade, s int, out, in *bulk) {
	var here, there draft
	drafted, none := false, bulk{lot: nothing}
	for t := 0; t < len(c.stacks) && !c.spent(); t++ {
		// With nothing displaced, the stack's own boxes make way.
		if (t == s) != (out.teu == 0) || t != s && !c.admits(t, &none, out) {
			continue
		}
		if !drafted && (!c.refit(&here, s, out.lot, in.lot) || !here.score.Valid()) {
			return
		}
		drafted = true
		change := here.score.Penalty - c.stacks[s].score.Penalty
		if t == s {
			if change < best.change && c.permits(&here) {
				*best = trade{here: here, there: here, change: change, found: true}
			}
			return
		}
		if change >= best.change {
			return
		}
		if !c.refit(&there, t, nothing, out.lot) || !there.score.Valid() {
			continue
		}
		if change += there.score.Penalty - c.stacks[t].score.Penalty; change < best.change && c.permits(&here, &there) {
			*best = trade{here: here, there: there, change: change, found: true}
		}
	}
}

// lacks names what a lot found no stack to have.
func (c *builder) lacks(in *bulk) Cause {
	if c.choosy(in.lot[0]) {
		return c.wants(in.lot[0])
	}
	return CauseRoom
}

// prop builds a stack up, with boxes from the others, to a slot that a lot needs: a plug that is not on the floor.
func (c *builder) prop(in *bulk, limit int64) bool {
	if !c.choosy(in.lot[0]) {
		return false
	}
	start := c.fork()
	for s := 0; s < len(c.stacks) && !c.spent(); s++ {
		above := c.p.Takes(in.lot[0], s) &^ below(c.stacks[s].tally.Level)
		if above == 0 || !c.stacks[s].score.Valid() {
			continue
		}
		for c.stacks[s].tally.Level < int(lowest(s, above).Level) {
			if !c.raise(s, c.lacks(in)) {
				break
			}
		}
		if c.tuck([]lot{in.lot}) && c.penalty()-start.penalty() < limit {
			return true
		}
		c.restore(start)
	}
	return false
}

// raise adds to a stack the cell's worth of boxes that costs least to take from another.
func (c *builder) raise(s int, cause Cause) bool {
	best, none := trade{change: noLimit}, bulk{lot: nothing}
	c.eachLot(s, false, func(t int, take *bulk) {
		if take.teu == 2 {
			c.consider(&best, s, &none, t, take)
		}
	})
	if best.found {
		c.conclude(&best, cause)
	}
	return best.found
}
