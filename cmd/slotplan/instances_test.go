package main

import (
	"os"
	"reflect"
	"strings"
	"testing"

	"github.com/slotplan/slotplan/messages"
)

func TestTheFleetPlansRealLocationsAsSolveDoes(t *testing.T) {
	const dir = "../../../shared/instances/industrial"
	files, err := os.ReadDir(dir)
	if err != nil {
		t.Skip("the benchmark locations are not in ../shared/instances beside the checkout")
	}
	server := startServer(t, "--no-sync")
	// The fuzzy method never meets the deadline, so a busy machine cannot make the plans differ.
	solved := resultsOf(t, slotplan(t, "solve", dir, "--json", "--method=fuzzy"))
	answered := resultsOf(t, slotplan(t, "submit", dir, "--json", "--method=fuzzy", "--wait", "--nats", server.natsURL))
	if len(solved) != len(files) || len(answered) != len(files) {
		t.Fatalf("%d files gave %d results from solve and %d from submit", len(files), len(solved), len(answered))
	}
	for i, file := range files {
		a, b := solved[i], answered[i]
		a.Solver.SolveMS, b.Solver.SolveMS = 0, 0
		if b.Location+".txt" != file.Name() || b.Status == messages.StatusRejected || !reflect.DeepEqual(a.Plan, b.Plan) {
			t.Errorf("%s: solve gives %+v, and the fleet, for %s, %+v", file.Name(), a.Plan, b.Location, b.Plan)
		}
	}
}

// resultsOf reads the output of a command that was given --json.
func resultsOf(t *testing.T, out outcome) (results []messages.Result) {
	t.Helper()
	for line := range strings.Lines(out.stdout) {
		result, err := messages.DecodeResult([]byte(line))
		if err != nil {
			t.Fatalf("%v in %s\n%s", err, line, out.stderr)
		}
		results = append(results, result)
	}
	return results
}
