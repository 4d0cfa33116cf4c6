package client

import (
	"context"
	"time"

	"github.com/nats-io/nats.go"
)

// A doorbell can ring before the message is stored, and not at all during a reconnection. So the stream is looked at
// again after each ring, soon at first and then at leisure.
const (
	soonest = time.Millisecond
	latest  = time.Second
)

// doorbell says when to look at the results stream. What it hears is never taken for a result: a subscriber also
// sees those that lose their race and are not stored.
type doorbell struct {
	sub   *nats.Subscription
	rings chan struct{}
	pause time.Duration
}

func (c *Client) newDoorbell(subject string) (*doorbell, error) {
	d := &doorbell{rings: make(chan struct{}, 1), pause: 8 * soonest}
	var err error
	d.sub, err = c.nc.Subscribe(subject, func(*nats.Msg) {
		select {
		case d.rings <- struct{}{}:
		default:
		}
	})
	return d, err
}

func (d *doorbell) wait(ctx context.Context) error {
	select {
	case <-ctx.Done():
		return ctx.Err()
	case <-d.rings:
		d.pause = soonest
	case <-time.After(d.pause):
		d.pause = min(2*d.pause, latest)
	}
	return nil
}

func (d *doorbell) close() { _ = d.sub.Unsubscribe() } // fails only on a closed connection
