package worker

import (
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/admin"
	"github.com/slotplan/slotplan/worker/client"
	"github.com/slotplan/slotplan/worker/internal/fleettest"
)

// withPlan starts a worker, and has it answer a job and a change for bayA and learn that they are acknowledged.
func (r *rig) withPlan() *running {
	r.Helper()
	w := r.start(Config{})
	r.expect(r.submit(bayA, "A"), planned, "A")
	r.expect(r.add(bayA, "B"), planned, "A B")
	r.floorAt(w, 2)
	return w
}

func (r *rig) floorAt(w *running, seq uint64) {
	r.Helper()
	fleettest.Until(r, "the worker knows the floor", func() bool { return w.monitor.current().floor == seq })
}

// offline does something to the files of a stopped server.
func (r *rig) offline(do func()) {
	r.Helper()
	r.server.Stop()
	fleettest.Until(r, "the client has noticed", r.nc.IsReconnecting)
	do()
	r.server.Resume()
	fleettest.Until(r, "the client is back", r.nc.IsConnected)
}

func (r *rig) backUp(stream string) (restore func()) {
	backup, live := r.TempDir(), r.server.StreamDir(stream)
	r.offline(func() { fleettest.Check(r, os.CopyFS(backup, os.DirFS(live))) })
	return func() {
		r.offline(func() { fleettest.Check(r, errors.Join(os.RemoveAll(live), os.CopyFS(live, os.DirFS(backup)))) })
	}
}

func TestAnOutageDuringASolveRejectsNothing(t *testing.T) {
	r := newRig(t)
	slow := newGate()
	w := r.start(Config{}, slow.at(bayA))
	job := r.submit(bayA, "A")
	<-slow.entered
	r.offline(func() {
		fleettest.Until(t, "it is not ready", func() bool { return w.Ready() != nil })
		close(slow.open)
	})
	r.expect(job, planned, "A")
	r.audit()
}

func TestADeletedConsumerIsMadeAnew(t *testing.T) {
	r := newRig(t)
	r.withPlan()
	fleettest.Check(t, r.js.DeleteConsumer(r.ctx, inputStream, "planners"))
	r.expect(r.add(bayA, "C"), planned, "A B C")
	r.audit()
}

func TestAnInputStreamMadeAnewIsNoticed(t *testing.T) {
	r := newRig(t)
	w := r.withPlan()
	fleettest.Check(t, r.js.DeleteStream(r.ctx, inputStream))
	r.drained()
	fleettest.Check(t, w.stop())
	// The third has a sequence past the last one answered. It must not hide the two before it.
	r.add(bayA, "C")
	r.add(bayA, "D")
	last := r.add(bayA, "E")
	w = r.start(Config{})
	r.expect(last, planned, "A B C D E")
	if r.drained(); w.anomalies(anomalyInputsRewound) == 0 {
		t.Error("it was not counted")
	}
}

func TestInputsPutBackFromAnOlderCopyAreNoticed(t *testing.T) {
	r := newRig(t)
	w := r.withPlan()
	restore := r.backUp(inputStream)
	r.wait(r.add(bayA, "C"))
	r.wait(r.add(bayA, "D"))
	r.floorAt(w, 4)
	restore()
	again := r.add(bayA, "E")
	// The old result with this sequence is too recent for a client to tell apart, so wait for the new one first.
	fleettest.Until(t, "it is answered", func() bool { return r.stream(resultStream).CachedInfo().State.Msgs == 5 })
	r.expect(again, planned, "A B C D E")
	if again.Seq != 3 || w.anomalies(anomalyInputsRewound) == 0 {
		t.Errorf("sequence %d should be used again, and counted", again.Seq)
	}
}

func TestResultsPutBackFromAnOlderCopyCatchUp(t *testing.T) {
	r := newRig(t)
	w := r.withPlan()
	restore := r.backUp(resultStream)
	r.wait(r.add(bayA, "C"))
	r.wait(r.submit(bayB, "X"))
	r.floorAt(w, 4)
	restore()
	r.expect(r.add(bayA, "D"), planned, "A B C D")
	if r.audit(); w.anomalies(anomalyResultsRewound) == 0 {
		t.Error("it was not counted")
	}
}

func TestALocationWhoseResultsWerePurgedIsPlannedAgain(t *testing.T) {
	r := newRig(t)
	w := r.withPlan()
	r.wait(r.submit(bayB, "X"))
	r.floorAt(w, 3)
	fleettest.Check(t, r.stream(resultStream).Purge(r.ctx, jetstream.WithPurgeSubject("slotplan.results.call.a")))
	r.expect(r.add(bayA, "C"), planned, "A B C")
	r.audit()
}

func TestALostResultsStreamWaitsForAPerson(t *testing.T) {
	r := newRig(t)
	w := r.withPlan()
	fleettest.Check(t, r.js.DeleteStream(r.ctx, resultStream))
	change := r.add(bayA, "C")
	r.untilLogged(w, "slotplan rebuild")
	if _, err := r.js.Stream(r.ctx, resultStream); err == nil || w.Ready() == nil || r.consumer().AckFloor.Stream != 2 {
		t.Fatal("the worker went on without the results")
	}
	fleettest.Check(t, fleettest.Must(admin.New(r.nc, messages.Subjects{}))(t).Redeliver(r.ctx))
	r.expect(change, planned, "A B C")
	r.audit()
}

func TestAFullResultsStreamOnlyDelays(t *testing.T) {
	r := newRig(t)
	r.update(resultStream, func(c *jetstream.StreamConfig) { c.MaxMsgs = 1 })
	w := r.start(Config{})
	r.wait(r.submit(bayA, "A"))
	change := r.add(bayA, "B")
	r.untilLogged(w, "the stream is full")
	r.update(resultStream, func(c *jetstream.StreamConfig) { c.MaxMsgs = -1 })
	r.expect(change, planned, "A B")
	if r.audit(); count(w.metrics.retries.WithLabelValues(string(causeFull))) == 0 {
		t.Error("it was not counted")
	}
}

func TestAResultTooLargeToStoreIsRejected(t *testing.T) {
	const limit = 8 << 10
	for name, setUp := range map[string]func(*testing.T) *rig{
		"for the server": func(t *testing.T) *rig { return newRig(t, func(o *server.Options) { o.MaxPayload = limit }) },
		"for the stream": func(t *testing.T) *rig {
			r := newRig(t)
			r.update(resultStream, func(c *jetstream.StreamConfig) { c.MaxMsgSize = limit })
			return r
		},
	} {
		t.Run(name, func(t *testing.T) {
			r := setUp(t)
			r.withPlan()
			large := fleettest.Box("L")
			large.Meta = messages.Meta{"note": strings.Repeat("x", limit-1024)}
			receipt := fleettest.Must(r.client.Change(r.ctx, bayA, messages.Change{Add: []messages.Container{large}}))(t)
			if result := r.expect(receipt, rejected, "A B"); result.Problems[0].Code != messages.CodeResultTooLarge {
				t.Errorf("rejected for %v", result.Problems)
			}
			r.expect(r.add(bayA, "C"), planned, "A B C")
		})
	}
}

func TestAFullInputStreamTellsTheSender(t *testing.T) {
	r := newRig(t)
	r.update(inputStream, func(c *jetstream.StreamConfig) { c.MaxMsgs = 1 })
	r.submit(bayA, "A")
	if _, err := r.client.Submit(r.ctx, fleettest.Job(bayB)); !errors.Is(err, client.ErrFull) {
		t.Errorf("got %v", err)
	}
}
