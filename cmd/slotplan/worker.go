package main

import (
	"context"
	"net/http"

	"github.com/nats-io/nats.go"

	"github.com/slotplan/slotplan/messages"
)

type workerCmd struct {
	natsFlags   `embed:""`
	workerFlags `embed:""`
	HTTP        string `name:"http" placeholder:"HOST:PORT" help:"Serve /healthz, /readyz and /metrics here."`
	Replicas    int    `placeholder:"N" help:"Replicas of a stream that has to be made (default 1)."`
}

func (c *workerCmd) Run(ctx context.Context, con *console) error {
	subjects, err := messages.NewSubjects(c.Prefix)
	if err != nil {
		return err
	}
	listener, err := listenHTTP(c.HTTP)
	if err != nil {
		return err
	}
	defer closeListener(listener)
	nc, err := c.connect(con,
		// What a worker writes while it is cut off is stale by the time it is sent, and its requests should fail at once.
		nats.ReconnectBufSize(-1), nats.ReconnectWait(reconnectWait),
		nats.DisconnectErrHandler(func(_ *nats.Conn, err error) {
			if err != nil {
				con.log.Warn().Err(err).Msg("lost the connection to NATS")
			}
		}),
	)
	if err != nil {
		return err
	}
	defer nc.Close()
	config := c.config(con, subjects)
	config.Replicas = c.Replicas
	con.log.Info().Str("nats", c.address()).Str("http", httpURL(listener)).Str("prefix", subjects.Prefix()).Msg("worker started")
	return service{nc: nc, config: config, plans: true, listener: listener, mux: http.NewServeMux()}.run(ctx)
}
