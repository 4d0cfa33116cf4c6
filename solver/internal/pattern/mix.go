package pattern

import (
	"slices"

	"github.com/slotplan/slotplan/solver/internal/model"
)

// Mix counts the free 20's and the free long boxes of a stack. It is all that a graph knows of weight.
type Mix [2]int8

// weights are those of the free 20's and long boxes, the lightest first.
type weights [2][]int64

func weightsOf(p *model.Problem, classes []Class) (w weights) {
	for _, class := range classes {
		for _, id := range class.Boxes {
			b := &p.Boxes[id]
			w[b.Length()] = append(w[b.Length()], b.Weight)
		}
	}
	slices.Sort(w[0])
	slices.Sort(w[1])
	return w
}

// lightest is the least load of a mix, or false where there are too few boxes for it.
func (w *weights) lightest(stack *model.Stack, mix Mix) (load int64, possible bool) {
	for length, share := range [2]int64{stack.ShortShare, 2} {
		if int(mix[length]) > len(w[length]) {
			return 0, false
		}
		for _, weight := range w[length][:mix[length]] {
			load += share * weight
		}
	}
	return load, true
}

// heaviest is a load that no fill of a stack's open cells passes.
func (w *weights) heaviest(stack *model.Stack) (load int64) {
	shorts, longs := w[0], w[1]
	pop := func(list *[]int64) (weight int64) {
		if last := len(*list) - 1; last >= 0 {
			weight, *list = (*list)[last], (*list)[:last]
		}
		return weight
	}
	for range stack.Levels - stack.Base.Level {
		load += max(stack.ShortShare*(pop(&shorts)+pop(&shorts)), 2*pop(&longs))
	}
	return load
}

func (c *Catalog) mixIndex(mix Mix) int {
	i := slices.Index(c.Mixes, mix)
	if i < 0 {
		i, c.Mixes = len(c.Mixes), append(c.Mixes, mix)
	}
	return i
}
