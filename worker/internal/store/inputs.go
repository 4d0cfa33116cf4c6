package store

import (
	"context"
	"errors"
	"time"

	"github.com/slotplan/slotplan/messages"
)

// ErrLagging means that a replica that has not caught up answered a read. Reading again cures it.
var ErrLagging = errors.New("a read is behind the stream")

// How much one read of a location's waiting inputs takes.
const (
	firstRead = 16
	mostWait  = 1024
)

// Mark names a stored input. The sequence alone will not do: an input stream that was made anew, or put back
// from an older copy, uses sequences again.
type Mark struct {
	Seq  uint64
	Time time.Time
}

// Mark names the message.
func (m Message) Mark() Mark { return Mark{m.Seq, m.Time} }

// Answered names the last input that a result answers. It is zero for no result.
func Answered(result *messages.Result) Mark {
	if result == nil || len(result.Inputs) == 0 {
		return Mark{}
	}
	last := result.Inputs[len(result.Inputs)-1]
	return Mark{last.Seq, last.Time}
}

// Reaches reports whether an input of the same location is surely at or before this one.
func (m Mark) Reaches(input Mark) bool { return input.Seq <= m.Seq && !input.Time.After(m.Time) }

// Is reports whether both name the same message.
func (m Mark) Is(other Mark) bool { return m.Seq == other.Seq && m.Time.Equal(other.Time) }

// Waiting is the first of a location's inputs that have no result.
type Waiting struct {
	Inputs []Message
	// Anchored means that the last answered input is in the stream as recorded. Sequences alone then tell what is
	// answered, even if the clocks of successive leaders disagree.
	Anchored bool
	// Rewound means that these inputs use sequences again that had been answered.
	Rewound bool
}

// Ask says which waiting inputs to read.
type Ask struct {
	Key messages.Key
	// Answered is the last input that the location's standing result answers.
	Answered Mark
	// Floor is a sequence up to which every input of every location is answered. Starting there spares the server
	// a search through the history.
	Floor uint64
	// One asks for the first input only, which is the cheapest read.
	One bool
}

// Waiting reads a location's unanswered inputs in order.
func (s *Store) Waiting(ctx context.Context, ask Ask) (Waiting, error) {
	filter := s.Subjects.Inputs(ask.Key)
	if ask.Answered.Seq <= ask.Floor {
		inputs, err := s.readRun(ctx, filter, Cursor{Seq: ask.Floor + 1}, ask.One)
		return Waiting{Inputs: inputs}, err
	}
	// The read starts with the answered input itself, to see that this is still the stream that the result speaks of.
	inputs, err := s.readRun(ctx, filter, Cursor{Seq: ask.Answered.Seq}, false)
	if err != nil {
		return Waiting{}, err
	}
	if len(inputs) > 0 && inputs[0].Mark().Is(ask.Answered) {
		return Waiting{Inputs: inputs[1:], Anchored: true}, nil
	}
	if err := s.confirmGone(ctx, ask.Answered); err != nil {
		return Waiting{}, err
	}
	inputs, err = s.readRun(ctx, filter, Cursor{Time: ask.Answered.Time.Add(time.Nanosecond)}, false)
	return Waiting{Inputs: inputs, Rewound: len(inputs) > 0 && inputs[0].Seq <= ask.Answered.Seq}, err
}

// readRun reads a few inputs, and many more if they are a burst of changes, which one replan can answer.
func (s *Store) readRun(ctx context.Context, filter string, from Cursor, one bool) ([]Message, error) {
	if one {
		batch, err := s.Inputs.Read(ctx, filter, from, 1)
		return batch.Messages, err
	}
	batch, err := s.Inputs.Read(ctx, filter, from, firstRead)
	if err != nil || !batch.More || len(batch.Messages) < firstRead {
		return batch.Messages, err
	}
	last := batch.Messages[firstRead-1]
	if kind, _, _ := s.Subjects.Parse(last.Subject); kind != messages.KindChange {
		return batch.Messages, nil
	}
	rest, err := s.Inputs.Read(ctx, filter, Cursor{Seq: last.Seq + 1}, mostWait-firstRead)
	return append(batch.Messages, rest.Messages...), err
}

// confirmGone returns nil if the stream no longer holds the input, and ErrLagging if a replica merely lacks it so far.
func (s *Store) confirmGone(ctx context.Context, input Mark) error {
	next, err := s.Inputs.Next(ctx, ">", Cursor{Seq: input.Seq})
	if err != nil {
		return err
	}
	if next != nil {
		if next.Mark().Is(input) {
			return ErrLagging
		}
		return nil
	}
	info, err := s.Inputs.Info(ctx)
	if err == nil && info.State.LastSeq >= input.Seq {
		return ErrLagging
	}
	return err
}
