package admin

import (
	"context"
	"errors"
	"fmt"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/internal/store"
)

// Freed says what closing a call has deleted.
type Freed struct{ Inputs, Results int }

// extent is how far a call reaches in the two streams, by their leaders' counts.
type extent struct{ inputs, results store.Count }

func (e extent) sameAs(other extent) bool {
	return e.inputs.Messages == other.inputs.Messages && e.results.Messages == other.results.Messages
}

var errInUse = errors.New("nothing was deleted, since the call changed meanwhile; it is still in use")

// CloseCall deletes a call's inputs and results, once export has saved them and returned nil. Export is told how many
// there are, and must fail if it reads fewer: a replica can lag. CloseCall refuses a call that has an unanswered input,
// or that gets a new one meanwhile. If it is interrupted, running it again finishes the work.
func (f *Fleet) CloseCall(ctx context.Context, call string, export func(Freed) error) (Freed, error) {
	if err := (messages.Key{Call: call, Location: "any"}).Validate(); err != nil {
		return Freed{}, err
	}
	all := messages.Key{Call: call, Location: "*"}
	before, err := f.measure(ctx, all)
	if err != nil {
		return Freed{}, err
	}
	if before.inputs.Messages+before.results.Messages == 0 {
		return Freed{}, fmt.Errorf("the streams hold nothing of call %s", call)
	}
	if err := f.checkAnswered(ctx, all); err != nil {
		return Freed{}, err
	}
	freed, err := f.count(ctx, all, before)
	if err != nil {
		return Freed{}, err
	}
	if err := export(freed); err != nil {
		return Freed{}, fmt.Errorf("nothing was deleted, since the export failed: %w", err)
	}
	after, err := f.measure(ctx, all)
	if err != nil {
		return Freed{}, err
	}
	if !after.sameAs(before) {
		return Freed{}, errInUse
	}
	// Inputs go first: without their results they would look unanswered. The bounds spare whatever comes in now.
	if err := f.store.Inputs.Purge(ctx, f.store.Subjects.Inputs(all), before.inputs.Through); err != nil {
		return Freed{}, err
	}
	return freed, f.store.Results.Purge(ctx, f.store.Subjects.Result(all), before.results.Through)
}

func (f *Fleet) measure(ctx context.Context, all messages.Key) (e extent, err error) {
	if e.inputs, err = f.store.Inputs.Count(ctx, f.store.Subjects.Inputs(all)); err == nil {
		e.results, err = f.store.Results.Count(ctx, f.store.Subjects.Result(all))
	}
	return e, err
}

// count leaves out the messages that are neither an input of a location nor a result, as an export does.
func (f *Fleet) count(ctx context.Context, all messages.Key, e extent) (freed Freed, err error) {
	var read extent
	for msg, err := range f.store.Inputs.All(ctx, f.store.Subjects.Inputs(all), store.Cursor{}) {
		if err != nil {
			return Freed{}, err
		}
		read.inputs.Messages++
		if _, _, err := f.store.Subjects.Parse(msg.Subject); err == nil {
			freed.Inputs++
		}
	}
	for msg, err := range f.store.Results.All(ctx, f.store.Subjects.Result(all), store.Cursor{}) {
		if err != nil {
			return Freed{}, err
		}
		read.results.Messages++
		if _, err := f.store.DecodeResult(&msg); !errors.Is(err, store.ErrForeign) {
			freed.Results++
		}
	}
	if !read.sameAs(e) {
		return Freed{}, errInUse
	}
	return freed, nil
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
