package replay

import (
	"slices"

	"github.com/slotplan/slotplan/messages"
)

// Reload gives the inputs of a history, in order, to be published to another server.
//
// There, bursts will fall differently, and so will revisions and plans. So a change that refers to the standing plan
// is rewritten to have the effect that its recorded result shows. All other inputs are given as they are.
func Reload(records Records) Records {
	return func(yield func(Record, error) bool) {
		var q reloadQueue
		for record, err := range records {
			if err == nil {
				err = q.take(record)
			}
			if err != nil {
				yield(Record{}, err)
				return
			}
			if !q.flush(yield) {
				return
			}
		}
		clear(q.undecided) // These were never answered.
		q.flush(yield)
	}
}

// reloadQueue holds inputs back behind a change whose result has not been read yet.
type reloadQueue struct {
	inputs    []*Record
	undecided map[*Record]messages.Change
	// byKey lists each location's undecided changes.
	byKey map[messages.Key][]*Record
}

func (q *reloadQueue) take(record Record) error {
	if !record.IsInput() {
		return q.decide(record)
	}
	q.inputs = append(q.inputs, &record)
	if record.Kind != messages.KindChange {
		return nil
	}
	if change, err := messages.DecodeChange(record.Body); err == nil && change.NeedsStandingPlan() {
		if q.undecided == nil {
			q.undecided, q.byKey = map[*Record]messages.Change{}, map[messages.Key][]*Record{}
		}
		q.undecided[&record], q.byKey[record.Key] = change, append(q.byKey[record.Key], &record)
	}
	return nil
}

func (q *reloadQueue) decide(stored Record) error {
	waiting := q.byKey[stored.Key]
	if len(waiting) == 0 {
		return nil
	}
	result, err := decodeResult(stored)
	if err != nil {
		return err
	}
	// Such a change starts a replan, so it is the first input of its result.
	i := slices.IndexFunc(waiting, func(r *Record) bool { return r.Seq == result.Inputs[0].Seq })
	if i < 0 {
		return nil
	}
	input := waiting[i]
	input.Body, err = messages.Encode(asRecorded(q.undecided[input], &result), messages.EncodingOf(input.Body))
	for _, decided := range waiting[:i+1] {
		delete(q.undecided, decided)
	}
	q.byKey[stored.Key] = waiting[i+1:]
	return err
}

func (q *reloadQueue) flush(yield func(Record, error) bool) bool {
	for len(q.inputs) > 0 {
		first := q.inputs[0]
		if _, held := q.undecided[first]; held {
			break
		}
		if q.inputs[0], q.inputs = nil, q.inputs[1:]; !yield(*first, nil) {
			return false
		}
	}
	return true
}

func asRecorded(change messages.Change, result *messages.Result) messages.Change {
	if result.Status == messages.StatusRejected {
		change.IfRevision = new(0) // No plan has that revision, so the change is rejected again.
		return change
	}
	change.IfRevision = nil
	for i, fix := range change.Fix {
		at := slices.IndexFunc(result.Job.Containers, func(c messages.Container) bool { return c.ID == fix.ID && c.Fixed != nil })
		if fix.Row == nil && at >= 0 {
			change.Fix[i] = messages.FixAt(fix.ID, *result.Job.Containers[at].Fixed)
		}
	}
	return change
}
