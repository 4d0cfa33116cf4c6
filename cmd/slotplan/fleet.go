package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/nats-io/nats.go"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/client"
)

// session is a client of a fleet, on a connection of its own.
type session struct {
	*client.Client
	conn     *nats.Conn
	subjects messages.Subjects
}

// dial connects to the fleet. Each input that a command sends is new: a file sent again is never taken for a retry.
func (f *natsFlags) dial(con *console) (*session, error) {
	subjects, err := messages.NewSubjects(f.Prefix)
	if err != nil {
		return nil, err
	}
	conn, err := f.connect(con)
	if err != nil {
		return nil, err
	}
	fleet, err := client.New(conn, client.WithSubjects(subjects), client.WithoutDeduplication())
	if err != nil {
		conn.Close()
		return nil, err
	}
	return &session{fleet, conn, subjects}, nil
}

// Close ends the connection too.
func (s *session) Close() { s.conn.Close() }

// standing is the last result of each location of a call. A call with none is an error that suggests a known one.
func (s *session) standing(ctx context.Context, call string) ([]messages.Result, error) {
	results, err := s.Standing(ctx, call)
	if err == nil && len(results) == 0 {
		err = s.explainAbsence(ctx, messages.Key{Call: call})
	}
	return results, err
}

// explainAbsence says whether it is the call or the location that has no results.
func (s *session) explainAbsence(ctx context.Context, key messages.Key) error {
	keys, err := s.Locations(ctx, "")
	if err != nil {
		return fmt.Errorf("%w for %s %s", client.ErrNotFound, key.Call, key.Location)
	}
	var calls, locations []string
	for _, known := range keys {
		if calls = append(calls, known.Call); known.Call == key.Call {
			locations = append(locations, known.Location)
		}
	}
	if len(locations) == 0 {
		return fmt.Errorf("%w for call %q%s", client.ErrNotFound, key.Call, orElse(messages.DidYouMean(key.Call, calls), "`slotplan show` lists the calls"))
	}
	return fmt.Errorf("%w for location %q of %s%s", client.ErrNotFound, key.Location, key.Call,
		orElse(messages.DidYouMean(key.Location, locations), "`slotplan show "+key.Call+"` lists its locations"))
}

func orElse(suggestion, advice string) string {
	if suggestion != "" {
		return suggestion
	}
	return "; " + advice
}

// waitFlags are for commands that send inputs.
type waitFlags struct {
	Wait    bool          `help:"Wait for the results, and print them."`
	Timeout time.Duration `default:"2m" help:"How long to wait for each result; 0 is for ever."`
}

// await waits for the result that answers an input, and says why it may be slow to come.
func (f *waitFlags) await(ctx context.Context, con *console, fleet *client.Client, receipt client.Receipt) (messages.Result, error) {
	const slow = 5 * time.Second
	if f.Timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, f.Timeout)
		defer cancel()
	}
	hint := time.AfterFunc(slow, func() {
		con.notef("Still waiting for %s. Is a worker running? `slotplan status` shows the backlog.", receipt.Key)
	})
	defer hint.Stop()
	result, err := fleet.Wait(ctx, receipt)
	if err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded) {
		err = fmt.Errorf("no result for %s within %v; the input is stored, and will be answered when a worker takes it", receipt.Key, f.Timeout)
	}
	return result, err
}
