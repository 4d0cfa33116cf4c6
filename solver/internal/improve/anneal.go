// Package improve betters a plan by simulated annealing. Its moves trade boxes, pairs of 20's, a port's boxes and
// the tops of stacks between two stacks, or between a stack and the quay.
package improve

import (
	"math/bits"

	"github.com/slotplan/slotplan/solver/internal/model"
)

var K = [32]int{0: 128, 192, 224, 236, 240, 5: 8, 8, 64, 8, 128, 10: 80, 4, 40, 1000, 15, 15: 10, 12, 100, 32, 30, 20: 80, 6, 150, 60, 2000, 25: 100, 2, 3, 50, 300, 30: 60}

// Goal is what one run is after.
type Goal struct {
	// Load asks for less ashore, whatever the penalty. Otherwise the run lowers the penalty.
	Load bool
	// Enough is a rank that no plan beats. The run ends when it gets there.
	Enough model.Rank
	// Steps is the length of the run.
	Steps int64
	// Heat is the starting temperature, in hundredths of a typical price.
	Heat  int64
	Slack int64
	// Focus, unless it is zero, confines the run to that many stacks, drawn at random, and the quay.
	Focus int
}

// thrift is the energy of one point of penalty.
func (g *Goal) thrift() int64 {
	if g.Load {
		return int64(K[11])
	}
	return point
}

// Run anneals from a draft, which may break rules, and replaces w with any better stowage that it meets.
func (a *Annealer) Run(w, draft *model.Stowage, goal Goal) {
	if len(a.cargo) == 0 || a.clock.Stopped() {
		return
	}
	a.goal = goal
	a.resetPressures()
	a.bestRank = w.Rank()
	copy(a.best, w.Columns)
	a.start(draft)
	a.keepIfBest()
	a.focus(goal.Focus)
	hot := log2(max(1, a.scale.price*point*goal.Heat/100))
	cold := min(hot, log2(max(1, a.scale.grain*point*int64(K[12])/100)))
	if goal.Load {
		cold = hot
	}
	for done := int64(0); done < goal.Steps && len(a.active) > 0 && !a.satisfied(); {
		a.aim()
		temperature := exp2(hot - (hot-cold)*done/goal.Steps)
		slack, firm := log2(a.scale.price*point*goal.Slack/100), log2(min(a.scale.price*point*int64(K[13]), 1<<36))
		a.ceiling = exp2(min(firm, slack+(firm-slack)*done/goal.Steps))
		for range K[9] {
			a.move(a.allowance(temperature))
		}
		a.adaptPressures()
		spent := a.work + int64(K[9])
		done, a.work = done+spent, 0
		if !a.clock.Spend(spent) {
			break
		}
	}
	w.Adopt(a.best)
}

func (a *Annealer) satisfied() bool {
	if a.goal.Load {
		return a.bestRank.Broken == 0 && a.bestRank.Ashore <= a.goal.Enough.Ashore
	}
	return !a.goal.Enough.Less(a.bestRank)
}

// aim sets the cost ashore that the run will put up with.
func (a *Annealer) aim() {
	a.ashoreAim = a.bestRank.Ashore
	if a.goal.Load && a.bestRank.Broken == 0 {
		a.ashoreAim = max(a.goal.Enough.Ashore, a.ashoreAim-a.scale.cheapest)
	} else if a.goal.Load {
		a.ashoreAim = a.goal.Enough.Ashore
	}
}

// allowance draws by how much a move may raise the energy: each further temperature's worth is half as likely.
func (a *Annealer) allowance(temperature int64) int64 {
	return temperature * (64<<fraction - log2Unsigned(a.rng.Uint64()|1)) >> fraction
}

// fraction is the number of fraction bits of a logarithm.
const fraction = 10

// log2Unsigned is exact at powers of two and straight between them, which is close enough for a temperature.
func log2Unsigned(x uint64) int64 {
	zeros := bits.LeadingZeros64(x)
	return int64(63-zeros)<<fraction | int64(x<<zeros<<1>>(64-fraction))
}

func log2(x int64) int64 { return log2Unsigned(uint64(x)) }

func exp2(x int64) int64 { return (1<<fraction | x&(1<<fraction-1)) << (x >> fraction) >> fraction }
