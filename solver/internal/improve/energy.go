package improve

import "github.com/slotplan/slotplan/solver/internal/model"

// The search may pass through states that break rules, at a price. Its energy is the penalty plus each breach times
// a pressure, which rises while that rule is broken and sinks while it is kept. So no price needs tuning to a job.

// point is one point of penalty, as energy.
const point = 256

// scale is what is large for a problem.
type scale struct {
	// price is about what one misplaced box costs; grain is the least price, and dearest the highest.
	price, grain, dearest int64
	// waste is the price of a wasted plug.
	waste int64
	// load and height are those of an average box.
	load, height yardstick
	// cheapest is the least cost of leaving a box ashore.
	cheapest int64
	// pairOdds is how many times in which a 20' goes alone once.
	pairOdds int
}

func newScale(p *model.Problem, cargo []model.BoxID) scale {
	sc := scale{cheapest: 1 << 30, pairOdds: 3}
	var load, height, move, yard int64
	for _, id := range cargo {
		b := &p.Boxes[id]
		load, height = load+2*b.Weight, height+int64(b.Height)
		sc.waste, move, yard = max(sc.waste, int64(b.Waste)), max(move, int64(b.Move)), max(yard, int64(b.Yard))
		sc.cheapest = min(sc.cheapest, int64(b.Ashore))
	}
	n := int64(max(len(cargo), 1))
	sc.load, sc.height = newYardstick(load/n), newYardstick(height/n)
	prices := p.Prices
	if p.PODs == 1 {
		prices.Overstow = 0
	}
	if p.WholeCells {
		sc.pairOdds, prices.HalfCell = 16, 0
	}
	sc.price = max(1, prices.Overstow/5, prices.Port, prices.Stack, sc.waste, prices.HalfCell/5, move/2, prices.Inversion, prices.Yard*yard/4)
	sc.grain, sc.dearest = sc.price, max(prices.Overstow, prices.Port+prices.Stack, sc.waste, prices.HalfCell, move, prices.Inversion)
	for _, price := range []int64{prices.Overstow, prices.Port, prices.Stack, sc.waste, prices.HalfCell, move, prices.Inversion, prices.Yard * min(yard, 2)} {
		if price > 0 {
			sc.grain = min(sc.grain, price)
		}
	}
	return sc
}

// Dearest is the highest price that one box or stack can pay.
func (a *Annealer) Dearest() int64 { return a.scale.dearest }

// pressure is the energy of one breach, for the rules that are not pressed stack by stack.
type pressure struct{ fault, clash, overhang, ashore int64 }

func (a *Annealer) energy(s int, score *model.Score) int64 {
	energy := score.Penalty*a.goal.thrift() + a.overweightEnergy(s, score.Overweight) + int64(score.Faults+score.Unfinished)*a.pressure.fault
	if score.Overheight > 0 {
		energy += a.scale.height.breach(int64(score.Overheight), a.stacks[s].high)
	}
	return energy
}

func (a *Annealer) overweightEnergy(s int, excess int64) int64 {
	if excess <= 0 {
		return 0
	}
	return a.scale.load.breach(excess, a.stacks[s].heavy)
}

// yardstick measures an excess in 256ths of a unit, up to 64 units, without dividing.
type yardstick struct{ per, most int64 }

func newYardstick(unit int64) yardstick {
	unit = max(unit, 1)
	return yardstick{per: 256 << 40 / unit, most: 64 * unit}
}

// breach prices an excess. The least excess costs something, or the search would rest just past a limit.
func (y yardstick) breach(excess, pressure int64) int64 {
	return (int64(K[5]) + min(excess, y.most)*y.per>>40) * pressure >> 8
}

func (a *Annealer) ashoreEnergy(ashore int64) int64 {
	return max(0, ashore-a.ashoreAim) * a.pressure.ashore / a.scale.cheapest
}

// resetPressures starts firm, so that the search first improves the plan that it was given.
func (a *Annealer) resetPressures() {
	firm := int64(K[6]) * a.scale.price * point
	a.pressure = pressure{fault: firm, clash: firm, overhang: firm, ashore: firm / 2}
	for s := range a.stacks {
		a.stacks[s].heavy, a.stacks[s].high = 4*firm, 4*firm
	}
}

func (a *Annealer) adaptPressures() {
	faulty := false
	for s := range a.stacks {
		st := &a.stacks[s]
		a.adapt(&st.heavy, st.score.Overweight > 0)
		a.adapt(&st.high, st.score.Overheight > 0)
		faulty = faulty || st.score.Faults+st.score.Unfinished > 0
	}
	a.adapt(&a.pressure.fault, faulty)
	a.adapt(&a.pressure.clash, a.clashes > 0)
	a.adapt(&a.pressure.overhang, a.overhangs > 0)
	a.adapt(&a.pressure.ashore, a.rank.Ashore > a.ashoreAim)
	for s := range a.stacks {
		a.stacks[s].energy = a.energy(s, &a.stacks[s].score)
	}
	a.work += int64(len(a.stacks)) / 2
}

func (a *Annealer) adapt(pressure *int64, broken bool) {
	unit := a.scale.price * point
	*pressure = min(*pressure, a.ceiling)
	if broken {
		*pressure = min(*pressure+*pressure*int64(K[7])>>10, a.ceiling)
	} else {
		*pressure = max(*pressure-*pressure*int64(K[8])>>10-1, unit/2)
	}
}
