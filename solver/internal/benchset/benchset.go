// Package benchset gives tests the public benchmark locations, which are not part of this repository.
package benchset

import (
	"bytes"
	"encoding/csv"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/messages/benchmark"
	"github.com/slotplan/slotplan/solver/internal/model"
)

// Instance is one location, and the rank of its best-known plan.
type Instance struct {
	Job  messages.Job
	Best model.Rank
}

// Read returns a set in the order of its names, or skips the test where the set is not beside the checkout.
func Read(tb testing.TB, set string) (list []Instance) {
	tb.Helper()
	must := func(err error) {
		tb.Helper()
		if err != nil {
			tb.Fatal(err)
		}
	}
	root, err := os.Getwd()
	must(err)
	for !holdsModule(root) && root != filepath.Dir(root) {
		root = filepath.Dir(root)
	}
	dir := filepath.Join(root, "..", "shared", "instances", set)
	table, err := os.ReadFile(dir + ".csv")
	if err != nil {
		tb.Skipf("this test needs ../shared/instances/%s beside the checkout", set)
	}
	rows, err := csv.NewReader(bytes.NewReader(table)).ReadAll()
	must(err)
	for _, row := range rows[1:] {
		data, err := os.ReadFile(filepath.Join(dir, row[0]+".txt"))
		must(err)
		var in Instance
		in.Job, err = benchmark.Read(row[0], data)
		must(err)
		in.Best.Ashore, err = strconv.ParseInt(row[1], 10, 64)
		must(err)
		in.Best.Penalty, err = strconv.ParseInt(row[2], 10, 64)
		must(err)
		list = append(list, in)
	}
	slices.SortFunc(list, func(a, b Instance) int { return strings.Compare(a.Job.ID, b.Job.ID) })
	return list
}

func holdsModule(dir string) bool {
	_, err := os.Stat(filepath.Join(dir, "go.mod"))
	return err == nil
}
