package benchmark_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/messages/benchmark"
)

func sample(t testing.TB) string {
	data, err := os.ReadFile("testdata/tiny.txt")
	if err != nil {
		t.Fatal(err)
	}
	return string(data)
}

func read(t *testing.T, name, text string) messages.Job {
	t.Helper()
	job, err := benchmark.Read(name, []byte(text))
	if err != nil || !benchmark.Is([]byte(text)) {
		t.Fatalf("%s was not read as an instance: %v", name, err)
	}
	return job
}

func TestAnInstanceIsThisJob(t *testing.T) {
	want, err := messages.DecodeJob([]byte(`{"id": "tiny_2", "call": "benchmark", "rotation": ["9", "10"],
		"location": {"id": "tiny_2", "stacks": [
			{"row": 1, "max_weight_kg": 80000, "max_height_m": 5.5, "cells": [{"tier": 2, "slots": ["full"]}]},
			{"row": 2, "max_weight_kg": 90000, "max_height_m": 5.8, "cells": [
				{"tier": 1, "slots": ["fore", "aft", "full"], "plugs": ["aft"]}, {"tier": 2, "slots": ["fore", "aft", "full"]}]}]},
		"containers": [
			{"id": "1", "length_ft": 40, "height_m": 2.9, "weight_kg": 21000.5, "pod": "9", "imdg": ["c2"]},
			{"id": "2", "length_ft": 20, "height_m": 2.59, "weight_kg": 7000, "pod": "10", "reefer": true},
			{"id": "3", "length_ft": 40, "height_m": 2.59, "weight_kg": 4000, "pod": "9"},
			{"id": "4", "length_ft": 20, "height_m": 2.59, "weight_kg": 9000, "pod": "10", "fixed": {"row": 2, "tier": 1, "slot": "fore"}}],
		"rules": {"whole_cells": true, "segregation": [
			{"classes": ["c1", "c2"], "stacks_between": 1}, {"classes": ["c1", "c3"], "stacks_between": 1},
			{"classes": ["c2", "c3"], "stacks_between": 1}, {"classes": ["c2", "c4"], "stacks_between": 1}]}}`))
	if err != nil {
		t.Fatal(err)
	}
	utf16, _ := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(sample(t))
	for name, text := range map[string]string{
		"clean": sample(t), "UTF-16": utf16, "tabs": strings.ReplaceAll(sample(t), " ", "\t"),
		"mark, CRLF and blank lines": "\ufeff\r\n" + strings.ReplaceAll(sample(t), "\n", " \r\n\r\n"),
	} {
		if got := read(t, "some/where/tiny 2.txt", text); !reflect.DeepEqual(got, want) {
			t.Errorf("%s:\n got %+v\nwant %+v", name, got, want)
		}
	}
}

func TestDamageIsNamedByItsLine(t *testing.T) {
	for _, c := range []struct{ old, new, want string }{
		{"21000.50", "21000,50", `line 7: the weight is "21000,50"`},
		{"21000.50", "NaN", `line 7: the weight is "NaN"`},
		{"0 0 0 4000 2.59 40 9 0 1 0\n", "", "line 1: the counts here call for 3 lines under #CONTAINERS_TOLOAD, and there are 2"},
		{"2 1 -1 9000", "2 1 9000", "line 11: a line under #CONTAINERS_LOADED has 10 values, and this one has 9"},
		{"2 1 -1 9000", "1 1 -1 9000", "row 1 has no tier 1"},
		{"2 3 1 2 4 1 2", "2 3 1 2 4 1 2000000000", "line 1: the count of tiers"},
		{"#CELLS", "#CEL", "4 lines under #CELLS"},
	} {
		_, err := benchmark.Read("x", []byte(strings.Replace(sample(t), c.old, c.new, 1)))
		if err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("got %v, want %s", err, c.want)
		}
	}
}

func TestAJobIsNoInstance(t *testing.T) {
	for _, text := range []string{"", "12", `{"meta": {"a": "#CONTAINERS_TOLOAD"}}`, "\x81\xa2id\xa1x"} {
		if benchmark.Is([]byte(text)) {
			t.Errorf("%q was taken for an instance", text)
		}
	}
}

func TestTheStoredStow(t *testing.T) {
	placements, ashore, err := benchmark.ReadStow([]byte(sample(t)))
	if got, want := fmt.Sprint(placements, ashore, err), "[{4 {2 1 fore}} {2 {2 1 aft}} {1 {2 2 full}}] [3] <nil>"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	bare, _, _ := strings.Cut(sample(t), "#SOLUTION")
	if _, _, err := benchmark.ReadStow([]byte(bare)); !errors.Is(err, benchmark.ErrNoStow) {
		t.Errorf("got %v", err)
	}
}

func TestThePublishedInstancesAreRead(t *testing.T) {
	paths, _ := filepath.Glob("../../../shared/instances/*/*.txt")
	if len(paths) == 0 {
		t.Skip("the published instances are not in ../shared/instances beside the checkout")
	}
	for _, path := range paths {
		data, err := os.ReadFile(path)
		if err != nil {
			t.Fatal(err)
		}
		read(t, path, string(data))
	}
}

func FuzzRead(f *testing.F) {
	f.Add("tiny.txt", []byte(sample(f)))
	f.Fuzz(func(t *testing.T, name string, data []byte) {
		benchmark.Is(data)
		job, err := benchmark.Read(name, data)
		if _, named := errors.AsType[messages.Problems](err); err != nil && (!named || err.Error() == "") {
			t.Fatalf("the error %q names no problem", err)
		}
		placements, ashore, stowErr := benchmark.ReadStow(data)
		if stowErr == nil && (err != nil || len(placements)+len(ashore) < len(job.Containers)) {
			t.Fatalf("the stow loses containers, or its job is invalid: %v", err)
		}
	})
}
