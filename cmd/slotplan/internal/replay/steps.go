package replay

import (
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/planner"
)

// Selection chooses results by their location, and by the inputs that they answer. The zero value chooses all.
type Selection struct {
	Call, Location string
	// FromSeq and ToSeq are sequences of the input stream. Both ends are included.
	FromSeq, ToSeq uint64
	// Since is included, and Until is not.
	Since, Until time.Time
}

func (s Selection) hasKey(key messages.Key) bool {
	return (s.Call == "" || s.Call == key.Call) && (s.Location == "" || s.Location == key.Location)
}

func (s Selection) hasInput(in messages.Input) bool {
	return in.Seq >= s.FromSeq && (s.ToSeq == 0 || in.Seq <= s.ToSeq) &&
		!in.Time.Before(s.Since) && (s.Until.IsZero() || in.Time.Before(s.Until))
}

// step is a recorded result with all that it was made from.
type step struct {
	recorded messages.Result
	// before is the encoded result of the revision before, or nil for the first.
	before []byte
	inputs []planner.Input
	// gap says what the history lacks, if it does.
	gap string
}

// trail is all that is remembered of a location.
type trail struct {
	last     []byte
	revision int
	waiting  []planner.Input
}

// steps pairs each selected result with its predecessor and its inputs.
func steps(records Records, selection Selection) iter.Seq2[step, error] {
	return func(yield func(step, error) bool) {
		trails := map[messages.Key]*trail{}
		for record, err := range records {
			if err != nil {
				yield(step{}, err)
				return
			}
			if !selection.hasKey(record.Key) {
				continue
			}
			t := trails[record.Key]
			if t == nil {
				t = new(trail)
				trails[record.Key] = t
			}
			if record.IsInput() {
				t.waiting = append(t.waiting, planner.Input{Seq: record.Seq, Time: record.Time, Kind: record.Kind, Body: record.Body})
				continue
			}
			s, err := t.advance(record)
			if err != nil {
				yield(step{}, err)
				return
			}
			if slices.ContainsFunc(s.recorded.Inputs, selection.hasInput) && !yield(s, nil) {
				return
			}
		}
	}
}

func (t *trail) advance(record Record) (step, error) {
	result, err := decodeResult(record)
	if err != nil {
		return step{}, err
	}
	s := step{recorded: result}
	switch result.Revision {
	case 1: // also where a call was closed and its name used again
	case t.revision + 1:
		s.before = t.last
	default:
		s.gap = fmt.Sprintf("the history lacks revision %d", result.Revision-1)
	}
	t.last, t.revision = record.Body, result.Revision
	for _, answered := range result.Inputs {
		// The time tells an input from one that took its sequence after the stream was made anew.
		i := slices.IndexFunc(t.waiting, func(in planner.Input) bool { return in.Seq == answered.Seq && in.Time.Equal(answered.Time) })
		if i < 0 {
			s.gap = fmt.Sprintf("the history lacks input %d", answered.Seq)
			continue
		}
		s.inputs = append(s.inputs, t.waiting[i])
		clear(t.waiting[:i+1])
		t.waiting = t.waiting[i+1:]
	}
	return s, nil
}
