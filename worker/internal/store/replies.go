package store

import (
	"strconv"
	"strings"
	"sync"

	"github.com/nats-io/nats.go"
)

// replies routes answers to the requests that wait for them, over one subscription.
//
// The NATS client's own Request takes one answer only, where a batch has many. It also mistakes an empty stored
// message that has a "Status" header for an error, so that one such input could never be read.
type replies struct {
	nc     *nats.Conn
	prefix string
	sub    *nats.Subscription

	mu      sync.Mutex
	next    uint64
	waiting map[string]chan *nats.Msg
}

func newReplies(nc *nats.Conn) (*replies, error) {
	r := &replies{nc: nc, prefix: nc.NewInbox() + ".", waiting: map[string]chan *nats.Msg{}}
	var err error
	r.sub, err = nc.Subscribe(r.prefix+"*", r.route)
	return r, err
}

func (r *replies) route(msg *nats.Msg) {
	r.mu.Lock()
	answers := r.waiting[strings.TrimPrefix(msg.Subject, r.prefix)]
	r.mu.Unlock()
	select {
	case answers <- msg:
	default:
	}
}

// request sends a request that has up to n answers. The caller must call done.
func (r *replies) request(subject string, body []byte, n int) (answers <-chan *nats.Msg, done func(), err error) {
	channel := make(chan *nats.Msg, n)
	r.mu.Lock()
	r.next++
	token := strconv.FormatUint(r.next, 36)
	r.waiting[token] = channel
	r.mu.Unlock()
	done = func() {
		r.mu.Lock()
		defer r.mu.Unlock()
		delete(r.waiting, token)
	}
	if err := r.nc.PublishRequest(subject, r.prefix+token, body); err != nil {
		done()
		return nil, nil, err
	}
	return channel, done, nil
}
