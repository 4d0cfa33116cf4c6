package admin

import (
	"context"
	"errors"
	"fmt"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/internal/store"
)

// Freed says what closing a call has deleted.
type Freed struct {
	Locations int    `json:"locations"`
	Inputs    uint64 `json:"inputs"`
	Results   uint64 `json:"results"`
}

// extent is how far a call reaches in the two streams, by their leaders' counts.
type extent struct {
	Freed
	inputsThrough, resultsThrough uint64
}

// CloseCall deletes a call's inputs and results, once export has saved them and returned nil. It refuses a call that
// has an unanswered input, or that gets a new one meanwhile. If it is interrupted, running it again finishes the work.
func (f *Fleet) CloseCall(ctx context.Context, call string, export func(Freed) error) (Freed, error) {
	if err := (messages.Key{Call: call, Location: "any"}).Validate(); err != nil {
		return Freed{}, err
	}
	all := messages.Key{Call: call, Location: "*"}
	before, err := f.measure(ctx, all)
	if err != nil {
		return Freed{}, err
	}
	if before.Inputs+before.Results == 0 {
		return Freed{}, fmt.Errorf("the streams hold nothing of call %s", call)
	}
	if err := f.checkAnswered(ctx, all); err != nil {
		return Freed{}, err
	}
	if err := export(before.Freed); err != nil {
		return Freed{}, fmt.Errorf("nothing was deleted, since the export failed: %w", err)
	}
	after, err := f.measure(ctx, all)
	if err != nil {
		return Freed{}, err
	}
	if after.Freed != before.Freed {
		return Freed{}, errors.New("nothing was deleted, since the call changed during the export; it is still in use")
	}
	// Inputs go first: without their results they would look unanswered. The bounds spare whatever comes in now.
	if err := f.store.Inputs.Purge(ctx, f.store.Subjects.Inputs(all), before.inputsThrough); err != nil {
		return Freed{}, err
	}
	return before.Freed, f.store.Results.Purge(ctx, f.store.Subjects.Result(all), before.resultsThrough)
}

func (f *Fleet) measure(ctx context.Context, all messages.Key) (e extent, err error) {
	inputs, err := f.store.Inputs.Count(ctx, f.store.Subjects.Inputs(all))
	if err != nil {
		return e, err
	}
	results, err := f.store.Results.Count(ctx, f.store.Subjects.Result(all))
	freed := Freed{Locations: results.Subjects, Inputs: inputs.Messages, Results: results.Messages}
	return extent{freed, inputs.Through, results.Through}, err
}

func (f *Fleet) checkAnswered(ctx context.Context, all messages.Key) error {
	lasts, err := f.store.Inputs.LastOfEach(ctx, f.store.Subjects.Inputs(all))
	if err != nil {
		return err
	}
	for _, last := range lasts {
		_, key, err := f.store.Subjects.Parse(last.Subject)
		if err != nil {
			continue // it has nowhere to be answered
		}
		standing, err := f.store.Standing(ctx, key)
		if err != nil {
			return err
		}
		if !store.Answered(standing.Result).Reaches(last.Mark()) {
			return fmt.Errorf("nothing was deleted, since input %d of %s has no result yet; let a worker answer it first", last.Seq, key)
		}
	}
	return nil
}
