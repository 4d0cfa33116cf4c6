package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/slotplan/slotplan/cmd/slotplan/internal/draw"
	"github.com/slotplan/slotplan/cmd/slotplan/internal/replay"
	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/client"
)

type exportCmd struct {
	natsFlags `embed:""`
	Call      string `arg:"" optional:"" help:"The call to export (default: all)."`
	Location  string `arg:"" optional:"" help:"One location of it."`
}

func (c *exportCmd) Run(ctx context.Context, con *console) error {
	streams, nc, err := c.history(ctx, con, messages.Key{Call: c.Call, Location: c.Location})
	if err != nil {
		return err
	}
	defer nc.Close()
	counts, err := replay.Export(con.out, streams.Records(ctx))
	switch {
	case err != nil:
		return fmt.Errorf("the export is incomplete: %w", err)
	case c.Call != "" && counts == replay.Counts{}:
		return fmt.Errorf("the streams hold nothing for %s", messages.Key{Call: c.Call, Location: cmp.Or(c.Location, "*")})
	}
	con.notef("Exported %s and %s.", draw.Count(counts.Inputs, "input"), draw.Count(counts.Results, "result"))
	return nil
}

// history is the streams as they are now: what a fleet adds during the reading is left out. Close the connection.
func (f *natsFlags) history(ctx context.Context, con *console, only messages.Key) (replay.Streams, *nats.Conn, error) {
	subjects, err := messages.NewSubjects(f.Prefix)
	if err != nil {
		return replay.Streams{}, nil, err
	}
	nc, err := f.connect(con)
	if err != nil {
		return replay.Streams{}, nil, err
	}
	streams := replay.Streams{Call: only.Call, Location: only.Location}
	if streams.Client, err = client.New(nc, client.WithSubjects(subjects)); err != nil {
		nc.Close()
		return replay.Streams{}, nil, err
	}
	// Results first, so that every one of them has its inputs.
	streams.LastResult = lastSequence(ctx, nc, subjects.ResultStream())
	streams.LastInput = lastSequence(ctx, nc, subjects.InputStream())
	return streams, nc, nil
}

// lastSequence is 0 where the server does not say. The reading that follows then names the cause, or goes on to the end.
func lastSequence(ctx context.Context, nc *nats.Conn, name string) uint64 {
	js, err := jetstream.New(nc)
	if err != nil {
		return 0
	}
	stream, err := js.Stream(ctx, name)
	if err != nil {
		return 0
	}
	return stream.CachedInfo().State.LastSeq
}
