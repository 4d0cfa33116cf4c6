package worker

import (
	"context"
	"sync"

	"github.com/nats-io/nats.go"
)

// link ends requests when the connection drops or comes back. Their answers are lost, and the timeout would be wasted.
type link struct {
	mu      sync.Mutex
	current context.Context
	end     context.CancelFunc
}

// watch calls changed, and then ends the bound contexts, at each change of the connection until it is stopped.
func (l *link) watch(nc *nats.Conn, changed func()) (stop func()) {
	changes := nc.StatusChanged(nats.CONNECTED, nats.RECONNECTING, nats.CLOSED)
	stopped := make(chan struct{})
	var watching sync.WaitGroup
	watching.Go(func() {
		for {
			select {
			case <-stopped:
				return
			case <-changes:
				changed()
				l.renew()
			}
		}
	})
	return func() {
		close(stopped)
		watching.Wait()
		nc.RemoveStatusListener(changes)
	}
}

func (l *link) renew() {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.end != nil {
		l.end()
	}
	l.current, l.end = nil, nil
}

// bind returns a context that also ends at the next change. The caller must call done.
func (l *link) bind(ctx context.Context) (bound context.Context, done func()) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.current == nil {
		l.current, l.end = context.WithCancel(context.Background())
	}
	bound, cancel := context.WithCancel(ctx)
	unbind := context.AfterFunc(l.current, cancel)
	return bound, func() { unbind(); cancel() }
}
