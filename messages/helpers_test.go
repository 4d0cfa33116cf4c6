package messages_test

import (
	"errors"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/slotplan/slotplan/messages"
)

var encodings = []messages.Encoding{messages.JSON, messages.MessagePack}

// must is for steps that a test takes for granted.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// sampleText is the sample job with the first of each old text replaced by the new one that follows it.
func sampleText(t testing.TB, oldNew ...string) []byte {
	t.Helper()
	text := string(must(os.ReadFile("testdata/job.json")))
	for pair := range slices.Chunk(oldNew, 2) {
		if !strings.Contains(text, pair[0]) {
			t.Fatalf("the sample has no %s", pair[0])
		}
		text = strings.Replace(text, pair[0], pair[1], 1)
	}
	return []byte(text)
}

func sampleJob(t testing.TB, oldNew ...string) messages.Job {
	t.Helper()
	job, err := messages.DecodeJob(sampleText(t, oldNew...))
	if err != nil {
		t.Fatal(err)
	}
	return job
}

func codesAndPaths(problems []messages.Problem) []string {
	var got []string
	for _, p := range problems {
		got = append(got, strings.TrimSpace(p.Code+" "+p.Path))
	}
	return got
}

// wantProblems takes each as "code path", and in any order.
func wantProblems(t *testing.T, err error, want ...string) {
	t.Helper()
	problems, _ := errors.AsType[messages.Problems](err)
	if got := codesAndPaths(problems); !slices.Equal(slices.Sorted(slices.Values(got)), slices.Sorted(slices.Values(want))) {
		t.Errorf("got problems %q, want %q\n%v", got, want, err)
	}
}

func wantEqual[T any](t *testing.T, got, want T) {
	t.Helper()
	if !reflect.DeepEqual(got, want) {
		t.Errorf("\n got %s\nwant %s", must(messages.Encode(got, messages.JSON)), must(messages.Encode(want, messages.JSON)))
	}
}
