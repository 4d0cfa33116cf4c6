package solver_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/slotplan/slotplan/messages"
)

// drawing is a job and a plan, read from the text that testdata/scenarios/README.md describes.
type drawing struct {
	job        messages.Job
	placements []messages.Placement
}

func readDrawing(lines []string) (d drawing, err error) {
	d.job = messages.Job{Call: "scenario", Rotation: []string{"first", "second", "third"}, Location: messages.Location{ID: "bay"}}
	for _, line := range lines {
		subject, fields, isSetting := strings.Cut(line, ":")
		columns := strings.Split(line, "|")
		switch {
		case isSetting:
			err = d.set(subject, fields)
		case strings.HasPrefix(line, "row"):
			err = d.addStacks(columns[1:])
		case len(columns) == len(d.job.Location.Stacks)+1:
			err = d.addTier(columns[0], columns[1:])
		default:
			err = fmt.Errorf("neither a setting nor a tier of %d stacks", len(d.job.Location.Stacks))
		}
		if err != nil {
			return d, fmt.Errorf("%q: %w", line, err)
		}
	}
	d.job, err = d.job.Normalized()
	return d, err
}

func (d *drawing) addStacks(rows []string) error {
	for _, text := range rows {
		row, err := strconv.Atoi(strings.TrimSpace(text))
		if err != nil {
			return err
		}
		d.job.Location.Stacks = append(d.job.Location.Stacks, messages.Stack{Row: row, MaxWeightKg: 200_000, MaxHeightM: 30})
	}
	return nil
}

func (d *drawing) addTier(label string, cells []string) error {
	tier, err := strconv.Atoi(strings.TrimSpace(label))
	for i, text := range cells {
		if marks := strings.Fields(text); len(marks) > 0 {
			d.addCell(&d.job.Location.Stacks[i], tier, marks)
		}
	}
	return err
}

func (d *drawing) addCell(s *messages.Stack, tier int, marks []string) {
	cell, sides := messages.Cell{Tier: tier}, []messages.Slot{messages.SlotFore, messages.SlotAft}
	for i, mark := range marks {
		at, covered, length := messages.Position{Row: s.Row, Tier: tier, Slot: messages.SlotFull}, sides, 40
		if len(marks) == 2 {
			at.Slot, covered, length = sides[i], sides[i:i+1], 20
		}
		if strings.Contains(mark, "*") {
			cell.Plugs = append(cell.Plugs, covered...)
		}
		switch id := strings.Trim(mark, "*!"); id {
		case ".":
		case "x":
			cell.Blocked = true
		case "#":
			cell.Slots = []messages.Slot{sides[1-i]}
		default:
			c := d.container(id)
			if c.LengthFt = length; strings.Contains(mark, "!") {
				c.Fixed = &at
			}
			d.placements = append(d.placements, messages.Placement{Container: id, Position: at})
		}
	}
	s.Cells = append(s.Cells, cell)
}

// container finds a container, or adds a plain one.
func (d *drawing) container(id string) *messages.Container {
	if containerOf(&d.job, id) == nil {
		d.job.Containers = append(d.job.Containers, messages.Container{ID: id, LengthFt: 40, HeightM: 2.591, WeightKg: 10_000, POD: "first"})
	}
	return containerOf(&d.job, id)
}

// set writes name=value fields, with values in JSON, to whatever the subject names.
func (d *drawing) set(subject, fields string) error {
	var members []string
	for field := range strings.FieldsSeq(fields) {
		name, value, _ := strings.Cut(field, "=")
		members = append(members, strconv.Quote(name)+":"+value)
	}
	apply := func(target any) error {
		decoder := json.NewDecoder(strings.NewReader("{" + strings.Join(members, ",") + "}"))
		decoder.DisallowUnknownFields()
		return decoder.Decode(target)
	}
	var row, tier int
	numbers, _ := fmt.Sscanf(subject, "row %d tier %d", &row, &tier)
	switch {
	case subject == "job":
		return apply(&d.job)
	case subject == "location":
		return apply(&d.job.Location)
	case numbers > 0:
		s := &d.job.Location.Stacks[slices.IndexFunc(d.job.Location.Stacks, func(s messages.Stack) bool { return s.Row == row })]
		if numbers == 1 {
			return apply(s)
		}
		return apply(&s.Cells[slices.IndexFunc(s.Cells, func(c messages.Cell) bool { return c.Tier == tier })])
	}
	for id := range strings.FieldsSeq(subject) {
		if err := apply(d.container(id)); err != nil {
			return err
		}
	}
	return nil
}
