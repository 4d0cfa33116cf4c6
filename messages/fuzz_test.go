package messages_test

import (
	"bytes"
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"github.com/slotplan/slotplan/messages"
)

func seed(f *testing.F, texts ...[]byte) {
	for _, text := range texts {
		f.Add(text)
		f.Add(must(messages.Transcode(text, messages.MessagePack)))
	}
}

// refused checks that an error is fit to publish and to print.
func refused(t *testing.T, err error) bool {
	if err == nil {
		return false
	}
	problems, _ := errors.AsType[messages.Problems](err)
	if len(problems) == 0 || len(problems) > messages.MaxProblems {
		t.Fatalf("%d problems in %v", len(problems), err)
	}
	for _, p := range problems {
		if text := p.String(); p.Code == "" || p.Message == "" || !utf8.ValidString(text) || strings.ContainsFunc(text, unicode.IsControl) {
			t.Fatalf("unfit problem %q", p)
		}
	}
	return true
}

// settled checks that an accepted job is accepted again as it is, in both encodings.
func settled(t *testing.T, job messages.Job) {
	for _, encoding := range encodings {
		data := must(messages.Encode(job, encoding))
		again, err := messages.DecodeJob(data)
		if len(data) < messages.MaxMessageBytes/6 && (err != nil || !bytes.Equal(must(messages.Encode(again, encoding)), data)) {
			t.Fatalf("%q does not survive: %v", data, err)
		}
	}
}

func FuzzDecodeJob(f *testing.F) {
	seed(f, sampleText(f), must(messages.Encode(filled[messages.Job](), messages.JSON)))
	f.Fuzz(func(t *testing.T, data []byte) {
		messages.Identify(data)
		if job, err := messages.DecodeJob(data); !refused(t, err) {
			settled(t, job)
		}
	})
}

func FuzzChange(f *testing.F) {
	seed(f, must(messages.Encode(filled[messages.Change](), messages.JSON)), []byte(`{"rename": [{"id": "B", "to": "X"}],
		"release": ["A"], "load_list": [`+row("A")+`, `+row("X")+`], "cancel": ["A"], "add": [`+row("D")+`],
		"amend": [{"id": "D", "clear": ["imdg"]}], "fix": [{"id": "X"}, {"id": "D", "row": 0, "tier": 4}],
		"cells": [{"row": 2, "tier": 2, "plugs": []}], "stacks": [{"row": 0, "max_height_m": 5}]}`))
	job, untouched := standing(f), standing(f)
	f.Fuzz(func(t *testing.T, data []byte) {
		change, err := messages.DecodeChange(data)
		if refused(t, err) {
			return
		}
		if changed, _, err := job.Apply(change); !refused(t, err) {
			settled(t, changed)
		}
		wantEqual(t, job, untouched)
	})
}

func FuzzDecodeResult(f *testing.F) {
	seed(f, must(messages.Encode(filled[messages.Result](), messages.JSON)))
	f.Fuzz(func(t *testing.T, data []byte) {
		result, err := messages.DecodeResult(data)
		if errors.Is(err, messages.ErrNewerVersion) || refused(t, err) {
			return
		}
		refused(t, result.Validate(messages.Key{Call: "C", Location: "L"}))
		if job, ok := result.StandingJob(); ok {
			_, _, err := job.Apply(messages.Change{Cancel: []string{"A"}})
			refused(t, err)
		}
		must(messages.Encode(result, result.Encoding))
	})
}

// FuzzJSONSyntax holds the scanner to the standard library's.
func FuzzJSONSyntax(f *testing.F) {
	for _, text := range []string{`{"a": [1, -0.5e+3, true, null, "\ud83d\ude00\n"], "b": {}}`, `[01]`, `[1,]`, `"\x"`, `-`} {
		f.Add([]byte(text))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		if !utf8.Valid(data) || len(data) == 0 || data[0] >= utf8.RuneSelf || bytes.IndexByte(data, 0) >= 0 {
			return // These are taken for MessagePack or UTF-16.
		}
		ours, err := messages.Transcode(data, messages.JSON)
		switch valid := json.Valid(data); {
		case err == nil && !valid:
			t.Fatalf("%q passed", data)
		case err == nil:
			wantEqual(t, strings.ReplaceAll(plain(t, ours), "-0", "0"), strings.ReplaceAll(plain(t, data), "-0", "0"))
		case valid && !strings.Contains(err.Error(), "nested") && !strings.Contains(err.Error(), "Inf"):
			t.Fatalf("%q: %v", data, err)
		}
	})
}
