package main

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"time"

	"github.com/nats-io/nats.go"
	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"golang.org/x/sync/errgroup"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker"
)

const reconnectWait = 500 * time.Millisecond

// workerFlags are shared by worker and serve.
type workerFlags struct {
	Concurrency int           `placeholder:"N" help:"Locations to plan at once (default two for each processor)."`
	TimeCap     time.Duration `default:"10s" help:"Longest solve, whatever a job's time limit."`
	Drain       time.Duration `default:"5s" help:"Time that solves get after SIGTERM, before each publishes its best plan so far."`
}

func (f workerFlags) config(con *console, subjects messages.Subjects) worker.Config {
	config := worker.Config{Subjects: subjects, Concurrency: f.Concurrency, TimeCap: f.TimeCap, Drain: f.Drain, Log: con.log}
	if self, err := os.Executable(); err == nil {
		config.Sandbox = []string{self, "sandbox"}
	}
	return config
}

// sandboxCmd is how a worker plans an input that may be killing workers.
type sandboxCmd struct{}

func (sandboxCmd) Run(ctx context.Context, con *console) error {
	return worker.ServeSandbox(ctx, con.in, con.out)
}

// service is a worker with its HTTP endpoints: what worker and serve have in common.
type service struct {
	nc     *nats.Conn
	config worker.Config
	// plans is false for a server that leaves the planning to others.
	plans bool
	// listener is nil for no HTTP.
	listener net.Listener
	mux      *http.ServeMux
}

func (s service) run(ctx context.Context) error {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewGoCollector(), collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	s.config.Metrics = registry
	w, err := worker.New(s.nc, s.config)
	if err != nil {
		return err
	}
	s.mux.Handle("GET /metrics", promhttp.HandlerFor(registry, promhttp.HandlerOpts{}))
	s.mux.Handle("GET /healthz", probe(func() error { return nil }))
	s.mux.Handle("GET /readyz", probe(w.Ready))

	group, ctx := errgroup.WithContext(ctx)
	// The probes and metrics are served until the worker has drained.
	draining, drained := context.WithCancel(context.WithoutCancel(ctx))
	if s.listener != nil {
		group.Go(func() error { return serveHTTP(draining, s.listener, s.mux) })
	}
	group.Go(func() error {
		defer drained()
		if !s.plans {
			return w.Observe(ctx)
		}
		return w.Run(ctx)
	})
	if err := group.Wait(); err != nil {
		return err
	}
	s.config.Log.Info().Msg("stopped")
	return nil
}

func probe(check func() error) http.HandlerFunc {
	return func(w http.ResponseWriter, _ *http.Request) {
		if err := check(); err != nil {
			http.Error(w, err.Error(), http.StatusServiceUnavailable)
			return
		}
		fmt.Fprintln(w, "ok")
	}
}

// serveHTTP serves until the context ends. Requests end with it, so that a page's stream of events holds nothing up.
func serveHTTP(ctx context.Context, listener net.Listener, handler http.Handler) error {
	server := &http.Server{
		Handler: handler, ReadHeaderTimeout: 10 * time.Second, IdleTimeout: 2 * time.Minute,
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	defer context.AfterFunc(ctx, func() { _ = server.Close() })()
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return fmt.Errorf("serve HTTP: %w", err)
	}
	return nil
}

// listenHTTP returns nil for an empty address.
func listenHTTP(address string) (net.Listener, error) {
	if address == "" {
		return nil, nil
	}
	listener, err := net.Listen("tcp", address)
	if err != nil {
		return nil, fmt.Errorf("%w; choose another HOST:PORT with --http", err)
	}
	return listener, nil
}

func closeListener(listener net.Listener) {
	if listener != nil {
		_ = listener.Close() // the server has usually closed it
	}
}

func httpURL(listener net.Listener) string {
	if listener == nil {
		return "off"
	}
	return "http://" + listener.Addr().String()
}
