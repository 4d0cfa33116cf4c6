package client_test

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker"
	"github.com/slotplan/slotplan/worker/client"
	"github.com/slotplan/slotplan/worker/internal/fleettest"
)

var bay = messages.Key{Call: "call", Location: "bay"}

type fleet struct {
	*testing.T
	*client.Client
	ctx    context.Context
	server *fleettest.Server
	nc     *nats.Conn
}

func newFleet(t *testing.T, options ...client.Option) *fleet {
	t.Parallel()
	f := &fleet{T: t, ctx: fleettest.Context(t), server: fleettest.Start(t)}
	f.nc = f.server.Connect()
	fleettest.Check(t, worker.Setup(f.ctx, f.nc, messages.Subjects{}))
	w := fleettest.Must(worker.New(f.server.Connect(), worker.Config{}))(t)
	ended := make(chan error)
	go func() { ended <- w.Run(t.Context()) }()
	t.Cleanup(func() { fleettest.Check(t, <-ended) })
	f.Client = fleettest.Must(client.New(f.nc, options...))(t)
	return f
}

// plan sends a job, and waits for its result.
func (f *fleet) plan(key messages.Key) {
	f.Helper()
	receipt := fleettest.Must(f.Submit(f.ctx, fleettest.Job(key, fleettest.Box("A"))))(f)
	fleettest.Must(f.Wait(f.ctx, receipt))(f)
}

func TestTheClientBringsInNeitherSolverNorServer(t *testing.T) {
	t.Parallel()
	imports := string(fleettest.Must(exec.Command("go", "list", "-deps", ".").Output())(t))
	if !strings.Contains(imports, "nats.go") {
		t.Fatalf("go list gave:\n%s", imports)
	}
	for _, heavy := range []string{"slotplan/solver", "worker/planner", "nats-server", "prometheus"} {
		if strings.Contains(imports, heavy) {
			t.Errorf("the client imports %s", heavy)
		}
	}
}

func TestARetryCountsOnce(t *testing.T) {
	f := newFleet(t)
	change := messages.Change{ID: "chg 7\r\nNats-Rollup: all", Cancel: []string{"A"}}
	first := fleettest.Must(f.Change(f.ctx, bay, change))(t)
	again := fleettest.Must(f.Change(f.ctx, bay, change))(t)
	elsewhere := fleettest.Must(f.Change(f.ctx, messages.Key{Call: "call", Location: "other"}, change))(t)
	if first.Duplicate || !again.Duplicate || again.Seq != first.Seq || elsewhere.Duplicate {
		t.Errorf("first %+v, again %+v, for another location %+v", first, again, elsewhere)
	}
	if result := fleettest.Must(f.Wait(f.ctx, again))(t); result.Revision != 1 {
		t.Errorf("the retry was answered by revision %d", result.Revision)
	}
}

func TestWithoutDeduplicationEachCallCounts(t *testing.T) {
	f := newFleet(t, client.WithoutDeduplication(), client.WithEncoding(messages.JSON))
	job := fleettest.Job(bay)
	job.ID = "same"
	fleettest.Must(f.Submit(f.ctx, job))(t)
	result := fleettest.Must(f.Wait(f.ctx, fleettest.Must(f.Submit(f.ctx, job))(t)))(t)
	if result.Revision != 2 || result.Encoding != messages.JSON {
		t.Errorf("revision %d in %v, want 2 in JSON", result.Revision, result.Encoding)
	}
}

func TestEarlierResultsCanBeFound(t *testing.T) {
	f := newFleet(t)
	var receipts []client.Receipt
	for range 400 { // several windows of the search back
		receipts = append(receipts, fleettest.Must(f.Submit(f.ctx, fleettest.Job(bay)))(t))
	}
	for _, revision := range []int{400, 399, 336, 335, 80, 79, 2, 1} {
		waited := fleettest.Must(f.Wait(f.ctx, receipts[revision-1]))(t)
		asked := fleettest.Must(f.Revision(f.ctx, bay, revision))(t)
		if waited.Revision != revision || asked.Revision != revision {
			t.Errorf("want revision %d; Wait gave %d and Revision %d", revision, waited.Revision, asked.Revision)
		}
	}
	for _, revision := range []int{0, 401} {
		if _, err := f.Revision(f.ctx, bay, revision); !errors.Is(err, client.ErrNotFound) {
			t.Errorf("revision %d: %v", revision, err)
		}
	}
	results, inputs := 0, 0
	for record, err := range f.Results(f.ctx, client.Filter{Call: "call", FromSeq: 11}) {
		if results++; err != nil || record.Result.Revision != results+10 {
			t.Fatalf("result %d is revision %d (%v)", results, record.Result.Revision, err)
		}
	}
	for input, err := range f.Inputs(f.ctx, client.Filter{}) {
		if inputs++; err != nil || input.Seq != uint64(inputs) || input.Key != bay {
			t.Fatalf("input %d is %+v (%v)", inputs, input, err)
		}
	}
	if results != 390 || inputs != 400 {
		t.Errorf("read %d results and %d inputs", results, inputs)
	}
}

func TestACallWithMoreLocationsThanOneReadTakes(t *testing.T) {
	f := newFleet(t)
	var receipts []client.Receipt
	for i := range 1030 {
		key := messages.Key{Call: "large", Location: fmt.Sprintf("%04d", i)}
		receipts = append(receipts, fleettest.Must(f.Submit(f.ctx, fleettest.Job(key)))(t))
	}
	for _, receipt := range receipts {
		fleettest.Must(f.Wait(f.ctx, receipt))(t)
	}
	f.plan(bay)
	for call, want := range map[string]int{"large": 1030, "call": 1, "unknown": 0} {
		results := fleettest.Must(f.Standing(f.ctx, call))(t)
		sorted := slices.IsSortedFunc(results, func(a, b messages.Result) int { return a.Key().Compare(b.Key()) })
		if len(results) != want || !sorted {
			t.Errorf("%s has %d results (sorted: %v), want %d", call, len(results), sorted, want)
		}
	}
	if calls := fleettest.Must(f.Calls(f.ctx))(t); !slices.Equal(calls, []string{"call", "large"}) {
		t.Errorf("the calls are %v", calls)
	}
}

func TestWatchMissesNothingAndInventsNothing(t *testing.T) {
	f := newFleet(t)
	f.plan(bay)
	next, stop := iter.Pull2(fleettest.Must(f.Watch(f.ctx, client.Filter{Call: "call"}))(t))
	defer stop()
	expect := func(revision int) {
		t.Helper()
		if record, err, ok := next(); !ok || err != nil || record.Result.Key() != bay || record.Result.Revision != revision {
			t.Fatalf("got revision %d of %s (%v), want %d", record.Result.Revision, record.Result.Key(), err, revision)
		}
	}
	f.plan(messages.Key{Call: "other", Location: "bay"})
	f.plan(bay)
	expect(2)

	// A result that loses its race reaches subscribers, but not the stream.
	loser := fleettest.Must(f.Latest(f.ctx, bay))(t)
	loser.Revision = 99
	header := nats.Header{"Content-Type": {"application/json"}, "Nats-Expected-Last-Subject-Sequence": {"1"}}
	body := fleettest.Must(messages.Encode(loser, messages.JSON))(t)
	fleettest.Must(f.nc.RequestMsgWithContext(f.ctx, &nats.Msg{Subject: "slotplan.results.call.bay", Header: header, Data: body}))(t)

	f.server.Stop()
	fleettest.Until(t, "the client has noticed", f.nc.IsReconnecting)
	f.server.Resume()
	f.plan(bay)
	expect(3)
}

func TestErrorsNameTheirCause(t *testing.T) {
	f := newFleet(t)
	if _, err := f.Latest(f.ctx, bay); !errors.Is(err, client.ErrNotFound) {
		t.Errorf("an unknown location: %v", err)
	}
	wild := messages.Key{Call: "call", Location: "*"}
	_, sendErr := f.Submit(f.ctx, fleettest.Job(wild))
	_, readErr := f.Latest(f.ctx, wild)
	_, callErr := f.Standing(f.ctx, ">")
	_, noCallErr := f.Standing(f.ctx, "")
	for _, err := range []error{sendErr, readErr, callErr, noCallErr} {
		if _, ok := errors.AsType[messages.Problems](err); !ok {
			t.Errorf("a name that is no token: %v", err)
		}
	}
	stranger := fleettest.Must(client.New(f.nc, client.WithSubjects(fleettest.Must(messages.NewSubjects("none"))(t))))(t)
	defer stranger.Close()
	_, sendErr = stranger.Submit(f.ctx, fleettest.Job(bay))
	_, readErr = stranger.Latest(f.ctx, bay)
	if !errors.Is(sendErr, client.ErrNoStreams) || !errors.Is(readErr, client.ErrNoStreams) {
		t.Errorf("with no streams: %v; %v", sendErr, readErr)
	}
}

func TestADenialIsNotTakenForAnOutage(t *testing.T) {
	t.Parallel()
	srv := fleettest.Start(t, func(o *server.Options) {
		nothing := &server.Permissions{Publish: &server.SubjectPermission{Deny: []string{">"}}}
		o.Users = []*server.User{{Username: "guest", Password: "test", Permissions: nothing}}
	})
	nc := srv.Connect(nats.UserInfo("guest", "test"), nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}))
	_, err := fleettest.Must(client.New(nc))(t).Submit(fleettest.Context(t), fleettest.Job(bay))
	if !errors.Is(err, nats.ErrPermissionViolation) {
		t.Errorf("got %v", err)
	}
}
