package main

import (
	"context"
	"io"

	"github.com/slotplan/slotplan/cmd/slotplan/internal/replay"
	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/client"
)

// reload sends a recorded history again.
//
// How changes fall into replans depends on timing, and revisions with it. So, when it may wait, it holds an input back
// until those that were answered before it are answered again, and moves each if_revision to the matching revision.
type reload struct {
	*submission
	source string
	// due is, for each location, the recorded revision that its pending inputs end with.
	due map[messages.Key]int
	// reached is each location's last revision on this server.
	reached map[messages.Key]int
	// revisions takes recorded revisions to this server's.
	revisions map[revisionOf]int
}

type revisionOf struct {
	key      messages.Key
	revision int
}

func (s *submission) sendExport(ctx context.Context, path string, file io.Reader) error {
	s.report.byLocation()
	r := reload{s, displayName(path), map[messages.Key]int{}, map[messages.Key]int{}, map[revisionOf]int{}}
	for record, err := range replay.Read(file) {
		if err != nil {
			return fileError(path, err)
		}
		if record.IsInput() {
			err = r.resend(ctx, record)
		} else if result, bad := messages.DecodeResult(record.Body); bad == nil && s.Wait {
			err = r.expect(ctx, record.Key, result.Revision)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (r *reload) expect(ctx context.Context, key messages.Key, revision int) error {
	err := r.catchUp(ctx, key)
	r.due[key] = revision
	return err
}

// catchUp waits, if the record has answered the location's pending inputs, until the fleet has too.
func (r *reload) catchUp(ctx context.Context, key messages.Key) error {
	if _, due := r.due[key]; !due {
		return nil
	}
	if err := r.drain(ctx, r.reached); err != nil {
		return err
	}
	for key, recorded := range r.due {
		r.revisions[revisionOf{key, recorded}] = r.reached[key]
	}
	clear(r.due)
	return nil
}

func (r *reload) resend(ctx context.Context, record replay.Record) (err error) {
	if err := r.catchUp(ctx, record.Key); err != nil {
		return err
	}
	input := client.Input{Kind: record.Kind, Key: record.Key, Body: record.Body}
	if record.Kind == messages.KindChange {
		if input.Body, err = r.renumbered(record); err != nil {
			return err
		}
	}
	return r.send(ctx, r.source+": "+record.Key.String(), input)
}

// renumbered is a change's body, with its if_revision as this server counts.
func (r *reload) renumbered(record replay.Record) ([]byte, error) {
	if change, err := messages.DecodeChange(record.Body); err == nil && change.IfRevision != nil {
		revision, known := r.revisions[revisionOf{record.Key, *change.IfRevision}]
		if known && revision != *change.IfRevision {
			change.IfRevision = &revision
			return messages.Encode(&change, messages.EncodingOf(record.Body))
		}
		if !r.Wait {
			r.con.notef("%s: input %d has an if_revision, which may not match this server's revisions; --wait keeps them in step.", r.source, record.Seq)
		}
	}
	return record.Body, nil
}
