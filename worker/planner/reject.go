package planner

import (
	"fmt"
	"slices"
	"strings"

	"github.com/slotplan/slotplan/messages"
)

// rejectionRoom is kept free in every accepted result. A later rejection repeats the job and the plan, and must still
// fit with its input's id and one short problem, or the location could never be answered again.
const rejectionRoom = 1024

// reject answers one input, and carries the standing job and plan on.
func (l location) reject(in Input, problems messages.Problems) (Outcome, error) {
	result := l.nextResult([]messages.Input{in.named(messages.Identify(in.Body))}, messages.JSON)
	result.Status, result.Problems = messages.StatusRejected, capped(problems)
	if last := l.last; last.Job != nil {
		result.Encoding, result.Job, result.Plan, result.PlanRevision = last.Encoding, last.Job, last.Plan, l.planRevision()
		result.Warnings = slices.DeleteFunc(slices.Clone(last.Warnings), isAboutChange)
		if result.PlanProblems = last.PlanProblems; last.Status != messages.StatusRejected {
			result.PlanProblems = last.Problems
		}
	}
	return l.fit(result)
}

func isAboutChange(warning messages.Problem) bool {
	return warning.Code == messages.CodeRepeat || warning.Code == messages.CodeRefixed
}

// fit encodes a rejection, cut down as far as the limit asks.
func (l location) fit(result messages.Result) (Outcome, error) {
	limit := l.options.MaxResultBytes
	for {
		body, err := messages.Encode(&result, result.Encoding)
		if err != nil || limit <= 0 || len(body) <= limit {
			return Outcome{Result: result, Body: body}, err
		}
		if !shrink(&result) {
			return Outcome{}, fmt.Errorf("the standing plan of %s no longer fits in %d bytes; raise the server's max_payload", l.key, limit)
		}
	}
}

// shrink gives up the part of a rejection that is missed the least, and reports whether there was one.
func shrink(result *messages.Result) bool {
	const shortMessage = 120
	input, first := &result.Inputs[0], &result.Problems[0]
	switch {
	case len(result.Problems) > 1:
		result.Problems = result.Problems[:len(result.Problems)/2]
	case input.Meta != nil:
		input.Meta = nil
	case first.Path != "":
		first.Path = ""
	case len(first.Message) > shortMessage:
		first.Message = strings.ToValidUTF8(first.Message[:shortMessage-len("…")], "") + "…"
	default:
		return false
	}
	return true
}
