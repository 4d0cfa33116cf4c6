package main

// benchCmd lists the benchmarks. Each has a file, bench_NAME.go.
type benchCmd struct {
	// In one process.
	Solver benchSolverCmd `cmd:"" help:"Quality and time of each method, against best-known values and a peer."`
	Replan benchReplanCmd `cmd:"" help:"Moves and time of a replan after one late change, beside a patch by hand and planning afresh."`

	// Through a server.
	Queue benchQueueCmd `cmd:"" help:"Rate, latency, scaling and memory of workers on throw-away servers, beside a bare loop."`
	Offer benchOfferCmd `cmd:"" help:"Time of an offer for one container on a large call, and whether its change gives the offered slot."`

	// On a whole ship.
	Spread benchSpreadCmd `cmd:"" help:"Pool many locations' load lists and spread them again, beside first fit and the lists as they came."`
	Ship   benchShipCmd   `cmd:"" help:"Time to read, plan and write a generated ship."`
}
