package worker

import (
	"errors"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/internal/fleettest"
)

// A reply subject is not checked against the sender's rights, so the server itself can be made to write these.
func TestWhatIsNoResultLeavesTheStateAlone(t *testing.T) {
	const subject, read = "slotplan.results.call.a", "$JS.API.DIRECT.GET." + resultStream
	r := newRig(t)
	w := r.withPlan()
	list, revision := "A B", 2
	for _, junk := range []struct{ id, to, reply, body string }{
		{"rubbish", subject, "", "\xc1"},
		{"empty", subject, "", ""},
		{"object", subject, "", `{"version": 1, "call": "call", "location": "a", "revision": 99}`},
		{"acknowledgement", "slotplan.changes.call.b", subject, "{}"},
		{"copy", read, subject, `{"seq": 1, "no_hdr": true}`},
	} {
		results := r.stream(resultStream)
		before := fleettest.Must(results.GetLastMsgForSubject(r.ctx, subject))(t).Sequence
		fleettest.Check(t, r.nc.PublishMsg(&nats.Msg{Subject: junk.to, Reply: junk.reply, Data: []byte(junk.body)}))
		fleettest.Until(t, "the "+junk.id+" is stored", func() bool {
			return fleettest.Must(results.GetLastMsgForSubject(r.ctx, subject))(t).Sequence > before
		})
		if latest := fleettest.Must(r.client.Latest(r.ctx, bayA))(t); latest.Revision != revision {
			t.Fatalf("after the %s a client sees revision %d, want %d", junk.id, latest.Revision, revision)
		}
		list, revision = list+" "+junk.id, revision+1
		if result := r.expect(r.add(bayA, junk.id), planned, list); result.Revision != revision {
			t.Fatalf("after the %s came revision %d, want %d", junk.id, result.Revision, revision)
		}
	}
	if n := w.anomalies(anomalyForeign); n < 5 {
		t.Errorf("counted %v, want 5", n)
	}
}

func TestACopyWithAReadsHeadersIsNoResult(t *testing.T) {
	r := newRig(t)
	r.withPlan()
	old := fleettest.Must(r.stream(resultStream).GetMsg(r.ctx, 1))(t)
	old.Header.Del(jetstream.ExpectedLastSubjSeqHeader)
	for range 300 { // more than one window of the search back
		r.publish(old.Subject, string(old.Data), old.Header)
	}
	r.expect(r.add(bayA, "C"), planned, "A B C")
}

func TestALocationOfANewerReleaseIsLeftAlone(t *testing.T) {
	r := newRig(t)
	w := r.withPlan()
	r.publish("slotplan.results.call.a", `{"version": 2, "revision": "third"}`, nil)
	r.add(bayA, "C")
	fleettest.Until(t, "it is counted", func() bool { return w.anomalies(anomalyNewerVersion) > 0 })
	r.expect(r.submit(bayB, "X"), planned, "X")
	_, err := r.client.Latest(r.ctx, bayA)
	if floor := r.consumer().AckFloor.Stream; floor != 2 || !errors.Is(err, messages.ErrNewerVersion) {
		t.Errorf("acknowledged up to %d, and the location reads as %v", floor, err)
	}
}
