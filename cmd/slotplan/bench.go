package main

// benchCmd lists the benchmarks. Each has a file, bench_NAME.go.
type benchCmd struct {
	// In one process.

	// Through a server.

	// On a whole ship.
}
