package client_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"time"

	"github.com/nats-io/nats-server/v2/server"
	"github.com/nats-io/nats.go"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/worker"
	"github.com/slotplan/slotplan/worker/client"
)

var exampleJob = messages.Job{
	ID: "job-1", Call: "AURORA-412W-SGSIN", Rotation: []string{"LKCMB", "NLRTM"},
	Location: messages.Location{ID: "22-under", Stacks: []messages.Stack{
		{Row: 1, MaxWeightKg: 90_000, MaxHeightM: 8.4, Cells: []messages.Cell{{Tier: 2}, {Tier: 4}, {Tier: 6}}},
	}},
	Containers: []messages.Container{
		{ID: "A", ISOType: "42G1", WeightKg: 21_000, POD: "NLRTM"},
		{ID: "B", ISOType: "45G1", WeightKg: 9_000, POD: "LKCMB"},
	},
}

// A booking system sends a job, and later a change, and waits for the result that answers each.
func Example() {
	ctx := context.Background()
	nc, stop := exampleFleet() // nats.Connect(url) in your own program
	defer stop()
	fleet, err := client.New(nc)
	check(err)

	receipt, err := fleet.Submit(ctx, exampleJob)
	check(err)
	result, err := fleet.Wait(ctx, receipt)
	check(err)
	for _, p := range result.Placements {
		fmt.Println(p.Container, "goes in row", p.Row, "tier", p.Tier)
	}

	// The id makes it safe to send this again after an error.
	receipt, err = fleet.Change(ctx, exampleJob.Key(), messages.Change{ID: "chg-7", Cancel: []string{"B"}})
	check(err)
	result, err = fleet.Wait(ctx, receipt)
	check(err)
	fmt.Println("revision", result.Revision, "is", result.Status, "with", len(result.Placements), "container")
	// Output:
	// A goes in row 1 tier 2
	// B goes in row 1 tier 4
	// revision 2 is planned with 1 container
}

// A yard system follows every result of a call.
func ExampleClient_Watch() {
	ctx := context.Background()
	nc, stop := exampleFleet()
	defer stop()
	fleet, err := client.New(nc)
	check(err)

	results, err := fleet.Watch(ctx, client.Filter{Call: exampleJob.Call})
	check(err)
	_, err = fleet.Submit(ctx, exampleJob)
	check(err)
	for record, err := range results {
		check(err)
		fmt.Println(record.Result.Location, record.Result.Status)
		if record.Result.Inputs[0].ID == exampleJob.ID {
			break
		}
	}

	latest, err := fleet.Latest(ctx, exampleJob.Key())
	check(err)
	fmt.Println("standing revision:", latest.Revision)
	// Output:
	// 22-under planned
	// standing revision: 1
}

// exampleFleet is a server and a worker within this process.
func exampleFleet() (nc *nats.Conn, stop func()) {
	dir, err := os.MkdirTemp("", "slotplan-example-")
	check(err)
	srv, err := server.NewServer(&server.Options{JetStream: true, StoreDir: dir, DontListen: true, NoSigs: true})
	check(err)
	srv.Start()
	nc, err = nats.Connect("", nats.InProcessServer(srv), nats.Timeout(time.Minute))
	check(err)
	ctx, cancel := context.WithCancel(context.Background())
	check(worker.Setup(ctx, nc, messages.Subjects{}))
	w, err := worker.New(nc, worker.Config{})
	check(err)
	ended := make(chan error)
	go func() { ended <- w.Run(ctx) }()
	return nc, func() {
		cancel()
		check(<-ended)
		nc.Close()
		srv.Shutdown()
		check(os.RemoveAll(dir))
	}
}

func check(err error) {
	if err != nil {
		log.Fatal(err)
	}
}
