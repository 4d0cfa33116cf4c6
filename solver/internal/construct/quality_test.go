package construct

import (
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
	"github.com/slotplan/slotplan/solver/internal/rules"
)

type instance struct {
	job  messages.Job
	best model.Rank
}

// instances reads a benchmark set, in the order of its names, with the best-known ranks.
func instances(tb testing.TB, set string) (list []instance) {
	tb.Helper()
	dir := filepath.Join("..", "..", "..", "..", "shared", "instances", set)
	table, err := os.ReadFile(dir + ".csv")
	if err != nil {
		tb.Skipf("this test needs ../shared/instances/%s beside the checkout", set)
	}
	rows, err := csv.NewReader(strings.NewReader(string(table))).ReadAll()
	must(tb, err)
	for _, row := range rows[1:] {
		data, err := os.ReadFile(filepath.Join(dir, row[0]+".txt"))
		must(tb, err)
		var in instance
		in.job, err = benchmark.Read(row[0], data)
		must(tb, err)
		in.best.Ashore, err = strconv.ParseInt(row[1], 10, 64)
		must(tb, err)
		in.best.Penalty, err = strconv.ParseInt(row[2], 10, 64)
		must(tb, err)
		list = append(list, in)
	}
	slices.SortFunc(list, func(a, b instance) int { return strings.Compare(a.job.ID, b.job.ID) })
	return list
}

func must(tb testing.TB, err error) {
	tb.Helper()
	if err != nil {
		tb.Fatal(err)
	}
}

// results sums up the plans of a set.
type results struct {
	// atBest counts the plans at the best-known rank: of the 1st, 3rd, 5th … instances, and of the others.
	atBest          [2]int
	withRollOuts    int
	ashore, penalty int64
}

func resultsOf(t *testing.T, set string) (r results) {
	t.Helper()
	for i, in := range instances(t, set) {
		w := Build(rules.Compile(&in.job))
		rank := w.Rank()
		if fault := brokenPromise(w); fault != "" || rank.Broken > 0 {
			t.Errorf("%s ranks %+v: %s", in.job.ID, rank, fault)
		}
		r.atBest[i%2] += oneIf(!in.best.Less(rank))
		r.withRollOuts += oneIf(rank.Ashore > 0)
		r.ashore, r.penalty = r.ashore+rank.Ashore, r.penalty+rank.Penalty
	}
	t.Logf("%s: %+v", set, r)
	return r
}

func TestIndustrialQualityDoesNotFall(t *testing.T) {
	if r := resultsOf(t, "industrial"); r.atBest[0] < 116 || r.atBest[1] < 113 || r.withRollOuts > 1 {
		t.Errorf("got %+v, want at least 116 and 113 at best known, and roll-outs in one location at most", r)
	}
}

func TestGeneratedQualityDoesNotFall(t *testing.T) {
	if r := resultsOf(t, "generated"); r.ashore > 76 {
		t.Errorf("got %+v, want at most 76 ashore", r)
	}
}

func TestIndustrialReplansNeverRankBelowTheSimplestPatch(t *testing.T) {
	for i, in := range instances(t, "industrial") {
		mustBeatThePatch(t, in.job, uint64(i))
	}
}

func BenchmarkIndustrial(b *testing.B) {
	var problems []*model.Problem
	for _, in := range instances(b, "industrial") {
		problems = append(problems, rules.Compile(&in.job))
	}
	for i := 0; b.Loop(); i++ {
		Build(problems[i%len(problems)])
	}
}
