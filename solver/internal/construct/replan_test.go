package construct

import (
	"fmt"
	"slices"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver/internal/model"
)

func TestAHoleGetsTheTopBox(t *testing.T) {
	newBay(".....").standing(1, 2, "B C D E").build(t).is("E B C D")
}

func TestAHoleGetsANewcomer(t *testing.T) {
	newBay(".....", "...").standing(1, 2, "B C D").standing(2, 1, "E").add("N").build(t).is("N B C D|E")
}

func TestAHoleGetsAnotherStacksBoxWhereItsOwnWouldBeOverstowed(t *testing.T) {
	newBay("....", "..").standing(1, 2, "B C", port("2")).standing(1, 4, "D").standing(2, 1, "E F", port("2")).
		build(t).is("F B C D|E")
}

func TestAnOverweightStackLosesOneBox(t *testing.T) {
	b := newBay("....", "....").standing(1, 1, "A", tonnes(25)).standing(1, 2, "B C D").standing(2, 1, "E")
	b.row(1).MaxWeightKg = 50_000
	b.build(t).is("A B C|E D")
}

func TestAnOverweightStackSwapsWhereNoSlotIsFree(t *testing.T) {
	b := newBay("..", "..").standing(1, 1, "A", tonnes(25)).standing(1, 2, "B").standing(2, 1, "C").standing(2, 2, "D", tonnes(5))
	b.row(1).MaxWeightKg, b.row(2).MaxWeightKg = 30_000, 20_000
	b.build(t).is("A D|C B")
}

func TestAPlannedBoxYieldsOnlyToSomethingDearer(t *testing.T) {
	newBay("..").standing(1, 1, "A B").add("N").add("a b", short).build(t).is("A B")
	newBay("..").standing(1, 1, "A B").add("N", priority(3)).build(t).is("A B")
	newBay("..").standing(1, 1, "A", priority(2)).standing(1, 2, "B").add("N", priority(4)).build(t).is("A N")
}

func TestLateTwentiesMoveOneForty(t *testing.T) {
	newBay(".....").standing(1, 1, "A B C D").add("a b", short).build(t).is("a/b B C D A", "b/a B C D A")
}

func TestACancelledTwentyTakesItsMateAshoreAtMost(t *testing.T) {
	b := newBay("....").add("a", short, planned(1, 1, fore)).standing(1, 2, "A B C")
	b.Rules.WholeCells = true
	b.build(t).is("C A B")
}

func TestABoxFixedInAnothersPlaceMovesOnlyThatOne(t *testing.T) {
	newBay("...", "...").add("F", fixed(1, 1, full)).standing(1, 1, "A B").standing(2, 1, "C").build(t).is("F B A|C", "F B|C A")
}

func TestAPoorPlanThatIsValidStands(t *testing.T) {
	newBay("..", "..").standing(1, 1, "A").standing(1, 2, "B", port("2")).standing(2, 1, "C").build(t).is("A B|C")
}

func TestACancelledTwentyInAFullBayMovesFew(t *testing.T) {
	b := newBay(slices.Repeat([]string{"........."}, 10)...)
	b.Rules.WholeCells = true
	for row := 1; row <= 10; row++ {
		for slot := range 14 {
			b.add(fmt.Sprint(row, "s", slot), short, planned(row, 1+slot/2, []messages.Slot{fore, aft}[slot%2]))
		}
		b.standing(row, 8, fmt.Sprint(row, "L ", row, "M"))
	}
	b.Containers = b.Containers[1:]
	// One 20' of the top pair fills the hole, its mate goes ashore, and the top 40' takes their cell.
	if got, want := b.build(t).w.Rank(), (model.Rank{Ashore: 3, Penalty: 300 + 2*40}); got != want {
		t.Errorf("the replan ranks %+v, want %+v", got, want)
	}
}
