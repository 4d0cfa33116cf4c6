package benchmark

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"

	"github.com/slotplan/slotplan/messages"
	"github.com/slotplan/slotplan/messages/internal/spell"
	"github.com/slotplan/slotplan/messages/internal/wire"
)

const (
	head     = ""
	toLoad   = "CONTAINERS_TOLOAD"
	loaded   = "CONTAINERS_LOADED"
	stacks   = "STACKS"
	cells    = "CELLS"
	stowAft  = "SOLUTION-AFT"
	stowFore = "SOLUTION-FWD"
)

// maxBytes is several times the largest location that a job can hold.
const maxBytes = 1 << 20

// Is tells a benchmark instance from a job: it starts with a digit, and has a section of containers.
func Is(data []byte) bool {
	text := bytes.TrimSpace(wire.UTF8(data[:min(len(data), 4096)]))
	return len(text) > 0 && text[0]-'0' <= 9 && bytes.Contains(bytes.ToUpper(text), []byte("#"+toLoad))
}

type line struct {
	number int
	words  []string
}

// file is an instance cut into sections. It gathers problems as its values are read.
type file struct {
	sections map[string][]line
	problems messages.Problems
}

func split(data []byte) *file {
	f := &file{sections: map[string][]line{}}
	if len(data) > maxBytes {
		f.problems = messages.Problems{{Code: messages.CodeTooLarge, Message: fmt.Sprintf(
			"the file has %d bytes, and the limit is %d", len(data), maxBytes)}}
		return f
	}
	text := strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(string(wire.UTF8(data)))
	section, number := head, 0
	for row := range strings.Lines(text) {
		number++
		if name, ok := strings.CutPrefix(strings.TrimSpace(row), "#"); ok {
			section = strings.ToUpper(strings.TrimSpace(name))
		} else if words := strings.Fields(row); len(words) > 0 {
			f.sections[section] = append(f.sections[section], line{number, words})
		}
	}
	return f
}

func (f *file) fail(at line, format string, args ...any) {
	if len(f.problems) < messages.MaxProblems {
		f.problems = append(f.problems, messages.Problem{
			Code: messages.CodeMalformed, Path: "line " + strconv.Itoa(at.number), Message: fmt.Sprintf(format, args...),
		})
	}
}

// table is a section that must have so many lines, each of so many values. It is nil if it has not.
func (f *file) table(section string, lines, width int) []line {
	rows, before := f.sections[section], len(f.problems)
	if len(rows) != lines {
		f.fail(f.sections[head][0], "the counts here call for %d lines under #%s, and there are %d", lines, section, len(rows))
	}
	for _, row := range rows {
		if len(row.words) != width {
			f.fail(row, "a line under #%s has %d values, and this one has %d", section, width, len(row.words))
		}
	}
	if len(f.problems) > before || len(f.problems) == messages.MaxProblems {
		return nil
	}
	return rows
}

func (f *file) number(at line, column int, what string) float64 {
	n, err := strconv.ParseFloat(at.words[column], 64)
	if err != nil || math.IsNaN(n) || math.IsInf(n, 0) {
		f.fail(at, "the %s is %s, and must be a number such as 2.59", what, spell.Quote(at.words[column]))
		return 0
	}
	return n
}

func (f *file) whole(at line, column int, what string, least, most int) int {
	n, err := strconv.Atoi(at.words[column])
	if err != nil || n < least || n > most {
		f.fail(at, "the %s is %s, and must be a whole number from %d to %d", what, spell.Quote(at.words[column]), least, most)
		return least
	}
	return n
}

func (f *file) flag(at line, column int, what string) bool {
	return f.whole(at, column, what, 0, 1) == 1
}
