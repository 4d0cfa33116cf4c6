package bound

import (
	"math"

	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/pattern"
	"github.com/slotplan/slotplan/solver/internal/simplex"
)

// Question asks whether there is a plan that leaves at most Ashore ashore and has a penalty below Cutoff.
type Question struct {
	Ashore int64
	Cutoff int64
	// AnyPenalty asks only whether there is a plan. Penalties then count as 0, and Cutoff is 1.
	AnyPenalty bool
}

// Relaxation is the linear program for one question.
type Relaxation struct {
	// Question may be given a lower cutoff at any time.
	Question Question
	// Bound is a penalty that no plan in question goes below. From the cutoff up, it says that there is none.
	Bound int64
	// Root holds the prices that prove the first bound, for a search that wants to prune by them.
	Root Prices

	bounder *Bounder
	master  *master
	lp      *simplex.Program
	splits  splits
	scales  *scales

	// aim is the bound that branching is after, until its steps are spent or a dive finds paths below it.
	aim   int64
	paths []int
	// diveAfter keeps dives that fail from taking most of the steps.
	diveAfter int64
	// divedFor is the last cutoff for which the first program was rounded.
	divedFor int64
}

// Prices prove a bound. A plan's penalty, times Unit, is at least Total plus what each of its paths is longer than
// the shortest of its group.
type Prices struct {
	Total, Unit int64
	Distances   []pattern.Distances
}

// Relax sets up the linear program for a question.
func (b *Bounder) Relax(catalog *pattern.Catalog, q Question, clock *model.Clock) *Relaxation {
	m := newMaster(catalog, clock, q, b.grain)
	r := &Relaxation{Question: q, bounder: b, master: m, lp: simplex.New(m.forfeit)}
	for _, each := range b.rows(catalog, q.Ashore-b.stranded) {
		m.addRow(r.lp, each)
	}
	return r
}

// Solve goes on with the program for at most some steps, and reports whether it is solved below the cutoff, so that
// Root is set and Branch may be called.
func (r *Relaxation) Solve(steps int64) bool {
	if r.splits != nil {
		return true
	}
	m := r.master
	m.until, r.aim = m.clock.Steps()+steps, r.Question.Cutoff
	if r.Bound = r.weigh(r.lp, max(r.Bound, m.solve(r.lp, r.aim))); r.Bound >= r.aim || m.spent() {
		return false
	}
	m.setPrices(r.lp)
	r.Root = Prices{Total: m.generate(), Unit: m.unit, Distances: m.distances}
	r.splits, m.distances = r.bounder.splits(m.catalog), make([]pattern.Distances, len(m.distances))
	return true
}

// maxWeighings is how many rows on weight one program gets.
const maxWeighings = 6

// weigh adds the rows on weight that a solved program breaks, and returns its new bound.
func (r *Relaxation) weigh(lp *simplex.Program, bound int64) int64 {
	m := r.master
	for i := 0; i < maxWeighings && bound < r.aim && len(m.catalog.Mixes) > 0 && !m.spent(); i++ {
		if r.scales == nil {
			r.scales = r.bounder.scales(m.catalog)
		}
		broken, found, steps := r.scales.brokenRow(m.total(lp))
		if !m.clock.Spend(steps) || !found {
			break
		}
		m.addRow(lp, broken)
		bound = max(bound, m.solve(lp, r.aim))
	}
	return bound
}

// Branch raises the bound by splitting on sums that are whole in any plan and not in the program, for at most some
// steps. It stops early where it finds whole paths near the bound, and returns them as a draft, which may break the
// rules that patterns leave out.
func (r *Relaxation) Branch(steps int64) *model.Stowage {
	r.master.until, r.paths = r.master.clock.Steps()+steps, nil
	if r.divedFor != r.Question.Cutoff {
		if r.paths = r.master.dive(r.lp, r.Question.Cutoff); !r.master.spent() {
			r.divedFor = r.Question.Cutoff
		}
	}
	for stride := r.master.grain; r.Bound < r.Question.Cutoff && !r.spent(); stride *= 2 {
		r.aim = min(r.Bound+stride, r.Question.Cutoff)
		if r.Bound = r.branch(r.lp, r.Bound); r.Bound < r.aim {
			break
		}
	}
	if r.paths == nil {
		return nil
	}
	return r.master.sketchOf(r.paths).draft(r.bounder.p, r.master.catalog)
}

// branch returns a bound for the plans that keep to the rows so far, given one.
func (r *Relaxation) branch(lp *simplex.Program, bound int64) int64 {
	m := r.master
	if bound >= r.aim || r.spent() {
		return bound
	}
	sum, value, round := r.splits.mostFractional(m.total(lp))
	if start := m.clock.Steps(); sum == nil || round >= coarseRounds && start >= r.diveAfter {
		r.paths = m.dive(lp, r.aim)
		r.diveAfter = m.clock.Steps() + 2*(m.clock.Steps()-start)
	}
	if sum == nil {
		return bound
	}
	sides := [2]row{{sum, simplex.AtMost, value / simplex.One}, {sum, simplex.AtLeast, value/simplex.One + 1}}
	if value%simplex.One > simplex.One/2 {
		sides[0], sides[1] = sides[1], sides[0]
	}
	least, depth := int64(math.MaxInt64), len(m.rows)
	for _, side := range sides {
		if r.spent() {
			return bound
		}
		child := lp.Clone()
		m.addRow(child, side)
		least = min(least, r.branch(child, r.weigh(child, max(bound, m.solve(child, r.aim)))))
		m.rows = m.rows[:depth]
	}
	return least
}

func (r *Relaxation) spent() bool {
	return r.paths != nil || r.master.spent()
}
