package worker

import (
	"context"
	"time"

	"github.com/slotplan/slotplan/worker/internal/store"
)

// lifetime is the three stages in which a worker stops.
type lifetime struct {
	// pulling ends first: nothing new is started.
	pulling context.Context
	// solving ends after the time to drain: each solve returns its best plan so far.
	solving context.Context
	// talking ends when those plans have had time to be stored.
	talking context.Context
	end     context.CancelFunc
}

func newLifetime(ctx context.Context, drain time.Duration) lifetime {
	talking, end := context.WithCancel(context.WithoutCancel(ctx))
	solving, stopSolving := context.WithCancel(talking)
	context.AfterFunc(ctx, func() {
		_ = store.Pause(talking, drain) // cut short when the work ends sooner
		stopSolving()
		_ = store.Pause(talking, store.RequestTimeout)
		end()
	})
	return lifetime{pulling: ctx, solving: solving, talking: talking, end: end}
}

func (l lifetime) stopping() bool { return l.pulling.Err() != nil }
