package replay

import (
	"bytes"
	"slices"

	"github.com/slotplan/slotplan/messages"
)

// differences names the fields in which two results differ. Wording is left out, since a release may improve it, and
// so is how the solve ended, since a replay has no deadline. Unless exact is set, only the plans are compared.
func differences(a, b *messages.Result, exact bool) []string {
	var names []string
	note := func(name string, same bool) {
		if !same {
			names = append(names, name)
		}
	}
	note("status", a.Status == b.Status && a.PlanStatus == b.PlanStatus)
	note("inputs", len(a.Inputs) == len(b.Inputs))
	note("placements", slices.Equal(a.Placements, b.Placements))
	note("rolled_out", slices.EqualFunc(a.RolledOut, b.RolledOut, func(x, y messages.RollOut) bool {
		return x.Container == y.Container && (x.Reason == y.Reason || !exact)
	}))
	note("penalty", a.Penalty == b.Penalty)
	if exact {
		note("job", sameEncoded(a.Job, b.Job))
		note("moves", sameEncoded(a.Moves, b.Moves))
		note("lower_bound", a.LowerBound == b.LowerBound)
		note("optimal", a.Optimal == b.Optimal)
		note("solver.steps", a.Solver.Steps == b.Solver.Steps)
		// A rejection may have been cut down to its first problem to fit the server's limit.
		note("problems", firstCode(a.Problems) == firstCode(b.Problems))
	}
	return names
}

// sameEncoded takes an empty list for an absent one, and two absent values for the same.
func sameEncoded[T any](a, b T) bool {
	x, _ := messages.Encode(a, messages.JSON)
	y, _ := messages.Encode(b, messages.JSON)
	return bytes.Equal(x, y)
}

func firstCode(problems []messages.Problem) string {
	if len(problems) == 0 {
		return ""
	}
	return problems[0].Code
}
