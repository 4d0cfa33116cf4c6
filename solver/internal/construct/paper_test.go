package construct

import (
	"slices"
	"strings"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/fuzzy"
	"github.com/slotplan/slotplan/solver/internal/model"
)

const fore, aft, full = messages.SlotFore, messages.SlotAft, messages.SlotFull

// workedExample has what the paper's text tells of its example: three stacks, of which the first is empty, and a
// lone 20' (13) beside a plug in the third. The rest is in figures, and is made up here.
func workedExample() *bay {
	return newBay("....", "pp..", "pp..").
		add("1", short, port("5")).add("2", short, reefer, port("6")).add("3", port("5")).add("4", port("6")).
		add("5", short, port("6")).add("6", port("6")).add("7", short, reefer, port("5")).add("8", short, port("6")).
		add("9", short, port("7"), fixed(2, 1, fore)).add("10", short, port("7"), fixed(2, 1, aft)).
		add("11", short, port("6"), fixed(3, 1, fore)).add("12", short, port("6"), fixed(3, 1, aft)).
		add("13", short, port("6"), fixed(3, 2, aft))
}

func TestWorkedExample(t *testing.T) {
	b := workedExample()
	var order []string
	for _, id := range sortCTL(b.compile(t)) {
		order = append(order, b.name(id))
	}
	if got := strings.Join(order, " "); got != "2 5 8 7 1 4 6 3" {
		t.Errorf("the sorted list is %s", got)
	}
	o := b.build(t)
	if fill := o.took(Fill, CauseHalfCell); !slices.Equal(fill.Moves, []Move{{1, model.Ashore, spot(2, 1, model.Fore)}}) {
		t.Errorf("the half-empty cell is filled by %+v, want container 2", fill.Moves)
	}
	stow := o.took(Stow, "")
	want := []Move{{4, model.Ashore, spot(2, 2, model.Aft)}, {7, model.Ashore, spot(2, 2, model.Fore)}}
	if len(stow.Candidates) != 3 || !slices.Equal(stow.Moves, want) {
		t.Errorf("the first turn is %+v, want three eligible stacks, and 5 aft and 8 fore in the third", stow)
	}
}

func TestInputsAreEquations2To5(t *testing.T) {
	b := newBay("....").add("A", port("3"), fixed(1, 1, full)).add("B", port("2"), fixed(1, 2, full)).add("C", cube, tonnes(25))
	b.row(1).MaxHeightM, b.row(1).MaxWeightKg = 10, 90_000
	want := Inputs{Height: 807, Weight: 500, Port: -500, Ports: 1000}
	if got := b.build(t).took(Stow, "").Candidates[0].Inputs; got != want {
		t.Errorf("the inputs are %+v, want %+v", got, want)
	}
}

func TestThePapersOneRule(t *testing.T) {
	if got := (Inputs{Height: 0, Weight: 0, Port: 0, Ports: half}).goodness(); got != half {
		t.Errorf("He low, We low, Pe good and Ne medium give %d, want medium", got)
	}
}

func TestWithoutYardTimesTheFifthInputChangesNothing(t *testing.T) {
	four := fuzzy.New([]fuzzy.Variable{earlyGoodLate, lowMediumHigh, lowMediumHigh, lowMediumHigh},
		func(terms []int) fuzzy.Grade { return ruleBase[terms[0]][terms[1]][terms[2]][terms[3]] })
	seen := 0
	eachRandomJob(func(job messages.Job) {
		for i := range job.Containers {
			job.Containers[i].YardMinutes = nil
		}
		_, steps := Explain((&bay{job}).compile(t))
		for _, step := range steps {
			for _, c := range step.Candidates {
				if seen++; c.Goodness != four.Infer(c.Port, c.Ports, c.Height, c.Weight) {
					t.Fatalf("%s: four inputs alone would not score %+v", job.ID, c)
				}
			}
		}
	})
	if seen == 0 {
		t.Error("no stack was scored")
	}
}

func TestWhatArrivesFirstGoesInFirst(t *testing.T) {
	newBay("...").add("late", yard(30)).add("soon", yard(5)).add("next", yard(12)).build(t).is("soon next late")

	// The 40' has two equal stacks to choose from, but for the 20's that it would wait for.
	o := newBay("..", "..").add("a b", short, yard(0), port("2")).add("c d", short, yard(40), port("2")).add("X", yard(10), port("2"))
	o.row(1).MaxWeightKg, o.row(2).MaxWeightKg = 30_000, 30_000
	steps := o.build(t).pays(60).steps
	scored := steps[len(steps)-1].Candidates
	slices.SortFunc(scored, func(a, b Candidate) int { return a.Yard - b.Yard })
	if len(scored) != 2 || scored[0].Passed != "" || scored[1].Yard != 750 || scored[1].Goodness >= scored[0].Goodness {
		t.Errorf("the 40' saw %+v, want the stack with a wait of 30 in 40 minutes to lose", scored)
	}
}

func TestHeavyGoesUnderLightOnDeck(t *testing.T) {
	b := newBay("...").add("light", cube, tonnes(4)).add("heavy", tonnes(28)).add("middle", cube, tonnes(15))
	b.Location.Deck = messages.DeckOn
	b.build(t).is("heavy middle light")
}

func TestDryBoxesKeepOffPlugs(t *testing.T) {
	newBay("pp", "..").add("A B").build(t).is("|A B")
}

func TestAReeferYieldsItsTurn(t *testing.T) {
	o := newBay(".p.").add("R", reefer).add("A B").build(t).is("A R B")
	if step := o.took(Yield, CausePlugs); o.name(step.Box) != "R" {
		t.Errorf("%s yielded", o.name(step.Box))
	}
}

func TestAReeferDisplacesADryBox(t *testing.T) {
	o := newBay("p.").add("R", reefer).add("A", port("2")).build(t).is("R A")
	o.took(Displace, CausePlugs)
}

func TestDryBoxesBuildUpToThePlugs(t *testing.T) {
	newBay("..pp", "....", "..pp").add("R S T U", reefer).add("A B C D E F").build(t).pays(90)
	newBay("..", ".p").standing(1, 1, "A B").add("R", reefer).build(t).is("A|B R")
}

func TestSwapRepair(t *testing.T) {
	for cause, spoil := range map[Cause]trait{CauseHeight: cube, CauseWeight: tonnes(14)} {
		// Either stack bears three boxes of which one is large, and the first holds two large ones already.
		b := newBay("...", "...").standing(1, 1, "X Y", spoil).standing(2, 1, "A B C").add("N")
		for row := 1; row <= 2; row++ {
			b.row(row).MaxHeightM, b.row(row).MaxWeightKg = 8.1, 34_000
		}
		o := b.build(t).pays(60 + 2*40)
		if step := o.took(Swap, cause); len(step.Moves) < 2 {
			t.Errorf("the swap for %s moved %+v", cause, step.Moves)
		}
	}
}

func TestTwentiesPairByHeight(t *testing.T) {
	newBay("...").add("a", short, cube, port("2")).add("b", short, port("2")).add("c", short, cube).add("d", short).add("L").
		build(t).pays(50)
}

func TestALoneTwentyDoesNotShutFortiesOut(t *testing.T) {
	newBay("....").add("a", short).add("A B C D").build(t).is("A B C D")
	newBay("....", "..").add("a", short).add("A B C D").build(t).is("A B C D|-/a")
}

func TestHighCubesGoWhereTheHeightIs(t *testing.T) {
	b := newBay("...", "...", "...").add("A B C").add("H I J", cube)
	b.row(1).MaxHeightM, b.row(2).MaxHeightM, b.row(3).MaxHeightM = 7.8, 7.8, 8.7
	b.build(t).is("A B C||H I J", "|A B C|H I J")
}

func TestPortsGetStacksOfTheirOwn(t *testing.T) {
	newBay("....", "..", "...").add("A B C", port("3")).add("D E", port("2")).add("F G H I").build(t).is("F G H I|D E|A B C")
}

func TestGapsUnderFixedBoxesAreFilled(t *testing.T) {
	// The only two 20's are needed in the second stack, and only the light 40' fits under the first's limit.
	b := newBay("..", "..").add("F", fixed(1, 2, full)).add("f", short, fixed(2, 2, fore)).add("g", short, fixed(2, 2, aft)).
		add("a b", short).add("heavy", tonnes(30)).add("light", tonnes(15))
	b.row(1).MaxWeightKg = 35_000
	b.build(t).is("light F|a/b f/g", "light F|b/a f/g")
}

func TestTheCheapestStayAshore(t *testing.T) {
	newBay("..").add("a b", short).add("A", priority(5), port("2")).add("B", priority(4)).add("C", priority(3)).build(t).is("A B")
	newBay("p.").add("R", reefer).add("S", reefer, priority(2)).add("A").build(t).is("S A")
}

func TestHazardsLeaveRoomForEachOther(t *testing.T) {
	class := func(name string) trait { return func(c *messages.Container) { c.IMDG = []string{name} } }
	b := newBay("..", "....", "..").add("A B", class("x")).add("C D", class("y"))
	b.Rules.Segregation = []messages.Segregation{{Classes: []string{"x", "y"}, StacksBetween: 1}}
	b.build(t).is("A B||C D", "C D||A B")
}
