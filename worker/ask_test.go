package worker

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker/client"
	"github.com/slotplan/slotplan/worker/internal/fleettest"
)

// ask sends a question as any NATS client could.
func (r *rig) ask(subject, body string) string {
	r.Helper()
	return string(fleettest.Must(r.nc.RequestWithContext(r.ctx, subject, []byte(body)))(r).Data)
}

func (r *rig) whereIs(id string) string {
	r.Helper()
	found := fleettest.Must(r.client.Find(r.ctx, "call", id))(r)[0]
	return fmt.Sprint(found.Location, "@", found.Revision)
}

func (w *running) questions(outcome questionOutcome) float64 {
	return count(w.metrics.questions.WithLabelValues(string(outcome)))
}

func TestAnyClientCanAskAndPublishTheOfferAsItIs(t *testing.T) {
	r := newRig(t)
	r.start(Config{})
	r.wait(r.submit(bayA, "A"))
	got := r.ask("slotplan.ask.call", `{"find":["X"]}`)
	if want := `{"found":[{"container":"X"}]}`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	var answer struct {
		Offers  []struct{ Placement messages.Placement }
		Changes []struct {
			Location string
			Change   json.RawMessage
		}
	}
	got = r.ask("slotplan.ask.call", fmt.Sprintf(`{"offer":[{"id":"N","iso_type":"42G1","weight_kg":9000,"pod":%q}]}`, fleettest.Box("").POD))
	fleettest.Check(t, json.Unmarshal([]byte(got), &answer))
	seq := r.publish("slotplan.changes.call."+answer.Changes[0].Location, string(answer.Changes[0].Change), nil)
	if result := r.expect(client.Receipt{Key: bayA, Seq: seq}, messages.StatusPlanned, "A N"); !slices.Contains(result.Placements, answer.Offers[0].Placement) {
		t.Errorf("offered %s, and got %v", got, result.Placements)
	}
}

func TestABadQuestionIsToldWhy(t *testing.T) {
	r := newRig(t)
	r.start(Config{})
	r.wait(r.submit(bayA, "A"))
	box := `{"id":"N","iso_type":"42G1","weight_kg":9000,"pod":"P"`
	for body, want := range map[string]string{
		``:                                      `"malformed"`,
		`{}`:                                    `"missing"`,
		`{"fnd":["A"]}`:                         `did you mean \"find\"`,
		`{"find":"A"}`:                          `"wrong_type"`,
		`{"offer":[{"id":"N","pod":"P"}]}`:      `offer[0].weight_kg`,
		`{"offer":[` + box + `},` + box + `}]}`: `"duplicate"`,
		`{"offer":[` + box + `,"fixed":{"row":1,"tier":2}}]}`: `offer[0].fixed`,
		`{"find":["A"` + strings.Repeat(`,"A"`, 1000) + `]}`:  `"too_large"`,
	} {
		if got := r.ask("slotplan.ask.call", body); !strings.HasPrefix(got, `{"problems":`) || !strings.Contains(got, want) {
			t.Errorf("%.60s: got %s, want %s", body, got, want)
		}
	}
	if got := r.ask("slotplan.ask.*", `{"find":["A"]}`); !strings.Contains(got, "wrong_subject") {
		t.Errorf("a wildcard got %s", got)
	}
}

func TestRepliesGoToInboxesOnly(t *testing.T) {
	r := newRig(t)
	w := r.start(Config{})
	r.wait(r.submit(bayA, "A"))
	replies := []string{"slotplan.results.call.a", "slotplan.changes.call.a", "elsewhere", ""}
	elsewhere := fleettest.Must(r.nc.SubscribeSync("elsewhere"))(t)
	for _, reply := range replies {
		fleettest.Check(t, r.nc.PublishMsg(&nats.Msg{Subject: "slotplan.ask.call", Reply: reply, Data: []byte(`{"find":["A"]}`)}))
	}
	r.ask("slotplan.ask.call", `{"find":["A"]}`) // questions are taken in order
	pending, _, _ := elsewhere.Pending()
	if report := r.audit(); w.questions(questionIgnored) != float64(len(replies)) || pending != 0 || report.Inputs != 1 || report.Results != 1 {
		t.Errorf("%v ignored, %d sent elsewhere, %+v", w.questions(questionIgnored), pending, report)
	}
	own := fleettest.Must(client.New(r.server.Connect(nats.CustomInboxPrefix("_INBOX_booking"))))(t)
	if found := fleettest.Must(own.Find(r.ctx, "call", "A"))(t); found[0].Location != "a" {
		t.Errorf("an inbox of its own got %+v", found)
	}
}

func TestAnswersFollowTheResults(t *testing.T) {
	r := newRig(t)
	r.start(Config{})
	expect := func(id, want string) {
		t.Helper()
		if got := r.whereIs(id); got != want {
			t.Fatalf("%s is in %s, want %s", id, got, want)
		}
	}
	expect("A", "@0")
	r.wait(r.submit(bayA, "A"))
	expect("A", "a@1")
	r.wait(r.submit(bayB, "B"))
	r.wait(r.add(bayA, "C"))
	r.publish("slotplan.results.call.a", "no result", nil)
	expect("B", "b@1")
	expect("C", "a@2")
	for range catchUp {
		r.publish("slotplan.results.call.junk", "no result", nil)
	}
	r.wait(r.add(bayB, "D"))
	expect("D", "b@2")
	r.drained()
	for _, stream := range []string{inputStream, resultStream} {
		fleettest.Check(t, r.stream(stream).Purge(r.ctx, jetstream.WithPurgeSubject("slotplan.*.call.*")))
	}
	r.wait(r.submit(bayB, "E"))
	expect("A", "@0")
	expect("E", "b@1")
}

func TestPlanningGoesOnWhileQuestionsAreStuck(t *testing.T) {
	r := newRig(t)
	var stuck *responder
	w := r.start(Config{}, func(w *Worker) {
		stuck = w.responder
		stuck.calls.mu.Lock()
	})
	release := sync.OnceFunc(stuck.calls.mu.Unlock)
	defer release()
	r.wait(r.submit(bayA, "A"))
	inbox := nats.NewInbox()
	for range 2 * waitingQuestions {
		fleettest.Check(t, r.nc.PublishRequest("slotplan.ask.call", inbox, []byte(`{"find":["A"]}`)))
	}
	if got := r.ask("slotplan.ask.call", `{"find":["A"]}`); !strings.Contains(got, `"busy"`) {
		t.Errorf("a question behind a full queue got %s", got)
	}
	r.expect(r.add(bayA, "B"), messages.StatusPlanned, "A B")
	if answered := w.questions(questionAnswered); answered != 0 {
		t.Errorf("%v questions were answered, so none was stuck", answered)
	}
	release()
	if got := r.whereIs("B"); got != "a@2" {
		t.Errorf("after the flood B is in %s", got)
	}
}

func TestAskingWithNoWorkerSaysSo(t *testing.T) {
	r := newRig(t)
	if _, err := r.client.Find(r.ctx, "call", "A"); !errors.Is(err, client.ErrNoWorker) {
		t.Errorf("got %v", err)
	}
}
