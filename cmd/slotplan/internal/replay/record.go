// Package replay reads the history of a fleet, from its streams or from an export, and computes its results again.
package replay

import (
	"fmt"
	"iter"
	"time"

	"github.com/slotplan/slotplan/messages"
)

// Record is one stored job, change or result.
type Record struct {
	Kind messages.Kind
	Key  messages.Key
	// Seq and Time are its place in its own stream.
	Seq  uint64
	Time time.Time
	// Body is in the encoding in which it was stored. An input's may be anything at all.
	Body []byte
}

// IsInput is true of jobs and changes.
func (r Record) IsInput() bool { return r.Kind != messages.KindResult }

// Records is a history. Inputs are in their stream's order, and so are results, each after the inputs that it
// answers. An error ends it.
type Records = iter.Seq2[Record, error]

func decodeResult(record Record) (messages.Result, error) {
	result, err := messages.DecodeResult(record.Body)
	if err == nil {
		err = result.Validate(record.Key)
	}
	if err != nil {
		return messages.Result{}, fmt.Errorf("result %d, of %s: %w", record.Seq, record.Key, err)
	}
	return result, nil
}
