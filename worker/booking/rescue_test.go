package booking_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/booking"
)

var errStopped = errors.New("stopped")

// overfull has four containers ashore in two locations, and room for three of them in two others.
func overfull(t *testing.T) *fleet {
	cold := box("COLD", "FAR", reefer)
	cold.Meta = messages.Meta{"booking": "77812"}
	return newFleet(t,
		bay("a", 1, 1, box("A", "FAR", urgent), box("A1", "FAR"), cold),
		bay("b", 1, 1, box("B", "MID", urgent), box("B1", "MID"), box("B2", "NEAR"), box("HELD", "MID", held)),
		powered(shared(bay("c", 1, 1), 0, "FAR")),
		shared(bay("d", 1, 2), 0, "FAR", "MID"),
	)
}

func (f *fleet) rescue(send booking.Sender) booking.Rescued {
	f.Helper()
	rescued, err := f.call().Rescue(f.Context(), send)
	if err != nil {
		f.Fatal(err)
	}
	return rescued
}

// checkSafe holds at every step: all that was listed still is, all that was planned still is, and nothing is planned twice.
func (f *fleet) checkSafe(start *fleet) {
	f.Helper()
	wasListed, wasPlanned := start.census()
	listed, planned := f.census()
	for id := range wasListed {
		if len(listed[id]) == 0 || len(planned[id]) > 1 || len(planned[id]) < len(wasPlanned[id]) {
			f.Fatalf("%s is listed in %v and planned in %v", id, listed[id], planned[id])
		}
	}
}

// checkFinished holds at the end: each container is in one location, just as its sender gave it.
func (f *fleet) checkFinished(start *fleet) {
	f.Helper()
	f.checkSafe(start)
	given := map[string]messages.Container{}
	for _, result := range start.results {
		for _, c := range result.Job.Containers {
			c.Planned = nil
			given[c.ID] = c
		}
	}
	for _, result := range f.results {
		for _, c := range result.Job.Containers {
			if c.Planned = nil; !reflect.DeepEqual(c, given[c.ID]) {
				f.Fatalf("%s has %+v, want it once, as %+v", result.Location, c, given[c.ID])
			}
			delete(given, c.ID)
		}
	}
}

func story(transfers []booking.Transfer) (moves []string) {
	for _, t := range transfers {
		moves = append(moves, fmt.Sprintf("%s %s>%s", t.Container, t.From, t.To))
	}
	slices.Sort(moves)
	return moves
}

func TestRescueMovesWhatHasRoomElsewhere(t *testing.T) {
	start := overfull(t)
	f, want := start.clone(), []string{"A1 a>d", "B1 b>d", "COLD a>c"}
	hinted, err := f.call().Rescuable(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	dry, done := f.rescue(nil), f.rescue(f.send)
	if !slices.Equal(story(hinted), want) || !slices.Equal(story(done.Moved), want) || !reflect.DeepEqual(dry, done) {
		t.Errorf("want %v\nhinted %v\ndry %+v\ndone %+v", want, story(hinted), dry, done)
	}
	if len(done.Ashore) != 1 || done.Ashore[0].Container != "B2" {
		t.Errorf("still ashore: %+v", done.Ashore)
	}
	f.checkFinished(start)
	f.rescue(func(context.Context, messages.Key, messages.Change) (messages.Result, error) {
		return messages.Result{}, errors.New("a second rescue sent a change")
	})
}

// A rescue is stopped with one change published and not yet answered. That change is answered after so many steps of the
// next rescue, or never, and meanwhile another sender may have changed every location.
func TestRescueStoppedAtAnyStepIsFinishedByTheNext(t *testing.T) {
	t.Parallel()
	start := overfull(t)
	for stopAt := 0; ; stopAt++ {
		for lateBy := -1; lateBy < 8; lateBy++ {
			for _, disturbed := range []bool{false, true} {
				f := start.clone()
				late, stopped := f.stopRescue(start, stopAt)
				if !stopped {
					if stopAt < 7 {
						t.Fatalf("the rescue took only %d steps", stopAt)
					}
					return
				}
				if disturbed {
					f.touchAll()
				}
				f.finishRescue(start, late, lateBy)
				if _, planned := f.census(); len(planned) != 5 {
					t.Fatalf("stopped at %d, late by %d: %v are planned", stopAt, lateBy, planned)
				}
			}
		}
	}
}

// stopRescue returns a func that answers the change at which it was stopped.
func (f *fleet) stopRescue(start *fleet, steps int) (late func(), stopped bool) {
	_, err := f.call().Rescue(f.Context(), func(ctx context.Context, key messages.Key, change messages.Change) (messages.Result, error) {
		defer f.checkSafe(start)
		if steps--; steps >= 0 {
			return f.send(ctx, key, change)
		}
		late = func() { f.answer(key.Location, messages.KindChange, change) }
		return messages.Result{}, errStopped
	})
	if err != nil && !errors.Is(err, errStopped) {
		f.Fatal(err)
	}
	return late, err != nil
}

func (f *fleet) finishRescue(start *fleet, late func(), lateBy int) {
	f.rescue(func(ctx context.Context, key messages.Key, change messages.Change) (messages.Result, error) {
		defer f.checkSafe(start)
		if lateBy--; lateBy == -1 {
			late()
		}
		return f.send(ctx, key, change)
	})
	if lateBy >= 0 {
		late()
	}
	f.checkFinished(start)
}

func (f *fleet) touchAll() {
	for location := range f.results {
		f.answer(location, messages.KindChange, messages.Change{})
	}
}

func TestAHoldIsLiftedIfTheRoomIsGone(t *testing.T) {
	start := newFleet(t, bay("a", 1, 1, box("A", "FAR", urgent), box("A1", "FAR")), shared(bay("b", 1, 1), 0, "FAR"))
	f := start.clone()
	f.stopRescue(start, 1)
	f.answer("b", messages.KindChange, messages.Change{Cells: []messages.CellChange{{Row: 0, Tier: 1, Blocked: new(true)}}})
	if rescued := f.rescue(f.send); len(rescued.Moved) != 0 || len(rescued.Ashore) != 1 {
		t.Errorf("got %+v", rescued)
	}
	f.checkFinished(start)
}

func TestRescueClearsOnlyATrueCopy(t *testing.T) {
	f := newFleet(t,
		bay("a", 1, 1, box("A", "FAR", urgent), box("COPY", "FAR"), box("OTHER", "FAR"), box("CUSTOMS", "FAR", held)),
		bay("b", 3, 3, box("COPY", "FAR"), box("OTHER", "FAR", short), box("CUSTOMS", "FAR")),
	)
	rescued := f.rescue(f.send)
	listed, _ := f.census()
	if got := fmt.Sprint(listed); got != "map[A:[a] COPY:[b] CUSTOMS:[a b] OTHER:[a b]]" || rescued.Ashore[0].Reason != messages.ReasonDuplicate {
		t.Errorf("got %s and %+v", got, rescued)
	}
}

// Before each step of one rescue, another may run for some steps, from a view of the call that is out of date.
func TestRivalRescuesPlanNothingTwice(t *testing.T) {
	t.Parallel()
	moved := 0
	for seed := range uint64(60) {
		random := rand.New(rand.NewPCG(seed, 2))
		start := randomFleet(t, random, 7)
		f := start.clone()
		views := []*booking.Call{f.call()}
		step := func(ctx context.Context, key messages.Key, change messages.Change) (messages.Result, error) {
			defer func() { f.checkSafe(start); views = append(views, f.call()) }()
			return f.send(ctx, key, change)
		}
		rivalSteps := 30
		rival := func(ctx context.Context, key messages.Key, change messages.Change) (messages.Result, error) {
			if rivalSteps--; rivalSteps < 0 || random.IntN(4) == 0 {
				return messages.Result{}, errStopped
			}
			return step(ctx, key, change)
		}
		f.rescue(func(ctx context.Context, key messages.Key, change messages.Change) (messages.Result, error) {
			if _, err := views[random.IntN(len(views))].Rescue(ctx, rival); err != nil && !errors.Is(err, errStopped) {
				t.Fatal(err)
			}
			return step(ctx, key, change)
		})
		f.rescue(step)
		f.checkFinished(start)
		wasListed, _ := start.census()
		f.checkShares(wasListed)
		if listed, _ := f.census(); !maps.EqualFunc(listed, wasListed, slices.Equal) {
			moved++
		}
	}
	if moved < 20 {
		t.Errorf("only %d calls had anything to rescue", moved)
	}
}
