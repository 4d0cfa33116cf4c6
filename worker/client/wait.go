package client

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/internal/store"
)

// Wait returns the result that answers an input, however long ago that came. It waits, through any outage, until the
// context ends. A rejected input is no error: the result's status says so.
func (c *Client) Wait(ctx context.Context, receipt Receipt) (messages.Result, error) {
	if err := receipt.Key.Validate(); err != nil {
		return messages.Result{}, err
	}
	bell, err := c.newDoorbell(c.subjects.Result(receipt.Key))
	if err != nil {
		return messages.Result{}, err
	}
	defer bell.close()
	var seen uint64
	for {
		result, err := retry(ctx, c, func() (*messages.Result, error) { return c.answer(ctx, receipt, &seen) })
		if result != nil {
			return *result, nil
		}
		if err != nil && !store.Passing(err) {
			return messages.Result{}, err
		}
		if err := bell.wait(ctx); err != nil {
			return messages.Result{}, err
		}
	}
}

// answer looks once for the result, unless the location still ends at the sequence seen.
func (c *Client) answer(ctx context.Context, receipt Receipt, seen *uint64) (*messages.Result, error) {
	last, err := c.store.Results.Last(ctx, c.subjects.Result(receipt.Key))
	if err != nil || last == nil || last.Seq == *seen {
		return nil, err
	}
	result, err := c.newest(ctx, last, func(r *messages.Result) bool { return r.Inputs[0].Seq <= receipt.Seq })
	if err != nil {
		return nil, err
	}
	*seen = last.Seq
	if result == nil {
		return nil, nil
	}
	i := slices.IndexFunc(result.Inputs, func(input messages.Input) bool { return input.Seq == receipt.Seq })
	if i < 0 || c.predates(ctx, result.Inputs[i], receipt) {
		return nil, nil
	}
	return result, nil
}

// newest returns the newest result that passes the test, among this message and those before it on its subject.
func (c *Client) newest(ctx context.Context, last *store.Message, test func(*messages.Result) bool) (found *messages.Result, err error) {
	visit := func(msg *store.Message) (bool, error) {
		result, err := c.store.DecodeResult(msg)
		if errors.Is(err, store.ErrForeign) {
			return false, nil
		}
		if err == nil && test(result) {
			found = result
		}
		return found != nil, err
	}
	if done, err := visit(last); done || err != nil {
		return found, err
	}
	err = c.store.Backwards(ctx, last, visit)
	return found, err
}

// predates reports whether an answered input only shares its sequence with the one sent, because the input stream has
// since been made anew or put back. It was then stored before ours was sent, by the server's clock.
func (c *Client) predates(ctx context.Context, input messages.Input, receipt Receipt) bool {
	// skew allows for the clocks of a cluster's nodes.
	const skew = 250 * time.Millisecond
	if receipt.Duplicate || receipt.sent.IsZero() || input.Time.After(receipt.sent) {
		return false
	}
	info, err := c.store.Inputs.Info(ctx)
	if err != nil {
		return false
	}
	sentByServer := info.TimeStamp.Add(-time.Since(receipt.sent))
	return input.Time.Before(sentByServer.Add(-skew)) || info.Cluster == nil && input.Time.Before(info.Created)
}
