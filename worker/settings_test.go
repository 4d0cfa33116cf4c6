package worker

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/nats-io/nats.go/jetstream"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/admin"
	"github.com/slotplan/slotplan/worker/internal/fleettest"
)

func TestAnOperatorsSettingsAreKept(t *testing.T) {
	r := newRig(t)
	for _, name := range []string{inputStream, resultStream} {
		r.update(name, func(c *jetstream.StreamConfig) { c.MaxBytes, c.AllowDirect = 1<<30, false })
	}
	r.update(inputStream, func(c *jetstream.StreamConfig) { c.MaxAge = 90 * 24 * time.Hour })
	r.setLease(time.Minute)
	r.withPlan()
	r.publish("slotplan.results.call.a", "no result", nil)
	r.expect(r.add(bayA, "C"), planned, "A B C")
	if all := fleettest.Must(r.client.Standing(r.ctx, "call"))(t); len(all) != 1 || all[0].Revision != 3 {
		t.Errorf("without Direct Get, the call reads as %v", all)
	}
	if c := r.stream(inputStream).CachedInfo().Config; c.MaxBytes != 1<<30 || c.AllowDirect || c.MaxAge == 0 || r.consumer().Config.AckWait != time.Minute {
		t.Errorf("settings changed: %+v", c)
	}
}

func TestUnsafeSettingsAreRefused(t *testing.T) {
	type config = jetstream.StreamConfig
	stream := func(name string, edit func(*config)) func(*rig) { return func(r *rig) { r.update(name, edit) } }
	for want, spoil := range map[string]func(*rig){
		"discard old":          stream(resultStream, func(c *config) { c.Discard, c.MaxBytes = jetstream.DiscardOld, 1<<20 }),
		"max_age deletes":      stream(resultStream, func(c *config) { c.MaxAge = 365 * 24 * time.Hour }),
		"max_age under":        stream(inputStream, func(c *config) { c.MaxAge = time.Hour }),
		"max_msgs_per_subject": stream(inputStream, func(c *config) { c.MaxMsgsPerSubject = 10 }),
		"retention":            stream(inputStream, func(c *config) { c.Retention = jetstream.InterestPolicy }),
		"allow_rollup_hdrs":    stream(inputStream, func(c *config) { c.AllowRollup = true }),
		"do not cover":         stream(inputStream, func(c *config) { c.Subjects = []string{"slotplan.jobs.>"} }),
		"max_deliver": func(r *rig) {
			c := r.consumer().Config
			c.MaxDeliver = 5
			fleettest.Must(r.js.UpdateConsumer(r.ctx, inputStream, c))(r)
		},
	} {
		t.Run(want, func(t *testing.T) {
			r := newRig(t)
			spoil(r)
			err := fleettest.Must(New(r.nc, Config{}))(t).Run(r.ctx)
			if !errors.Is(err, ErrUnsafe) || !strings.Contains(err.Error(), want) {
				t.Fatalf("got %v", err)
			}
			fleettest.Check(t, fleettest.Must(admin.New(r.nc, messages.Subjects{}))(t).Apply(r.ctx, admin.Settings{Repair: true}))
			r.start(Config{})
			r.expect(r.submit(bayA, "A"), planned, "A")
		})
	}
}
