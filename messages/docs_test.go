package messages_test

import (
	"os"
	"strings"
	"testing"

	"github.com/slotplan/slotplan/messages"
)

func firstExample(page string) []byte {
	_, rest, _ := strings.Cut(string(must(os.ReadFile("../docs/"+page))), "```json")
	example, _, _ := strings.Cut(rest, "```")
	return []byte(example)
}

func TestTheManualsChangeSuitsItsJob(t *testing.T) {
	job := must(messages.DecodeJob(firstExample("messages.md")))
	changed, _, err := apply(job, string(firstExample("changes.md")))
	wantProblems(t, err)
	wantEqual(t, loadList(changed), "A!0/2:19 SLPU0000017:27 D:18")
}
