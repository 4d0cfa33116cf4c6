package booking_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/booking"
)

func spread(t *testing.T, jobs []messages.Job, containers []messages.Container) *fleet {
	t.Helper()
	jobs, err := booking.Spread(t.Context(), jobs, containers)
	if err != nil {
		t.Fatal(err)
	}
	return newFleet(t, jobs...)
}

func TestSpread(t *testing.T) {
	type jobs = []messages.Job
	type cargo = []messages.Container
	far := func(id string, stacks, tiers int, edits ...func(*messages.Location)) messages.Job {
		job := shared(bay(id, stacks, tiers), 0, "FAR")
		for _, edit := range edits {
			edit(&job.Location)
		}
		return job
	}
	low := func(l *messages.Location) { l.Stacks[0].MaxHeightM = 5.2 }
	onDeck := func(l *messages.Location) { l.Deck = messages.DeckOn }
	bars := func(l *messages.Location) { l.Stacks[0].Forbids = []string{"5"} }
	fits45 := func(l *messages.Location) { l.Stacks[0].Cells[1].Fits = []messages.Fit{messages.Fit45} }
	only20 := func(l *messages.Location) {
		for i := range l.Stacks[0].Cells {
			l.Stacks[0].Cells[i].Slots = []messages.Slot{messages.SlotAft}
		}
	}
	stepped := func(l *messages.Location) { l.Stacks[0].Cells[0].Slots = []messages.Slot{messages.SlotAft} }
	dear := far("b", 1, 2, only20)
	dear.Penalties.Stack = new(500)
	deckOnly, long := func(c *messages.Container) { c.Stow = messages.StowOnDeck }, func(c *messages.Container) { c.LengthFt = 45 }
	for _, test := range []struct {
		name  string
		ship  jobs
		cargo cargo
		// want has each location's planned containers, by their first letters.
		want string
	}{
		{"by port", jobs{far("a", 1, 2), shared(bay("b", 1, 2), 0, "MID")}, cargo{box("M", "MID"), box("F", "FAR")}, "a:F b:M"},
		{"reefers where plugs are", jobs{far("a", 1, 2), powered(far("b", 2, 1))}, slices.Concat(boxes("D", 2, "FAR"), boxes("R", 2, "FAR", reefer)), "a:DD b:RR"},
		{"high cubes where the height allows", jobs{far("a", 1, 2), far("b", 1, 2, low)}, slices.Concat(boxes("D", 2, "FAR"), boxes("H", 2, "FAR", tall)), "a:HH b:DD"},
		{"20's in pairs", jobs{shared(bay("a", 1, 1), 21_000, "FAR"), far("b", 1, 1)}, append(boxes("S", 2, "FAR", short), box("L", "FAR", weighing(22_000))), "a:SS b:L"},
		{"dangerous goods apart", jobs{powered(far("a", 3, 1)), far("b", 3, 1)}, cargo{box("F", "FAR", class("3"), reefer), box("O", "FAR", class("5.1"))}, "a:F b:O"},
		{"apart from what is there", jobs{shared(bay("a", 2, 2, box("F", "FAR", class("3"))), 0, "FAR"), far("b", 1, 1)}, cargo{box("O", "FAR", class("5.1"))}, "a:F b:O"},
		{"not where a class is barred", jobs{far("a", 1, 1), far("b", 1, 1, bars)}, cargo{box("D", "FAR"), box("O", "FAR", class("5.1"))}, "a:O b:D"},
		{"deck cargo on deck", jobs{far("a", 1, 1), far("b", 1, 1, onDeck)}, cargo{box("D", "FAR", deckOnly), box("P", "FAR")}, "a:P b:D"},
		{"a 45' where it fits", jobs{far("a", 1, 2), far("b", 1, 2, fits45)}, append(boxes("D", 3, "FAR"), box("L", "FAR", long)), "a:DD b:DL"},
		{"a lone 20' bay and a step", jobs{far("a", 1, 2, only20), far("b", 1, 2, stepped)}, append(boxes("S", 3, "FAR", short), box("L", "FAR")), "a:SS b:LS"},
		{
			"weights that fit one way only", jobs{shared(bay("a", 1, 2), 10_000, "FAR"), shared(bay("b", 1, 2), 50_000, "FAR")},
			slices.Concat(boxes("H", 2, "FAR", weighing(25_000)), boxes("L", 2, "FAR", weighing(5000))), "a:LL b:HH",
		},
		{
			"20's make way, though that opens a dear stack", jobs{far("a", 1, 1), dear}, append(boxes("S", 2, "FAR", short), box("L", "FAR")), "a:L b:SS",
		},
		{"the urgent one first", jobs{far("a", 1, 1)}, cargo{box("D", "FAR"), box("U", "FAR", urgent)}, "a:U"},
		{"a hold takes no room", jobs{far("a", 1, 1)}, cargo{box("D", "FAR"), box("H", "FAR", held, urgent)}, "a:D"},
	} {
		t.Run(test.name, func(t *testing.T) {
			f := spread(t, test.ship, test.cargo)
			var got []string
			for _, location := range slices.Sorted(maps.Keys(f.results)) {
				var letters []byte
				for _, p := range f.results[location].Placements {
					letters = append(letters, p.Container[0])
				}
				slices.Sort(letters)
				got = append(got, location+":"+string(letters))
			}
			if strings.Join(got, " ") != test.want {
				t.Errorf("got %v, want %s", got, test.want)
			}
		})
	}
}

func TestWhatTheSharesHaveNoWeightForWaitsOnHold(t *testing.T) {
	f := spread(t, []messages.Job{shared(bay("a", 2, 2), 25_000, "FAR")}, boxes("N", 3, "FAR"))
	result := f.results["a"]
	i := slices.IndexFunc(result.Job.Containers, func(c messages.Container) bool { return c.Hold })
	if len(result.Placements) != 2 || i < 0 || !strings.Contains(booking.Waits(&result.Job.Containers[i]), "5000 kg over") {
		t.Fatalf("got %+v", result.Job.Containers)
	}
	f.answer("b", messages.KindJob, shared(bay("b", 1, 1), 0, "FAR"))
	f.rescue(f.send)
	if moved := f.results["b"].Job.Containers; len(moved) != 1 || moved[0].Hold || moved[0].Meta != nil {
		t.Errorf("a rescue gave %+v", moved)
	}
}

func TestARescueLeavesAHoldThatASenderHasPutOnAWaitingContainer(t *testing.T) {
	f := spread(t, []messages.Job{shared(bay("a", 2, 2), 5_000, "FAR")}, boxes("N", 1, "FAR"))
	if c := f.results["a"].Job.Containers[0]; booking.Waits(&c) == "" {
		t.Fatalf("it does not wait: %+v", c)
	}
	f.answer("a", messages.KindChange, messages.Change{Amend: []messages.Amendment{{ID: "N0", Hold: new(true)}}})
	f.answer("b", messages.KindJob, shared(bay("b", 1, 1), 0, "FAR"))
	rescued := f.rescue(f.send)
	if left := f.results["a"].Job.Containers; len(rescued.Moved) != 0 || len(left) != 1 || !left[0].Hold || len(left[0].Meta) != 0 {
		t.Errorf("a rescue moved %+v, and left %+v", rescued.Moved, left)
	}
}

func TestSpreadRefusesAPortThatNoLocationTakes(t *testing.T) {
	_, err := booking.Spread(t.Context(), []messages.Job{shared(bay("a", 1, 1), 0, "FAR")}, boxes("N", 2, "MID"))
	if want := "no location takes cargo for MID, such as N0; add the port to a location's share"; fmt.Sprint(err) != want {
		t.Errorf("got %v", err)
	}
}

func TestSpreadLosesNothingAndKeepsToTheShares(t *testing.T) {
	t.Parallel()
	for seed := range uint64(40) {
		random := rand.New(rand.NewPCG(seed, 3))
		jobs := []messages.Job{shared(bay("all", 1, 2), 30_000, rotation...)}
		for i := range 5 {
			jobs = append(jobs, randomBay(random, fmt.Sprint("bay", i), 2))
		}
		var cargo []messages.Container
		for i := range random.IntN(20) {
			cargo = append(cargo, randomBox(random, fmt.Sprint("new", i)))
		}
		before, _ := newFleet(t, jobs...).census()
		f := spread(t, jobs, cargo)
		f.checkShares(before)
		listed, _ := f.census()
		for id, locations := range listed {
			if len(locations) != 1 || before[id] != nil && before[id][0] != locations[0] {
				t.Errorf("seed %d: %s was in %v, and is in %v", seed, id, before[id], locations)
			}
		}
		slices.Reverse(cargo)
		if again, _ := spread(t, jobs, cargo).census(); len(listed) != len(before)+len(cargo) || !reflect.DeepEqual(again, listed) {
			t.Errorf("seed %d: %d and %d containers gave %v, and in another order %v", seed, len(before), len(cargo), listed, again)
		}
	}
}
