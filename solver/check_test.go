package solver_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/solver"
)

func mustDraw(t *testing.T, lines ...string) drawing {
	t.Helper()
	d, err := readDrawing(lines)
	if err != nil {
		t.Fatal(err)
	}
	return d
}

func codesOf(problems []messages.Problem) string {
	codes := make([]string, len(problems))
	for i, p := range problems {
		codes[i] = p.Code
	}
	return strings.Join(codes, " ")
}

func TestCheckNamesAMalformedPlan(t *testing.T) {
	job := mustDraw(t, "row | 2 | 1", "2 | A | B").job
	at := func(id string, row, tier int, slot messages.Slot) messages.Placement {
		return messages.Placement{Container: id, Position: messages.Position{Row: row, Tier: tier, Slot: slot}}
	}
	for name, test := range map[string]struct {
		b      []messages.Placement
		ashore []string
		want   string
	}{
		"no slot means full":    {[]messages.Placement{at("B", 1, 2, "")}, nil, ""},
		"lost":                  {nil, nil, "lost_container"},
		"unknown aboard":        {[]messages.Placement{at("Z", 1, 2, "full")}, []string{"B"}, "unknown_container"},
		"unknown ashore":        {nil, []string{"B", "Z"}, "unknown_container"},
		"placed twice":          {[]messages.Placement{at("A", 1, 2, "full")}, []string{"B"}, "repeated_container"},
		"placed and rolled out": {nil, []string{"A", "B"}, "repeated_container"},
		"no such row":           {[]messages.Placement{at("B", 0, 2, "full")}, nil, "slots"},
		"no such tier":          {[]messages.Placement{at("B", 1, -2, "full")}, nil, "slots"},
		"no such slot":          {[]messages.Placement{at("B", 1, 2, "middle")}, nil, "slots"},
		"a 40' on one side":     {[]messages.Placement{at("B", 1, 2, "aft")}, nil, "slots"},
		"two in a slot":         {[]messages.Placement{at("B", 2, 2, "full")}, nil, "slots"},
	} {
		faults := solver.Check(job, append(test.b, at("A", 2, 2, "full")), test.ashore).Faults
		if codesOf(faults) != test.want {
			t.Errorf("%s: the faults are %v; want %q", name, faults, test.want)
		}
	}
}

func TestDangerousGoodsAboardSayWhatIsNotChecked(t *testing.T) {
	for settings, want := range map[string]string{
		`A B: imdg=["3"]`:         "not_checked",
		`A: imdg=["cocoa"]`:       "",
		`C: imdg=["3"] hold=true`: "",
	} {
		d := mustDraw(t, "row | 2 | 1", "2 | A | B", `job: rules={"segregation":[{"classes":["cocoa","hides"]}]}`, settings)
		solution, err := solver.Solve(t.Context(), d.job, wholeBudget)
		if err != nil {
			t.Fatal(err)
		}
		checked := solver.Check(d.job, d.placements, ashoreOf(&d.job, d.placements))
		if codesOf(solution.Warnings) != want || codesOf(checked.Warnings) != want {
			t.Errorf("%s: Solve warns %v, and Check %v; want %q", settings, solution.Warnings, checked.Warnings, want)
		}
	}
}

func TestManyWarningsDoNotCrowdOutWhatIsNotChecked(t *testing.T) {
	lines := []string{"row | 4 | 2 | 0 | 1 | 3 | 5"}
	var ids []string
	for tier := range 10 {
		line := fmt.Sprint(tier)
		for cell := range 6 {
			ids = append(ids, fmt.Sprintf("F%d-%d", tier, cell), fmt.Sprintf("A%d-%d", tier, cell))
			line += "|" + strings.Join(ids[len(ids)-2:], "! ") + "!"
		}
		lines = append(lines, line)
	}
	d := mustDraw(t, append(lines, strings.Join(ids, " ")+`: imdg=["1.1A","3"]`)...)
	verdict := solver.Check(d.job, d.placements, nil)
	said := slices.ContainsFunc(verdict.Warnings, func(p messages.Problem) bool { return p.Code == "not_checked" })
	if len(verdict.Faults) > 0 || len(verdict.Warnings) != messages.MaxProblems || !said {
		t.Errorf("faults %v, and %d warnings: %s", verdict.Faults, len(verdict.Warnings), codesOf(verdict.Warnings))
	}
}
