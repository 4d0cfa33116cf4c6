package replay

import (
	"context"
	"iter"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/client"
)

// Streams is the part of a fleet's streams that is to be read.
type Streams struct {
	Client *client.Client
	// Call and Location are all where they are empty.
	Call, Location string
	// LastResult and LastInput end the reading at these sequences, so that a busy fleet cannot outrun it.
	// With 0 it ends when it has caught up.
	LastResult, LastInput uint64
}

// Records merges the two streams. It reads inputs only as far as the next result needs, so a reader that forgets
// answered inputs holds no more of them than were waiting at the time.
func (s Streams) Records(ctx context.Context) Records {
	return func(yield func(Record, error) bool) {
		inputs := &inputReader{streams: s}
		defer inputs.close()
		for stored, err := range s.Client.Results(ctx, client.Filter{Call: s.Call, Location: s.Location}) {
			if err != nil {
				yield(Record{}, err)
				return
			}
			if s.LastResult > 0 && stored.Seq > s.LastResult {
				break
			}
			answered := stored.Result.Inputs
			if !inputs.through(ctx, answered[len(answered)-1].Seq, yield) {
				return
			}
			body, err := messages.Encode(&stored.Result, stored.Result.Encoding)
			if !yield(Record{messages.KindResult, stored.Result.Key(), stored.Seq, stored.Time, body}, err) || err != nil {
				return
			}
		}
		inputs.through(ctx, s.LastInput, yield)
	}
}

type inputReader struct {
	streams Streams
	// seq is that of the last input given.
	seq  uint64
	next func() (client.Input, error, bool)
	stop func()
}

// through gives the inputs up to a sequence, or with 0 all that are left. It reports whether to go on.
func (r *inputReader) through(ctx context.Context, seq uint64, yield func(Record, error) bool) bool {
	opened := false
	for seq == 0 || r.seq < seq {
		if r.next == nil {
			// An earlier reading may have ended before this input was stored.
			if opened {
				break
			}
			filter := client.Filter{Call: r.streams.Call, Location: r.streams.Location, FromSeq: r.seq + 1}
			r.next, r.stop = iter.Pull2(r.streams.Client.Inputs(ctx, filter))
			opened = true
		}
		in, err, more := r.next()
		if !more {
			r.close()
			continue
		}
		if r.seq = in.Seq; !yield(Record{in.Kind, in.Key, in.Seq, in.Time, in.Body}, err) || err != nil {
			return false
		}
	}
	return true
}

func (r *inputReader) close() {
	if r.stop != nil {
		r.stop()
	}
	r.next, r.stop = nil, nil
}
