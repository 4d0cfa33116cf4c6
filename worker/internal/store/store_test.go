package store

import (
	"errors"
	"strconv"
	"testing"

	"github.com/nats-io/nats.go"
)

func TestOnlyAServerKnownToBeTooOldIsRefused(t *testing.T) {
	for version, ok := range map[string]bool{"2.10.29": false, "1.4.1": false, "2.11.0": true, "2.15.3-RC.1": true, "3.0.0": true, "": true} {
		if err := CheckServer(version); (err == nil) != ok {
			t.Errorf("%q: %v", version, err)
		}
	}
}

// A route that drops in mid-batch cannot be had on demand, so these are the server's answers as they would arrive.
func TestABatchWithAHoleIsRefused(t *testing.T) {
	message := func(seq, before int) nats.Header {
		return nats.Header{
			"Nats-Sequence": {strconv.Itoa(seq)}, "Nats-Last-Sequence": {strconv.Itoa(before)}, "Nats-Time-Stamp": {"2026-01-01T00:00:00Z"},
		}
	}
	end := func(last int) nats.Header {
		return nats.Header{"Status": {"204"}, "Nats-Last-Sequence": {strconv.Itoa(last)}, "Nats-Num-Pending": {"0"}}
	}
	for name, c := range map[string]struct {
		answers []nats.Header
		want    error
	}{
		"whole":       {[]nats.Header{message(3, 0), message(7, 3), end(7)}, nil},
		"first lost":  {[]nats.Header{message(7, 3)}, errBrokenBatch},
		"middle lost": {[]nats.Header{message(3, 0), message(9, 7)}, errBrokenBatch},
		"last lost":   {[]nats.Header{message(3, 0), end(7)}, errBrokenBatch},
	} {
		var batch Batch
		var complete bool
		var err error
		for _, header := range c.answers {
			complete, err = batch.add(&nats.Msg{Header: header}, query{Batch: 10})
		}
		if !complete || !errors.Is(err, c.want) {
			t.Errorf("%s: complete %v with %v, want %v", name, complete, err, c.want)
		}
	}
}
