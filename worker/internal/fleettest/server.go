// Package fleettest is what the tests of workers and clients share: a real NATS server, a seeded workload, and an
// audit of the two streams that uses none of the worker's code.
package fleettest

import (
	"context"
	"net"
	"path/filepath"
	"sync"
	"testing"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"
	"github.com/nats-io/nats.go/jetstream"
)

// Patience is generous: it only has to tell a hang from a busy machine.
const Patience = 2 * time.Minute

// Server is a NATS server that lives as long as its test.
type Server struct {
	t       testing.TB
	options server.Options
	mu      sync.Mutex
	nats    *server.Server
}

// Start runs a server on a free loopback port.
func Start(t testing.TB, edits ...func(*server.Options)) *Server {
	t.Helper()
	s := &Server{t: t, options: server.Options{
		Host: "127.0.0.1", Port: server.RANDOM_PORT, JetStream: true, StoreDir: t.TempDir(), NoSigs: true, NoLog: true,
	}}
	for _, edit := range edits {
		edit(&s.options)
	}
	s.Resume()
	t.Cleanup(s.Stop)
	return s
}

// Stop shuts the server down, and keeps its files.
func (s *Server) Stop() {
	s.nats.Shutdown()
	s.nats.WaitForShutdown()
}

// Resume starts the server again on the same files. Connections made with Connect find it on its new port.
func (s *Server) Resume() {
	s.t.Helper()
	inner := Must(server.NewServer(s.options.Clone()))(s.t)
	inner.Start()
	if !inner.ReadyForConnections(Patience) {
		s.t.Fatal("the NATS server did not start")
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	s.nats = inner
}

// Dial connects to the server's present port. Asking for the old one again could find it taken.
func (s *Server) Dial(network, _ string) (net.Conn, error) {
	s.mu.Lock()
	address := s.nats.Addr()
	s.mu.Unlock()
	if address == nil {
		return nil, net.ErrClosed
	}
	return net.Dial(network, address.String())
}

// StreamDir is where a stream's files are, with its consumers'.
func (s *Server) StreamDir(name string) string {
	return filepath.Join(s.options.StoreDir, "jetstream", server.DEFAULT_GLOBAL_ACCOUNT, "streams", name)
}

// Connect returns a connection that mends itself, and is closed when the test ends.
func (s *Server) Connect(options ...nats.Option) *nats.Conn {
	s.t.Helper()
	options = append(options, nats.SetCustomDialer(s), nats.Timeout(Patience), nats.ErrorHandler(func(*nats.Conn, *nats.Subscription, error) {}),
		nats.MaxReconnects(-1), nats.ReconnectWait(20*time.Millisecond), nats.ReconnectJitter(0, 0))
	nc := Must(nats.Connect(s.nats.ClientURL(), options...))(s.t)
	s.t.Cleanup(nc.Close)
	return nc
}

// JetStream is the plain NATS client's view of a connection.
func JetStream(t testing.TB, nc *nats.Conn) jetstream.JetStream {
	t.Helper()
	return Must(jetstream.New(nc, jetstream.WithDefaultTimeout(Patience)))(t)
}

// Context ends with the test, or when that has hung.
func Context(t testing.TB) context.Context {
	ctx, cancel := context.WithTimeout(t.Context(), Patience)
	t.Cleanup(cancel)
	return ctx
}

// Must gives the value of a call, or fails the test with its error: Must(f())(t).
func Must[T any](value T, err error) func(testing.TB) T {
	return func(t testing.TB) T {
		t.Helper()
		Check(t, err)
		return value
	}
}

// Check fails the test with an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Until waits for a condition that has no signal, such as a server's own count.
func Until(t testing.TB, what string, holds func() bool) {
	t.Helper()
	for again, limit := time.Tick(5*time.Millisecond), time.After(Patience); !holds(); {
		select {
		case <-again:
		case <-limit:
			t.Fatalf("gave up waiting until %s", what)
		}
	}
}
