package construct

import (
	"slices"
	"strings"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
	"github.com/slotplan/slotplan/solver/internal/rules"
)

// bay is a small job in the making. Its ports are "1" to "7", and its rows and tiers count from 1.
type bay struct{ messages.Job }

// newBay has a stack for each string, and a cell for each letter from the floor up: "." is plain and "p" has plugs.
func newBay(stacks ...string) *bay {
	b := &bay{messages.Job{Call: "test", Rotation: strings.Split("1234567", ""), Location: messages.Location{ID: "bay"}}}
	for row, cells := range stacks {
		s := messages.Stack{Row: row + 1, MaxWeightKg: 500_000, MaxHeightM: 50}
		for tier, letter := range cells {
			cell := messages.Cell{Tier: tier + 1}
			if letter == 'p' {
				cell.Plugs = []messages.Slot{messages.SlotFore, messages.SlotAft}
			}
			s.Cells = append(s.Cells, cell)
		}
		b.Location.Stacks = append(b.Location.Stacks, s)
	}
	return b
}

func (b *bay) row(row int) *messages.Stack { return &b.Location.Stacks[row-1] }

type trait = func(*messages.Container)

// add lists containers, by default dry 40's of 10 t for port 1.
func (b *bay) add(ids string, traits ...trait) *bay {
	for id := range strings.FieldsSeq(ids) {
		c := messages.Container{ID: id, LengthFt: 40, HeightM: 2.591, WeightKg: 10_000, POD: "1"}
		for _, apply := range traits {
			apply(&c)
		}
		b.Containers = append(b.Containers, c)
	}
	return b
}

// standing adds containers that are planned in a row, one a tier from the given one up.
func (b *bay) standing(row, tier int, ids string, traits ...trait) *bay {
	for i, id := range strings.Fields(ids) {
		b.add(id, append(traits, planned(row, tier+i, messages.SlotFull))...)
	}
	return b
}

func short(c *messages.Container)  { c.LengthFt = 20 }
func reefer(c *messages.Container) { c.Reefer = true }
func cube(c *messages.Container)   { c.HeightM = 2.896 }

func port(pod string) trait { return func(c *messages.Container) { c.POD = pod } }
func priority(n int) trait  { return func(c *messages.Container) { c.Priority = n } }
func yard(n int) trait      { return func(c *messages.Container) { c.YardMinutes = &n } }

func tonnes(n messages.Kilograms) trait {
	return func(c *messages.Container) { c.WeightKg = 1000 * n }
}

func fixed(row, tier int, slot messages.Slot) trait {
	return func(c *messages.Container) { c.Fixed = &messages.Position{Row: row, Tier: tier, Slot: slot} }
}

func planned(row, tier int, slot messages.Slot) trait {
	return func(c *messages.Container) { c.Planned = &messages.Position{Row: row, Tier: tier, Slot: slot} }
}

func (b *bay) compile(t *testing.T) *model.Problem {
	t.Helper()
	job, err := b.Normalized()
	if err != nil {
		t.Fatal(err)
	}
	return rules.Compile(&job)
}

// outcome is a bay's plan.
type outcome struct {
	*bay
	t     *testing.T
	w     *model.Stowage
	steps []Step
}

func (b *bay) build(t *testing.T) outcome {
	t.Helper()
	w, steps := Explain(b.compile(t))
	if fault := brokenPromise(w); fault != "" {
		t.Fatal(fault)
	}
	return outcome{b, t, w, steps}
}

func (b *bay) name(id model.BoxID) string {
	if id == model.None {
		return "-"
	}
	return b.Containers[id].ID
}

// String gives each stack from the floor up, with a cell's 20's as fore/aft, and a bar between stacks.
func (o outcome) String() string {
	var stacks []string
	for s := range o.w.Columns {
		var cells []string
		for _, cell := range o.w.Columns[s][:o.w.Columns[s].Top(model.MaxLevels)] {
			cells = append(cells, strings.Join(slices.Compact([]string{o.name(cell[0]), o.name(cell[1])}), "/"))
		}
		stacks = append(stacks, strings.Join(cells, " "))
	}
	return strings.Join(stacks, "|")
}

// is wants one of these stowages.
func (o outcome) is(stowages ...string) outcome {
	o.t.Helper()
	if !slices.Contains(stowages, o.String()) {
		o.t.Errorf("the plan is %q, want %q", o, stowages)
	}
	return o
}

// pays wants everything aboard, at this penalty.
func (o outcome) pays(penalty int64) outcome {
	o.t.Helper()
	if got, want := o.w.Rank(), (model.Rank{Penalty: penalty}); got != want {
		o.t.Errorf("the plan %q ranks %+v, want %+v", o, got, want)
	}
	return o
}

// took wants a step of this kind, and returns the first.
func (o outcome) took(action Action, cause Cause) Step {
	o.t.Helper()
	i := slices.IndexFunc(o.steps, func(s Step) bool { return s.Action == action && s.Cause == cause })
	if i < 0 {
		o.t.Fatalf("the plan %q has no step %s for %q: %+v", o, action, cause, o.steps)
	}
	return o.steps[i]
}
